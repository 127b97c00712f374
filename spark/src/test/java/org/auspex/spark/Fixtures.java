package org.auspex.spark;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.auspex.compiler.cli.Main;

/** Panels and runs for the tests of both engines. */
record Fixtures(Path folder) {
    record Result(int exit, String err, Map<String, String> files) {}

    Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /**
     * Quarterly series of uneven length in shuffled rows, written so that only a few cells show how: most dates could be month
     * first, and most numbers thousands. One key has a bad cell.
     */
    static String panel(int keys) {
        Random random = new Random(1);
        List<String> rows = new ArrayList<>();
        for (int key = 0; key < keys; key++) {
            for (int step = key % 3; step < 16 + key % 2; step++) {
                String value = key == 7 && step == 5
                        ? "oops"
                        : (20 + key % 9 + step % 4 + random.nextInt(5)) + ","
                                + (key == 3 ? "5" : "" + (100 + random.nextInt(900)));
                rows.add("r" + key % 4 + "\t=ряд " + key + "\t01/" + (1 + step % 4 * 3) + "/" + (2000 + step / 4) + "\t"
                        + value + "\n");
            }
        }
        Collections.shuffle(rows, random);
        return "A title\n\nregion\tid\tt\ty\n" + String.join("", rows) + "\nSource: invented\n";
    }

    Result run(Path spec, String... options) throws IOException {
        Path out = Files.createTempDirectory(folder, "out");
        StringWriter err = new StringWriter();
        int exit = Main.execute(
                new PrintWriter(new StringWriter()),
                new PrintWriter(err),
                Stream.concat(
                                Stream.of("run", spec.toString(), "--out", out.toString(), "--no-cache"),
                                Stream.of(options))
                        .toArray(String[]::new));
        return new Result(exit, err.toString(), files(out));
    }

    Result onSpark(Path spec, String... options) throws IOException {
        return run(
                spec,
                Stream.concat(Stream.of("--engine", "spark", "--master", "local[2]"), Stream.of(options))
                        .toArray(String[]::new));
    }

    /** All but what tells of the run itself, and of how the files were read. */
    static Map<String, String> files(Path out) throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> all = Files.list(out)) {
            for (Path file : all.filter(one -> !one.getFileName().toString().matches("run.json|[._].*"))
                    .toList()) {
                files.put(
                        file.getFileName().toString(),
                        Files.readString(file).replaceFirst("(?s)<section id=\"data-files\">.*?</section>", ""));
            }
        }
        return files;
    }

    /** The parts of a table as one file. */
    static String joined(Path table) throws IOException {
        List<String> parts = List.copyOf(files(table).values());
        return parts.get(0)
                + parts.stream()
                        .skip(1)
                        .map(part -> part.substring(part.indexOf('\n') + 1))
                        .collect(joining());
    }
}
