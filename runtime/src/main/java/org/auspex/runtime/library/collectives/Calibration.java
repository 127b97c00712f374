package org.auspex.runtime.library.collectives;

import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.evaluation.calibration.Calibrated;
import org.auspex.runtime.evaluation.calibration.PooledScores;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.model.Pools;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Model;

/** The table's entry for {@code calibrated}, and the gather by which a panel's keys share their errors. */
final class Calibration {
    private static final Builtin PAST_SCORES = Pools.gather("past_scores", new PooledScores());

    private Calibration() {}

    static Builtin entry() {
        return Builtin.function(
                        "calibrated",
                        "A model whose bands are set, lead by lead, by its own errors from earlier origins (conformal prediction).")
                .is(Builtin.Trait.RANDOM)
                .takes(
                        Parameter.required("model", Type.MODEL, "any model"),
                        Parameter.number(
                                "origins",
                                40,
                                Range.whole(1, 10_000),
                                "the errors to collect for each lead, from the later half of the history"),
                        Parameter.truth(
                                "borrow", true, "use the errors of all a panel's series when one has fewer than 30"))
                .example("model honest = calibrated(theta(y))")
                .returnsFor(arguments -> ModelTypes.wrapped(arguments, Type.Mark.COLLECTIVE))
                .expands(written -> Pools.mayPool(written, "borrow")
                        ? Map.of(Pools.POOL, poolOf(new Expansion.Argument("model")))
                        : Map.of())
                .runs(call ->
                        of(call, "model", Calibrated.Plan.conformal(call.integer("origins")), call.truth("borrow")));
    }

    static Expansion.Step poolOf(Expansion.Part model) {
        return Expansion.Step.of(PAST_SCORES).with("model", model).passing(Builtin.STREAM);
    }

    /** The calibrated form of the model in an argument. */
    static Model of(Call call, String model, Calibrated.Plan plan, boolean borrow) {
        Environment environment = call.environment();
        Pool.Reach reach = plan.priorWeight() > 0 ? Pool.Reach.OWN_ENDING : Pool.Reach.COSTLY;
        Optional<Pool.Cohort> panel = borrow ? Pools.cohort(call, model, reach) : Optional.empty();
        return environment.model(
                new Calibrated(call.function().name(), call.as(model, Model.class), plan, call.replay(), panel));
    }
}
