package org.auspex.runtime.methods.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.statespace.AdditiveFilter;

/**
 * Which regressors help to forecast values that their effects were not estimated from, in one series or in a panel.
 *
 * <p>Any two drifting series seem related, so each series is first reduced to its surprises: the one-step errors of a smoother. Those
 * of the target are cleared of what its own past and its other years foretell. Time is then cut into blocks, and a regressor's gain
 * in a block is the fall in squared error that it brings there with the slope from all the other blocks. The best regressor is kept,
 * the others are cleared of it, and so on while a gain is clear.
 */
public final class Relevance {
    /** A series and its regressors, each NaN where a value is missing. */
    public record Sample(Timeline times, double[] values, double[][] regressors) {}

    /** In error variances. A gain is about t² - 2, so an idle regressor passes about one time in fifty. */
    private static final double CLEAR = 3;

    /** For the regressor's square and its neighbours in time, which are three more chances to pass by luck. */
    private static final double CLEAR_INDIRECTLY = 9;

    /** The t² that keeps the marker of a single event, which no other block can bear out. */
    private static final double UNMISTAKABLE = 25;

    private static final String ADVICE = "`select: false` keeps every regressor.";
    private static final int SHAPES = 4;
    private static final int MOST_BLOCKS = 60;
    private static final int MOST_KEYS = 200;
    private static final int VALUES_IN_ALL = 200_000;
    private static final int LONGEST = 6000;

    /** The surprises of one series, which end at the index {@code last}: {@code columns} has {@link #SHAPES} for each regressor. */
    private record Surprises(long last, int period, double[] target, double[][] columns) {
        void clearOf(double[] column) {
            double[] known = column.clone();
            double size = Statistics.dot(known, known);
            if (size > 1e-9 * known.length) {
                Stream.concat(Stream.of(target), Arrays.stream(columns))
                        .forEach(other -> Rows.add(other, -Statistics.dot(other, known) / size, known));
            }
        }
    }

    private final List<Surprises> keys;
    private final long end;
    private final int span;

    private Relevance(List<Surprises> keys) {
        this.keys = keys;
        end = keys.stream().mapToLong(Surprises::last).max().orElseThrow();
        span = (int) Math.min(
                10L * LONGEST,
                keys.stream()
                        .mapToLong(key -> end - key.last + key.target.length)
                        .max()
                        .orElseThrow());
    }

    /**
     * The numbers of the regressors to keep. One that never varies is among them, for the model to say so.
     *
     * @param exempt those that are kept untried
     * @param indirectly whether the model can use a regressor's square, and its values a step before and after
     */
    public static BitSet of(List<Sample> panel, BitSet exempt, boolean indirectly) {
        int count = panel.get(0).regressors.length;
        BitSet kept = (BitSet) exempt.clone();
        if (kept.cardinality() == count) {
            return kept;
        }
        int tried = Math.min(MOST_KEYS, panel.size());
        List<Sample> sample = IntStream.range(0, tried)
                .mapToObj(i -> panel.get((int) ((long) i * panel.size() / tried)))
                .toList();
        List<Surprises> keys = sample.stream()
                .map(key -> surprisesOf(key, Math.min(LONGEST, VALUES_IN_ALL / tried)))
                .toList();
        IntStream.range(0, count)
                .filter(r -> sample.stream().allMatch(key -> isConstant(key.regressors[r])))
                .forEach(kept::set);
        new Relevance(keys).select(kept, count, indirectly);
        return kept;
    }

    public static boolean isConstant(double[] values) {
        return Arrays.stream(Statistics.present(values)).distinct().limit(2).count() < 2;
    }

    /** The numbers of the regressors that are made of the calendar alone and stay within bounds, as holidays and seasons do. */
    public static BitSet ofCalendar(List<Term> regressors) {
        BitSet found = new BitSet();
        for (int r = 0; r < regressors.size(); r++) {
            Formula formula = regressors.get(r).formula();
            found.set(
                    r,
                    regressors.get(r) instanceof Series series
                            ? series.everywhere().isPresent()
                            : formula.has(Formula.Dated.class) && !formula.has(Formula.Variable.class));
        }
        return found;
    }

    public static Note leftOut(String regressor) {
        return Note.warn(
                        "The regressor " + regressor
                                + " is given no effect, since it did not help to forecast held-out values.",
                        ADVICE)
                .on(Note.Subject.REGRESSOR_LEFT_OUT);
    }

    private void select(BitSet kept, int count, boolean indirectly) {
        kept.stream().forEach(r -> keys.forEach(key -> key.clearOf(key.columns[SHAPES * r])));
        // Of regressors that go together, as temperature and humidity do, surprises cannot tell which is the cause; so
        // each one
        // that helps alone is kept.
        int[] alone = IntStream.range(0, count)
                .filter(r -> !kept.get(r) && support(SHAPES * r) > 1)
                .toArray();
        Arrays.stream(alone).forEach(r -> keep(kept, r));
        while (kept.cardinality() < count) {
            double[] margins = Statistics.tabulate(
                    SHAPES * count, j -> kept.get(j / SHAPES) || (j % SHAPES > 0 && !indirectly) ? 0 : -support(j));
            int best = Statistics.leastIndex(margins);
            if (!(-margins[best] > 1)) {
                return;
            }
            keep(kept, best / SHAPES);
        }
    }

    private void keep(BitSet kept, int regressor) {
        kept.set(regressor);
        IntStream.range(0, SHAPES)
                .forEach(shape -> keys.forEach(key -> key.clearOf(key.columns[SHAPES * regressor + shape])));
    }

    /** A column's gain as a multiple of what it needs. */
    private double support(int column) {
        int length = Math.max(Math.min(4, span / 12), 1 + span / MOST_BLOCKS);
        double[] products = new double[span / length + 1];
        double[] squares = new double[products.length];
        for (Surprises key : keys) {
            double[] x = key.columns[column];
            for (int t = 0; t < x.length; t++) {
                int block = back(key, t) / length;
                products[block] += x[t] * key.target[t];
                squares[block] += x[t] * x[t];
            }
        }
        double product = Statistics.sum(products);
        double square = Statistics.sum(squares);
        if (!(square > 1e-9 * span)) {
            return 0;
        }
        double variance = variance(column, product / square) * overlap(column);
        boolean single = IntStream.range(1, squares.length).anyMatch(b -> squares[b - 1] + squares[b] > 0.9 * square);
        if (single) {
            return column % SHAPES == 0 ? product * product / square / variance / UNMISTAKABLE : 0;
        }
        double[] gains = Statistics.tabulate(products.length, b -> {
            double slope = (product - products[b]) / (square - squares[b]);
            return slope * (2 * products[b] - slope * squares[b]);
        });
        double gain = Statistics.sum(gains);
        double needed = column % SHAPES == 0 ? CLEAR : CLEAR_INDIRECTLY;
        // One coincidence is not enough.
        return gain > Arrays.stream(gains).max().orElseThrow() ? gain / variance / needed : 0;
    }

    /** Of the errors that a slope leaves; or, if that is greater, of those where the regressor moves, as in a busy season. */
    private double variance(int column, double slope) {
        double squares = 0;
        double rows = 0;
        double free = 0;
        double weighted = 0;
        double weights = 0;
        for (Surprises key : keys) {
            double[] x = key.columns[column];
            for (int t = 0; t < x.length; t++) {
                double error = key.target[t] - slope * x[t];
                squares += error * error;
                weighted += x[t] * x[t] * error * error;
                weights += x[t] * x[t];
            }
            rows += x.length;
            free += Math.max(1, x.length - key.period - 3);
        }
        // The seasons and the rivals were fitted to these very values.
        return Math.max(1e-12, Math.max(squares / rows, weighted / weights)) * rows / free;
    }

    private int back(Surprises key, int position) {
        return (int) Math.min(span - 1, end - key.last + key.target.length - 1 - position);
    }

    /** How many rows say no more than one independent row would, since neighbours in time are alike, and keys share their dates. */
    private double overlap(int column) {
        double inTime = Math.max(0, persistence(key -> key.target) * persistence(key -> key.columns[column]));
        double inKeys = keys.size() == 1 ? 0 : likeness(key -> key.target) * likeness(key -> key.columns[column]);
        return (1 + inTime) / (1 - inTime) * (1 + (keys.size() - 1) * inKeys);
    }

    /** The correlation of a value with the next. */
    private double persistence(Function<Surprises, double[]> part) {
        double products = 0;
        double squares = 1e-12;
        for (Surprises key : keys) {
            double[] x = part.apply(key);
            for (int t = 1; t < x.length; t++) {
                products += x[t] * x[t - 1];
            }
            squares += Statistics.dot(x, x);
        }
        return products / squares;
    }

    /** The mean correlation between two keys, from how much the variance of their sum exceeds the sum of theirs. */
    private double likeness(Function<Surprises, double[]> part) {
        double[] sums = new double[span];
        double squares = 1e-12;
        for (Surprises key : keys) {
            double[] x = part.apply(key);
            for (int t = 0; t < x.length; t++) {
                sums[back(key, t)] += x[t];
            }
            squares += Statistics.dot(x, x);
        }
        return Math.max(0, (Statistics.dot(sums, sums) / squares - 1) / (keys.size() - 1));
    }

    private static Surprises surprisesOf(Sample sample, int longest) {
        int from = Math.max(0, sample.values.length - longest);
        double[] y = Arrays.copyOfRange(sample.values, from, sample.values.length);
        Seasons seasons = Seasons.of(sample.times, y.length);
        AdditiveFilter filter = DoubleStream.of(0.05, 0.2, 0.55, 0.95)
                .mapToObj(alpha -> new AdditiveFilter(alpha, 0, 0, 1, seasons.first()))
                .min(Comparator.comparingDouble(one -> Statistics.centredSquares(errors(one, y))))
                .orElseThrow();
        List<double[]> columns = new ArrayList<>();
        for (double[] whole : sample.regressors) {
            double[] x = Statistics.tabulate(y.length, t -> 0 * y[t] + whole[from + t]);
            double mean = Statistics.mean(Statistics.present(x));
            double[] own = standardised(errors(filter, x));
            columns.add(own);
            columns.add(standardised(errors(filter, Statistics.tabulate(x.length, t -> Math.pow(x[t] - mean, 2)))));
            columns.add(shifted(own, 1));
            columns.add(shifted(own, -1));
        }
        double[] target = standardised(errors(filter, y));
        List<double[]> rivals = new ArrayList<>(List.of(
                Statistics.tabulate(y.length, t -> Double.isNaN(y[t]) ? 0 : 1),
                shifted(target, 1),
                shifted(target, seasons.longest())));
        if (seasons.hasLooseYear() && !seasons.isBelowDaily()) {
            rivals.add(ofOtherYears(target, seasons.stepsAYear()));
        }
        // The rivals stand among the columns, so that each is cleared of those before it.
        columns.addAll(rivals);
        Surprises surprises =
                new Surprises(sample.times.last(), seasons.first(), target, columns.toArray(double[][]::new));
        rivals.forEach(surprises::clearOf);
        return surprises;
    }

    /** 0 where a value is missing, and throughout if there is nothing but rounding error. */
    private static double[] errors(AdditiveFilter filter, double[] values) {
        double[] seen = Statistics.present(values);
        double[] seasons = seen.length < 2 * filter.period()
                ? new double[filter.period()]
                : AdditiveFilter.startingSeasons(values, filter.period());
        double start = IntStream.range(0, values.length)
                .mapToDouble(t -> values[t] - seasons[t % seasons.length])
                .filter(value -> !Double.isNaN(value))
                .limit(Math.round(1 / filter.alpha()))
                .average()
                .orElse(0);
        double[] errors = filter.run(values, start, 0, seasons).errors();
        return Statistics.magnitude(errors) > 1e-9 * Statistics.magnitude(seen) ? errors : new double[values.length];
    }

    private static double[] standardised(double[] errors) {
        double size = Math.sqrt(Statistics.dot(errors, errors) / errors.length);
        return size > 0 ? Statistics.tabulate(errors.length, t -> errors[t] / size) : errors;
    }

    private static double[] shifted(double[] values, int lag) {
        return Statistics.tabulate(values.length, t -> t >= lag && t - lag < values.length ? values[t - lag] : 0);
    }

    /** The mean at the same date. */
    private static double[] ofOtherYears(double[] values, double year) {
        int years = (int) (values.length / year) + 1;
        return Statistics.tabulate(
                values.length,
                t -> IntStream.rangeClosed(-years, years)
                        .map(other -> (int) Math.round(t + other * year))
                        .filter(then -> then != t && then >= 0 && then < values.length)
                        .mapToDouble(then -> values[then])
                        .average()
                        .orElse(0));
    }
}
