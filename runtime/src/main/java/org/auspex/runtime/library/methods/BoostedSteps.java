package org.auspex.runtime.library.methods;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.model.Pools;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Expansion.Step;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.boosting.Boosted;
import org.auspex.runtime.methods.boosting.PooledLearning;

/** The table's entry for {@code boosted}, and the gather by which a panel's keys learn together. */
public final class BoostedSteps {
    public static final Parameter POOLED = Parameter.optional(
            "pooled",
            Type.TRUTH,
            "whether the keys of a panel learn from one another, as they do unless this is false");
    public static final Parameter SELECT = Parameter.optional(
            "select",
            Type.TRUTH,
            "whether a regressor is kept only if it helps to forecast held-out values, as it is unless this is false");
    public static final Parameter ANTICIPATED = Parameter.optional(
            "anticipated",
            Type.listOf(Type.SERIES),
            "those of the regressors that people see coming, so that they may act before their time, as holidays do");

    public static final Builtin LEARNING = Pools.gather("boosted.learning", new PooledLearning());

    /** A key's model by itself, which gives its series to the pool. */
    private static final Step ALONE = Step.of(Builtin.syntax("boosted.series")
                    .returns(Type.MODEL)
                    .runs(call -> call.model(methodOf(call, Optional.empty()))))
            .passing("y", "regressors", "period", Builtin.EDITION, "anticipated");

    private BoostedSteps() {}

    public static Builtin entry() {
        return Builtin.function(
                        "boosted",
                        "A ridge regression and quantile trees that learn from the past's own forecasting situations. It finds seasons and recurring holidays by itself, and suits long series and panels.")
                .takes(ModelTypes.Y, ModelTypes.REGRESSORS, ModelTypes.PERIOD, POOLED, SELECT, ANTICIPATED)
                .editions(Boosted.NEWEST_EDITION)
                .example("forecast ahead = predict(boosted(y), horizon: 12)")
                .returns(ModelTypes.univariate().marked(Type.Mark.PERTURBABLE, Type.Mark.BOOSTED))
                .expands(written -> Pools.mayPool(written, "pooled")
                        ? Map.of(Pools.POOL, Step.of(LEARNING).with("model", ALONE))
                        : Map.of())
                .runs(call -> call.model(methodOf(call, cohort(call, "y", editionOf(call) > 1))));
    }

    private static Boosted methodOf(Call call, Optional<Pool.Cohort> panel) {
        return new Boosted(
                call.terms("regressors", true),
                panel,
                editionOf(call),
                call.optional("select", call::truth).orElse(true),
                anticipated(call));
    }

    /** The numbers of the regressors that are listed so. */
    public static BitSet anticipated(Call call) {
        List<String> labels =
                call.terms("regressors", true).stream().map(Term::label).toList();
        BitSet numbers = new BitSet();
        for (Term term : call.terms("anticipated", true)) {
            if (!labels.contains(term.label())) {
                throw Problem.inSpec("`" + term.label() + "` is not among the regressors")
                        .hint("list it there too")
                        .about("anticipated")
                        .failure();
            }
            numbers.set(labels.indexOf(term.label()));
        }
        return numbers;
    }

    /** {@code newest} tells whether the call is of an edition that pools keys of all endings. */
    public static Optional<Pool.Cohort> cohort(Call call, String source, boolean newest) {
        Pool.Reach reach = newest ? Pool.Reach.COSTLY : Pool.Reach.OWN_ENDING;
        return call.optional("pooled", call::truth).orElse(true) ? Pools.cohort(call, source, reach) : Optional.empty();
    }

    private static int editionOf(Call call) {
        return call.optional(Builtin.EDITION, call::integer).orElse(Boosted.NEWEST_EDITION);
    }
}
