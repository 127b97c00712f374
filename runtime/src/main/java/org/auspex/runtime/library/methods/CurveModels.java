package org.auspex.runtime.library.methods;

import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.ets.Form;
import org.auspex.runtime.methods.trend.Harmonic;
import org.auspex.runtime.methods.trend.Polynomial;
import org.auspex.runtime.methods.trend.Shape;
import org.auspex.runtime.methods.trend.Sizing;
import org.auspex.runtime.methods.trend.Spline;
import org.auspex.runtime.methods.trend.Trend;

/** Curves in time that choose their own shape or size. */
public final class CurveModels {
    private static final Type CURVE = ModelTypes.univariateOpen().withFieldsOf(ModelTypes.EQUATION);
    private static final Type SIZED = CURVE.withNumber("risk", "Vapnik's bound on the mean squared error")
            .withNumber("leave_one_out", "the mean squared error of each value predicted from the others");

    private static final Parameter SIZING = Parameter.choice(
            "criterion",
            "what chooses the size",
            Builtin.word(Sizing.RISK, "Vapnik's risk"),
            Builtin.word(Sizing.LEAVE_ONE_OUT, "the leave-one-out error"));

    private CurveModels() {}

    public static List<Builtin> all() {
        return List.of(
                Builtin.function("trend", "A curve in `t`, by least squares on the values themselves.")
                        .takes(
                                ModelTypes.Y,
                                Parameter.optional(
                                        "shape",
                                        Type.choice(Arrays.stream(Shape.values())
                                                .map(shape -> Builtin.word(shape, shape.formula()))
                                                .toArray(Builtin[]::new)),
                                        "chosen by adjusted R² unless given"),
                                Parameter.choice(
                                        "season",
                                        "fixed seasonal indices, fitted with the curve",
                                        Builtin.word(Form.Component.NONE, "none"),
                                        Builtin.word(Form.Component.ADDITIVE, "added to it"),
                                        Builtin.word(Form.Component.MULTIPLICATIVE, "multiplying it")),
                                ModelTypes.PERIOD)
                        .example("model growth = trend(y, shape: exponential, season: multiplicative)")
                        .returns(CURVE.with("shape", Type.TEXT, "the curve that was fitted")
                                .with("indices", Type.SERIES, "each season's index, at its time in the coming cycle"))
                        .narrowedBy((type, call) -> call.word("season", Form.Component.class) == Form.Component.NONE
                                ? type.without("it has no `season:`", "indices")
                                : type)
                        .runs(call -> call.model(new Trend(
                                call.optional("shape", name -> call.word(name, Shape.class)),
                                call.word("season", Form.Component.class)))),
                Builtin.function("polynomial", "A polynomial in time, in the Chebyshev basis.")
                        .takes(
                                ModelTypes.Y,
                                Parameter.optional("degree", Type.NUMBER, "chosen unless given")
                                        .within(Range.whole(0, 40)),
                                Parameter.number("max_degree", 15, Range.whole(0, 40), "the highest to consider"),
                                SIZING)
                        .example("model curve = polynomial(y, criterion: leave_one_out)")
                        .returns(SIZED.withNumber("degree", "as fitted"))
                        .runs(call -> call.model(new Polynomial(
                                call.optional("degree", call::integer),
                                call.integer("max_degree"),
                                call.word("criterion", Sizing.class)))),
                Builtin.function("spline", "A cubic spline in time, with evenly spaced knots.")
                        .takes(
                                ModelTypes.Y,
                                Parameter.optional("knots", Type.NUMBER, "inside the history; chosen unless given")
                                        .within(Range.whole(0, 60)),
                                Parameter.number("max_knots", 20, Range.whole(0, 60), "the most to consider"),
                                SIZING,
                                Parameter.choice(
                                        "beyond",
                                        "how it continues",
                                        Builtin.word("linear", "along its last tangent"),
                                        Builtin.word("cubic", "along its last piece")))
                        .example("model bends = spline(log(y), knots: 3)")
                        .returns(SIZED.withNumber("knots", "as fitted"))
                        .runs(call -> call.model(new Spline(
                                call.optional("knots", call::integer),
                                call.integer("max_knots"),
                                call.word("criterion", Sizing.class),
                                call.text("beyond").equals("linear")))),
                Builtin.function("harmonic", "A mean and sinusoids of unrelated frequencies.")
                        .takes(
                                ModelTypes.Y,
                                Parameter.optional(
                                                "waves",
                                                Type.NUMBER,
                                                "how many; chosen on the checking part unless given")
                                        .within(Range.whole(0, 30)),
                                Parameter.number("max_waves", 8, Range.whole(0, 30), "the most to consider"),
                                SelfOrganisingModels.CHECKING)
                        .example("model swings = harmonic(diff(log(y)))")
                        .returns(CURVE.withNumber("waves", "as fitted")
                                .with("periods", Type.listOf(Type.NUMBER), "in steps, in the order found")
                                .with("amplitudes", Type.listOf(Type.NUMBER), "likewise"))
                        .runs(call -> call.model(new Harmonic(
                                call.optional("waves", call::integer),
                                call.integer("max_waves"),
                                call.number("checking")))));
    }
}
