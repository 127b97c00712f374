package org.auspex.runtime.systems;

import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.model.Ability;

/** A recipe whose equations can be read before it is fitted. */
public interface WrittenEquations extends Ability.ApartFromForecasts {
    /** The right side of a variable's equation, as written. */
    Formula rightSideFor(Series variable);

    /** Refuses equations that have no tangent model; the problem is about the given argument. */
    void requireAutonomous(String argument);

    /** The same, where difference equations will do too. */
    void requireSteady(String argument);

    /** The block as written. */
    SystemText text();
}
