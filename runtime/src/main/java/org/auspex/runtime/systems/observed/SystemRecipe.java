package org.auspex.runtime.systems.observed;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.inference.LinearEstimator;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.estimation.Regressions;
import org.auspex.runtime.systems.estimation.Specification;
import org.auspex.runtime.systems.estimation.SystemChecks;
import org.auspex.runtime.systems.estimation.TrajectoryFit;
import org.auspex.runtime.systems.estimation.TrajectorySearch;
import org.auspex.runtime.systems.stability.Stability;

/** Gives a system whose variables are all observed the model contract. */
public record SystemRecipe(Specification system) implements WrittenEquations {
    public SystemRecipe(SystemText written) {
        this(new Specification(written));
    }

    @Override
    public String method() {
        return "system";
    }

    @Override
    public List<Series> variables() {
        return system.variables();
    }

    @Override
    public Regressors regressors() {
        return system.dynamics().inputs().regressors();
    }

    @Override
    public void check(Request request) {
        system.check(request);
    }

    @Override
    public Set<String> steerable() {
        return system.steerable();
    }

    @Override
    public Optional<Recipe> every(double spacing) {
        return system.every(spacing).map(SystemRecipe::new);
    }

    @Override
    public SystemText text() {
        return system.text();
    }

    @Override
    public Formula rightSideFor(Series variable) {
        return system.roleOf(variable).equation().right();
    }

    @Override
    public void requireSteady(String argument) {
        new SystemChecks(system).requireSteady(argument);
    }

    @Override
    public void requireTangent(String argument) {
        new SystemChecks(system).requireTangent(argument);
    }

    @Override
    public void requireAutonomous(String argument) {
        new SystemChecks(system).requireAutonomous(argument);
    }

    @Override
    public Stability stabilityOf(Fitted fitted) {
        return ((FittedSystem) fitted).stability();
    }

    @Override
    public FittedSystem fit() {
        if (system.matchesTrajectory()) {
            TrajectoryFit fit = new TrajectorySearch(system).fit();
            return new FittedSystem(system, new LinearEstimator.Result(fit.params(), List.of()), Optional.of(fit));
        }
        return new FittedSystem(system, new Regressions(system).estimate(), Optional.empty());
    }

    @Override
    public FittedSystem refit(Fitted earlier, Kept kept) {
        if (kept == Kept.CHOICES
                || !(earlier instanceof FittedSystem before)
                || !before.recipe().params().equals(system.params())) {
            return fit();
        }
        if (before.recipe().times().first() != system.times().first()
                && system.structure().formulas().stream().anyMatch(formula -> formula.has(Formula.Position.class))) {
            throw Problem.inSpec(
                            "`t` counts from the first row that the system sees, so its earlier estimates do not fit a later window")
                    .hint("use `time`")
                    .failure();
        }
        return before.observing(system);
    }
}
