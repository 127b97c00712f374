package org.auspex.runtime.inference.likelihood;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * What an information matrix says of some estimates.
 *
 * @param covariance its inverse within the free directions; a direction without information counts as fixed
 * @param unidentified the coordinates that move along such a direction
 * @param inflation for each coordinate, its variance over that which it would have if the others were known
 */
public record Curvature(double[][] covariance, BitSet unidentified, double[] inflation) {
    /** An eigenvalue of the scaled matrix below this is the error of the derivatives. */
    private static final double NONE = 1e-10;

    private static final double INVOLVED = 1e-4;

    public static Curvature of(Quadratic local, double[][] directions) {
        int size = local.gradient().length;
        double[][] reduced = local.along(directions).information();
        double[] units = Statistics.tabulate(reduced.length, k -> reduced[k][k] > 0 ? 1 / Math.sqrt(reduced[k][k]) : 1);
        double[][] scaled = new double[reduced.length][];
        Arrays.setAll(scaled, a -> Statistics.tabulate(scaled.length, b -> units[a] * reduced[a][b] * units[b]));
        double[][] covariance = new double[size][size];
        BitSet unidentified = new BitSet();
        for (double[] axis : scaled.length == 0 ? scaled : Matrices.transpose(Matrices.eigenvectors(scaled))) {
            double information = Statistics.dot(axis, Matrices.times(scaled, axis));
            double[] move = new double[size];
            for (int k = 0; k < axis.length; k++) {
                double[] direction = directions[k];
                Rows.add(move, axis[k] * units[k], direction);
                if (information < NONE && axis[k] * axis[k] > INVOLVED) {
                    IntStream.range(0, size).filter(j -> direction[j] != 0).forEach(unidentified::set);
                }
            }
            for (int j = 0; j < size && information >= NONE; j++) {
                Rows.add(covariance[j], move[j] / information, move);
            }
        }
        return new Curvature(
                covariance, unidentified, Statistics.tabulate(size, j -> covariance[j][j] * local.information()[j][j]));
    }
}
