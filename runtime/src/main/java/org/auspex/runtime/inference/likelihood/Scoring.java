package org.auspex.runtime.inference.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.grid.Condition;

/**
 * Maximises a log-likelihood within a {@link Polyhedron} by Fisher's scoring. Each step is the best one inside a box about the
 * point, which grows and shrinks with how well the steps keep their promises.
 *
 * @param positive the coordinates that move by ratios, and so never reach zero
 * @param sizes the least size of each other coordinate's box, for when its value is near zero
 */
public record Scoring(Polyhedron region, BitSet positive, double[] sizes) {
    private static final double FIRST_RADIUS = 0.5;
    private static final double WIDEST = 16;
    private static final double NARROWEST = 1e-9;

    /** What is maximised; it is not finite where a point is impossible. */
    public interface Objective {
        double value(double[] point);

        /** About a point whose value is known. */
        Quadratic around(double[] point, double value);
    }

    /** Where a search ended; {@code value} is minus infinity if its start was impossible, and {@code promised} is what one more step would gain. */
    public record Maximum(double[] point, double value, double promised, boolean converged) {}

    public Scoring within(Polyhedron other) {
        return new Scoring(other, positive, sizes);
    }

    /** From a point of the region, until a step promises less than the tolerance. */
    public Maximum maximise(Objective objective, double[] start, double tolerance, int mostSteps) {
        double[][] directions = region.space().directions();
        double[] point = start;
        double value = objective.value(point);
        if (!Double.isFinite(value) || directions.length == 0) {
            return new Maximum(
                    point, Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY, 0, Double.isFinite(value));
        }
        double[][] byCoordinate = Matrices.transpose(directions);
        Quadratic model = objective.around(point, value);
        double radius = FIRST_RADIUS;
        for (int step = 0; step < mostSteps && model.isFinite(); step++) {
            double[] move = Matrices.times(byCoordinate, bestStep(model.along(directions), point, radius, directions));
            double promised = model.gain(move);
            if (!(promised > tolerance) || radius < NARROWEST) {
                return new Maximum(point, value, promised > 0 ? promised : 0, true);
            }
            double[] trial = point.clone();
            Rows.add(trial, 1, move);
            double reached = objective.value(trial);
            double kept = (reached - value) / promised;
            double length = lengthOf(move, point);
            if (kept > 0 && Double.isFinite(reached)) {
                point = trial;
                value = reached;
                model = objective.around(point, value);
            }
            if (!(kept > 0.25)) {
                radius = length / 3;
            } else if (kept > 0.6) {
                radius = Math.min(WIDEST, Math.max(radius, 2.5 * length));
            }
        }
        return new Maximum(point, value, 0, false);
    }

    /** The size by which a coordinate's moves are measured. */
    public double sizeOf(int j, double[] point) {
        return positive.get(j) ? point[j] : Math.max(Math.abs(point[j]), sizes[j]);
    }

    private double lengthOf(double[] move, double[] point) {
        return Statistics.magnitude(Statistics.tabulate(
                move.length,
                j -> move[j] / (positive.get(j) ? Math.min(point[j], point[j] + move[j]) : sizeOf(j, point))));
    }

    private double[] bestStep(Quadratic model, double[] point, double radius, double[][] directions) {
        List<double[]> rows = new ArrayList<>();
        DoubleStream.Builder slacks = DoubleStream.builder();
        for (Condition limit : region.limits()) {
            rows.add(Matrices.times(directions, limit.factors()));
            slacks.add(Polyhedron.slack(limit, point));
        }
        double[][] byCoordinate = Matrices.transpose(directions);
        for (int j = 0; j < point.length; j++) {
            double reach = radius * sizeOf(j, point);
            rows.add(byCoordinate[j]);
            slacks.add(reach);
            rows.add(Arrays.stream(byCoordinate[j]).map(slope -> -slope).toArray());
            slacks.add(positive.get(j) ? reach / (1 + radius) : reach);
        }
        return QuadraticProgramme.solve(model, rows, slacks.build().toArray());
    }
}
