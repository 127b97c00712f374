package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.inference.likelihood.Polyhedron;
import org.auspex.runtime.inference.likelihood.Quadratic;
import org.auspex.runtime.inference.likelihood.Scoring;
import org.auspex.runtime.inference.posterior.NoisySearch;
import org.auspex.runtime.inference.posterior.Surface;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Givens;
import org.auspex.runtime.systems.solve.Solver;

/**
 * Finds the greatest likelihood. Rough searches start from the written values and from the best of some scattered points until a few agree, and if any disagree from a fit to the early data too; the best is then refined.
 */
final class Search {

    /** Wild params make wild equations, on which a rough search should not dwell. */
    private static final int ROUGH_STEPS = 500;

    private static final double ROUGH_GAIN = 3e-3;
    private static final double FINE_GAIN = 1e-7;

    /** Two rough searches that end closer than this in log-likelihood have found equally good fits. */
    private static final double SAME = 0.03;

    /** How hard to look; a run of the ensemble filter costs as much as hundreds of solutions. */
    private record Effort(int scattered, int mostSearches, int agreeing, int mostSteps, double gain) {
        static final Effort USUAL = new Effort(32, 10, 3, 300, FINE_GAIN);
        static final Effort SPARING = new Effort(8, 3, 2, 40, ROUGH_GAIN);
    }

    /**
     * The end of it all.
     *
     * @param ties where each rough search ended that did as well
     * @param local the likelihood about the best, where the search has measured it
     */
    record Result(Likelihood likelihood, Scoring.Maximum best, List<double[]> ties, Optional<Quadratic> local) {
        Result(Likelihood likelihood, Scoring.Maximum best, List<double[]> ties) {
            this(likelihood, best, ties, Optional.empty());
        }
    }

    private final HiddenModel model;
    private final Scoring scoring;
    private final Givens givens;
    private final double[] guess;
    private final Effort effort;
    private final List<Scoring.Maximum> found = new ArrayList<>();

    /** The region and the priors may be other than the model's own. */
    Search(HiddenModel model, Polyhedron region, Givens givens) {
        this.model = model;
        this.givens = givens;
        scoring = model.unknowns.scoring.within(region);
        guess = region.near(model.unknowns.guess).orElse(model.unknowns.guess);
        effort = model.filter.filter(choice -> !choice.isExact()).isPresent() ? Effort.SPARING : Effort.USUAL;
    }

    private Likelihood likelihood(Solver solver) {
        Predictor predictor = model.filter
                .<Predictor>map(choice -> choice.isExact()
                        ? new ExactFilter(model, solver, Set.of(), guess)
                        : new EnsembleFilter(model, solver, choice))
                .orElseGet(() -> new Solution(model, solver));
        return new Likelihood(model, predictor, givens);
    }

    /** Its value is minus infinity if no start was possible. */
    Result run() {
        if (model.filter
                .filter(choice -> choice.kind() == FilterChoice.Kind.PARTICLE)
                .isPresent()) {
            return throughNoise(model.filter.get().members());
        }
        Solver fine = effort.equals(Effort.SPARING) ? model.roughSolver() : model.exact.solver();
        Likelihood likelihood = likelihood(fine);
        if (scoring.region().space().directions().length == 0) {
            found.addAll(Collections.nCopies(effort.agreeing, scoring.maximise(likelihood, guess, 0, 0)));
        } else {
            explore(
                    model.filter.isPresent()
                            ? likelihood
                            : likelihood(model.exact
                                    .solver()
                                    .rough(HiddenModel.ROUGH, ROUGH_STEPS)
                                    .judging(model.dynamics.states().size())));
        }
        List<double[]> ties = ties();
        Scoring.Maximum best =
                scoring.maximise(likelihood, ties.isEmpty() ? guess : ties.get(0), effort.gain, effort.mostSteps);
        // Whether a state has a stationary law depends on the params, so that is asked of a fit that did without.
        Set<Integer> stationary = likelihood.predictor() instanceof ExactFilter filter && best.converged()
                ? filter.stationaryAt(best.point())
                : Set.of();
        if (stationary.isEmpty()) {
            Result result = new Result(likelihood, best, ties);
            return effort.equals(Effort.USUAL) ? new Thresholds(likelihood, scoring).after(result) : result;
        }
        Likelihood settled = new Likelihood(model, new ExactFilter(model, fine, stationary, best.point()), givens);
        return new Result(settled, scoring.maximise(settled, best.point(), effort.gain, effort.mostSteps), ties);
    }

    /** Unless their number is given, the particles are as many as bring the sd of a run's log-likelihood down to a half. */
    private Result throughNoise(int given) {
        ParticleFilter filter =
                new ParticleFilter(model, model.roughSolver(), given > 0 ? given : ParticleFilter.USUAL);
        FreeCoordinates free = new FreeCoordinates(model.unknowns, scoring.region(), guess, j -> true);
        Function<ParticleFilter, Likelihood> likelihood = own -> new Likelihood(model, own, givens);
        double[] start = free.of(guess);
        Surface rough = free.surface(likelihood.apply(filter).roughly(), point -> 0);
        NoisySearch search = new NoisySearch(
                rough,
                start,
                free.of(Statistics.tabulate(
                        guess.length, j -> guess[j] == 0 ? scoring.sizes()[j] / 2 : 0.4 * Math.abs(guess[j]))));
        if (start.length > 0 && !search.climb(rough)) {
            return new Result(
                    likelihood.apply(filter),
                    new Scoring.Maximum(guess, Double.NEGATIVE_INFINITY, 0, false),
                    List.of());
        }
        if (given == 0) {
            double sd = filter.estimate(free.pointAt(search.point())).sd();
            filter = filter.with(ParticleFilter.USUAL
                    * (int) Math.max(
                            1,
                            Math.min(
                                    (double) ParticleFilter.MOST_CHOSEN / ParticleFilter.USUAL,
                                    Double.isNaN(sd) ? 1 : Math.rint(4 * sd * sd))));
        }
        NoisySearch.Peak peak = start.length == 0
                ? new NoisySearch.Peak(start, new double[0][], true)
                : search.refine(free.surface(likelihood.apply(filter), point -> 0));
        double[] point = scoring.region().near(free.pointAt(peak.point())).orElse(guess);
        double value = likelihood.apply(filter).value(point);
        return new Result(
                likelihood.apply(filter),
                new Scoring.Maximum(point, value, 0, peak.settled()),
                List.of(point, point),
                Optional.of(new Quadratic(value, new double[point.length], free.spread(peak.information()))));
    }

    private void explore(Likelihood rough) {
        found.add(climb(rough, guess));
        List<double[]> scattered = scattered();
        double[] values = rough.values(scattered);
        List<Integer> order = IntStream.range(0, values.length)
                .filter(k -> Double.isFinite(values[k]))
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -values[k]))
                .toList();
        for (int k = 0;
                k < order.size() && found.size() < effort.mostSearches && ties().size() < effort.agreeing;
                k++) {
            found.add(climb(rough, scattered.get(order.get(k))));
        }
        if (ties().size() < found.size()
                && model.filter.isEmpty()
                && rough.readings().size() >= 6 * guess.length) {
            // There are several optima. A solution that swings is out of step by its end long before it is at its
            // beginning.
            found.add(climb(
                    rough,
                    climb(rough.ofFirst(0.6), climb(rough.ofFirst(0.3), guess).point())
                            .point()));
        }
    }

    private Scoring.Maximum climb(Likelihood likelihood, double[] from) {
        return scoring.maximise(likelihood, from, ROUGH_GAIN, effort.mostSteps / 3);
    }

    /** The stream is fixed, since a fit must not depend on the spec's seed or names. */
    private List<double[]> scattered() {
        return IntStream.range(0, effort.scattered)
                .mapToObj(k -> {
                    double[] z = new Seed(0).child("scatter").child(k).normals(guess.length);
                    double spread = 0.3 + 2.0 * k / effort.scattered;
                    return Statistics.tabulate(guess.length, j -> {
                        double low = scoring.region().end(j, -1);
                        double high = scoring.region().end(j, 1);
                        if (scoring.positive().get(j)) {
                            return model.filter.isPresent() ? guess[j] * Math.exp(spread * z[j] - 0.5) : guess[j];
                        }
                        double moved =
                                guess[j] == 0 ? spread * z[j] * scoring.sizes()[j] : guess[j] * Math.exp(spread * z[j]);
                        // Beyond a limit it comes back to somewhere between the guess and that limit.
                        double edge = Math.max(low, Math.min(high, moved));
                        return edge == moved ? moved : guess[j] + (edge - guess[j]) * Math.tanh(Math.abs(z[j]));
                    });
                })
                .flatMap(point -> scoring.region().near(point).stream())
                .toList();
    }

    /** In the order of the searches, so that of equal fits the one nearest to what was written comes first. */
    private List<double[]> ties() {
        double best = found.stream().mapToDouble(Scoring.Maximum::value).max().orElseThrow();
        return found.stream()
                .filter(one -> Double.isFinite(best) && one.value() > best - SAME)
                .map(Scoring.Maximum::point)
                .toList();
    }
}
