package org.auspex.runtime.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The vectors that satisfy some linear equalities, written as {@code origin + directions * z} with z free. Each
 * equality eliminates one coordinate, so the remaining ones keep their meaning and their scale.
 */
public final class AffineSpace {
    private static final double NEGLIGIBLE = 1e-12;

    private final double[] origin;
    private final List<double[]> directions = new ArrayList<>();

    /** The whole space. */
    public AffineSpace(int dimension) {
        origin = new double[dimension];
        directions.addAll(Arrays.asList(Matrices.identity(dimension)));
    }

    public AffineSpace copy() {
        AffineSpace same = new AffineSpace(origin.length);
        System.arraycopy(origin, 0, same.origin, 0, origin.length);
        same.directions.clear();
        same.directions.addAll(Arrays.asList(directions()));
        return same;
    }

    /** Keeps the vectors with {@code weights . x = value}; false, and no change, if there are none. */
    public boolean restrict(double[] weights, double value) {
        double[] slopes = Statistics.tabulate(directions.size(), k -> cleanDot(weights, directions.get(k)));
        double gap = value - Statistics.dot(weights, origin);
        int pivot = -1;
        for (int k = 0; k < slopes.length; k++) {
            pivot = slopes[k] != 0 && (pivot < 0 || Math.abs(slopes[k]) >= Math.abs(slopes[pivot])) ? k : pivot;
        }
        if (pivot < 0) {
            return Math.abs(gap) <= NEGLIGIBLE * (Math.abs(value) + absoluteDot(weights, origin));
        }
        double[] eliminated = directions.get(pivot);
        addMultiple(origin, eliminated, gap / slopes[pivot]);
        for (int k = 0; k < slopes.length; k++) {
            if (k != pivot) {
                addMultiple(directions.get(k), eliminated, -slopes[k] / slopes[pivot]);
            }
        }
        directions.remove(pivot);
        return true;
    }

    public double[] origin() {
        return origin.clone();
    }

    /** One row for each free dimension. */
    public double[][] directions() {
        return directions.stream().map(double[]::clone).toArray(double[][]::new);
    }

    /** A dot product in which cancellation down to rounding error counts as zero. */
    private static double cleanDot(double[] a, double[] b) {
        double dot = Statistics.dot(a, b);
        return Math.abs(dot) <= NEGLIGIBLE * absoluteDot(a, b) ? 0 : dot;
    }

    private static double absoluteDot(double[] a, double[] b) {
        return Statistics.sum(Statistics.tabulate(a.length, i -> Math.abs(a[i] * b[i])));
    }

    private static void addMultiple(double[] target, double[] source, double factor) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * source[i];
        }
    }

    /** The point that lies at the given distances along the directions. */
    public double[] at(double[] distances) {
        double[] point = origin();
        double[][] free = directions();
        for (int k = 0; k < free.length; k++) {
            for (int j = 0; j < point.length; j++) {
                point[j] += distances[k] * free[k][j];
            }
        }
        return point;
    }

    /** The coordinate that one direction moves by 1, and no other direction moves. */
    public int freeCoordinate(int direction) {
        return IntStream.range(0, origin.length)
                .filter(j -> directions.get(direction)[j] == 1
                        && IntStream.range(0, directions.size())
                                .allMatch(k -> k == direction || directions.get(k)[j] == 0))
                .findFirst()
                .orElseThrow();
    }

    /** The distances to the point of this space that has the same free coordinates as a given one. */
    public double[] coordinates(double[] point) {
        double[] start = origin();
        return IntStream.range(0, directions().length)
                .map(this::freeCoordinate)
                .mapToDouble(j -> point[j] - start[j])
                .toArray();
    }
}
