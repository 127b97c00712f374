package org.auspex.runtime.report.folder;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.auspex.runtime.data.Hashes;

/** Gives a file another name where the system cannot give it its own. No result has a hyphen in its name, so none is in the way. */
public final class FileNames {
    private static final Pattern DEVICE = Pattern.compile("(?i)(con|prn|aux|nul|(com|lpt)[0-9¹²³])\\..*");

    private FileNames() {}

    /**
     * The name for a new file. Windows keeps some names for devices, whatever their ending; and where {@code y.csv} is found
     * before it is written, the folder does not tell it from {@code Y.csv}.
     */
    static String forNew(Path folder, String name, String system) {
        boolean device = system.startsWith("Windows") && DEVICE.matcher(name).matches();
        return device || Files.exists(folder.resolve(name)) ? standIn(name) : name;
    }

    /** The file that a run wrote for a name, on whichever system. */
    public static Optional<Path> find(Path folder, String name) {
        List<String> present = Staging.names(folder);
        return Stream.of(standIn(name), name)
                .filter(present::contains)
                .map(folder::resolve)
                .filter(Files::isRegularFile)
                .findFirst();
    }

    private static String standIn(String name) {
        return name.replaceFirst("\\.", "-" + Hashes.of(name).substring(0, 6) + ".");
    }
}
