package org.auspex.runtime.compare;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.report.Json;
import org.auspex.runtime.report.folder.FileNames;

/** Reads an output folder as named figures: for each result, its numbers and texts by path. */
public final class Figures {
    private static final List<String> FORECAST_COLUMNS = List.of("variable", "time", "mean", "median", "sd", "control");

    /** Fields that repeat, step by step, what other figures sum up. */
    private static final Set<String> BULK = Set.of("by_lead", "forecasts", "fitted", "residuals");

    /** Diagnostics, which follow from the figures that people act on, or swing far more than those do. */
    static final Pattern MINOR = Pattern.compile(
            "(.*\\.)?((t|p|lower|upper|ljung_box|innovations|mae_at_lead|calibration|members)[.\\[].*|f_p|\\w+_squares|durbin_watson|correlation|max_error|mape|pinball|s[1-4]|dm|dm_p|\\w+_p)");

    private static final int MOST_IN_HEADLINE = 80;

    /** How much of each result to take. */
    public enum Detail {
        HEADLINE,
        FULL
    }

    private final Map<String, Scalar> found = new LinkedHashMap<>();
    private final Detail detail;

    private Figures(Detail detail) {
        this.detail = detail;
    }

    public static Map<String, Map<String, Scalar>> read(Path folder, Detail detail) {
        try {
            Fields file = Json.read(folder.resolve("results.json")).fields();
            if (!file.has("results")
                    || !file.has("format")
                    || !file.get("format").equals(Scalar.of(1))) {
                throw new IOException("its results.json is not of a format that this Auspex knows");
            }
            Fields results = file.get("results").fields();
            Map<String, Map<String, Scalar>> all = new TreeMap<>();
            for (String name : results.names()) {
                Figures figures = new Figures(detail);
                Optional<Path> table = FileNames.find(folder, name + ".csv");
                boolean inPanel = results.get(name).fields().has("mean_over_keys");
                boolean forecast = table.isPresent() && figures.addTable(table.get(), inPanel);
                if (!forecast || inPanel) {
                    figures.add("", results.get(name));
                }
                all.put(name, figures.found);
            }
            return all;
        } catch (IOException | UncheckedIOException | de.siegmar.fastcsv.reader.CsvParseException e) {
            throw Problem.inData("`" + folder + "` is not a sound output folder: "
                            + (e instanceof NoSuchFileException
                                    ? "it has no results.json"
                                    : String.valueOf(e.getMessage())
                                            .lines()
                                            .findFirst()
                                            .orElse("")))
                    .failure();
        }
    }

    private void put(String path, Scalar value) {
        if (detail == Detail.FULL
                || (found.size() < MOST_IN_HEADLINE && !MINOR.matcher(path).matches())) {
            found.put(path, value);
        }
    }

    private void add(String path, Value value) {
        String prefix = path.isEmpty() ? "" : path + ".";
        Fields fields = value.fields();
        List<String> names = fields.names();
        if (value instanceof Scalar scalar) {
            put(path.isEmpty() ? "value" : path, scalar);
        } else if (value instanceof ListValue list) {
            IntStream.range(0, list.items().size())
                    .forEach(i -> add(path + "[" + (i + 1) + "]", list.items().get(i)));
        } else if (names.size() > 2
                && names.stream()
                        .allMatch(name -> fields.get(name) instanceof NumberValue
                                && Period.parse(name).isPresent())) {
            double[] present = Statistics.present(names.stream()
                    .mapToDouble(name -> ((NumberValue) fields.get(name)).number())
                    .toArray());
            put(prefix + "count", Scalar.of(present.length));
            put(
                    prefix + "mean size",
                    Scalar.of(Arrays.stream(present).map(Math::abs).average().orElse(Double.NaN)));
            add(path + "[" + names.get(names.size() - 1) + "]", fields.get(names.get(names.size() - 1)));
        } else {
            names.stream()
                    .filter(name -> !BULK.contains(name) || fields.get(name) instanceof Scalar)
                    .forEach(name ->
                            add(name.equals("mean_over_keys") ? "mean over keys" : prefix + name, fields.get(name)));
        }
    }

    /** Takes a forecast's rows, and the sums of a panel's; true if the table is a forecast. */
    private boolean addTable(Path table, boolean inPanel) throws IOException {
        try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(table)) {
            Iterator<CsvRecord> rows = csv.iterator();
            List<String> header = rows.hasNext() ? rows.next().getFields() : List.of();
            int keys = Collections.indexOfSubList(header, FORECAST_COLUMNS);
            int first = keys >= 0 ? keys + 2 : header.indexOf("value");
            if (first < 0 || (keys < 0 && (!inPanel || header.contains("field")))) {
                return false;
            }
            Map<String, java.util.DoubleSummaryStatistics> sizes = new LinkedHashMap<>();
            List<List<String>> series = new ArrayList<>();
            while (rows.hasNext()) {
                List<String> row = rows.next().getFields();
                for (int i = first; i < row.size() && inPanel; i++) {
                    if (number(row.get(i)) instanceof NumberValue cell && !Double.isNaN(cell.number())) {
                        sizes.computeIfAbsent(header.get(i), unused -> new java.util.DoubleSummaryStatistics())
                                .accept(Math.abs(cell.number()));
                    }
                }
                if (!series.isEmpty() && !series.get(0).subList(0, keys + 1).equals(row.subList(0, keys + 1))) {
                    addForecast(header, series, keys);
                    series.clear();
                }
                if (keys >= 0) {
                    series.add(row);
                }
            }
            addForecast(header, series, keys);
            sizes.forEach((column, size) -> put("mean size of " + column, Scalar.of(size.getAverage())));
            return keys >= 0;
        }
    }

    /** Of a panel's keys only the last step is taken, and in a headline not even that. */
    private void addForecast(List<String> header, List<List<String>> series, int keys) {
        for (int lead = 0; lead < series.size(); lead++) {
            boolean last = lead == series.size() - 1;
            if (keys > 0 ? detail == Detail.FULL && last : detail == Detail.FULL || last || lead == 0) {
                List<String> row = series.get(lead);
                String where = String.join(" / ", row.subList(0, keys + 1)) + " at " + row.get(keys + 1) + ": ";
                IntStream.of(keys + 3, keys + 2, row.size() - 2, row.size() - 1)
                        .forEach(i -> put(where + header.get(i), number(row.get(i))));
            }
        }
    }

    private static Scalar number(String cell) {
        try {
            return Scalar.of(cell.isEmpty() ? Double.NaN : Double.parseDouble(cell));
        } catch (NumberFormatException e) {
            return Scalar.of(cell);
        }
    }
}
