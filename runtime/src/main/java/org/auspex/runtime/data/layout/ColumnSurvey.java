package org.auspex.runtime.data.layout;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.cell.NumberText;
import org.auspex.runtime.data.cell.TimeText;
import org.auspex.runtime.data.file.EpochCounts;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;

/** What the names and the cells of a table say of each of its columns. */
record ColumnSurvey(Header header, List<Row> rows) {
    private static final Pattern TIME_NAME =
            Pattern.compile("t|ds|.*(date|time|period|year|quarter|month|week|day|step|дата|время|период|год|месяц).*");
    private static final Pattern DATE_NAME =
            Pattern.compile("ds|(.* )?(date|datum|дата)|month|period|месяц|период|jahr|monat|année|año|fy");
    private static final Pattern KEY_NAME =
            Pattern.compile("(.* )?(id|key|code|series|store|shop|item|sku|product|site|station|region|код)( .*)?");
    private static final Pattern VALUE_NAME = Pattern.compile("y|value|values|target|sales|demand|значение");
    private static final Pattern TAKINGS_NAME = Pattern.compile(
            "(.* )?(amount|sales|revenue|qty|quantity|units|paid|orders|сумма|выручка|количество)( .*)?|(order |line )?total");
    private static final Pattern LABEL_NAME = Pattern.compile("(.* )?(no|nr|num|number|zip|postcode|phone|номер)");
    private static final List<String> PARTS =
            List.of("years?|yr|год", "months?|mon|quarter|qtr|week|месяц|квартал|неделя", "day|день|число", "hour|час");
    private static final Pattern DOTTED_MONTH = Pattern.compile("(0\\d|1[012])\\.(19|20)\\d\\d");
    private static final Pattern MINUTE = Pattern.compile("\\d:(\\d\\d)");
    private static final int SAMPLE = 500;

    private static boolean matches(Pattern pattern, String name) {
        return pattern.matcher(Names.plain(name)).matches();
    }

    /** How unlikely a column of numbers is to be the series of interest. */
    static int remoteness(String name) {
        if (matches(VALUE_NAME, name)) {
            return 0;
        }
        boolean label = matches(KEY_NAME, name)
                || name.equals(Header.unnamed(0))
                || PARTS.stream().anyMatch(Names.plain(name)::matches);
        return label ? 2 : 1;
    }

    static boolean isNamedAsTakings(String name) {
        return matches(TAKINGS_NAME, name);
    }

    /** The same among the columns of a log, where takings are likeliest, and many numbers only name things. */
    int remotenessInLog(String name) {
        if (isNamedAsTakings(name)) {
            return 0;
        }
        return matches(LABEL_NAME, name) || isSerial(name) ? 2 : remoteness(name);
    }

    /** Whether a named column tells every row from the others: as a label does, or by counting up. */
    private boolean isSerial(String name) {
        if (name.equals(Header.unnamed(0)) || rows.size() < 20 || distinct(List.of(name)) < rows.size()) {
            return false;
        }
        int column = header.position(name);
        IntToDoubleFunction number =
                row -> NumberText.of(rows.get(row).cell(column)).value();
        return matches(KEY_NAME, name)
                || matches(LABEL_NAME, name)
                || 2
                                * IntStream.range(1, rows.size())
                                        .filter(row ->
                                                Math.abs(number.applyAsDouble(row) - number.applyAsDouble(row - 1))
                                                        == 1)
                                        .count()
                        > rows.size();
    }

    /** Whether rows are numbered one by one, and are more than their dates and keys can tell apart. */
    boolean isDatedLog(List<String> time, List<String> keys) {
        return !time.isEmpty()
                && 20 * distinct(Stream.concat(time.stream(), keys.stream()).toList()) < 19L * rows.size()
                && header.names().stream()
                        .anyMatch(name -> Names.find(name, time).isEmpty() && isSerial(name));
    }

    /** Some filled cells, taken from all over the table. */
    private List<String> sample(String name, BiFunction<Row, Integer, String> reading) {
        int column = header.position(name);
        int size = Math.min(rows.size(), SAMPLE);
        return IntStream.range(0, size)
                .mapToObj(i -> reading.apply(rows.get((int) ((long) i * rows.size() / size)), column))
                .filter(cell -> NumberText.of(cell).form() != NumberText.Form.MISSING)
                .toList();
    }

    private static boolean mostly(List<String> cells, Predicate<String> test) {
        return cells.stream().filter(test).count() > 0.8 * cells.size();
    }

    private boolean mostly(String name, Predicate<String> test) {
        return mostly(sample(name, Row::text), test);
    }

    boolean labelsRows(String name) {
        return header.labelsRows(header.position(name), rows);
    }

    /** Whether a column stands where times usually do: first, or as the labels of the rows. */
    private boolean leads(String name) {
        return name.equals(header.names().get(0)) || labelsRows(name);
    }

    /** Amounts may have the size of counts from 1970, so a name must speak for it, or else whole minutes: many, or a few in order. */
    private boolean countsFrom1970(String name) {
        List<String> cells = sample(name, Row::text).stream().distinct().toList();
        EpochCounts counts = EpochCounts.of(cells);
        if (!counts.arePlausible() || matches(VALUE_NAME, name) || isNamedAsTakings(name)) {
            return false;
        } else if (EpochCounts.isNamedAsTime(name) && !name.equals("index")) {
            return counts.areEvident();
        }
        double[] values = cells.stream().mapToDouble(Double::parseDouble).toArray();
        long rises = IntStream.range(1, values.length)
                .filter(i -> values[i] > values[i - 1])
                .count();
        return counts.areOnMinutes()
                && (values.length >= 20 || (values.length >= 4 && rises % (values.length - 1) == 0));
    }

    boolean isNumeric(String name) {
        return mostly(sample(name, Row::cell), cell -> NumberText.of(cell).isNumber());
    }

    /** The likeliest columns to hold the time, given that there is one. */
    List<String> time() {
        List<String> names = header.names();
        List<String> dated = dated(names);
        List<String> known = dated.isEmpty() ? parts(names) : dated;
        if (dated.isEmpty() && names.size() > 1 && (known.isEmpty() || countsFrom1970(known.get(0)))) {
            known = names.stream().filter(this::countsFrom1970).limit(1).toList();
        }
        return !known.isEmpty()
                ? known
                : names.stream()
                        .filter(name -> names.size() > 1 && mostly(name, cell -> new TimeText(cell).isTime()))
                        .filter(name -> matches(TIME_NAME, name)
                                || (leads(name)
                                        && mostly(
                                                name,
                                                cell -> new TimeText(cell).isCalendarTime()
                                                        || new TimeText(cell).mayBeWeek())))
                        .limit(1)
                        .toList();
    }

    /** A column of dates that are no numbers, and any that divides them. */
    private List<String> dated(List<String> names) {
        return names.stream()
                .filter(name ->
                        mostly(name, cell -> !NumberText.of(cell).isNumber() && new TimeText(cell).isTimeInColumn()))
                .findFirst()
                .map(date -> Stream.concat(
                                Stream.of(date),
                                names.stream()
                                        .filter(name -> isPartOf(date, name))
                                        .limit(1))
                        .toList())
                .orElse(List.of());
    }

    /** A time of day divides a date; a month or a quarter divides a fiscal year. */
    private boolean isPartOf(String date, String name) {
        if (!mostly(date, cell -> new TimeText(cell).isYear())) {
            return mostly(name, cell -> cell.matches("\\d\\d?:\\d\\d(:\\d\\d)?"));
        }
        return Names.plain(name).matches(PARTS.get(1))
                || mostly(name, cell -> cell.length() > 1 && new TimeText(cell).isPartOfYear());
    }

    private static List<String> parts(List<String> names) {
        return PARTS.stream()
                .map(part -> names.stream()
                        .filter(name -> Names.plain(name).matches(part))
                        .findFirst()
                        .orElse(""))
                .takeWhile(name -> !name.isEmpty())
                .toList();
    }

    /** What a spec would write to date the rows. Unlike {@link #time}, it needs evidence that there are dates at all. */
    Optional<String> timeOption(List<String> taken) {
        List<String> names = header.names().stream()
                .filter(name -> Names.find(name, taken).isEmpty())
                .toList();
        if (names.size() < 2) {
            return Optional.empty();
        }
        List<String> dated = dated(names);
        List<String> parts = parts(names);
        if (!dated.isEmpty()) {
            return Optional.of(written(dated));
        } else if (!parts.isEmpty() && lieWithin(parts.get(0), 1000, 3000)) {
            return Optional.of(written(parts));
        }
        for (String name : names) {
            if (matches(DATE_NAME, name) && lieWithin(name, 15_000, 55_000)) {
                return Optional.of(written(List.of(name)) + ", dates: excel");
            } else if (holdsDottedMonths(name)
                    || countsFrom1970(name)
                    || countsPeriods(name, name.equals(names.get(0)) || labelsRows(name))) {
                return Optional.of(written(List.of(name)));
            }
        }
        return Optional.empty();
    }

    /** 12.2020 may be a number, but a column that also has 01.2021 is not. */
    private boolean holdsDottedMonths(String name) {
        return mostly(name, DOTTED_MONTH.asMatchPredicate())
                && sample(name, Row::text).stream().anyMatch(cell -> cell.startsWith("0"));
    }

    private boolean lieWithin(String name, double least, double most) {
        return mostly(
                name,
                cell -> NumberText.of(cell).value() >= least
                        && NumberText.of(cell).value() < most);
    }

    /** Figures such as 1990, 1990.25 or 199012 are dates under a name that says so, or if they count up as dates do. */
    private boolean countsPeriods(String name, boolean isFirst) {
        boolean named = matches(TIME_NAME, name) || matches(DATE_NAME, name);
        if (!named && (!isFirst || remoteness(name) == 0 || matches(KEY_NAME, name))) {
            return false;
        }
        boolean figuresOfDates = mostly(name, cell -> new TimeText(cell).isCalendarTime());
        if (!figuresOfDates && !(named && lieWithin(name, 1500, 2200))) {
            return false;
        }
        double[] values = sample(name, Row::text).stream()
                .mapToDouble(cell -> NumberText.of(cell).value())
                .distinct()
                .toArray();
        long even = IntStream.range(2, values.length)
                .filter(i -> Math.abs(values[i] - 2 * values[i - 1] + values[i - 2]) < 0.02
                        && Math.abs(values[i] - values[i - 1]) <= (named ? 10 : 1))
                .count();
        return (figuresOfDates && matches(DATE_NAME, name)) || (even > 1 && 2 * even >= values.length - 2);
    }

    private static String written(List<String> names) {
        String quoted = names.stream()
                .map(name -> '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"')
                .collect(joining(", "));
        return "time: " + (names.size() > 1 ? "[" + quoted + "]" : quoted);
    }

    private long distinct(List<String> names) {
        int[] columns = names.stream()
                .mapToInt(header::position)
                .filter(column -> column >= 0)
                .toArray();
        return rows.stream()
                .map(row -> Arrays.stream(columns).mapToObj(row::label).collect(joining("\n")))
                .distinct()
                .count();
    }

    /** Whether the times are stamps of single events: times of day that hardly repeat, and fall at any minute. */
    boolean isLog(List<String> time) {
        if (time.isEmpty() || rows.size() < 20 || 10 * distinct(time) < 8L * rows.size()) {
            return false;
        }
        String clock = time.get(time.size() - 1);
        int column = header.position(clock);
        long minutes = column < 0
                ? 0
                : sample(clock, Row::text).stream()
                        .map(MINUTE::matcher)
                        .filter(Matcher::find)
                        .map(found -> found.group(1))
                        .distinct()
                        .count();
        return minutes >= Math.min(40, rows.size() / 2);
    }

    /** Labels are added, those with fewest values first, while they tell apart rows of one time; then idle ones are dropped. */
    List<String> keys(List<String> time, Predicate<String> allowed) {
        List<String> labels = header.names().stream()
                .filter(allowed)
                .filter(name -> !isNumeric(name) || matches(KEY_NAME, name))
                .filter(name -> rows.stream()
                        .noneMatch(row -> row.label(header.position(name)).isEmpty()))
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
