package org.auspex.runtime.model.scheme;

import java.util.Map;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Value;

/**
 * Perturbations of a system's starting state. They come in plus-minus pairs.
 *
 * @param errors the sd of each variable's measurement; one over its square is that variable's weight in the energy norm
 * @param vectors how many fast-growing directions are used
 * @param interval the time over which growth is measured
 * @param fromStart whether breeding takes differences from the initial state, not from the control
 */
public record InitialPerturbation(
        Kind kind, Map<String, Double> errors, int vectors, double interval, boolean fromStart) implements Value {
    /** Where the directions come from. */
    public enum Kind {
        RANDOM,
        BRED,
        EIGENVECTORS,
        SINGULAR
    }

    String summary() {
        return "the initial state ("
                + switch (kind) {
                    case RANDOM -> "random measurement error";
                    case BRED -> Wording.count(vectors, "bred vector");
                    case EIGENVECTORS -> Wording.count(vectors, "eigenvector");
                    case SINGULAR -> Wording.count(vectors, "singular vector");
                }
                + ")";
    }
}
