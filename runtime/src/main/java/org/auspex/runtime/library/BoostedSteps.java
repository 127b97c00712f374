package org.auspex.runtime.library;

import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Expansion.Step;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.boosting.Boosted;
import org.auspex.runtime.methods.boosting.PooledLearning;

/** The table's entry for {@code boosted}, and the gather by which a panel's keys learn together. */
final class BoostedSteps {
    static final Parameter POOLED = Parameter.optional(
            "pooled",
            Type.TRUTH,
            "whether the keys of a panel learn from one another, as they do unless this is false");
    static final Parameter SELECT = Parameter.optional(
            "select",
            Type.TRUTH,
            "whether a regressor is kept only if it helps to forecast held-out values, as it is unless this is false");
    static final Builtin LEARNING = Pools.gather("boosted.learning", new PooledLearning());

    /** A key's model by itself, which gives its series to the pool. */
    private static final Step ALONE = Step.of(Builtin.syntax("boosted.series")
                    .returns(Type.MODEL)
                    .runs(call -> call.model(methodOf(call, Optional.empty()))))
            .passing("y", "regressors", "period", Builtin.EDITION);

    private BoostedSteps() {}

    static Builtin entry() {
        return Builtin.function(
                        "boosted",
                        "A ridge regression and quantile trees that learn from the past's own forecasting situations. It finds seasons and recurring holidays by itself, and suits long series and panels.")
                .takes(ModelTypes.Y, ModelTypes.REGRESSORS, ModelTypes.PERIOD, POOLED, SELECT)
                .editions(Boosted.NEWEST_EDITION)
                .example("forecast ahead = predict(boosted(y), horizon: 12)")
                .returns(ModelTypes.univariate().marked(Type.Mark.PERTURBABLE, Type.Mark.BOOSTED))
                .expands(written -> Pools.mayPool(written, "pooled")
                        ? Map.of(Pools.POOL, Step.of(LEARNING).with("model", ALONE))
                        : Map.of())
                .runs(call -> call.model(methodOf(call, cohort(call, "y"))));
    }

    private static Boosted methodOf(Call call, Optional<Pool.Cohort> panel) {
        return new Boosted(
                call.terms("regressors", true),
                panel,
                call.optional(Builtin.EDITION, call::integer).orElse(Boosted.NEWEST_EDITION),
                call.optional("select", call::truth).orElse(true));
    }

    static Optional<Pool.Cohort> cohort(Call call, String source) {
        return Pools.cohort(call, source)
                .filter(unused -> call.optional("pooled", call::truth).orElse(true));
    }
}
