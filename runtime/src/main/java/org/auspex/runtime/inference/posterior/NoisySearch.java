package org.auspex.runtime.inference.posterior;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * Finds the peak of a log-likelihood that is known only with noise, so that no single value and no difference can be trusted. A cloud of
 * points first climbs by the rank-mu update of Hansen's (2006) evolution strategy. Parabolas are then fitted to points about its centre,
 * which averages the noise away and gives the curvature too.
 */
public final class NoisySearch {
    private static final int MOST_GENERATIONS = 80;
    private static final int MOST_ROUNDS = 8;

    /** The points of a parabola lie this many standard errors out: further, its fit would show the skew; nearer, the noise. */
    private static final double REACH = 0.8;

    /** Where a search ended; {@code information} is minus the Hessian there. */
    public record Peak(double[] point, double[][] information, boolean settled) {}

    private final Seed stream = new Seed(0).child("noisy search");
    private final Axes axes;
    private final int size;
    private double[] centre;
    private double[][] covariance;
    private int drawn;

    /** {@code sizes} tell how far each coordinate may be from its guess. */
    public NoisySearch(Surface surface, double[] guess, double[] sizes) {
        this.axes = new Axes(surface, guess, Statistics.tabulate(sizes.length, j -> 2 * sizes[j]));
        this.size = guess.length;
        double[] start = axes.inside(guess, Statistics.tabulate(size, j -> sizes[j] / 4));
        this.centre = axes.of(start);
        this.covariance = IntStream.range(0, size)
                .mapToObj(j -> Statistics.tabulate(
                        size, k -> j == k ? Math.pow(Math.min(1, sizes[j] / axes.slope(start, j)), 2) : 0))
                .toArray(double[][]::new);
    }

    public double[] point() {
        return axes.pointAt(centre);
    }

    /** In pairs on opposite sides of the centre. */
    private double[][] cloud(int pairs, double reach) {
        double[][] root = Matrices.cholesky(covariance);
        double[][] places = new double[2 * pairs][];
        for (int i = 0; i < pairs; i++) {
            double[] move = Matrices.times(root, stream.child(drawn++).normals(size));
            for (int side = 0; side < 2; side++) {
                places[2 * i + side] = centre.clone();
                Rows.add(places[2 * i + side], (1 - 2 * side) * reach, move);
            }
        }
        return places;
    }

    private double[] heights(Surface surface, double[][] places) {
        return surface.at(Arrays.stream(places).map(axes::pointAt).toList());
    }

    /** Until the cloud is about as wide as the peak, and has stopped rising. False if no point was possible. */
    public boolean climb(Surface rough) {
        Deque<Double> medians = new ArrayDeque<>();
        for (int generation = 0; generation < MOST_GENERATIONS; generation++) {
            double[][] places = cloud(8 + 2 * size, 1);
            double[] heights = heights(rough, places);
            double[] sorted = Statistics.sorted(heights);
            int half = places.length / 2;
            double[] weights = Statistics.tabulate(
                    places.length,
                    i -> Double.isFinite(heights[i])
                            ? Math.max(
                                    0,
                                    Math.log((half + 0.5) / (places.length - Arrays.binarySearch(sorted, heights[i]))))
                            : 0);
            if (!(Statistics.sum(weights) > 0)) {
                covariance = Matrices.scaled(covariance, generation < 4 ? 2 : 0.5);
                continue;
            }
            // Scatter about the old centre stretches the cloud along the way that it moves.
            double[][] scatter = Proposal.scatterOf(places, weights, centre);
            covariance = Matrices.scaled(covariance, 0.6);
            IntStream.range(0, size).forEach(j -> Rows.add(covariance[j], 0.4, scatter[j]));
            centre = Proposal.meanOf(places, weights);
            medians.addLast(sorted[half]);
            if (medians.size() > 3) {
                double rise = sorted[half] - medians.removeFirst();
                double spread = sorted[places.length - 2] - sorted[half];
                if (rise < 1.5 + size / 4.0 && (spread < 2 + size / 2.0 || (generation > 30 && rise < 0))) {
                    break;
                }
            }
        }
        return !medians.isEmpty();
    }

    /** After {@link #climb}. All points so far count in each parabola, the far ones less. */
    public Peak refine(Surface fine) {
        List<double[]> places = new ArrayList<>();

        List<Double> heights = new ArrayList<>();
        int pairs = Math.max(12, 3 * (size + 1) * (size + 2) / 4);
        int calm = 0;
        for (int round = 0; round < MOST_ROUNDS && calm < 3; round++) {
            double[][] cloud = cloud(pairs, REACH);
            double[] own = heights(fine, cloud);
            IntStream.range(0, own.length).filter(i -> Double.isFinite(own[i])).forEach(i -> {
                places.add(cloud[i]);
                heights.add(own[i]);
            });
            calm = places.size() > (size + 1) * (size + 2) / 2 + 2
                            && moveToVertex(places, heights) < 0.6 * Math.sqrt(size)
                    ? calm + 1
                    : 0;
        }
        double[] point = point();
        double[][] curvature = Matrices.inverseOfPositive(covariance);
        return new Peak(
                point,
                IntStream.range(0, size)
                        .mapToObj(j -> Statistics.tabulate(
                                size, k -> curvature[j][k] / axes.slope(point, j) / axes.slope(point, k)))
                        .toArray(double[][]::new),
                calm > 0);
    }

    /** Gives the length of the move, in standard errors. */
    private double moveToVertex(List<double[]> places, List<Double> heights) {
        double[][] root = Matrices.cholesky(covariance);
        LeastSquares whitening = new LeastSquares(Matrices.transpose(root));
        double[] sorted =
                Statistics.sorted(heights.stream().mapToDouble(height -> height).toArray());
        double top = Statistics.quantileOfSorted(sorted, 0.9);
        double[][] rows = new double[places.size()][];
        double[] response = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            double[] offset = places.get(i).clone();
            Rows.add(offset, -1, centre);
            double[] z = whitening.solve(offset);
            double weight = 1
                    / (1
                            + Math.pow(Statistics.dot(z, z) / (1.5 * size), 2)
                            + Math.pow(Math.max(0, top - heights.get(i)) / (4 + size), 2));
            rows[i] = Arrays.stream(terms(z)).map(term -> weight * term).toArray();
            response[i] = weight * (heights.get(i) - top);
        }
        double[] fitted = new LeastSquares(Matrices.transpose(rows)).solve(response);
        double[][] curvature = new double[size][size];
        for (int j = 0, term = 1 + size; j < size; j++) {
            for (int k = 0; k <= j; k++, term++) {
                curvature[j][k] -= fitted[term];
                curvature[k][j] -= fitted[term];
            }
        }
        double[] gradient = Arrays.copyOfRange(fitted, 1, 1 + size);
        double[][] next = new double[size][size];
        double squares = 0;
        for (double[] axis : Matrices.transpose(Matrices.eigenvectors(curvature))) {
            double[] direction = Matrices.times(root, axis);
            // A flat direction widens by steps, and no further than a few units of the axes, which are mostly
            // logarithms.
            double bend = Math.max(
                    Math.max(0.3, Statistics.dot(direction, direction) / 4),
                    Math.min(16, Statistics.dot(axis, Matrices.times(curvature, axis))));
            double move = Math.max(-1.5, Math.min(1.5, Statistics.dot(axis, gradient) / bend));
            Rows.add(centre, move, direction);
            IntStream.range(0, size).forEach(j -> Rows.add(next[j], direction[j] / bend, direction));
            squares += move * move * bend;
        }
        covariance = next;
        return Math.sqrt(squares);
    }

    private double[] terms(double[] z) {
        DoubleStream products = IntStream.range(0, size)
                .boxed()
                .flatMapToDouble(j -> IntStream.rangeClosed(0, j).mapToDouble(k -> z[j] * z[k]));
        return DoubleStream.concat(DoubleStream.concat(DoubleStream.of(1), Arrays.stream(z)), products)
                .toArray();
    }
}
