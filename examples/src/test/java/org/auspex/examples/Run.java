package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.compiler.cli.Main;

/** One use of the command, as a user would make it, with what it printed and wrote. */
record Run(int exit, String out, String err, Path folder) {
    static Run command(Path folder, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.execute(new PrintWriter(out), new PrintWriter(err), arguments);
        assertThat(err.toString()).as("no input may meet a fault of ours").doesNotContain("failed unexpectedly");
        return new Run(exit, out.toString(), err.toString(), folder);
    }

    static Run of(Path spec, Path folder, String... options) {
        return command(
                folder,
                Stream.concat(
                                Stream.of(
                                        "run",
                                        spec.toString(),
                                        "--out",
                                        folder.toString(),
                                        List.of(options).contains("--cache")
                                                        || List.of(options).contains("--no-cache")
                                                ? "--cache-mb=50"
                                                : "--no-cache"),
                                Stream.of(options))
                        .toArray(String[]::new));
    }

    /** Asserts that the run succeeded, expectations included. */
    Run ok() {
        assertThat(exit).as(err).isZero();
        return this;
    }

    Run failsWith(int code, String... phrases) {
        Arrays.stream(phrases).forEach(phrase -> assertThat(err).contains(phrase));
        assertThat(err).doesNotContain("\tat ");
        assertThat(exit).as(err).isEqualTo(code);
        return this;
    }

    String text(String file) {
        try {
            return Files.readString(folder.resolve(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    JsonNode json(String file) {
        try {
            return new ObjectMapper().readTree(text(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** An entry of results.json by its dotted path, such as {@code m.coef.slope}. */
    JsonNode result(String path) {
        return json("results.json").requiredAt("/results/" + path.replace('.', '/'));
    }

    double number(String path) {
        assertThat(result(path).isNumber()).as(path + " is a number").isTrue();
        return result(path).asDouble();
    }

    String notes(String name) {
        return json("results.json").path("notes").path(name).toString();
    }

    List<String> column(String name, String column) {
        return CsvReader.builder().ofNamedCsvRecord(text(name + ".csv")).stream()
                .map((NamedCsvRecord row) -> row.getField(column))
                .toList();
    }

    /** An empty cell is NaN. */
    double[] numbers(String name, String column) {
        return column(name, column).stream()
                .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                .toArray();
    }

    /** Every file that must be the same in two runs. */
    Map<String, String> stableFiles() {
        return Arrays.stream(Objects.requireNonNull(folder.toFile().list()))
                .filter(name -> !name.equals("run.json"))
                .collect(Collectors.toMap(name -> name, this::text));
    }
}
