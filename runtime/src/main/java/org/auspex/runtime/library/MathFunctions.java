package org.auspex.runtime.library;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;

/** Functions of numbers, which apply to a series time by time. */
final class MathFunctions {
    static final Type NUMERIC = Type.union(Type.NUMBER, Type.SERIES);

    private MathFunctions() {}

    static List<Builtin> all() {
        return List.of(
                Builtin.constant("pi", "The ratio of a circle's circumference to its diameter.")
                        .example("model wave = regress(y, [sin(2 * pi * t / 12), cos(2 * pi * t / 12)])")
                        .returns(Type.NUMBER)
                        .runs(call -> Scalar.of(Math.PI)),
                unary(Operator.LOG, "The natural logarithm. A model of `log(y)` forecasts `y`."),
                unary(Operator.LOG10, "The logarithm to base 10."),
                unary(Operator.EXP, "The exponential function."),
                unary(Operator.SQRT, "The square root. A model of `sqrt(y)` forecasts `y`, never below zero."),
                unary(Operator.ABS, "The absolute value."),
                unary(Operator.SIGN, "-1, 0 or 1."),
                unary(Operator.SIN, "The sine of an angle in radians."),
                unary(Operator.COS, "The cosine of an angle in radians."),
                unary(Operator.TAN, "The tangent of an angle in radians."),
                unary(Operator.ATAN, "The angle in radians that has this tangent."),
                unary(Operator.TANH, "The hyperbolic tangent."),
                unary(Operator.FLOOR, "Rounds down to a whole number."),
                unary(Operator.CEIL, "Rounds up to a whole number."),
                unary(Operator.ROUND, "Rounds to the nearest whole number; a half goes to the even one."),
                Builtin.function("mod", "The remainder of a division, with the sign of the divisor.")
                        .takes(
                                Parameter.required("x", NUMERIC, "the dividend"),
                                Parameter.required("y", NUMERIC, "the divisor"))
                        .example("model january = regress(y, [t, mod(t, 12) == 1])")
                        .returnsFor(MathFunctions::numberOrSeries)
                        .runs(call -> Arithmetic.apply(Operator.MOD, operand(call, "x"), operand(call, "y"))),
                Builtin.function("near", "Whether two numbers differ by no more than an absolute tolerance.")
                        .takes(
                                Parameter.required("a", Type.NUMBER, "one number"),
                                Parameter.required("b", Type.NUMBER, "the other"),
                                Parameter.required("tolerance", Type.NUMBER, "the largest difference allowed")
                                        .within(Range.between(0, Double.POSITIVE_INFINITY)))
                        .example("expect near(sqrt(2), 1.414, 0.001)")
                        .returns(Type.TRUTH)
                        .runs(call ->
                                Scalar.of(Math.abs(call.number("a") - call.number("b")) <= call.number("tolerance"))));
    }

    private static Builtin unary(Operator operator, String help) {
        return Builtin.function(operator.symbol(), help)
                .takes(Parameter.required("x", NUMERIC, "a number, or a series taken time by time"))
                .example("series z = " + operator.symbol() + "(y / 100)")
                .returnsFor(MathFunctions::numberOrSeries)
                .runs(call -> Arithmetic.apply(operator, operand(call, "x")));
    }

    static Value operand(Call call, String name) {
        return call.value(name) instanceof Term term ? term : call.as(name, NumberValue.class);
    }

    static Type numberOrSeries(Map<String, Type> arguments) {
        Set<Type.Kind> kinds = arguments.values().stream().map(Type::kind).collect(Collectors.toSet());
        if (kinds.contains(Type.Kind.SERIES)) {
            return Type.SERIES;
        }
        return kinds.equals(Set.of(Type.Kind.NUMBER)) ? Type.NUMBER : Type.UNKNOWN;
    }
}
