package org.auspex.runtime.model;

import java.util.List;
import java.util.Set;

/** The ability of a system, which is solved forward from a state: it can start from a past one, and be steered on its way. */
public interface SolvedForward extends Ability {
    /** The names of its variables and params, which {@code assume:} may fix or add to. */
    Set<String> steerable();

    /** Whether it has a past to replay. */
    boolean hasData();

    /** The names of its {@link HiddenStates}. */
    default List<String> hidden() {
        return List.of();
    }
}
