package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.inference.likelihood.Polyhedron;
import org.auspex.runtime.inference.posterior.Chains;
import org.auspex.runtime.inference.posterior.Sampler;
import org.auspex.runtime.inference.posterior.Surface;
import org.auspex.runtime.numerics.Cholesky;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** The coordinates of a point that can move, as a sampler or a noisy search sees them. The others follow from what is given, or are held. */
final class FreeCoordinates {
    /** A param without a prior is flat up to about this many times its size from its estimate, so that draws stay finite where the data set no limit. */
    private static final double WIDEST = 30;

    private final Unknowns unknowns;
    private final Polyhedron region;
    private final double[] held;
    private final int[] free;

    /** Those of the free coordinates that pass a test move, and the rest stay as they are at a point. */
    FreeCoordinates(Unknowns unknowns, Polyhedron region, double[] held, IntPredicate moves) {
        this.unknowns = unknowns;
        this.region = region;
        this.held = held;
        this.free = IntStream.range(0, region.space().directions().length)
                .map(region.space()::freeCoordinate)
                .filter(moves)
                .toArray();
    }

    double[] of(double[] point) {
        return Matrices.select(point, free);
    }

    double[] pointAt(double[] coordinates) {
        double[] point = held.clone();
        for (int k = 0; k < free.length; k++) {
            point[free[k]] = coordinates[k];
        }
        return free.length == point.length
                ? point
                : region.space().at(region.space().coordinates(point));
    }

    /** A matrix over the coordinates, as one over a whole point. */
    double[][] spread(double[][] matrix) {
        double[][] whole = new double[held.length][held.length];
        for (int j = 0; j < free.length; j++) {
            for (int k = 0; k < free.length; k++) {
                whole[free[j]][free[k]] = matrix[j][k];
            }
        }
        return whole;
    }

    Surface surface(Likelihood likelihood, ToDoubleFunction<double[]> logPrior) {
        return new Surface(
                some -> {
                    List<double[]> points = some.stream().map(this::pointAt).toList();
                    int[] allowed = IntStream.range(0, points.size())
                            .filter(i ->
                                    region.contains(points.get(i)) && Double.isFinite(Statistics.sum(points.get(i))))
                            .toArray();
                    double[] values = likelihood.values(
                            Arrays.stream(allowed).mapToObj(points::get).toList());
                    double[] all = Statistics.filled(points.size(), Double.NEGATIVE_INFINITY);
                    for (int k = 0; k < allowed.length; k++) {
                        all[allowed[k]] = values[k] + logPrior.applyAsDouble(points.get(allowed[k]));
                    }
                    return all;
                },
                Arrays.stream(free).mapToDouble(j -> region.end(j, -1)).toArray(),
                Arrays.stream(free).mapToDouble(j -> region.end(j, 1)).toArray());
    }

    /** Points in proportion to their likelihood and priors. A direction of which the data say nothing is held. */
    static Chains draw(Likelihood likelihood, double[] peak, double[][] covariance, int draws) {
        Unknowns unknowns = likelihood.model().unknowns;
        int[] all = new FreeCoordinates(unknowns, unknowns.scoring.region(), peak, j -> true).free;
        double[][] root = Matrices.select(covariance, all);
        Cholesky.factor(root, all.length, (left, whole) -> left > 1e-12 * whole ? left : 0);
        FreeCoordinates axes = new FreeCoordinates(
                unknowns,
                unknowns.scoring.region(),
                peak,
                j -> IntStream.range(0, all.length).anyMatch(k -> all[k] == j && root[k][k] > 0));
        return Sampler.draw(
                        axes.surface(likelihood, axes.usualPrior(likelihood, covariance)),
                        axes.of(peak),
                        Matrices.select(covariance, axes.free),
                        Sampler.Effort.of(draws))
                .map(axes::pointAt);
    }

    /**
     * For the coordinates that are given none. An sd is flat in its logarithm; but in a filter, where one noise can take another's place
     * and that would pile up at zero, in itself (Gelman, 2006). A size or a number of degrees of freedom is flat in its inverse root.
     */
    private ToDoubleFunction<double[]> usualPrior(Likelihood likelihood, double[][] covariance) {
        int[] bare = Arrays.stream(free)
                .filter(j -> unknowns.givens.priors().stream().noneMatch(prior -> prior.param() == j))
                .toArray();
        double ofSd = likelihood.model().filter.isPresent() ? 0 : 1;
        return point -> {
            double sum = 0;
            for (int j : bare) {
                if (unknowns.positive.get(j)) {
                    sum -= (unknowns.sizes.get(j) ? 1.5 : ofSd) * Math.log(point[j]);
                } else {
                    double far =
                            (point[j] - held[j]) / (WIDEST * Math.max(Math.abs(held[j]), Math.sqrt(covariance[j][j])));
                    sum -= far * far * far * far;
                }
            }
            return sum;
        };
    }
}
