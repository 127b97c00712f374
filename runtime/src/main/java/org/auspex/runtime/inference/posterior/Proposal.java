package org.auspex.runtime.inference.posterior;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.numerics.Cholesky;
import org.auspex.runtime.numerics.LogWeights;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** A mixture of Student's distributions, from which new points are tried. Its tails are heavy, so that it reaches wherever the target does. */
final class Proposal {
    private static final double DF = 6;
    private static final int MOST_PARTS = 5;
    private static final int ROUNDS = 12;

    /** One more part, this wide and this likely, covers what the others have missed. */
    private static final double WIDE = 2.2;

    private static final double SHARE_OF_WIDE = 0.08;

    /** {@code root} is the Cholesky factor of its scatter. */
    private record Part(double weight, double[] mean, double[][] root, double logScale) {
        static Part of(double weight, double[] mean, double[][] scatter) {
            double[][] root = Rows.copy(scatter);
            Cholesky.factor(root, mean.length, (left, whole) -> Math.max(left, 1e-12 * whole + 1e-200));
            return new Part(
                    weight,
                    mean,
                    root,
                    Math.log(weight) - Statistics.sum(Statistics.tabulate(mean.length, j -> Math.log(root[j][j]))));
        }

        double distance(double[] place) {
            double[] z = new double[place.length];
            double squares = 0;
            for (int j = 0; j < z.length; j++) {
                double rest = place[j] - mean[j];
                for (int k = 0; k < j; k++) {
                    rest -= root[j][k] * z[k];
                }
                z[j] = rest / root[j][j];
                squares += z[j] * z[j];
            }
            return squares;
        }
    }

    private final List<Part> parts;

    private Proposal(List<Part> parts) {
        this.parts = parts;
    }

    static Proposal about(double[] mean, double[][] covariance) {
        return new Proposal(List.of(Part.of(1, mean, covariance)));
    }

    /** Fitted to some places by expectation and maximisation, from slices across their longest axis. */
    static Proposal like(double[][] places) {
        int size = places[0].length;
        double[] equal = Statistics.filled(places.length, 1);
        double[] mean = meanOf(places, equal);
        double[][] whole = scatterOf(places, equal, mean);
        int count = Math.max(1, Math.min(MOST_PARTS, places.length / (12 * size + size * size)));
        int[] order = IntStream.range(0, places.length)
                .boxed()
                .sorted(Comparator.comparingDouble(along(places, mean, whole)::applyAsDouble))
                .mapToInt(i -> i)
                .toArray();
        double[][] shares = new double[count][places.length];
        IntStream.range(0, order.length).forEach(rank -> shares[rank * count / order.length][order[rank]] = 1);
        List<Part> parts = partsOf(places, shares, whole);
        for (int round = 0; round < ROUNDS && count > 1; round++) {
            parts = partsOf(places, sharesOf(places, parts), whole);
        }
        return new Proposal(Stream.concat(
                        parts.stream(), Stream.of(Part.of(SHARE_OF_WIDE, mean, Matrices.scaled(whole, WIDE * WIDE))))
                .toList());
    }

    private static IntToDoubleFunction along(double[][] places, double[] mean, double[][] scatter) {
        double[] sd = Statistics.tabulate(mean.length, j -> Math.sqrt(scatter[j][j]) + Double.MIN_NORMAL);
        double[] axis = Statistics.tabulate(mean.length, j -> 1.0 / (1 + j));
        for (int round = 0; round < 20; round++) {
            double[] before = axis;
            double[] moved = Matrices.times(scatter, Statistics.tabulate(sd.length, j -> before[j] / sd[j]));
            axis = Statistics.tabulate(sd.length, j -> moved[j] / sd[j] / sd.length);
        }
        double[] longest = axis;
        double[] weights = Statistics.tabulate(sd.length, j -> longest[j] / sd[j]);
        return i -> Statistics.dot(places[i], weights);
    }

    static double[] meanOf(double[][] places, double[] weights) {
        double[] mean = new double[places[0].length];
        Rows.add(mean, 1 / Statistics.sum(weights), weights, places);
        return mean;
    }

    static double[][] scatterOf(double[][] places, double[] weights, double[] mean) {
        double[][] scatter = new double[mean.length][mean.length];
        double total = Statistics.sum(weights);
        for (int i = 0; i < places.length; i++) {
            for (int j = 0; j < mean.length; j++) {
                double factor = weights[i] / total * (places[i][j] - mean[j]);
                for (int k = 0; k < mean.length; k++) {
                    scatter[j][k] += factor * (places[i][k] - mean[k]);
                }
            }
        }
        return scatter;
    }

    /** Each part's scatter is drawn toward the whole's by a few places' worth, so that none shrinks onto copies of one. */
    private static List<Part> partsOf(double[][] places, double[][] shares, double[][] whole) {
        List<Part> parts = new ArrayList<>();
        for (double[] own : shares) {
            double total = Statistics.sum(own);
            if (total > whole.length + 2) {
                double[] mean = meanOf(places, own);
                double prior = (whole.length + 2) / (total + whole.length + 2);
                double[][] scatter = Matrices.scaled(scatterOf(places, own, mean), 1 - prior);
                IntStream.range(0, whole.length).forEach(j -> Rows.add(scatter[j], prior / shares.length, whole[j]));
                parts.add(Part.of((1 - SHARE_OF_WIDE) * total / places.length, mean, scatter));
            }
        }
        return parts;
    }

    private static double[][] sharesOf(double[][] places, List<Part> parts) {
        double[][] shares = new double[parts.size()][places.length];
        for (int i = 0; i < places.length && !parts.isEmpty(); i++) {
            double[] place = places[i];
            double[] weights = LogWeights.ofLogarithms(Statistics.tabulate(
                    shares.length, k -> parts.get(k).logScale - parts.get(k).distance(place) / 2));
            for (int k = 0; k < shares.length; k++) {
                shares[k][i] = weights[k];
            }
        }
        return shares;
    }

    double[] draw(UniformRandomProvider random) {
        Part part = parts.get(
                LogWeights.pick(Statistics.tabulate(parts.size(), k -> parts.get(k).weight), random.nextDouble()));
        Seed seed = new Seed(random.nextLong());
        double[] z = seed.normals(part.mean.length);
        double scale = seed.child(0).studentScale(DF);
        return Statistics.tabulate(z.length, j -> {
            double sum = 0;
            for (int k = 0; k <= j; k++) {
                sum += part.root[j][k] * z[k];
            }
            return part.mean[j] + scale * sum;
        });
    }

    /** But for a constant. */
    double logDensity(double[] place) {
        return LogWeights.logSum(Statistics.tabulate(
                parts.size(),
                k -> parts.get(k).logScale
                        - (DF + place.length) / 2 * Math.log(1 + parts.get(k).distance(place) / DF)));
    }
}
