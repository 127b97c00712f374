package org.auspex.runtime.report;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.file.Apostrophe;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.source.RunTables;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.report.folder.OutputFolder;

/** The tables of a finished run, read back from its folder before that is published. */
record RunFiles(Execution execution, KeyResult shared, OutputFolder folder) {
    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d{1,3})?");

    static List<String> declared(Program program) {
        return program.declarations().stream()
                .filter(one -> !one.isOnlyShown())
                .map(Program.Declaration::name)
                .toList();
    }

    /** Of all that have a table. */
    List<String> names() {
        return Stream.concat(
                        declared(execution.program()).stream(), Stream.of(Panel.FAILURES, Panel.FAILED_EXPECTATIONS))
                .distinct()
                .filter(name -> folder.has(name + ".csv") || tableOf(name).isPresent())
                .toList();
    }

    private Optional<Table> tableOf(String name) {
        return Optional.ofNullable(shared.values().get(name))
                .filter(value -> value.role() != Snapshot.Role.RAW)
                .flatMap(Snapshot::table);
    }

    /** A result's file; or if it has none, its rows or its figures. */
    Reader csvOf(String name) throws IOException {
        if (folder.has(name + ".csv")) {
            return folder.read(name + ".csv");
        }
        Csv csv = Csv.of(tableOf(name).orElseThrow());
        return new StringReader(csv.header() + csv.rows());
    }

    /** Takes a table's header, and then its other rows. */
    interface Reading<T> {
        T of(List<String> header, Iterator<List<String>> rows) throws IOException;
    }

    <T> T read(String name, Reading<T> reading) throws IOException {
        try (CsvReader<CsvRecord> csv =
                CsvReader.builder().skipEmptyLines(false).ofCsvRecord(csvOf(name))) {
            Iterator<List<String>> rows = csv.stream().map(CsvRecord::getFields).iterator();
            return reading.of(rows.next(), rows);
        }
    }

    /** Those that hold names, however much they look like numbers or dates. */
    List<String> textColumns() {
        return Stream.concat(execution.keyColumns().stream(), Stream.of("variable", "model"))
                .toList();
    }

    /** Times are text too, so that years and months go into columns of one type. */
    List<RunTables.Column> columnsOf(String name) throws IOException {
        Set<String> texts = new HashSet<>(textColumns());
        texts.addAll(List.of("time", "origin", "lead", "field"));
        tableOf(name)
                .ifPresent(table -> IntStream.range(0, table.columns().size())
                        .filter(i -> table.rows().stream().anyMatch(row -> !(row.get(i) instanceof NumberValue)))
                        .forEach(i -> texts.add(table.columns().get(i))));
        return read(name, (header, rows) -> {
            boolean[] numeric = new boolean[header.size()];
            IntStream.range(0, numeric.length).forEach(i -> numeric[i] = !texts.contains(header.get(i)));
            while (!isForecast(header) && rows.hasNext()) {
                List<String> row = rows.next();
                IntStream.range(0, numeric.length)
                        .forEach(i -> numeric[i] = numeric[i]
                                && (row.get(i).isEmpty()
                                        || NUMBER.matcher(row.get(i)).matches()));
            }
            return IntStream.range(0, numeric.length)
                    .mapToObj(i -> new RunTables.Column(
                            Apostrophe.removed(header.get(i)),
                            numeric[i] && !header.get(i).equals(Timeline.LOCAL_TIME)))
                    .toList();
        });
    }

    static boolean isForecast(List<String> header) {
        return Collections.indexOfSubList(header, List.of("variable", "time", "mean", "median", "sd", "control")) >= 0;
    }

    /** Gives each row of a forecast its origin: the period before the first of its key and variable. */
    final class Origins {
        private final List<Calendar> calendars;
        private final int time;
        private final Map<String, Period> byFirstTime = new HashMap<>();
        private List<String> series = List.of();
        private String first = "";

        Origins(String name, List<String> header) {
            this.time = header.lastIndexOf("time");
            this.calendars = execution.program().declarations().stream()
                    .filter(one -> one.name().equals(name))
                    .flatMap(one -> execution.datasetsOf(one).stream())
                    .filter(data -> !data.isTimeless())
                    .sorted(Comparator.comparingLong(data -> -data.spacing().rows()))
                    .map(data -> data.times().calendar())
                    .toList();
        }

        /** The rows come in order. */
        Period of(List<String> row) {
            if (!row.subList(0, time).equals(series)) {
                series = row.subList(0, time);
                first = row.get(time);
            }
            return byFirstTime.computeIfAbsent(first, this::before);
        }

        /** The calendar knows which periods are closed, and how far apart numbers lie. */
        private Period before(String label) {
            Period period = Period.parse(label).orElseThrow();
            return calendars.stream()
                    .flatMap(calendar -> Failure.attempt(() -> calendar.indexOf(period))
                            .filter(index -> calendar.at(index).toString().equals(label))
                            .map(index -> calendar.at(index - 1))
                            .stream())
                    .findFirst()
                    .orElse(new Period(
                            period.unit(), period.tick() - (period.unit() == Unit.NUMBER ? Unit.NUMBER_SCALE : 1)));
        }

        Optional<Period> latest() {
            return byFirstTime.values().stream().max(Period.BY_END);
        }
    }

    /** The latest origin of a forecast; empty for any other table. */
    Optional<Period> originOf(String name) throws IOException {
        return read(name, (header, rows) -> {
            Origins origins = new Origins(name, header);
            while (isForecast(header) && rows.hasNext()) {
                origins.of(rows.next());
            }
            return origins.latest();
        });
    }
}
