package org.auspex.runtime.methods.boosting;

import org.auspex.runtime.model.Ability;
import org.auspex.runtime.model.Request;

/** How far a forecast's regressors go beyond all the values that were learned from. Trees are flat out there. */
@FunctionalInterface
public interface Novelty extends Ability {

    /** Up to this many standard deviations beyond its range, a regressor's effect still holds. */
    double HARMLESS = 0.5;

    /** For each lead, the greatest distance of a regressor from its past range, in its standard deviations. */
    double[] of(Request request);
}
