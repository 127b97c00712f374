package org.auspex.runtime.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Period;

/**
 * Adds a run's forecasts to an archive, each as {@code NAME/ORIGIN.csv} with a column {@code origin}. A rerun from the same origin
 * replaces that file. They are written out of sight, and put in place when all else has succeeded.
 */
final class Keeping implements AutoCloseable {
    private final Map<Path, Path> staged = new LinkedHashMap<>();

    void stage(RunFiles files, Path archive) {
        try {
            for (String name : files.names()) {
                Optional<Period> origin = files.originOf(name);
                if (origin.isPresent()) {
                    Path folder = Files.createDirectories(archive.resolve(name));
                    Path part = folder.resolve("." + UUID.randomUUID() + ".part");
                    staged.put(part, folder.resolve(origin.get().toString().replace(":", "") + ".csv"));
                    files.read(name, (header, rows) -> write(part, header, rows, files.new Origins(name, header)));
                }
            }
        } catch (IOException e) {
            throw Problem.inData("cannot add to the archive `" + archive + "`: " + FileProblems.reason(e))
                    .hint("choose another folder with --keep")
                    .failure();
        }
        if (staged.isEmpty()) {
            throw Problem.inSpec("--keep stores forecasts, and this spec has none")
                    .failure();
        }
    }

    private static Path write(Path part, List<String> header, Iterator<List<String>> rows, RunFiles.Origins origins)
            throws IOException {
        if (header.contains("origin")) {
            throw Problem.inSpec("--keep adds a column `origin`, and a key column has that name")
                    .hint("rename it in `read`, as in `key: [source: \"origin\"]`")
                    .failure();
        }
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(part)) {
            csv.writeRecord(Stream.concat(Stream.of("origin"), header.stream()).toList());
            rows.forEachRemaining(row ->
                    csv.writeRecord(Stream.concat(Stream.of(origins.of(row).toString()), row.stream())
                            .toList()));
        }
        return part;
    }

    void commit() throws IOException {
        for (Map.Entry<Path, Path> file : staged.entrySet()) {
            Files.move(file.getKey(), file.getValue(), StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        for (Path part : staged.keySet()) {
            Files.deleteIfExists(part);
        }
    }
}
