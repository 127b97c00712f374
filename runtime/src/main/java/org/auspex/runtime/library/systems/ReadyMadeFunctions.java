package org.auspex.runtime.library.systems;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.data.Reading;
import org.auspex.runtime.library.model.InferredTypes;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.switching.Switching;
import org.auspex.runtime.methods.walk.RandomWalk;
import org.auspex.runtime.systems.ready.Garch;
import org.auspex.runtime.systems.ready.Structural;

/** Models of one series that have hidden states. */
final class ReadyMadeFunctions {
    private static final Type FIELDS = SystemTypes.hidden(
                    Type.recordOf(Type.NUMBER), Type.recordOf(Type.NUMBER), Type.recordOf(Type.SERIES), Type.SERIES)
            .marked(Type.Mark.ENSEMBLE);

    private ReadyMadeFunctions() {}

    static List<Builtin> all() {
        return List.of(structural(), garch(), switching());
    }

    private static Builtin structural() {
        return Builtin.function(
                        "structural",
                        "A series as a wandering `level`, `slope`, `season` and `cycle`, with regressors and noise. `.smoothed.level` and its kin are those parts.")
                .takes(
                        ModelTypes.Y,
                        ModelTypes.REGRESSORS,
                        Parameter.choice(
                                "trend",
                                "what wanders",
                                Builtin.word(Structural.Trend.LEVEL, "the level, which has no slope"),
                                Builtin.word(Structural.Trend.DRIFT, "the level, along a constant slope"),
                                Builtin.word(Structural.Trend.LOCAL_LINEAR, "the level and its slope"),
                                Builtin.word(Structural.Trend.SMOOTH, "the slope alone")),
                        Reading.oneOf(
                                "season",
                                "by default `dummy` for a period up to 24, and `trigonometric` above that, if there are two cycles of data",
                                Stream.of(
                                        Builtin.word(Structural.Season.NONE, "no season"),
                                        Builtin.word(Structural.Season.DUMMY, "an effect for each place in the period"),
                                        Builtin.word(Structural.Season.TRIGONOMETRIC, "a few waves"))),
                        Parameter.optional("harmonics", Type.NUMBER, "how many waves; by default up to 6")
                                .within(Range.whole(1, 30)),
                        Parameter.optional(
                                        "cycle",
                                        Type.NUMBER,
                                        "adds a damped cycle, whose length in periods is estimated within three times this guess")
                                .within(Range.between(2.5, 10_000)),
                        ModelTypes.PERIOD)
                .example(
                        "model parts = structural(read(\"nile.csv\", time: \"year\").flow)\nforecast past = parts.smoothed.level")
                .returns(FIELDS)
                .runs(unlessConstant(call -> call.environment()
                        .model(new Structural(
                                        call.word("trend", Structural.Trend.class),
                                        call.optional("season", name -> call.word(name, Structural.Season.class)),
                                        call.has("harmonics")
                                                ? OptionalInt.of(call.integer("harmonics"))
                                                : OptionalInt.empty(),
                                        call.has("cycle")
                                                ? OptionalDouble.of(call.number("cycle"))
                                                : OptionalDouble.empty(),
                                        call.terms("regressors", true))
                                .of(call.seasonalSeries(), call.environment().workers()))));
    }

    private static Builtin garch() {
        return Builtin.function(
                        "garch",
                        "GARCH(1, 1), for returns whose `variance` comes in spells. Its coefficients are `mu`, `omega`, `alpha` and `beta`, and may include `gamma` and `df`.")
                .takes(
                        ModelTypes.Y,
                        ModelTypes.REGRESSORS,
                        Parameter.choice(
                                "errors",
                                "their distribution",
                                Builtin.word("normal", "with that variance"),
                                Builtin.word("student", "with heavier tails, and the same variance")),
                        Parameter.truth(
                                "asymmetric", false, "whether a fall raises the variance more than a rise does"))
                .example("series returns = 100 * diff(log(y))\nmodel swings = garch(returns)")
                .returns(FIELDS)
                .runs(unlessConstant(call -> call.environment()
                        .model(new Garch(
                                        call.text("errors").equals("student"),
                                        call.truth("asymmetric"),
                                        call.terms("regressors", true))
                                .of(call.series("y"), call.environment().workers()))));
    }

    private static Builtin switching() {
        return Builtin.function(
                        "switching",
                        "A series whose mean jumps between regimes that follow a Markov chain. They are numbered by their means, the lowest first; `.smoothed.regime` says which held when.")
                .takes(
                        ModelTypes.Y,
                        ModelTypes.REGRESSORS,
                        Parameter.number("regimes", 2, Range.whole(2, 5), "how many"),
                        Parameter.choice(
                                "variance",
                                "of the noise",
                                Builtin.word("common", "one for all regimes"),
                                Builtin.word("switching", "one for each")))
                .example(
                        "model eras = switching(read(\"nile.csv\", time: \"year\").flow)\nseries low = probability(eras.smoothed.regime < 1.5)")
                .returns(InferredTypes.drawn(
                                ModelTypes.withLikelihood(ModelTypes.univariateOpen()),
                                Type.RECORD,
                                Type.RECORD.with("regime", Type.SERIES, ""))
                        .with("duration", Type.listOf(Type.NUMBER), "how long each regime lasts on average"))
                .runs(unlessConstant(call -> call.model(new Switching(
                        call.integer("regimes"),
                        call.text("variance").equals("switching"),
                        call.terms("regressors", true)))));
    }

    /** A constant has no noise to describe, and is carried on. */
    private static Function<Call, Value> unlessConstant(Function<Call, Value> body) {
        return call -> {
            double[] values = call.series("y").present();
            return values.length > 2 && Arrays.stream(values).allMatch(value -> value == values[0])
                    ? call.model(RandomWalk.NAIVE)
                    : body.apply(call);
        };
    }
}
