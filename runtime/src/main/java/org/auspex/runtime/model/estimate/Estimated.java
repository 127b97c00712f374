package org.auspex.runtime.model.estimate;

import org.auspex.runtime.model.Ability;

/** A fit that has coefficients, about which hypotheses can be tested. */
@FunctionalInterface
public interface Estimated extends Ability.ApartFromForecasts {
    Estimates estimates();
}
