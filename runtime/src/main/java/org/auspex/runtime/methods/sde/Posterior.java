package org.auspex.runtime.methods.sde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.SumToOneWeights;

/**
 * The noise laws that the data allow, each with its probability, and the errors of a forecast under them.
 *
 * <p>The trend (flat prior) and the diffusion (flat in its logarithm) are integrated out in closed form. That leaves the
 * restricted likelihood, which is free of the bias that an estimated trend gives the reversion. The growth has a flat prior.
 * The noise is as likely to revert as not; if it does, its persistence p over a period has the reference prior of Berger and
 * Yang (1994), which is flat in arccos p. No smooth prior alone will do: a random walk looks reverting in most samples.
 */
final class Posterior {
    private static final double PRIOR_OF_NO_REVERSION = 0.5;
    private static final int CELLS = 11;
    private static final int MOST_ZOOMS = 12;
    private static final int REWEIGHTINGS = 10;

    /** A law whose log-probability is this far below the best one's is left out. */
    private static final double NEGLIGIBLE = 9;

    /**
     * One law, and the trend under it.
     *
     * @param point the estimated trend's coefficients, then this law's
     * @param shift from those coefficients to the best ones under this law; to first order, if the trend is not linear
     * @param root of their covariance, by column
     */
    private record Candidate(double[] point, double[] shift, double[][] root, double logWeight) {

        /** How far this law puts a value from a centre, and then each independent error of the trend there. */
        double[] misses(Transitions.Step step, double centre) {
            double[] slopes = Arrays.copyOf(step.slopes(), shift.length);
            return Statistics.tabulate(
                    1 + root.length,
                    j -> j == 0
                            ? step.mean() + Statistics.dot(slopes, shift) - centre
                            : Statistics.dot(slopes, root[j - 1]));
        }
    }

    /** What the grid reads beside the history. It is a search of its own, since only bands need it. */
    private record Around(Sde.Options options, List<Double> estimates) {}

    /** The midpoints of equal cells; a single value when the ends are equal. */
    private record Axis(double lower, double upper) {
        int size() {
            return lower == upper ? 1 : CELLS;
        }

        double width() {
            return upper - lower;
        }

        double at(int cell) {
            return lower + (cell + 0.5) * width() / CELLS;
        }

        /** The prior probability of a cell, when the prior is flat over a whole axis. */
        double share(Axis whole) {
            return size() == 1 ? 1 : width() / CELLS / whole.width();
        }

        /** The stretch that holds some cells, up to the midpoints of their neighbours. */
        Axis around(IntStream cells) {
            int[] sorted = cells.sorted().toArray();
            return new Axis(Math.max(lower, at(sorted[0] - 1)), Math.min(upper, at(sorted[sorted.length - 1] + 1)));
        }
    }

    private final Transitions data;
    private final Sde model;
    private final int first;
    private final double[] estimates;

    /** The trend is measured along these, in which its estimates are uncorrelated, so that no law changes the design's rank. */
    private final double[][] directions;

    private final double df;
    private final List<Candidate> candidates;
    private final double[] weights;

    Posterior(Transitions data, double[] estimates) {
        this.data = data;
        this.model = data.model();
        this.first = model.trendSize();
        this.estimates = estimates;
        this.directions = independentDirections();
        this.df = model.isFree(first + 1) ? data.size() - directions.length : Double.POSITIVE_INFINITY;
        this.candidates = List.of(data.history()
                .search(
                        new Around(
                                model.options(),
                                Arrays.stream(estimates).boxed().toList()),
                        Candidate[].class,
                        () -> probableLaws().toArray(Candidate[]::new)));
        double best = candidates.stream().mapToDouble(Candidate::logWeight).reduce(Double.NEGATIVE_INFINITY, Math::max);
        this.weights = SumToOneWeights.normalised(candidates.stream()
                .mapToDouble(one -> Math.exp(one.logWeight - best))
                .toArray());
    }

    private List<Candidate> probableLaws() {
        NoiseLaw law = model.law(estimates);
        Axis growths =
                model.isFree(first + 2) ? new Axis(0, NoiseLaw.MOST_GROWTH) : new Axis(law.growth(), law.growth());
        List<Candidate> all = new ArrayList<>();
        if (model.isFree(first)) {
            all.addAll(grid(new Axis(0, 0), growths, PRIOR_OF_NO_REVERSION));
            all.addAll(grid(new Axis(0, Math.PI / 2), growths, 1 - PRIOR_OF_NO_REVERSION));
        } else {
            double angle = Math.acos(law.persistence(1));
            all.addAll(grid(new Axis(angle, angle), growths, 1));
        }
        double best = best(all);
        return all.stream().filter(one -> one.logWeight >= best - NEGLIGIBLE).toList();
    }

    private double[][] independentDirections() {
        if (first == 0) {
            return new double[0][];
        }
        NoiseLaw law = model.law(estimates);
        double[][] rows = new double[data.size()][];
        Arrays.setAll(rows, i -> {
            double[] slopes = data.meanOf(estimates, i).slopes();
            double sd = Math.sqrt(data.variance(law, i));
            return Statistics.tabulate(first, j -> slopes[j] / sd);
        });
        return Matrices.transpose(new LeastSquares(Matrices.transpose(rows)).inverseFactor());
    }

    private static double best(List<Candidate> some) {
        return some.stream().mapToDouble(Candidate::logWeight).max().orElseThrow();
    }

    /** The midpoint rule over arccos p and the growth, zoomed in until the probable laws fill most of the grid. */
    private List<Candidate> grid(Axis allAngles, Axis allGrowths, double prior) {
        Axis angles = allAngles;
        Axis growths = allGrowths;
        for (int zoom = 0; ; zoom++) {
            List<Candidate> cells = new ArrayList<>();
            for (int a = 0; a < angles.size(); a++) {
                for (int g = 0; g < growths.size(); g++) {
                    cells.add(candidate(
                            -Math.log(Math.cos(angles.at(a))),
                            growths.at(g),
                            prior * angles.share(allAngles) * growths.share(allGrowths)));
                }
            }
            double least = best(cells) - NEGLIGIBLE;
            int[] probable = IntStream.range(0, cells.size())
                    .filter(k -> cells.get(k).logWeight >= least)
                    .toArray();
            int columns = growths.size();
            Axis closerAngles = angles.around(Arrays.stream(probable).map(k -> k / columns));
            Axis closerGrowths = growths.around(Arrays.stream(probable).map(k -> k % columns));
            if (zoom == MOST_ZOOMS
                    || (closerAngles.width() >= 0.7 * angles.width()
                            && closerGrowths.width() >= 0.7 * growths.width())) {
                return cells;
            }
            angles = closerAngles;
            growths = closerGrowths;
        }
    }

    private Candidate candidate(double reversion, double growth, double prior) {
        int count = data.size();
        int rank = directions.length;
        double[] point = estimates.clone();
        point[first] = reversion;
        point[first + 2] = growth;
        NoiseLaw law = model.law(point);
        double logWeight = Math.log(prior);
        double[] errors = new double[count];
        double[][] design = new double[rank][count];
        for (int i = 0; i < count; i++) {
            Transitions.Step step = data.meanOf(point, i);
            double[] slopes = Arrays.copyOf(step.slopes(), first);
            double sd = Math.sqrt(data.variance(law, i));
            errors[i] = (data.value(i) - step.mean()) / sd;
            for (int j = 0; j < rank; j++) {
                design[j][i] = Statistics.dot(slopes, directions[j]) / sd;
            }
            logWeight -= Math.log(sd);
        }
        double[] move = rank == 0 ? new double[0] : removeTrend(design, errors);

        // Errors that are only rounding may vanish altogether under one law.
        double factor =
                model.isFree(first + 1) ? Math.max(Math.ulp(1.0), model.steps().variance(errors, df)) : 1;
        double scale = Math.sqrt(factor);
        point[first + 1] *= factor;
        logWeight -= (count - rank) * Math.log(scale)
                + Statistics.sum(Statistics.tabulate(count, i -> model.steps().cost(errors[i] / scale)));
        double[][] root = rank == 0 ? new double[0][] : Matrices.transpose(new LeastSquares(design).inverseFactor());
        // The root is triangular, so its diagonal gives the determinant of the trend's covariance.
        for (int j = 0; j < root.length; j++) {
            logWeight += Math.log(Math.abs(root[j][j]));
        }
        return new Candidate(
                point,
                inCoefficients(move, 1),
                Arrays.stream(root)
                        .map(column -> inCoefficients(
                                column, scale / Math.sqrt(model.steps().centreInformation())))
                        .toArray(double[][]::new),
                Double.isFinite(logWeight) ? logWeight : Double.NEGATIVE_INFINITY);
    }

    private double[] inCoefficients(double[] along, double factor) {
        return Statistics.tabulate(
                first,
                c -> factor * Statistics.sum(Statistics.tabulate(along.length, j -> along[j] * directions[j][c])));
    }

    /** Regresses the errors on the design, leaves the residuals in their place, and returns the coefficients. */
    private double[] removeTrend(double[][] design, double[] errors) {
        double[] total = new double[design.length];
        for (int pass = 0; pass < (model.steps() == Steps.NORMAL ? 1 : REWEIGHTINGS); pass++) {
            double[] rowWeights = pass == 0 ? Statistics.filled(errors.length, 1) : Steps.towardsLeastAbsolute(errors);
            double[] move = new LeastSquares(Arrays.stream(design)
                            .map(column -> Statistics.tabulate(column.length, i -> rowWeights[i] * column[i]))
                            .toArray(double[][]::new))
                    .solve(Statistics.tabulate(errors.length, i -> rowWeights[i] * errors[i]));
            for (int j = 0; j < move.length; j++) {
                total[j] += move[j];
                for (int i = 0; i < errors.length; i++) {
                    errors[i] -= move[j] * design[j][i];
                }
            }
        }
        return total;
    }

    /** The coefficients under each law. */
    List<double[]> points() {
        return candidates.stream().map(Candidate::point).toList();
    }

    double chanceOfNoReversion() {
        return Statistics.sum(
                Statistics.tabulate(weights.length, k -> candidates.get(k).point[first] == 0 ? weights[k] : 0));
    }

    /**
     * The distribution of a value about the forecast that the estimates give. Where a law would put the value elsewhere, the
     * distance counts as one more error.
     *
     * @param under the value at each of the {@link #points}
     */
    Marginal around(double centre, IntFunction<Transitions.Step> under) {
        double[] variances = Statistics.tabulate(weights.length, k -> {
            Transitions.Step step = under.apply(k);
            double[] misses = candidates.get(k).misses(step, centre);
            return step.variance() + Statistics.dot(misses, misses);
        });
        return ScaleMixture.of(centre, model.steps().studentised(df), variances, weights);
    }

    /** A path with the same errors: it draws one law, one diffusion and one trend, and keeps them throughout. */
    void simulate(Transitions known, Trajectory path, double[] shocks, Seed seed) {
        UniformRandomProvider random = seed.generator();
        int chosen = 0;
        for (double left = random.nextDouble(); chosen < weights.length - 1 && left >= weights[chosen]; chosen++) {
            left -= weights[chosen];
        }
        Candidate candidate = candidates.get(chosen);
        NoiseLaw law = model.law(candidate.point);
        double scale = Double.isInfinite(df) ? 1 : model.steps().drawScale(df, random);
        double[] draws = seed.child("trend").normals(1 + candidate.root.length);
        int last = known.size() - 1;
        double from = known.position(last);
        double noise = 0;
        for (int step = 0; step < path.length(); step++) {
            double t = known.end() + step + 1;
            double[] terms = path.regressors(step);
            double centre = known.meanAfter(estimates, last, t, terms).mean();
            double[] misses = candidate.misses(known.meanAfter(candidate.point, last, t, terms), centre);
            noise = model.steps()
                    .around(noise * law.persistence(t - from), law.variance(from, t))
                    .atScore(shocks[step]);
            path.set(step, centre + scale * (noise + Statistics.dot(misses, draws)));
            from = t;
        }
    }
}
