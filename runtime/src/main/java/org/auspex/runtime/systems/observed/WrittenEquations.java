package org.auspex.runtime.systems.observed;

import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.stability.Stability;

/** A recipe whose equations can be read before it is fitted. */
public interface WrittenEquations extends Recipe {
    /** Those of a system, or of one that is wrapped; the problem is about the given argument. */
    static WrittenEquations of(Model model, String argument) {
        if (model.recipe().unwrapped() instanceof WrittenEquations system) {
            return system;
        }
        throw Problem.inSpec("`" + model.name() + "` is not a system")
                .about(argument)
                .failure();
    }

    /** That of a fit of this recipe. */
    Stability stabilityOf(Fitted fitted);

    @Override
    default boolean solvesFromAnyState() {
        return true;
    }

    /** The right side of a variable's equation, as written. */
    Formula rightSideFor(Series variable);

    /** Refuses before any fit, if it can, equations that have no tangent model; the problem is about the given argument. */
    default void requireTangent(String argument) {}

    /** Refuses all but differential equations that hold no time or lag. */
    void requireAutonomous(String argument);

    /** The same, where difference equations will do too. */
    void requireSteady(String argument);

    /** The block as written. */
    SystemText text();
}
