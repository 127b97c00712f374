package org.auspex.runtime.systems.stability;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** How a system carries a state and its perturbations forward from where a forecast starts. */
public interface Evolution {
    /** A state, and perturbations of it by vector, then state, some time after the start. */
    record Bundle(double[] state, double[][] vectors, double elapsed) {}

    List<String> names();

    /** The variable of which each state is the value or a lag. */
    default List<String> variables() {
        return names();
    }

    default int size() {
        return names().size();
    }

    /** The spacing of the system's times. */
    double period();

    double[] start();

    /** Carries a state by the equations, and its perturbations by the tangent model. */
    Bundle carry(Bundle from, double interval);

    /** Carries several states from the start, each by the equations themselves. */
    double[][] carryEach(double[][] states, double interval);

    /** Lyapunov's, largest first. The interval is the longest time between orthogonalisations. */
    double[] exponents(double span, Optional<Double> interval, Optional<Integer> count);

    /** The error of each state, from errors by name. */
    default double[] inOrder(Map<String, Double> errors, String option) {
        for (String name : errors.keySet()) {
            if (!variables().contains(name)) {
                throw Problem.inSpec("`error:` names `" + name + "`, which is not part of this system's state")
                        .hint(Wording.suggest(
                                name, variables().stream().distinct().toList(), "the states are"))
                        .about(option)
                        .failure();
            }
        }
        return variables().stream()
                .mapToDouble(name -> Optional.ofNullable(errors.get(name))
                        .orElseThrow(() -> Problem.inSpec("`error:` has no value for `" + name + "`")
                                .hint("the energy norm needs one for every state")
                                .about(option)
                                .failure()))
                .toArray();
    }
}
