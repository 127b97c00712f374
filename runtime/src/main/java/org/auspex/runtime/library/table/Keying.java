package org.auspex.runtime.library.table;

import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.auspex.runtime.data.panel.Gather;

/**
 * How an entry stands to a panel's keys.
 *
 * @param gather makes the gather of a call, from those of its arguments that depend on no data
 * @param gathersWith the argument without which a call does not gather
 */
public record Keying(
        KeyRule rule, Optional<Function<Call, Gather>> gather, String gathersWith, Optional<KeyMaker> maker) {
    static final Keying FOR_EACH_KEY = new Keying(KeyRule.FINEST, Optional.empty(), "", Optional.empty());

    /**
     * Whether a call with these arguments is a gather. Its members are the keys of its first argument, and its body gets
     * only the arguments that depend on no data.
     */
    public boolean gathers(Set<String> given) {
        return gather.isPresent() && given.contains(gathersWith);
    }
}
