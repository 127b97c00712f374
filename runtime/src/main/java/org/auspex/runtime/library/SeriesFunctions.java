package org.auspex.runtime.library;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;

/** Reading data, and moving series in time. */
final class SeriesFunctions {
    private static final Range STEPS = Range.whole(0, 1_000_000);
    private static final Parameter X = Parameter.required("x", Type.SERIES, "the series");

    private SeriesFunctions() {}

    static List<Builtin> all() {
        return List.of(
                Builtin.function("read", "Reads a CSV file. Its columns are `d.name` or `d[\"Any name\"]`.")
                        .takes(
                                Parameter.required("path", Type.TEXT, "the file, relative to the spec"),
                                Parameter.optional(
                                        "time", Type.TEXT, "the time column; without it, rows are numbered from 1"),
                                Parameter.optional(
                                        "key",
                                        Type.listOf(Type.TEXT),
                                        "the columns that tell a panel's series apart; all that follows is computed for each key"),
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
                                        .within(Range.whole(1, 12)))
                        .example("data early = read(\"air-passengers.csv\", time: \"month\", to: \"1958-12\")")
                        .returns(Type.DATA)
                        .reads(SeriesFunctions::options),
                Builtin.constant(
                                "t", "The position 1, 2, ... counted from the first row of the series it is used with.")
                        .example("model curve = regress(y, [t, t^2])")
                        .returns(Type.SERIES)
                        .runs(call -> new Symbol(new Formula.Position(OptionalLong.empty()))),
                Builtin.constant(
                                "time",
                                "The calendar time: the number itself, decimal years for months and quarters, or days or hours since 1970.")
                        .example("model shifted = regress(y, [time - 1949, time >= \"1955-06\"])")
                        .returns(Type.SERIES)
                        .runs(call -> new Symbol(new Formula.Time())),
                Builtin.function("lag", "The series some steps earlier.")
                        .takes(X, Parameter.number("steps", 1, STEPS, "how far back"))
                        .example("model memory = regress(y, [lag(y), lag(y, 12)])")
                        .returns(Type.SERIES)
                        .runs(call -> shaped(
                                call, x -> call.integer("steps") == 0 ? x : new Formula.Lag(x, call.integer("steps")))),
                Builtin.function("diff", "The change over some steps. A model of `diff(y)` forecasts `y`.")
                        .takes(
                                X,
                                Parameter.number(
                                        "steps", 1, Range.whole(1, 1_000_000), "the distance between the two values"))
                        .example("series yearly_change = diff(y, 12)")
                        .returns(Type.SERIES)
                        .runs(call -> shaped(call, x -> difference(x, call.integer("steps")))),
                Builtin.function(
                                "d",
                                "The rate of change for each unit of the calendar: a central difference, one-sided at the ends and beside gaps.")
                        .takes(X)
                        .example("series growth = d(y) / y")
                        .returns(Type.SERIES)
                        .runs(call -> shaped(call, Formula.Rate::new)));
    }

    private static Formula difference(Formula x, int steps) {
        String text = "diff(" + x.text() + (steps == 1 ? "" : ", " + steps) + ")";
        return new Formula.Titled(text, new Formula.Binary(Operator.SUBTRACT, x, new Formula.Lag(x, steps)));
    }

    private static Term shaped(Call call, UnaryOperator<Formula> shape) {
        Term x = call.as("x", Term.class);
        return Arithmetic.build(shape.apply(x.formula()), List.of(x));
    }

    private static ReadOptions options(Call call) {
        String path = call.text("path");
        List<String> keys = call.list("key", TextValue.class).stream()
                .map(TextValue::text)
                .distinct()
                .toList();
        Optional<String> time = call.optional("time", call::text);
        if (time.filter(keys::contains).isPresent()) {
            throw Problem.inSpec("`" + time.get() + "` cannot be both the time and a key")
                    .about("key")
                    .failure();
        }
        try {
            Path file = call.environment()
                    .folder()
                    .resolve(call.text(Builtin.FOLDER))
                    .resolve(path);
            return new ReadOptions(
                    file,
                    path,
                    time,
                    keys,
                    call.integers("period"),
                    call.integers("months"),
                    call.optional("from", call::time),
                    call.optional("to", call::time));
        } catch (InvalidPathException e) {
            throw Problem.inSpec("this is not a path: " + e.getReason().toLowerCase(Locale.ROOT))
                    .about("path")
                    .failure();
        }
    }
}
