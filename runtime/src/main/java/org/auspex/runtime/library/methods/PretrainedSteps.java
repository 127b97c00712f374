package org.auspex.runtime.library.methods;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.panel.PoolGather;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.model.Pools;
import org.auspex.runtime.library.model.Scenarios;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.pretrained.Pretrained;
import org.auspex.runtime.methods.pretrained.Published;
import org.auspex.runtime.methods.pretrained.SharedPass;
import org.auspex.runtime.methods.pretrained.weights.Checkpoint;

/** The table's entry for {@code pretrained}, and the nodes of its weights and of the passes that a panel's keys share. */
public final class PretrainedSteps {
    private static final String NETWORK = "@network";

    /** The network that the call's {@code model:} names, if it has one. */
    public static final Expansion.Step WEIGHTS = Expansion.Step.of(Builtin.syntax("pretrained.weights")
            .is(Builtin.Trait.EXTERNAL)
            .runs(call -> Published.of(Checkpoint.named(
                    call.optional("model", call::text).orElse(Checkpoint.DEFAULT),
                    call.environment().folder()))));

    public static final Builtin PASS = Builtin.syntax("pretrained.pass")
            .gathersWith(
                    "model",
                    call -> new PoolGather<>(
                            new SharedPass(Scenarios::forKey, call.environment().workers())))
            .runs(call -> new Pool(call.environment().answers()));

    private static final Expansion.Step NAMED = WEIGHTS.passing("model");

    /** A key's model by itself, which gives its series to a pass. */
    private static final Expansion.Step ALONE = Expansion.Step.of(Builtin.syntax("pretrained.series")
                    .returns(Type.MODEL)
                    .runs(call -> call.model(methodOf(call, Optional.empty()))))
            .with(NETWORK, NAMED)
            .passing("y", "regressors", "period", "context", "differences");

    private PretrainedSteps() {}

    public static Builtin entry() {
        return Builtin.function(
                        "pretrained",
                        "A published neural network that has learned from millions of series, and is fitted to none of yours. Its weights, 478 MB, are fetched when first needed.")
                .takes(
                        ModelTypes.Y,
                        ModelTypes.REGRESSORS,
                        Parameter.optional(
                                "model",
                                Type.TEXT,
                                "a folder, or `owner/name@revision` on the Hugging Face hub; by default "
                                        + Checkpoint.DEFAULT),
                        Parameter.optional(
                                        "context",
                                        Type.NUMBER,
                                        "how many of the latest values it sees; by default " + Pretrained.USUAL_CONTEXT)
                                .within(Range.whole(3, 65_536)),
                        Parameter.optional(
                                "pooled",
                                Type.TRUTH,
                                "whether neighbouring keys of a panel inform each other, as they do unless this is false"),
                        Parameter.optional(
                                        "differences",
                                        Type.NUMBER,
                                        "1 forecasts increments and adds them up; by default it does for a series that hardly ever falls")
                                .within(Range.whole(0, 1)),
                        ModelTypes.PERIOD)
                .example("forecast ahead = predict(pretrained(y), horizon: 12)")
                .returns(ModelTypes.univariate())
                .expands(written -> written.hasKeys()
                        ? new TreeMap<>(Map.of(
                                NETWORK,
                                NAMED,
                                Pools.POOL,
                                Expansion.Step.of(PASS).with("model", ALONE)))
                        : Map.of(NETWORK, NAMED))
                .runs(call -> call.model(methodOf(call, Pools.cohort(call, "y", Pool.Reach.CHEAP))));
    }

    private static Pretrained methodOf(Call call, Optional<Pool.Cohort> panel) {
        return new Pretrained(
                call.terms("regressors", true),
                call.as(NETWORK, Published.class),
                call.optional("context", call::integer).orElse(Pretrained.USUAL_CONTEXT),
                call.optional("differences", call::integer).map(count -> count == 1),
                call.optional("pooled", call::truth).orElse(true),
                panel);
    }
}
