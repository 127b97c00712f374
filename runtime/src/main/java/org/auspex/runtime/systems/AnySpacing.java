package org.auspex.runtime.systems;

import org.auspex.runtime.model.Ability;
import org.auspex.runtime.model.Recipe;

/** A recipe that no data and no lag tie to a calendar. */
@FunctionalInterface
public interface AnySpacing extends Ability {
    /** The same model, with its results at another spacing. */
    Recipe every(double spacing);
}
