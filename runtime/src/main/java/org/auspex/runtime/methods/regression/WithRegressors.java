package org.auspex.runtime.methods.regression;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.methods.univariate.ErrorStructure;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.methods.walk.RandomWalk;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.statespace.AdditiveFilter;

/**
 * A regression whose errors follow another method: y = b'x + u.
 *
 * <p>The first slopes are those under the likeliest of a few additive smoothers. Then the method is fitted to u, and the
 * slopes under its own {@link ErrorStructure}, in turn. The two sets of estimates are nearly independent, so this reaches
 * their joint optimum in a round or two. A method that has no such structure keeps the first slopes.
 */
public final class WithRegressors implements Method {
    private static final int MOST_ROUNDS = 6;
    private static final int ROUNDS_OF_UPDATE = 2;

    /** Slopes have settled when a step moves each by about a tenth of its standard error. */
    private static final double SETTLED = 0.01;

    /** After a step of this squared length in standard errors, the method chooses its form again. */
    private static final double FAR = 10;

    private static final int ROUNDS_OF_CHOICE = 2;

    private final Method inner;
    private final List<Term> regressors;

    private WithRegressors(Method inner, List<Term> regressors) {
        this.inner = inner;
        this.regressors = regressors;
    }

    /** The method itself if there are no regressors. It must have none of its own. */
    public static Method of(Method inner, List<Term> regressors) {
        if (!inner.regressors().isEmpty()) {
            throw new IllegalArgumentException(inner.title() + " has regressors already");
        }
        return regressors.isEmpty() ? inner : new WithRegressors(inner, regressors);
    }

    @Override
    public String title() {
        return inner.title();
    }

    @Override
    public List<Term> regressors() {
        return regressors;
    }

    /** A lag's coefficient and the smoothing rates stand in for one another, so they cannot be estimated in turn. */
    @Override
    public boolean takesOwnLags() {
        return false;
    }

    /** The search for the first filter has no options. */
    private record Pilot() {}

    @Override
    public Fit fit(History history) {
        Effects effects = Effects.of(history);
        FilteredDesign design = new FilteredDesign(effects.series(), effects.columns());
        AdditiveFilter filter = history.search(
                new Pilot(),
                AdditiveFilter.class,
                () -> pilot(design, effects.rows() >= 2L * history.period() ? history.period() : 1));
        return estimate(effects, design, filter, Optional.empty());
    }

    /** The structure of an earlier fit, on another history; empty if that is too short for its season. */
    Optional<Fit> update(History history, AdditiveFilter filter, Fit earlier) {
        Effects effects = Effects.of(history);
        return filter.period() > 1 && effects.rows() < 2L * filter.period()
                ? Optional.empty()
                : Optional.of(estimate(
                        effects,
                        new FilteredDesign(effects.series(), effects.columns()),
                        filter,
                        Optional.of(earlier)));
    }

    /** A coarse search, one rate after another: the slopes hardly depend on the rates near their optimum. */
    private static AdditiveFilter pilot(FilteredDesign design, int period) {
        FilteredDesign.Solution level = best(IntStream.of(1, period)
                .distinct()
                .boxed()
                .flatMap(seasons -> DoubleStream.of(0.03, 0.2, 0.55, 0.95)
                        .mapToObj(alpha -> design.solve(new AdditiveFilter(alpha, 0, 0, 1, seasons)))));
        double alpha = level.filter().alpha();
        int seasons = level.filter().period();
        FilteredDesign.Solution season = seasons == 1
                ? level
                : best(Stream.of(level, design.solve(new AdditiveFilter(alpha, 0, 0.3 * (1 - alpha), 1, seasons))));
        AdditiveFilter bending =
                new AdditiveFilter(alpha, 0.2 * alpha, season.filter().gamma(), 1, seasons);
        return best(Stream.of(season, design.solve(bending))).filter();
    }

    private static FilteredDesign.Solution best(Stream<FilteredDesign.Solution> solutions) {
        return solutions
                .min(Comparator.comparingDouble(FilteredDesign.Solution::aicc))
                .orElseThrow();
    }

    private Fit estimate(Effects effects, FilteredDesign design, AdditiveFilter filter, Optional<Fit> earlier) {
        FilteredDesign.Solution solution = design.solve(filter);
        requireRows(effects, solution);
        History rest = effects.remainder(solution.slopes());
        Fit fit = refit(earlier, rest);
        for (int round = 0; round < (earlier.isPresent() ? ROUNDS_OF_UPDATE : MOST_ROUNDS); round++) {
            Optional<ErrorStructure> structure = fit.errorStructure();
            if (structure.isEmpty()) {
                break;
            }
            FilteredDesign.Solution next = design.improve(solution.slopes(), structure.get(), errors(rest, fit));
            boolean sameTerms = next.kept().equals(solution.kept());
            if (sameTerms && !(next.distance() > SETTLED * next.kept().size())) {
                solution = next.at(solution.slopes());
                break;
            }
            boolean choose = earlier.isEmpty() && round < ROUNDS_OF_CHOICE && (!sameTerms || next.distance() > FAR);
            solution = next;
            requireRows(effects, solution);
            rest = effects.remainder(solution.slopes());
            fit = refit(choose ? Optional.empty() : Optional.of(fit), rest);
        }
        return new WithRegressorsFit(this, effects, solution, design.followed(solution), rest, fit);
    }

    private Fit refit(Optional<Fit> earlier, History rest) {
        return earlier.flatMap(fit -> fit.updated(rest)).orElseGet(() -> inner.fit(rest));
    }

    private static double[] errors(History rest, Fit fit) {
        double[] fitted = fit.fitted();
        return Statistics.tabulate(fitted.length, t -> rest.values()[t] - fitted[t]);
    }

    private void requireRows(Effects effects, FilteredDesign.Solution solution) {
        if (effects.rows() < solution.kept().size() + RandomWalk.FEWEST_TO_CHOOSE) {
            throw Problem.inData("`" + title() + "` needs " + RandomWalk.FEWEST_TO_CHOOSE
                            + " complete rows more than it has regressors, and `"
                            + effects.history().label() + "` has " + effects.rows() + " for "
                            + Wording.count(regressors.size(), "regressor"))
                    .failure();
        }
    }
}
