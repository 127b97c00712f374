package org.auspex.runtime.data.layout;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.cell.NumberText;
import org.auspex.runtime.data.cell.TimeText;
import org.auspex.runtime.data.file.DataFile;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** Guesses which columns of a table hold its times, its keys and the series to forecast. */
public record Roles(List<String> time, List<String> keys, List<String> values) {
    private static final Pattern TIME_NAME =
            Pattern.compile("t|ds|.*(date|time|period|year|quarter|month|week|day|step|дата|время|период|год|месяц).*");
    private static final Pattern KEY_NAME =
            Pattern.compile("(.* )?(id|key|code|series|store|shop|item|sku|product|site|station|region|код)( .*)?");
    private static final Pattern VALUE_NAME = Pattern.compile("y|value|values|target|sales|demand|значение");
    private static final List<String> PARTS =
            List.of("years?|yr|год", "months?|mon|quarter|qtr|week|месяц|квартал|неделя", "day|день|число", "hour|час");
    private static final int MOST_ROWS = 500_000;

    /** What the user named is kept. The values come likeliest first; none means a wide table or a grid. */
    public static Roles guess(DataFile file, List<String> time, List<String> keys, String shownAs) {
        Located table = Located.in(
                file.views(),
                new Arrangement(
                        time,
                        keys,
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Integer.MAX_VALUE),
                shownAs);
        Header header = table.header();
        TableLayout layout = new TableLayout(header, table.view().head(), Arrangement.DETECTED, shownAs);
        List<Row> rows = new ArrayList<>();
        table.view().read(header.line(), row -> {
            if (Header.values(row) > 0
                    && row.filled().size() >= Math.min(2, header.names().size())) {
                rows.add(row);
            }
            return rows.size() < MOST_ROWS;
        });
        Survey survey = new Survey(header, rows);
        if (!layout.isLong()) {
            boolean manySeries = layout.timePosition() < 0
                    && rows.size() > 1
                    && !Header.isValue(header.names().get(0));
            return new Roles(
                    time,
                    keys.isEmpty() && manySeries ? survey.keys(List.of(), name -> !Header.isValue(name)) : keys,
                    List.of());
        }
        List<String> times = time.isEmpty() ? survey.time() : time;
        List<String> panel = keys.isEmpty() ? survey.keys(times, name -> !times.contains(name)) : keys;
        List<String> values = header.names().stream()
                .filter(name -> Names.find(name, times).isEmpty()
                        && Names.find(name, panel).isEmpty()
                        && survey.isNumeric(name))
                .sorted(Comparator.comparing(name -> matches(VALUE_NAME, name)
                        ? 0
                        : matches(KEY_NAME, name)
                                        || name.equals(Header.unnamed(0))
                                        || PARTS.stream().anyMatch(Names.plain(name)::matches)
                                ? 2
                                : 1))
                .toList();
        if (values.isEmpty()) {
            throw Problem.inData("`" + shownAs + "` has no column of numbers to forecast")
                    .hint("its columns are " + Wording.quoted(header.names(), "and"))
                    .failure();
        }
        return new Roles(times, panel, values);
    }

    private static boolean matches(Pattern pattern, String name) {
        return pattern.matcher(Names.plain(name)).matches();
    }

    private record Survey(Header header, List<Row> rows) {
        /** Whether most of the filled cells pass, among some taken from all over the table. */
        private boolean mostly(String name, Predicate<String> test) {
            int column = header.position(name);
            List<String> cells = IntStream.range(0, Math.min(rows.size(), 500))
                    .mapToObj(i -> rows.get((int) ((long) i * rows.size() / Math.min(rows.size(), 500)))
                            .text(column))
                    .filter(cell -> NumberText.of(cell).form() != NumberText.Form.MISSING)
                    .toList();
            return cells.stream().filter(test).count() > 0.8 * cells.size();
        }

        boolean isNumeric(String name) {
            return mostly(name, cell -> NumberText.of(cell).isNumber());
        }

        List<String> time() {
            List<String> names = header.names();
            Optional<String> dated = names.stream()
                    .filter(name ->
                            mostly(name, cell -> !NumberText.of(cell).isNumber() && new TimeText(cell).isTime()))
                    .findFirst();
            if (dated.isPresent()) {
                return Stream.concat(
                                dated.stream(),
                                names.stream()
                                        .filter(name -> mostly(name, cell -> cell.matches("\\d\\d?:\\d\\d(:\\d\\d)?")))
                                        .limit(1))
                        .toList();
            }
            List<String> parts = PARTS.stream()
                    .map(part -> names.stream()
                            .filter(name -> Names.plain(name).matches(part))
                            .findFirst()
                            .orElse(""))
                    .takeWhile(name -> !name.isEmpty())
                    .toList();
            return !parts.isEmpty()
                    ? parts
                    : names.stream()
                            .filter(name -> names.size() > 1 && mostly(name, cell -> new TimeText(cell).isTime()))
                            .filter(name -> matches(TIME_NAME, name)
                                    || (name.equals(names.get(0))
                                            && mostly(name, cell -> new TimeText(cell).isCalendarTime())))
                            .limit(1)
                            .toList();
        }

        private long distinct(List<String> names) {
            int[] columns = names.stream()
                    .mapToInt(header::position)
                    .filter(column -> column >= 0)
                    .toArray();
            return rows.stream()
                    .map(row -> Arrays.stream(columns).mapToObj(row::text).collect(joining("\n")))
                    .distinct()
                    .count();
        }

        /** Labels are added, those with fewest values first, while they tell apart rows of one time; then idle ones are dropped. */
        List<String> keys(List<String> time, Predicate<String> allowed) {
            List<String> labels = header.names().stream()
                    .filter(allowed)
                    .filter(name -> !isNumeric(name) || matches(KEY_NAME, name))
                    .filter(name -> rows.stream()
                            .noneMatch(row -> row.text(header.position(name)).isEmpty()))
                    .toList();
            if (time.isEmpty() && !Header.holdsTimes(header.names())) {
                return labels.stream()
                        .filter(name -> matches(KEY_NAME, name) && 3 * distinct(List.of(name)) <= rows.size())
                        .toList();
            }
            Map<String, Long> sizes =
                    labels.stream().collect(Collectors.toMap(name -> name, name -> distinct(List.of(name))));
            List<String> chosen = new ArrayList<>();
            ToLongFunction<List<String>> told =
                    some -> distinct(Stream.concat(time.stream(), some.stream()).toList());
            for (String label : labels.stream()
                    .sorted(Comparator.comparing(name -> sizes.getOrDefault(name, 0L)))
                    .toList()) {
                if (told.applyAsLong(chosen) < rows.size()
                        && (time.isEmpty() || 2 * sizes.getOrDefault(label, 0L) <= rows.size())) {
                    chosen.add(label);
                }
            }
            long needed = told.applyAsLong(chosen);
            for (String label : List.copyOf(chosen)) {
                if (told.applyAsLong(chosen.stream()
                                .filter(other -> !other.equals(label))
                                .toList())
                        == needed) {
                    chosen.remove(label);
                }
            }
            return labels.stream().filter(chosen::contains).toList();
        }
    }
}
