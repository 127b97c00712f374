package org.auspex.runtime.methods.sde;

import java.util.Arrays;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** The Fisher information about the free coefficients, with the diffusion on a logarithmic scale. */
final class Information {
    private static final double NUDGE = 1e-5;

    private final Transitions data;
    private final Sde model;
    private final int diffusion;
    private final double[][] matrix;

    /** From the first {@code count} rows. */
    Information(Transitions data, double[] point, int count) {
        this.data = data;
        this.model = data.model();
        this.diffusion = model.trendSize() + 1;
        this.matrix = new double[point.length][point.length];
        for (int i = 0; i < count && point[diffusion] > 0; i++) {
            add(point, i);
        }
    }

    /** Adds a row's information, and returns its score. */
    private double[] add(double[] point, int i) {
        NoiseLaw law = model.law(point);
        double variance = data.variance(law, i);
        Transitions.Step step = data.meanOf(point, i);
        double[] centre =
                Statistics.tabulate(point.length, j -> model.isFree(j) ? step.slopes()[j] / Math.sqrt(variance) : 0);
        double[] spread = new double[point.length];
        spread[diffusion - 1] =
                Math.log(data.variance(new NoiseLaw(law.reversion() + NUDGE, law.diffusion(), law.growth()), i)
                                / variance)
                        / NUDGE;
        spread[diffusion] = 1;
        spread[diffusion + 1] =
                Math.log(data.variance(new NoiseLaw(law.reversion(), law.diffusion(), law.growth() + NUDGE), i)
                                / variance)
                        / NUDGE;
        Arrays.setAll(spread, j -> model.isFree(j) ? spread[j] : 0);
        Steps steps = model.steps();
        for (int a = 0; a < point.length; a++) {
            for (int b = 0; b < point.length; b++) {
                matrix[a][b] += steps.centreInformation() * centre[a] * centre[b]
                        + steps.spreadInformation() * spread[a] * spread[b];
            }
        }
        double z = (data.value(i) - step.mean()) / Math.sqrt(variance);
        return Statistics.tabulate(
                point.length, j -> centre[j] * steps.pull(z) + spread[j] * (z * steps.pull(z) - 1) / 2);
    }

    /** Whatever the data cannot tell from the coefficients before it is held fixed. */
    private double[][] inverse() {
        double[] sizes = Statistics.tabulate(matrix.length, j -> matrix[j][j] > 0 ? 1 / Math.sqrt(matrix[j][j]) : 0);
        double[][] root = Matrices.root(rescaled(matrix, sizes));
        return root[0].length == 0
                ? new double[matrix.length][matrix.length]
                : rescaled(new LeastSquares(root).unscaledCovariance(), sizes);
    }

    static double[][] rescaled(double[][] square, double[] factors) {
        double[][] result = new double[square.length][];
        Arrays.setAll(result, a -> Statistics.tabulate(square.length, b -> square[a][b] * factors[a] * factors[b]));
        return result;
    }

    /** One scoring step on a new row. A step that leaves a coefficient's range is shortened to end on its edge. */
    double[] step(double[] point, int i) {
        if (!(point[diffusion] > 0)) {
            return new SdeEstimator(data, i + 1).maximise();
        }
        double[] score = add(point, i);
        double[][] covariance = inverse();
        double[] move = Matrices.times(covariance, score);
        // One row, however wild, moves the estimates by at most one standard error.
        double length = Math.max(1, Math.sqrt(Math.max(0, Statistics.dot(move, score))));
        Arrays.setAll(move, j -> move[j] / length);
        NoiseLaw law = NoiseLaw.within(
                point[diffusion - 1] + move[diffusion - 1], 0, point[diffusion + 1] + move[diffusion + 1]);
        for (int edge : new int[] {diffusion - 1, diffusion + 1}) {
            double excess = point[edge] + move[edge] - (edge < diffusion ? law.reversion() : law.growth());
            // The coefficients that go with this one come back with it.
            double own = covariance[edge][edge];
            for (int j = 0; own > 0 && j < move.length; j++) {
                move[j] -= excess * covariance[j][edge] / own;
            }
        }
        double[] next = Statistics.tabulate(
                point.length,
                j -> j == diffusion ? point[j] * Math.exp(Math.max(-2, Math.min(2, move[j]))) : point[j] + move[j]);
        next[diffusion - 1] = model.law(next).reversion();
        next[diffusion + 1] = model.law(next).growth();
        return Double.isFinite(data.standardised(next, i)) ? next : point;
    }

    double[][] covariance(double[] point) {
        return rescaled(inverse(), Statistics.tabulate(point.length, j -> j == diffusion ? point[j] : 1));
    }
}
