package org.auspex.runtime.data.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.cell.NumberStyle;
import org.auspex.runtime.data.cell.TimeStyle;
import org.auspex.runtime.data.file.FileFormat;
import org.auspex.runtime.data.layout.Arrangement;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.source.Location;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.time.ZoneNames;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;

/**
 * One column of a file, as {@link Tables} reads it.
 *
 * @param options as a spec writes them, in either kind of quotes
 */
public record Read(Path file, String options, String column) {
    private static final Pattern ITEM = Pattern.compile("[^\\[\\]'\", ]+");

    public static Read of(Path folder, byte[] bytes, String options, String column) throws IOException {
        return new Read(Files.write(folder.resolve("d.csv"), bytes), Objects.toString(options, ""), column);
    }

    /** The column {@code y} of a text in which " / " is LF, "←" is CR, "→" is a tab and "~" is nothing. */
    public static Read of(Path folder, String table, String options) throws IOException {
        String text =
                table.replace(" / ", "\n").replace('←', '\r').replace('→', '\t').replace("~", "");
        return of(folder, text.getBytes(UTF_8), options, "y");
    }

    public Dataset dataset() {
        boolean weekdays = item("calendar").equals(Optional.of("weekday"));
        return Tables.read(new ReadOptions(
                Location.of(file.resolveSibling(""), file.getFileName().toString()),
                file.getFileName().toString(),
                new FileFormat(Optional.empty(), Optional.empty(), item("sheet")),
                new Arrangement(
                        items("time"),
                        items("key"),
                        item("names"),
                        item("value"),
                        word("layout", Arrangement.Kind.class),
                        item("header").map(Integer::valueOf),
                        item("last_line").map(Integer::valueOf).orElse(Integer.MAX_VALUE)),
                items("key"),
                Optional.empty(),
                new NumberStyle(
                        item("decimal").map(mark -> mark.equals("comma") ? ',' : '.'),
                        items("missing").stream().<Scalar>map(Scalar::of).toList(),
                        item("percent").equals(Optional.of("fraction"))),
                new TimeStyle(
                        word("dates", TimeStyle.Reading.class),
                        item("century").map(Integer::valueOf),
                        item("zone").map(ZoneNames::of),
                        weekdays ? Optional.of(Unit.DAY) : word("calendar", Unit.class),
                        word("weeks", TimeStyle.Weeks.class),
                        item("year_starts").map(Integer::valueOf),
                        item("year_named").map("end"::equals)),
                List.of(),
                List.of(),
                item("from").flatMap(Period::parse),
                Optional.empty(),
                item("aggregate")
                        .filter("sum"::equals)
                        .map(sum -> values -> Arrays.stream(values).sum()),
                new Timing(
                        weekdays ? Timing.Shape.WEEKDAY : Timing.Shape.DETECTED,
                        item("aggregate").isPresent() ? Timing.Joining.SUM : Timing.Joining.OTHER,
                        word("absent", Timing.Absent.class),
                        Optional.empty(),
                        Optional.empty(),
                        word("duplicates", Timing.Duplicates.class)),
                List.of()));
    }

    private List<String> items(String option) {
        return Pattern.compile("\\b" + option + ": (\\[.*?]|[^,]+)")
                .matcher(options)
                .results()
                .flatMap(given -> ITEM.matcher(given.group(1)).results())
                .map(MatchResult::group)
                .toList();
    }

    private Optional<String> item(String option) {
        return items(option).stream().findFirst();
    }

    private <E extends Enum<E>> Optional<E> word(String option, Class<E> kind) {
        return item(option).map(word -> Enum.valueOf(kind, word.toUpperCase(Locale.ROOT)));
    }

    /** A row for each key and time: the key's values, the time and the value. */
    private Stream<List<String>> rows(Dataset data) {
        return data.keys().stream().flatMap(key -> {
            Series series = data.frame(key, Optional.empty()).column(column);
            return IntStream.range(0, series.length())
                    .mapToObj(i -> Stream.concat(
                                    key.values().stream(),
                                    Stream.of(series.times().label(i), Numbers.exact(series.get(i))))
                            .toList());
        });
    }

    public String csv() {
        Dataset data = dataset();
        String keys = data.options().keys().stream().map(name -> name + ",").collect(joining());
        return rows(data).map(row -> String.join(",", row) + "\n").collect(joining("", keys + "time,value\n", ""));
    }

    public List<String> times() {
        return rows(dataset()).map(row -> row.get(row.size() - 2)).toList();
    }

    /** A missing value is empty. */
    public List<String> cells() {
        return rows(dataset()).map(row -> row.get(row.size() - 1)).toList();
    }

    public double[] values() {
        return cells().stream()
                .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                .toArray();
    }

    /** One a line. The column must be readable. */
    public String warnings() {
        assertThat(cells()).isNotEmpty();
        return dataset().findings().stream()
                .filter(Note::warning)
                .map(Note::text)
                .collect(joining("\n"));
    }

    /** Asserts that the data are refused. */
    public void failsWith(String... phrases) {
        assertThatExceptionOfType(Failure.class).isThrownBy(this::cells).satisfies(failure -> {
            assertThat(failure.problem().render()).contains(phrases);
            assertThat(failure.problem().kind()).isEqualTo(Problem.Kind.DATA);
        });
    }
}
