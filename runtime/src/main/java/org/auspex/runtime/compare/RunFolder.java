package org.auspex.runtime.compare;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.report.Json;
import org.auspex.runtime.report.folder.FileNames;

/** An output folder, read back; {@code file} is its {@code results.json}. */
record RunFolder(Path folder, Fields file) {
    /** Work that reads a folder's files. */
    interface Reading<T> {
        T get() throws IOException;
    }

    static RunFolder open(Path folder) {
        return read("`" + folder + "`", () -> {
            Fields file = Json.read(folder.resolve("results.json")).fields();
            if (!file.has("results")
                    || !file.has("format")
                    || !file.get("format").equals(Scalar.of(1))) {
                throw new IOException("its results.json is not of a format that this Auspex knows");
            }
            return new RunFolder(folder, file);
        });
    }

    /** Blames a damaged file on the folder that is named. */
    static <T> T read(String folder, Reading<T> work) {
        try {
            return work.get();
        } catch (IOException | UncheckedIOException | CsvParseException e) {
            String reason = e instanceof NoSuchFileException
                    ? "it has no results.json"
                    : String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw Problem.inData(folder + " is not a sound output folder: " + reason)
                    .failure();
        }
    }

    Fields results() {
        return file.get("results").fields();
    }

    boolean isInPanel(String name) {
        return results().get(name).fields().has("mean_over_keys");
    }

    Optional<Path> table(String name) throws IOException {
        return FileNames.find(folder, name + ".csv");
    }

    /** Whether each expectation held, by its text. */
    Map<String, Scalar> verdicts() {
        Map<String, Scalar> verdicts = new LinkedHashMap<>();
        if (file.has("expectations") && file.get("expectations") instanceof ListValue list) {
            for (Value item : list.items()) {
                if (item.fields().get("expect") instanceof Scalar text
                        && item.fields().get("holds") instanceof Scalar holds) {
                    verdicts.put(text.exact(), holds);
                }
            }
        }
        return verdicts;
    }
}
