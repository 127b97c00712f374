package org.auspex.runtime.report.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * The renames that put one run's files in place of another's. All the old files leave before a new one comes, so the two
 * never mix. Each manifest moves last, so an exchange that was cut short can be planned again from what is there.
 */
final class Exchange {
    private static final String REPLACED = ".replaced";

    private record Rename(Path from, Path to) {}

    private final List<Rename> renames = new ArrayList<>();

    /** Plans to move {@code old} out of the folder, and the files of {@code ready} into it. */
    Exchange(Path folder, Collection<String> old, Path ready) throws IOException {
        List<String> fresh = new ArrayList<>(Staging.names(ready));
        fresh.remove(REPLACED);
        Path replaced = Files.createDirectories(ready.resolve(REPLACED));
        manifestLast(old).forEach(name -> renames.add(new Rename(folder.resolve(name), replaced.resolve(name))));
        manifestLast(fresh).forEach(name -> renames.add(new Rename(ready.resolve(name), folder.resolve(name))));
    }

    private static List<String> manifestLast(Collection<String> names) {
        return names.stream()
                .sorted(Comparator.comparing(OutputFolder.MANIFEST::equals))
                .toList();
    }

    /** If a rename is refused, as for a file that a spreadsheet holds open, those before it are undone. */
    void run() throws IOException {
        int done = 0;
        try {
            for (; done < renames.size(); done++) {
                move(renames.get(done).from, renames.get(done).to);
            }
        } catch (IOException refused) {
            while (done-- > 0) {
                move(renames.get(done).to, renames.get(done).from);
            }
            throw refused;
        }
    }

    static Path move(Path from, Path to) throws IOException {
        return Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }
}
