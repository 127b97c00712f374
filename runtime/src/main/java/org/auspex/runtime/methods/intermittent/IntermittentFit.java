package org.auspex.runtime.methods.intermittent;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.ZeroOrSize;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.methods.univariate.Uncounted;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Statistics;

/** The same distribution of demand in every future period. The control is its mean, the classical forecast. */
record IntermittentFit(Intermittent method, History history, double[] fitted, ZeroOrSize demand) implements Fit {
    @Override
    public String form() {
        if (!method.croston()) {
            return "Teunter-Syntetos-Babai";
        }
        return method.debiased() ? "Croston, debiased" : "Croston";
    }

    @Override
    public Estimates estimates() {
        return Estimates.withoutCovariance(
                List.of("probability", "size"), new double[] {demand.chance(), Statistics.mean(demand.sizes())});
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return Collections.nCopies(steps, history.count() > 2 ? demand : Marginal.normal(demand.mean(), Double.NaN));
    }

    @Override
    public void control(Trajectory path) {
        for (int step = 0; step < path.length(); step++) {
            path.set(step, demand.mean());
        }
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        for (int step = 0; step < path.length(); step++) {
            path.set(step, demand.atScore(path.score(step, shocks[step])));
        }
    }

    @Override
    public List<Block> describe() {
        return List.of(Equations.of("mean of " + history.label() + " = " + Numbers.brief(demand.chance()) + " * "
                + Numbers.brief(Statistics.mean(demand.sizes())) + " = " + Numbers.brief(demand.mean())
                + ",   the probability of a demand times its size"));
    }

    @Override
    public boolean addsShocks() {
        return false;
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return Optional.of(method.fit(longer));
    }

    /** A mean that is smoothed at the rate r has r / (2 - r) of the variance of one value. */
    @Override
    public List<Uncounted> uncounted(Trajectory control) {
        return List.of(Uncounted.ofLevel(
                history,
                this,
                Math.max(
                        1.0 / history.count(),
                        (method.alpha() + method.beta()) / (4 - method.alpha() - method.beta()))));
    }
}
