package org.auspex.runtime.distribution;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/** A distribution on finitely many values of a {@link Support}, which can be mixed and given another mean without leaving it. */
public final class Discrete implements Marginal {
    /** A quantile function is read at the middles of cells of normal scores, this wide and this many on each side of 0. */
    private static final double CELL = 0.01;

    private static final int EACH_SIDE = 600;
    private static final double[] CELL_CHANCES = Statistics.tabulate(2 * EACH_SIDE, cell -> {
        double outer = -Math.abs(scoreOf(cell)) - CELL / 2;
        return Gaussian.cdf(outer + CELL) - Gaussian.cdf(outer);
    });

    /** Counts that range over more values than this are taken some at a time. */
    private static final int MOST_COUNTS = 2000;

    /** Tilting needs mass about the wanted mean, so a distribution that lies more sd from it than this is first moved. */
    private static final double FARTHEST_TILT = 3;

    private final Support support;
    private final double[] values;
    private final double[] chances;
    private final double[] cumulative;

    private Discrete(Support support, double[] values, double[] weights) {
        this.support = support;
        this.values = values;
        double total = Statistics.sum(weights);
        chances = Statistics.tabulate(weights.length, i -> weights[i] / total);
        cumulative = new double[chances.length];
        Arrays.setAll(cumulative, i -> Math.min(1, chances[i] + (i == 0 ? 0 : cumulative[i - 1])));
        cumulative[cumulative.length - 1] = 1;
    }

    /** Gathers weights on a support. */
    private record Masses(Support support, Map<Double, Double> byValue) {
        Masses(Support support) {
            this(support, new TreeMap<>());
        }

        /** A value between two that are possible is shared between them, so that the mean stays. */
        void add(double value, double weight) {
            double per = support.per();
            if (per == 0) {
                put(value, weight);
                return;
            }
            double below = Math.floor(value * per + 1e-9);
            double above = value * per - below < 1e-9 ? 0 : value * per - below;
            put(below / per, weight * (1 - above));
            put((below + 1) / per, weight * above);
        }

        private void put(double value, double weight) {
            if (weight > 0 && Double.isFinite(value)) {
                // Adding 0 turns -0 into 0.
                byValue.merge(support.bounds().clamp(value) + 0.0, weight, Double::sum);
            }
        }

        Discrete build() {
            return new Discrete(
                    support,
                    byValue.keySet().stream().mapToDouble(value -> value).toArray(),
                    byValue.values().stream().mapToDouble(weight -> weight).toArray());
        }
    }

    private static double scoreOf(int cell) {
        return (cell - EACH_SIDE + 0.5) * CELL;
    }

    /** The distribution of f(Z) for a standard normal Z, put on a support. */
    public static Discrete ofScores(DoubleUnaryOperator atScore, Support support) {
        Masses masses = new Masses(support);
        IntStream.range(0, CELL_CHANCES.length)
                .forEach(cell -> masses.add(atScore.applyAsDouble(scoreOf(cell)), CELL_CHANCES[cell]));
        return masses.build();
    }

    /** Some {@link Classes}, each with a weight. */
    public static Discrete on(double[] classes, double[] weights) {
        Masses masses = new Masses(new Support(new Bounds(classes[0], classes[classes.length - 1]), 1));
        IntStream.range(0, classes.length).forEach(k -> masses.put(classes[k], weights[k]));
        return masses.build();
    }

    /** Any distribution that has a spread, put on a support. */
    public static Discrete of(Marginal marginal, Support support) {
        Masses masses = new Masses(support);
        if (marginal instanceof Discrete discrete) {
            discrete.addTo(masses, value -> value, 1);
        } else if (marginal instanceof ZeroOrSize demand) {
            masses.add(0, 1 - demand.chance());
            Arrays.stream(demand.sizes()).forEach(size -> masses.add(size, demand.chance() / demand.sizes().length));
        } else if (marginal instanceof CountMixture count) {
            addCounts(count, masses);
        } else {
            return ofScores(marginal::atScore, support);
        }
        return masses.build();
    }

    /** Its quantiles are costly, so it is read by its probabilities. A long upper tail goes in ever wider strides. */
    private static void addCounts(CountMixture count, Masses masses) {
        double per = count.per();
        double first = Math.rint(count.quantile(0) * per);
        double last = Math.rint(count.quantile(1) * per);
        double growth = last - first > MOST_COUNTS ? 10.0 / MOST_COUNTS : 0;
        double reached = 0;
        for (double from = first; from <= last; ) {
            double to = Math.min(last, from + Math.floor(growth * (from - first)));
            double upTo = to == last ? 1 : count.cdf(to / per);
            masses.add(Math.rint((from + to) / 2) / per, upTo - reached);
            reached = upTo;
            from = Math.max(to + 1, Math.nextUp(to));
        }
    }

    /** A forecast's mean. That of a {@link QuantileCurve} comes from a coarse rule for smooth curves, which steps mislead. */
    public static double meanOf(Marginal marginal, Support support) {
        return marginal instanceof QuantileCurve
                ? of(marginal, new Support(support.bounds(), 0)).mean()
                : marginal.mean();
    }

    /** A value drawn from one of some distributions, each with a weight. */
    public static Discrete mixture(List<Discrete> parts, double[] weights, Support support) {
        Masses masses = new Masses(support);
        IntStream.range(0, weights.length).forEach(i -> parts.get(i).addTo(masses, value -> value, weights[i]));
        return masses.build();
    }

    private void addTo(Masses masses, DoubleUnaryOperator change, double weight) {
        IntStream.range(0, values.length)
                .forEach(i -> masses.add(change.applyAsDouble(values[i]), weight * chances[i]));
    }

    /** Those that have any chance, in rising order. */
    public double[] values() {
        return values.clone();
    }

    Support support() {
        return support;
    }

    /**
     * The nearest distribution in Kullback and Leibler's sense that has a given mean: each chance is multiplied by exp(t x). That
     * turns a Bernoulli, binomial, Poisson or negative binomial distribution into another of its kind.
     */
    public Discrete withMean(double wanted) {
        double target = support.bounds().clamp(wanted);
        if (!(Math.abs(target - mean()) > 1e-12 * Math.abs(target))) {
            return this;
        }
        boolean far = support.per() > 0 && Math.abs(target - mean()) > FARTHEST_TILT * sd() + support.step();
        if (!far && values[0] < target && target < values[values.length - 1]) {
            return tilted(target);
        }
        Masses masses = new Masses(support);
        double shift = target - mean();
        addTo(masses, value -> far ? value + shift : target, 1);
        Discrete moved = masses.build();
        return moved.values[0] < target && target < moved.values[moved.values.length - 1]
                ? moved.tilted(target)
                : moved;
    }

    /** The same, but a median that tilting would move by more than is allowed stays, if the values above it can make up the mean. */
    public Discrete withMeanAndOwnMedian(double wanted, double allowed) {
        Discrete plain = withMean(wanted);
        double median = median();
        if (Math.abs(plain.median() - median) <= allowed || cdf(median) == 1) {
            return plain;
        }
        int split = Arrays.binarySearch(values, median) + 1;
        Discrete lower = part(0, split);
        double below = cdf(median);
        double above = (wanted - below * lower.mean()) / (1 - below);
        return above > median && support.bounds().clamp(above) == above
                ? mixture(
                        List.of(lower, part(split, values.length).withMean(above)),
                        new double[] {below, 1 - below},
                        support)
                : plain;
    }

    private Discrete part(int from, int to) {
        return new Discrete(support, Arrays.copyOfRange(values, from, to), Arrays.copyOfRange(chances, from, to));
    }

    /** The mean rises with t. The search is in u = t / (1 + |t|), with x in sd, which makes its range finite. */
    private Discrete tilted(double target) {
        double unit = Math.max(sd(), support.step());
        double[] distances = Statistics.tabulate(values.length, i -> (values[i] - target) / unit);
        double u =
                QuantileCurve.boundary(-1, 1, tried -> Statistics.dot(tiltedWeights(distances, tried), distances) < 0);
        return new Discrete(support, values, tiltedWeights(distances, u));
    }

    private double[] tiltedWeights(double[] distances, double u) {
        double t = u / Math.max(1e-16, 1 - Math.abs(u));
        double farthest = distances[t < 0 ? 0 : distances.length - 1];
        return Statistics.tabulate(values.length, i -> chances[i] * Math.exp(t * (distances[i] - farthest)));
    }

    @Override
    public double mean() {
        return Statistics.dot(chances, values);
    }

    @Override
    public double sd() {
        double mean = mean();
        return Math.sqrt(Statistics.dot(
                chances, Statistics.tabulate(values.length, i -> Math.pow(values[i] - mean, 2))));
    }

    @Override
    public double quantile(double probability) {
        int found = Arrays.binarySearch(cumulative, probability);
        return values[Math.min(values.length - 1, found < 0 ? -found - 1 : found)];
    }

    @Override
    public double cdf(double x) {
        if (Double.isNaN(x)) {
            return x;
        }
        int found = Arrays.binarySearch(values, x + 0.0);
        int last = found < 0 ? -found - 2 : found;
        return last < 0 ? 0 : cumulative[last];
    }

    @Override
    public double atScore(double z) {
        return quantile(Gaussian.cdf(z));
    }
}
