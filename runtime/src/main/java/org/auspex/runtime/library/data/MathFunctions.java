package org.auspex.runtime.library.data;

import java.util.List;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;

/** Functions of numbers, which apply to a series time by time, and to a forecast path by path. */
public final class MathFunctions {

    private MathFunctions() {}

    public static List<Builtin> all() {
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
                Operands.binary(
                        Builtin.function("mod", "The remainder of a division, with the sign of the divisor.")
                                .takes(
                                        Parameter.required("x", Operands.ANY, "the dividend"),
                                        Parameter.required("y", Operands.ANY, "the divisor"))
                                .example("model january = regress(y, [t, mod(t, 12) == 1])"),
                        Operator.MOD),
                Logic.conditional(),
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
        return Operands.unary(
                Builtin.function(operator.symbol(), help)
                        .takes(Parameter.required("x", Operands.ANY, "the value"))
                        .example("series z = " + operator.symbol() + "(y / 100)"),
                operator);
    }
}
