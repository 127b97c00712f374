package org.auspex.runtime.methods.boosting;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * The table that is learned from: a sample of a panel's past situations, in which recent ones are the likeliest.
 *
 * <p>Its rates, sizes and penalties were tuned on the thirteen tasks that {@code docs/benchmarks.md} sets apart.
 */
final class Examples {
    /**
     * One situation and how it turned out.
     *
     * @param outcome the base forecast's error, in units of the scale
     */
    record Row(
            int series,
            int now,
            int lead,
            int stepsBeforeLast,
            double base,
            double scale,
            float[] features,
            float outcome) {}

    final List<Row> rows = new ArrayList<>();
    final double[] weights;
    final int[] folds;
    final Folds dealer;

    /** How many of a row's features are linear. */
    int linear;

    private final Design design;
    private final int stride;
    private final int warmUp;
    private final double memory;

    /** {@code size} is about how many rows are wanted. */
    Examples(List<Baseline> panel, Design design, int size) {
        this.design = design;
        Seasons seasons = design.seasons();
        int period = seasons.first();
        // Where there are enough of them, only origins at the real one's time of day are used.
        boolean sameHour = seasons.isBelowDaily()
                && (long) design.keys() * design.length() >= 300L * period
                && 2 * design.horizon() >= period;
        stride = sameHour ? period : 1;
        warmUp = Math.max(
                Math.min(Math.max(seasons.second(), 2 * period), design.length() / 3),
                Math.max(1, Math.min(4, design.length() / 2)));
        memory = 1.5 * Math.max(design.length() / 2.0, 4.0 * design.horizon());
        double eagerness = eagerness(panel, size);
        UniformRandomProvider random = new Seed(0).child("examples").generator();
        DoubleStream.Builder drawn = DoubleStream.builder();
        for (int series = 0; series < panel.size(); series++) {
            sample(series, new Features(panel.get(series), design), eagerness, random, drawn);
        }
        double[] raw = drawn.build().toArray();
        double mean = Statistics.mean(raw);
        weights = Statistics.tabulate(raw.length, i -> raw[i] / mean);
        dealer = Folds.over(
                1 + rows.stream().mapToInt(Row::stepsBeforeLast).max().orElse(0), design.horizon());
        folds = rows.stream().mapToInt(row -> dealer.of(row.stepsBeforeLast)).toArray();
    }

    int size() {
        return rows.size();
    }

    private double recency(int age) {
        return Math.exp(-age / memory);
    }

    /** The factor that turns the recency of a row into its chance, capped at 1, so that the chances add up to the size. */
    private double eagerness(List<Baseline> panel, int size) {
        double[] rowsAtAge = new double
                [panel.stream().mapToInt(one -> one.past.length()).max().orElseThrow() + 1];
        for (Baseline one : panel) {
            for (int age = stride; age <= one.past.length() - warmUp; age += stride) {
                rowsAtAge[age] += Math.min(age, design.horizon());
            }
        }
        double[] recencies = Statistics.tabulate(rowsAtAge.length, this::recency);
        double factor = size / Statistics.dot(rowsAtAge, recencies);
        for (int round = 0; round < 8; round++) {
            double expected = 0;
            for (int age = 0; age < rowsAtAge.length; age++) {
                expected += rowsAtAge[age] * Math.min(1, factor * recencies[age]);
            }
            factor *= size / expected;
        }
        return factor;
    }

    /** An origin gives one lead from each of some equal stretches; at least two, so that {@link Dependence} has pairs. */
    private void sample(
            int series, Features features, double eagerness, UniformRandomProvider random, DoubleStream.Builder drawn) {
        linear = features.linear.size();
        double[] observed = features.baseline.observed;
        for (int age = stride; age <= observed.length - warmUp; age += stride) {
            int leads = Math.min(age, design.horizon());
            double chance = Math.min(1, eagerness * recency(age));
            int least = Math.min(2, leads);
            double expected = chance * leads;
            int count = (int) Math.min(leads, expected + random.nextDouble());
            if (expected < least) {
                count = random.nextDouble() * least < expected ? least : 0;
            }
            for (int i = 0; i < count; i++) {
                int from = (int) ((long) i * leads / count);
                Situation at = features.past(
                        observed.length - 1 - age, from + random.nextInt((int) ((i + 1L) * leads / count) - from));
                if (!Double.isNaN(observed[at.target])) {
                    rows.add(new Row(
                            series,
                            at.now,
                            at.lead,
                            observed.length - 1 - at.target,
                            at.base,
                            at.scale,
                            features.row(at),
                            (float) ((observed[at.target] - at.base) / at.scale)));
                    drawn.add(recency(age) / chance);
                }
            }
        }
    }
}
