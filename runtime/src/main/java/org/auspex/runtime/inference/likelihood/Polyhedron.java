package org.auspex.runtime.inference.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.grid.Condition;

/**
 * The points that obey some linear equalities and inequalities.
 *
 * @param limits none of them an equality
 */
public record Polyhedron(AffineSpace space, List<Condition> limits) {
    /** A point is kept this far inside a strict inequality, relative to its terms. */
    private static final double MARGIN = 1e-9;

    private static final int MOST_SWEEPS = 1000;

    public Polyhedron with(Condition limit) {
        return new Polyhedron(
                space, Stream.concat(limits.stream(), Stream.of(limit)).toList());
    }

    /** Empty if no point has that value of a coordinate. */
    public Optional<Polyhedron> fixing(int coordinate, double value) {
        AffineSpace fewer = space.copy();
        double[] axis = Statistics.tabulate(space.origin().length, j -> j == coordinate ? 1 : 0);
        return fewer.restrict(axis, value) ? Optional.of(new Polyhedron(fewer, limits)) : Optional.empty();
    }

    /** How far a point lies inside a limit. */
    public static double slack(Condition limit, double[] point) {
        double margin =
                limit.relation() == Condition.Relation.BELOW ? MARGIN * Math.max(1e-3, Math.abs(limit.limit())) : 0;
        return limit.limit() - margin - Statistics.dot(limit.factors(), point);
    }

    /** The size of the terms of a limit at a point, against which rounding errors are judged. */
    private static double size(Condition limit, double[] point) {
        return Math.abs(limit.limit())
                + Statistics.sum(Statistics.tabulate(point.length, j -> Math.abs(limit.factors()[j] * point[j])));
    }

    public boolean contains(double[] point) {
        for (Condition limit : limits) {
            if (!(slack(limit, point) >= -1e-13 * size(limit, point))) {
                return false;
            }
        }
        return true;
    }

    /** The limits on which a point lies. */
    public List<Condition> binding(double[] point) {
        return limits.stream()
                .filter(limit -> slack(limit, point) <= 1e-8 * size(limit, point) + 1e-12)
                .toList();
    }

    /** The end of a coordinate's range on a side, -1 or 1, as far as limits on it alone decide. */
    public double end(int coordinate, int side) {
        return side
                * limits.stream()
                        .filter(limit -> side * limit.factors()[coordinate] > 0
                                && Arrays.stream(limit.factors())
                                                .filter(factor -> factor != 0)
                                                .count()
                                        == 1)
                        .mapToDouble(limit -> side * limit.limit() / limit.factors()[coordinate])
                        .min()
                        .orElse(Double.POSITIVE_INFINITY);
    }

    /** A point of the region near a given one, by projecting onto each limit in turn; empty if there seems to be none. */
    public Optional<double[]> near(double[] guess) {
        double[][] directions = space.directions();
        double[] point = space.at(space.coordinates(guess));
        for (int sweep = 0; sweep < MOST_SWEEPS && !contains(point); sweep++) {
            for (Condition limit : limits) {
                double[] slopes = Matrices.times(directions, limit.factors());
                double slack = slack(limit, point);
                // Going well past the edge ends the zigzag in a corner.
                double reach = (sweep == 0 ? 1 : 1.9) * slack / Statistics.dot(slopes, slopes);
                for (int k = 0; k < slopes.length && slack < 0 && Double.isFinite(reach); k++) {
                    Rows.add(point, reach * slopes[k], directions[k]);
                }
            }
        }
        return Optional.of(point).filter(this::contains);
    }
}
