package org.auspex.runtime.distribution;

import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;

/**
 * A distribution known by its quantiles at the {@link #LEVELS}. Between them it is linear in the normal score, and beyond the last
 * it goes on at the same slope, so its tails are normal ones and its mean is sound.
 */
public final class QuantileGrid implements Marginal {
    public static final List<Double> LEVELS =
            List.of(0.005, 0.025, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.975, 0.995);

    private static final double[] PROBABILITIES =
            LEVELS.stream().mapToDouble(level -> level).toArray();
    private static final double[] SCORES = LEVELS.stream()
            .mapToDouble(level -> level == 0.5 ? 0 : Gaussian.quantile(level))
            .toArray();

    /** A distribution over more whole numbers than this has the moments of the continuous one, near enough. */
    private static final int MOST_SUMMED = 60;

    private static final double LEAST_TAIL = 0.25;
    private static final double MOST_TAIL = 4;

    private final double[] scores;
    private final double[] knots;
    private final Bounds bounds;
    private final boolean whole;
    private final Memo<Gaussian.Moments> moments = new Memo<>(this::moments);

    /**
     * The quantiles are in order, and may lie out of bounds.
     *
     * @param whole whether values are rounded to whole numbers
     */
    public QuantileGrid(double[] knots, Bounds bounds, boolean whole) {
        this(SCORES, knots, bounds, whole);
    }

    /** One that is known at other levels. */
    public static QuantileGrid at(double[] levels, double[] knots, Bounds bounds) {
        return new QuantileGrid(
                Arrays.stream(levels)
                        .map(level -> level == 0.5 ? 0 : Gaussian.quantile(level))
                        .toArray(),
                knots,
                bounds,
                false);
    }

    private QuantileGrid(double[] scores, double[] knots, Bounds bounds, boolean whole) {
        this.scores = scores;
        this.knots = knots;
        this.bounds = bounds;
        this.whole = whole;
    }

    public static double level(int number) {
        return PROBABILITIES[number];
    }

    /** The normal score of a level. */
    public static double score(int level) {
        return SCORES[level];
    }

    public static boolean isDecile(int level) {
        return level >= 2 && level < SCORES.length - 2;
    }

    public static boolean areCounts(double[] values) {
        return Arrays.stream(values).allMatch(value -> value >= 0 && value == Math.rint(value));
    }

    /** Any distribution's quantiles at the levels; for one of these, as they are before they are bounded and rounded. */
    public static double[] knotsOf(Marginal marginal) {
        return marginal instanceof QuantileGrid grid
                ? grid.atLevels()
                : LEVELS.stream().mapToDouble(marginal::quantile).toArray();
    }

    /**
     * The same deciles with a given mean, as near as stretching the upper tail by a quarter to four times comes. Where most values are
     * zero, that tail holds most of the mean and is the least sure. The mean is nearly linear in the stretch.
     */
    public QuantileGrid withMean(double wanted) {
        QuantileGrid least = withTail(LEAST_TAIL);
        double gained = mean() - least.mean();
        if (!(gained > 0)) {
            return this;
        }
        return withTail(Math.max(LEAST_TAIL, Math.min(MOST_TAIL, 1 + (1 - LEAST_TAIL) * (wanted - mean()) / gained)));
    }

    /**
     * As {@link #withMean}; and for demand that is often zero, if the shortest tail still leaves too much, all sizes shrink alike. Any
     * other distribution's deciles are surer than its mean, and stay.
     */
    public QuantileGrid reaching(double wanted) {
        QuantileGrid near = withMean(wanted);
        for (int round = 0; round < 3 && wanted > 0 && quantile(0.2) <= 0 && near.mean() > 1.02 * wanted; round++) {
            double factor = wanted / near.mean();
            near = new QuantileGrid(
                    Arrays.stream(near.atLevels())
                            .map(knot -> knot > 0 ? factor * knot : knot)
                            .toArray(),
                    bounds,
                    whole);
        }
        return near;
    }

    private double[] atLevels() {
        return Arrays.equals(scores, SCORES)
                ? knots.clone()
                : Statistics.tabulate(SCORES.length, q -> Interpolation.at(scores, knots, SCORES[q]));
    }

    private QuantileGrid withTail(double stretch) {
        double[] knots = atLevels();
        int last = SCORES.length - 3;
        double foot = bounds.clamp(knots[last]);
        return new QuantileGrid(
                Statistics.tabulate(knots.length, q -> knots[q] > foot ? foot + stretch * (knots[q] - foot) : knots[q]),
                bounds,
                whole);
    }

    /** The greatest normal score at which the quantile, unbounded and unrounded, is no more than a value. */
    public double scoreOf(double value) {
        int i = Interpolation.stretchOf(knots, value);
        if (knots[i + 1] <= knots[i]) {
            return value < knots[i] ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return Interpolation.at(knots, scores, value);
    }

    @Override
    public double atScore(double z) {
        double value = bounds.clamp(Interpolation.at(scores, knots, z));
        // Adding 0 turns -0 into 0.
        return whole ? Math.ceil(value - 0.5) + 0.0 : value;
    }

    @Override
    public double quantile(double probability) {
        return atScore(probability == 0.5 ? 0 : Math.max(-8, Math.min(8, Gaussian.quantile(probability))));
    }

    @Override
    public double cdf(double x) {
        double edge = whole ? Math.floor(x) + 0.5 : x;
        if (edge < bounds.lower() || edge >= bounds.upper()) {
            return edge < bounds.lower() ? 0 : 1;
        }
        return Gaussian.cdf(scoreOf(edge));
    }

    /** For whole numbers from a, E(X - a) is the sum of P(X > j), and E(X - a)² that of (2(j - a) + 1) P(X > j). */
    private Gaussian.Moments moments() {
        double least = atScore(-5);
        double count = atScore(5) - least;
        if (!whole || count > MOST_SUMMED) {
            return Gaussian.moments(this::atScore);
        }
        double first = 0;
        double second = 0;
        for (int j = 0; j < count; j++) {
            double above = 1 - cdf(least + j);
            first += above;
            second += (2 * j + 1) * above;
        }
        return new Gaussian.Moments(least + first, Math.sqrt(Math.max(0, second - first * first)));
    }

    @Override
    public double mean() {
        return moments.get().mean();
    }

    @Override
    public double sd() {
        return moments.get().sd();
    }
}
