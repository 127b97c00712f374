package org.auspex.runtime.library.data;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;

/** Reading data, and moving series in time. */
public final class SeriesFunctions {
    private static final int MOST_STEPS = 1_000_000;
    private static final Parameter X = Parameter.required("x", Type.SERIES, "the series");

    private SeriesFunctions() {}

    public static List<Builtin> all() {
        return List.of(
                Reading.entry(),
                Reading.database(),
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
                Builtin.function(
                                "lag",
                                "The series some steps earlier. For a `state` of differential equations it is a delay, which may be a fraction or a param.")
                        .takes(
                                X,
                                Parameter.optional("steps", Type.union(Type.NUMBER, Type.SERIES), "how far back")
                                        .orElse(Scalar.of(1))
                                        .within(Range.between(0, MOST_STEPS)))
                        .example("model memory = regress(y, [lag(y), lag(y, 12)])")
                        .returns(Type.SERIES)
                        .runs(call -> shaped(call, x -> lagged(x, Arithmetic.formulaOf(call.value("steps"))))),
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

    private static Formula lagged(Formula x, Formula steps) {
        if (steps instanceof Formula.Constant whole && whole.value() == Math.rint(whole.value())) {
            return whole.value() == 0 ? x : new Formula.Lag(x, (int) whole.value());
        } else if (!x.has(Formula.Param.class) || !steps.isTimeless()) {
            throw Problem.inSpec("`steps` must be a whole number, not `" + steps.text() + "`")
                    .hint("only the delay of a system's `state` may be a fraction, or be made of params")
                    .about("steps")
                    .failure();
        }
        return new Formula.Delay(x, steps);
    }

    private static Formula difference(Formula x, int steps) {
        String text = "diff(" + x.text() + (steps == 1 ? "" : ", " + steps) + ")";
        return new Formula.Titled(text, new Formula.Binary(Operator.SUBTRACT, x, new Formula.Lag(x, steps)));
    }

    private static Term shaped(Call call, UnaryOperator<Formula> shape) {
        Term x = call.as("x", Term.class);
        return Arithmetic.build(shape.apply(x.formula()), List.of(x));
    }
}
