package org.auspex.examples;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;

/** A user's folder, in which a test writes data and specs and runs them. */
final class Workspace {
    static final Path RESOURCES = Path.of("src", "test", "resources").toAbsolutePath();

    private final Path folder;
    private int runs;

    Workspace(Path folder) {
        this.folder = folder;
    }

    Path write(String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Copies in every published data set. */
    Workspace withData() {
        for (File file :
                Objects.requireNonNull(RESOURCES.resolve("data").toFile().listFiles())) {
            write(file.getName(), read(file.toPath()));
        }
        return this;
    }

    /** Writes a monthly series from 2000-01, and returns the lines of a spec that declare it as {@code y}. */
    String monthly(double... values) {
        StringBuilder csv = new StringBuilder("month,y\n");
        for (int i = 0; i < values.length; i++) {
            csv.append(YearMonth.of(2000, 1).plusMonths(i))
                    .append(',')
                    .append(Numbers.exact(values[i]))
                    .append('\n');
        }
        write("y.csv", csv.toString());
        return "data file = read(\"y.csv\", time: \"month\")\nseries y = file.y\n";
    }

    /** Runs a spec into an output folder of its own. */
    Run run(String spec, String... options) {
        return Run.of(write("spec.apx", spec), folder.resolve("out" + runs++), options);
    }

    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The files with an ending under a folder, outside build output. */
    static List<Path> find(Path root, int depth, String ending) {
        try (Stream<Path> files = Files.walk(root, depth)) {
            return files.filter(file -> file.toString().endsWith(ending)
                            && !root.relativize(file).startsWith("target"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
