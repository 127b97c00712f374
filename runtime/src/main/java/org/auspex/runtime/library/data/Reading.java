package org.auspex.runtime.library.data;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.data.cell.NumberStyle;
import org.auspex.runtime.data.cell.TimeStyle;
import org.auspex.runtime.data.file.FileFormat;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.layout.Arrangement;
import org.auspex.runtime.data.layout.RowCondition;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.source.Database;
import org.auspex.runtime.data.source.Location;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.table.Timing;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.time.ZoneNames;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;

/** The table's entry for {@code read}. */
public final class Reading {
    /** What a spec says of its own file does not hold of a typed one that the command line puts in its place. */
    private static final Set<String> OF_TEXT_FILES =
            Set.of("separator", "encoding", "sheet", "header", "last_line", "dates");

    private static final Range LINE = Range.whole(1, Integer.MAX_VALUE);

    private static final Type DATABASE = Type.result("database");

    /** Its name is all that a spec knows of a database. */
    private record Named(String name) implements Value {}

    private Reading() {}

    static Builtin database() {
        return Builtin.function(
                        "database",
                        "A database for `read` to query. Its address and password come from the variable `AUSPEX_DB_NAME`, and never from a spec.")
                .takes(Parameter.required(
                        "name", Type.TEXT, "letters, digits and `_`; `\"shop\"` is described by `AUSPEX_DB_SHOP`"))
                .checks(
                        Rule.that(
                                call -> Database.isName(call.text("name")),
                                "name",
                                "a database is called by a plain name such as \"shop\"; its address belongs in the variable AUSPEX_DB_SHOP, and not in a spec"))
                .example("let shop = database(\"shop\")")
                .returns(DATABASE)
                .runs(call -> new Named(call.text("name")));
    }

    private static Location location(Call call) {
        Optional<String> database =
                call.value("path") instanceof Named named ? Optional.of(named.name) : Optional.empty();
        List<String> paths = call.optional(Builtin.STANDS_IN, call::text)
                .map(name -> List.of(call.environment().setting(name)))
                .orElseGet(() -> database.isPresent() ? List.of() : texts(call, "path"));
        if (database.isEmpty() && (paths.isEmpty() || paths.stream().anyMatch(path -> path.indexOf('\0') >= 0))) {
            throw Problem.inSpec("`" + Wording.shortened(String.join(", ", paths)) + "` is not a path")
                    .about("path")
                    .failure();
        }
        return new Location(
                call.environment().folder().resolve(call.text(Builtin.FOLDER)),
                paths,
                database,
                call.optional("query", call::text),
                call.has(Builtin.STANDS_IN));
    }

    static Builtin entry() {
        return Builtin.function(
                        "read",
                        "Reads a table from CSV, TSV, aligned text, xlsx, JSON, JSON Lines, Parquet or a database; text may be gzipped. Its columns are `d.name` or `d[\"Any name\"]`; a key column gives the key's own text. What is left out is detected, and `auspex check` says how.")
                .takes(
                        Parameter.required(
                                "path",
                                Type.union(Type.TEXT, Type.listOf(Type.TEXT), DATABASE),
                                "a file, a folder, a pattern such as `\"sales-*.csv\"` or a list of those, relative to the spec; `\"-\"` for standard input; or `database(...)`"),
                        Parameter.optional(
                                "time",
                                Type.listOf(Type.TEXT),
                                "the time column, or its parts from the year down; without it, rows are numbered from 1"),
                        Parameter.optional(
                                "key",
                                Type.listOf(Type.union(Type.TEXT, Type.recordOf(Type.TEXT))),
                                "the columns that tell a panel's series apart; all that follows is computed for each key. `[Country: \"Nation\"]` gives the column `Nation` another file's name for it. With one row a key and no `time`, a column acts as a number beside dated series"),
                        Parameter.optional(
                                        "period",
                                        Type.listOf(Type.NUMBER),
                                        "the seasonal period, or several; by default that of the calendar")
                                .within(Range.whole(1, 1_000_000)),
                        Parameter.optional("from", Type.TIME, "the first time to keep"),
                        Parameter.optional("to", Type.TIME, "the last time to keep"),
                        Parameter.optional(
                                        "months",
                                        Type.listOf(Type.NUMBER),
                                        "the months that make up a year of this record; by default those that the file covers")
                                .within(Range.whole(1, 12)),
                        oneOf(
                                "aggregate",
                                "what to make of values that share a time",
                                Stream.concat(
                                        Stream.of("mean", "sum", "median", "min", "max")
                                                .map(name -> Builtin.word(name, "of those present")),
                                        Stream.of(Builtin.word(
                                                "count", "of the rows, under `count` and under any column's name")))),
                        oneOf(
                                "calendar",
                                "the periods in which to count the times",
                                Stream.concat(
                                        Stream.of(Unit.values())
                                                .map(unit -> Builtin.word(
                                                        unit,
                                                        unit == Unit.NUMBER ? "plain numbers" : unit.noun() + "s")),
                                        Stream.of(
                                                Builtin.word(Timing.Shape.WEEKDAY, "Monday to Friday"),
                                                Builtin.word(Timing.Shape.UNEVEN, "each row's own time")))))
                .takes(tableOptions())
                .takes(cellOptions())
                .takes(
                        Parameter.optional(
                                "where",
                                Type.ROW_CONDITION,
                                "the rows to read, as in `State == \"Victoria\" and price > 0`; left of each comparison stands a column, bare or as `column(\"Any name\")`"))
                .takes(ReadingTimes.options())
                .takes(Parameter.optional(
                        "query",
                        Type.TEXT,
                        "for an SQLite file or `database(...)`: the SQL that selects the rows. It runs read-only"))
                .example("data early = read(\"air-passengers.csv\", time: \"month\", to: \"1958-12\")")
                .returns(Type.DATA)
                .keyedBy(arguments -> arguments.has("key")
                        ? List.copyOf(keys(arguments.constant("key")).keySet())
                        : List.of())
                .reads(Reading::options);
    }

    private static Parameter[] tableOptions() {
        return new Parameter[] {
            oneOf(
                    "layout",
                    "how the values lie",
                    Stream.of(
                            Builtin.word(Arrangement.Kind.LONG, "a row for each time, a column for each series"),
                            Builtin.word(
                                    Arrangement.Kind.WIDE,
                                    "a column for each time; or, if there is a time column, for each key"),
                            Builtin.word(Arrangement.Kind.GRID, "years against months or quarters"))),
            Parameter.optional("names", Type.TEXT, "the column whose cells name the series"),
            Parameter.optional(
                    "value",
                    Type.TEXT,
                    "the name for the values of a wide table or a grid, `value` by default; with `names`, their column"),
            Parameter.optional("sheet", Type.TEXT, "the sheet of an xlsx file, or the path of a table in JSON"),
            Parameter.optional("header", Type.NUMBER, "the line of the column names; 0 if there are none")
                    .within(Range.whole(0, RowSource.HEAD_ROWS)),
            Parameter.optional("last_line", Type.NUMBER, "the line at which the table ends")
                    .within(LINE),
            Parameter.optional(
                    "separator",
                    Type.TEXT,
                    "the character between cells; \"\\t\" is a tab, and \" \" is any run of spaces"),
            Parameter.optional("encoding", Type.TEXT, "such as \"utf-8\" or \"windows-1251\"")
        };
    }

    private static Parameter[] cellOptions() {
        return new Parameter[] {
            oneOf(
                    "decimal",
                    "the decimal mark",
                    Stream.of(Builtin.word("point", "1,234.5"), Builtin.word("comma", "1.234,5"))),
            oneOf(
                    "percent",
                    "how to read 12%",
                    Stream.of(Builtin.word("points", "as 12, which is usual"), Builtin.word("fraction", "as 0.12"))),
            Parameter.optional(
                    "missing",
                    Type.listOf(Type.union(Type.NUMBER, Type.TEXT)),
                    "more ways to write a missing value, such as -999"),
            oneOf(
                    "dates",
                    "how to read the figures of a time",
                    Stream.of(
                            Builtin.word(TimeStyle.Reading.DAY_FIRST, "31/12/2020"),
                            Builtin.word(TimeStyle.Reading.MONTH_FIRST, "12/31/2020"),
                            Builtin.word(TimeStyle.Reading.YEAR_FIRST, "20/12/31"),
                            Builtin.word(TimeStyle.Reading.SPLIT_YEARS, "2019/20 is the year 2019"),
                            Builtin.word(TimeStyle.Reading.NUMBERS, "202012 is a number, not a month"),
                            Builtin.word(TimeStyle.Reading.EXCEL, "a spreadsheet's count of days"),
                            Builtin.word(
                                    TimeStyle.Reading.EPOCH, "seconds from 1970, or milli-, micro- or nanoseconds"))),
            Parameter.optional("century", Type.NUMBER, "that of the earliest two-digit year, such as 1900")
                    .within(Range.whole(1000, 2900)),
            Parameter.optional("zone", Type.TEXT, "the time zone of local times, such as \"Europe/Moscow\"")
        };
    }

    public static Parameter oneOf(String name, String help, Stream<Builtin> words) {
        return Parameter.optional(name, Type.choice(words.toArray(Builtin[]::new)), help);
    }

    private static ReadOptions options(Call written) {
        Location location = location(written);
        Call call = location.standsIn() && location.paths().get(0).matches(".*\\.(jsonl?|parquet)")
                ? written.without(OF_TEXT_FILES)
                : written;
        Map<String, String> keys = call.has("key") ? keys(call.value("key")) : Map.of();
        return new ReadOptions(
                location,
                location.shownAs(),
                new FileFormat(
                        understood(
                                call,
                                "encoding",
                                "an encoding",
                                "write \"utf-8\", \"utf-16\", \"windows-1251\" or the like",
                                Charset::forName),
                        understood(
                                call,
                                "separator",
                                "a separator",
                                "write one character, such as \";\" or \"\\t\"",
                                Reading::separator),
                        call.optional("sheet", call::text)),
                new Arrangement(
                        texts(call, "time"),
                        List.copyOf(keys.values()),
                        call.optional("names", call::text),
                        call.optional("value", call::text),
                        call.optional("layout", name -> call.word(name, Arrangement.Kind.class)),
                        call.optional("header", call::integer),
                        call.optional("last_line", call::integer).orElse(Integer.MAX_VALUE)),
                List.copyOf(keys.keySet()),
                call.optional("where", name -> call.as(name, RowCondition.class)),
                new NumberStyle(
                        call.optional("decimal", name -> call.text(name).equals("comma") ? ',' : '.'),
                        call.list("missing", Scalar.class),
                        call.has("percent") && call.text("percent").equals("fraction")),
                new TimeStyle(
                        call.optional("dates", name -> call.word(name, TimeStyle.Reading.class)),
                        call.optional("century", name -> century(call.integer(name))),
                        understood(
                                call,
                                "zone",
                                "a time zone",
                                "write a name such as \"Europe/Moscow\", or an offset such as \"+03:00\"",
                                ZoneNames::of),
                        ReadingTimes.unit(call),
                        call.optional("weeks", name -> call.word(name, TimeStyle.Weeks.class)),
                        call.optional("year_starts", call::integer),
                        call.optional("year_named", name -> call.text(name).equals("end"))),
                call.integers("period"),
                call.integers("months"),
                call.optional("from", call::time),
                call.optional("to", call::time),
                call.optional(
                        "aggregate",
                        name -> call.text(name).equals("count")
                                ? values -> values.length
                                : SummaryFunctions.named(call.text(name))),
                ReadingTimes.timing(call),
                List.of());
    }

    /** The file's key columns, by the names that the spec gives them. */
    private static Map<String, String> keys(Value option) {
        Map<String, String> columns = new LinkedHashMap<>();
        for (Value item : ListValue.spliced(option).toList()) {
            Map<String, Scalar> named = item instanceof TextValue column
                    ? Map.of(column.text(), column)
                    : item.fields().scalars();
            named.forEach((name, column) -> {
                String earlier = columns.put(name, column.exact());
                if (earlier != null && !earlier.equals(column.exact())) {
                    throw Problem.inSpec("two key columns are called `" + name + "`")
                            .about("key")
                            .failure();
                }
            });
        }
        return columns;
    }

    /** One comparison of {@code where}. */
    static RowCondition comparison(Call call) {
        return new RowCondition.Comparison(
                call.text("column"), Operator.valueOf(call.text("operator")), call.as("value", Scalar.class));
    }

    private static List<String> texts(Call call, String name) {
        return call.list(name, TextValue.class).stream()
                .map(TextValue::text)
                .distinct()
                .toList();
    }

    private static int century(int year) {
        if (year % 100 != 0) {
            throw Problem.inSpec("`century` is a year such as 1900 or 2000")
                    .about("century")
                    .failure();
        }
        return year;
    }

    private static char separator(String written) {
        String text = written.equals("\\t") ? "\t" : written;
        if (text.length() != 1 || "\"\r\n\0".contains(text)) {
            throw new IllegalArgumentException(text);
        }
        return text.charAt(0);
    }

    private static <T> Optional<T> understood(
            Call call, String name, String what, String hint, Function<String, T> parser) {
        try {
            return call.optional(name, call::text).map(parser);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw Problem.inSpec("`" + Wording.shortened(call.text(name)) + "` is not " + what)
                    .hint(hint)
                    .about(name)
                    .failure();
        }
    }
}
