package org.auspex.runtime.systems.hidden;

import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Fields;

/** How the keys of a panel are fitted together. */
public sealed interface Sharing permits SharedParams, RandomParams {
    /** Those that the spec lists. */
    List<String> params();

    String summary();

    /** Refuses a system that it does not suit. */
    void check(HiddenModel model);

    /** One key's part in the fit, whose likelihood has what the other keys say. */
    Search.Result fit(HiddenModel model);

    /** What it adds to a key's own. */
    default Fields fields(HiddenModel model) {
        return Fields.NONE;
    }

    static void requireParams(HiddenModel model, List<String> params, String option) {
        for (String name : params) {
            if (!model.unknowns.names.contains(name)) {
                throw Problem.inSpec("`" + name + "` is not a param that this system uses")
                        .about(option)
                        .failure();
            }
        }
        if (model.filter
                .filter(choice -> choice.kind() == FilterChoice.Kind.PARTICLE)
                .isPresent()) {
            throw Problem.inSpec("`" + option + ":` needs a smooth likelihood, and the particle filter's is noisy")
                    .hint("write `filter: ensemble`, or fit each key by itself")
                    .about(option)
                    .failure();
        }
    }
}
