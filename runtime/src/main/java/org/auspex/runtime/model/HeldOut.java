package org.auspex.runtime.model;

import java.util.List;
import org.auspex.runtime.model.forecast.Marginal;

/** The ability to say what would have been forecast from an earlier origin, without the cost of a fit there. */
public interface HeldOut extends Ability {
    /**
     * The distributions of some steps after an index, by models that did not learn from the values at those steps.
     *
     * @param horizon that of the forecast which these are to be like
     */
    List<Marginal> after(long origin, int steps, int horizon);
}
