package org.auspex.runtime.systems.stability;

import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.numerics.Seed;

/**
 * A fit whose forecasts follow a flow, so that the flow tells where they rest and how perturbations of them grow. Its equations must pass the check of {@code WrittenEquations} that goes with each question.
 */
public interface Stability {
    /** The differential equations from where a forecast starts, with the regressors held at their values then. */
    Flow flow();

    /** The same for difference equations, delays and forcing too. Regressors are held unless they are known. */
    Evolution evolution(boolean knownRegressors);

    Finding equilibria(Seed seed);

    /** The states of the flow at each time of the data at which all are known. */
    List<double[]> pastStates();

    /** Errors by name, where the name of a ring or line stands for all its sites. */
    Map<String, Double> bySite(Map<String, Double> errors);
}
