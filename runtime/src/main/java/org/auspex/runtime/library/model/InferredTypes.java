package org.auspex.runtime.library.model;

import java.util.List;
import org.auspex.runtime.library.table.Type;

/** The fields of models that have a posterior, hidden states, or effects that vary by key. */
public final class InferredTypes {
    private static final Type PARAM = ForecastTypes.TOTAL
            .withNumber("rhat", "near 1 when the chains agree")
            .withNumber("ess", "how many independent draws they are worth");

    private InferredTypes() {}

    /** {@code params} and {@code states} are records with their names. */
    public static Type drawn(Type model, Type params, Type states) {
        Type past = ForecastTypes.PLAIN.marked(Type.Mark.COMPUTED);
        return model.with(
                        "posterior",
                        Type.RECORD
                                .withEach(List.copyOf(params.fields().keySet()), PARAM)
                                .openTo(PARAM),
                        "each param's distribution, which reads as a total does, with `.rhat` and `.ess`; also `sigma_NAME` and `initial_NAME`")
                .with(
                        "smoothed",
                        states.open()
                                ? Type.recordOf(past)
                                : Type.RECORD.withEach(
                                        List.copyOf(states.fields().keySet()), past),
                        "each state's distribution at each past time, given all the data, which reads as a forecast does");
    }

    public static Type mixed(Type model) {
        return model.with(
                        "common",
                        Type.recordOf(Type.NUMBER),
                        "with `random:`, the mean of each coefficient over all keys")
                .with("common_se", Type.recordOf(Type.NUMBER), "its standard error")
                .with("spread", Type.recordOf(Type.NUMBER), "the sd from key to key of each that varies")
                .withNumber("panel_loglik", "the log-likelihood of the whole panel; for `regress`, the restricted one");
    }
}
