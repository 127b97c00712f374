package org.auspex.runtime.methods.boosting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.methods.regression.Relevance;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * Makes a {@link Learner}. Its draws come from a fixed stream, so that it depends on the data alone.
 *
 * <p>Its rates, sizes and penalties were tuned on the thirteen tasks that {@code docs/benchmarks.md} sets apart.
 */
final class Learning {
    private static final int LEVELS = Learner.LEVELS;
    private static final int FEWEST_ROWS = 20;
    private static final int FEWEST_FOR_TREES = 300;
    private static final int MOST_FOR_MEAN = 8000;
    private static final double WORST_LOSS = 10;
    private static final double[] WIDENINGS = {0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.35, 1.5, 1.75, 2};

    private final List<Baseline> baselines;
    private final Design design;
    private final Examples examples;
    private final float[] outcomes;

    private Learning(List<Baseline> baselines, Design design, Examples examples) {
        this.baselines = baselines;
        this.design = design;
        this.examples = examples;
        outcomes = new float[examples.size()];
        IntStream.range(0, outcomes.length)
                .forEach(i -> outcomes[i] = examples.rows.get(i).outcome());
    }

    /** {@code panel} is in key order. Without trees it takes a tenth of the time. Regressors that are not {@code exempt} must earn their place. */
    static Learner of(List<Past> panel, int horizon, boolean withTrees, BitSet exempt) {
        BitSet used = Relevance.of(
                panel.stream()
                        .map(past -> new Relevance.Sample(past.times(), past.values(), past.regressors()))
                        .toList(),
                exempt,
                true);
        List<Past> kept = panel.stream()
                .map(past -> past.latest(Past.kept(panel.size(), horizon)))
                .toList();
        Seasons seasons = Seasons.of(kept.get(0).times(), Design.medianLength(kept));
        List<Baseline> baselines =
                kept.stream().map(past -> new Baseline(past, seasons, horizon)).toList();
        Design design = Design.of(baselines, horizon, used);
        Examples examples =
                new Examples(baselines, design, (int) Math.min(160_000, 24_000 * Math.pow(panel.size(), 0.3)));
        if (examples.size() < FEWEST_ROWS) {
            throw Problem.inData("`boosted` has too little history: it needs at least " + FEWEST_ROWS
                            + " past forecasts to learn from, and there is room for " + examples.size())
                    .hint("use `auto` or `ets` for so short a series")
                    .failure();
        }
        Map<String, Integer> names = IntStream.range(0, panel.size())
                .boxed()
                .collect(Collectors.toMap(i -> panel.get(i).name(), i -> i));
        return new Learning(baselines, design, examples).learn(names, withTrees && examples.size() >= FEWEST_FOR_TREES);
    }

    private Learner learn(Map<String, Integer> names, boolean withTrees) {
        Ridge ridge = Ridge.learn(examples, design);
        double share = withTrees ? ridgeShare() : 1;
        double[][] offsets = offsets();
        float[] heldOut = new float[outcomes.length * LEVELS];
        for (int i = 0; i < outcomes.length; i++) {
            Examples.Row row = examples.rows.get(i);
            double[] start = Learner.start(offsets[design.groupOf(row.lead())], row.features(), share);
            for (int q = 0; q < LEVELS; q++) {
                heldOut[i * LEVELS + q] = (float) start[q];
            }
        }
        List<List<Tree>> forests = withTrees ? forests(heldOut) : List.of();
        double[] widenings = widenings(heldOut);
        return new Learner(
                design,
                names,
                examples.size(),
                examples.dealer,
                ridge,
                share,
                offsets,
                forests,
                widenings,
                design.hasZeros() ? meanFactor(heldOut, widenings) : 1,
                Dependence.of(examples, normalScores(heldOut, widenings), design.horizon()),
                examples.rows.stream().mapToInt(Examples.Row::lead).max().orElseThrow());
    }

    /** The share of a full set of trees that the rows can bear. */
    private double fullness() {
        return Math.min(1, Math.sqrt(examples.size() / 20_000.0));
    }

    /**
     * Starting from half of the ridge regression's forecast lets the trees overrule it. They cannot learn the other half back if they
     * are few, or if it is large beside the noise; so the share is also at least that of the squared errors which it removes.
     */
    private double ridgeShare() {
        double left = 0;
        double all = 1e-9;
        for (int i = 0; i < outcomes.length; i++) {
            float[] features = examples.rows.get(i).features();
            double error = Math.min(WORST_LOSS, Math.abs(outcomes[i] - features[features.length - 1]));
            double outcome = Math.min(WORST_LOSS, Math.abs(outcomes[i]));
            left += examples.weights[i] * error * error;
            all += examples.weights[i] * outcome * outcome;
        }
        return Math.max(1 - fullness() / 2, 1 - left / all);
    }

    /** The errors' median is mostly chance unless there are many independent targets, so it is shrunk toward 0. */
    private double[][] offsets() {
        int[] groups = examples.rows.stream()
                .mapToInt(row -> design.groupOf(row.lead()))
                .toArray();
        double targets = Math.min(examples.size(), (double) design.keys() * design.length()) / design.horizon();
        double[][] offsets = new double[design.groups()][];
        int[][] members = Rows.byGroup(groups, offsets.length);
        for (int group = 0; group < offsets.length; group++) {
            if (members[group].length <= FEWEST_ROWS) {
                offsets[group] = group > 0
                        ? offsets[group - 1]
                        : errorQuantiles(IntStream.range(0, groups.length).toArray());
                continue;
            }
            double[] quantiles = errorQuantiles(members[group]);
            offsets[group] =
                    Statistics.tabulate(LEVELS, q -> quantiles[q] - quantiles[Learner.MEDIAN] * 30 / (30 + targets));
        }
        return offsets;
    }

    /** Of a systematic sample that is drawn by weight. */
    private double[] errorQuantiles(int[] rows) {
        double total =
                Arrays.stream(rows).mapToDouble(row -> examples.weights[row]).sum();
        double[] sample = new double[Math.min(8000, 4 * rows.length)];
        double passed = 0;
        int next = 0;
        for (int row : rows) {
            float[] features = examples.rows.get(row).features();
            passed += examples.weights[row];
            for (; next < sample.length && (next + 0.5) * total <= passed * sample.length; next++) {
                sample[next] = outcomes[row] - features[features.length - 1];
            }
        }
        Arrays.sort(sample);
        return Statistics.tabulate(LEVELS, q -> Statistics.quantileOfSorted(sample, QuantileGrid.level(q)));
    }

    /** Moves each row's quantiles on by the trees that did not see it. */
    private List<List<Tree>> forests(float[] heldOut) {
        Bins bins = Bins.of(examples.rows.stream().map(Examples.Row::features).toList());
        int size = examples.size();
        Boosting.Plan plan = new Boosting.Plan((int) (60 * fullness()), size > 60_000 ? 6 : 5, 0.13);
        float[] start = heldOut.clone();
        List<List<Tree>> forests = new ArrayList<>();
        for (int fold = 0; fold < Folds.COUNT; fold++) {
            int left = fold;
            float[] quantiles = start.clone();
            forests.add(new Boosting(bins, outcomes, quantiles, plan, new Seed(0).child(fold))
                    .grow(Statistics.tabulate(size, i -> examples.folds[i] == left ? 0 : examples.weights[i])));
            IntStream.range(0, size).filter(i -> examples.folds[i] == left).forEach(i -> {
                System.arraycopy(quantiles, i * LEVELS, heldOut, i * LEVELS, LEVELS);
                Arrays.sort(heldOut, i * LEVELS, (i + 1) * LEVELS);
            });
        }
        return forests;
    }

    /** The deciles share one factor, and each pair of tail levels has its own. Only a large panel says enough to narrow a band. */
    private double[] widenings(float[] heldOut) {
        double[][] losses = new double[LEVELS][WIDENINGS.length];
        for (int i = 0; i < outcomes.length; i++) {
            addLosses(losses, heldOut, i);
        }
        double least = design.keys() >= 30 ? 0 : 1;
        IntUnaryOperator kind = q -> QuantileGrid.isDecile(q) ? 0 : Math.abs(q - Learner.MEDIAN);
        return Statistics.tabulate(
                LEVELS,
                q -> Math.max(
                        least,
                        WIDENINGS[
                                Statistics.leastIndex(Statistics.tabulate(
                                        WIDENINGS.length,
                                        w -> IntStream.range(0, LEVELS)
                                                .filter(other -> kind.applyAsInt(other) == kind.applyAsInt(q))
                                                .mapToDouble(other -> losses[other][w])
                                                .sum()))]));
    }

    private void addLosses(double[][] losses, float[] heldOut, int row) {
        double median = heldOut[row * LEVELS + Learner.MEDIAN];
        double error = Math.max(-WORST_LOSS, Math.min(WORST_LOSS, outcomes[row] - median));
        for (int q = 0; q < LEVELS; q++) {
            double level = QuantileGrid.level(q);
            double distance = heldOut[row * LEVELS + q] - median;
            // In the tails each row counts by its own distance, so that the factor gives the right coverage.
            double weight = examples.weights[row] / (QuantileGrid.isDecile(q) ? 1 : Math.abs(distance) + 0.1);
            for (int w = 0; w < WIDENINGS.length; w++) {
                double miss = error - WIDENINGS[w] * distance;
                // The pinball loss, written without a branch.
                losses[q][w] += weight * (Math.abs(miss) / 2 + (level - 0.5) * miss);
            }
        }
    }

    private static double[] widened(float[] heldOut, int row, double[] widenings) {
        double median = heldOut[row * LEVELS + Learner.MEDIAN];
        return Statistics.tabulate(LEVELS, q -> median + widenings[q] * (heldOut[row * LEVELS + q] - median));
    }

    /** Each series counts in units of its own mean. The factor is shrunk toward 1 as if ten more rows had been right. */
    private double meanFactor(float[] heldOut, double[] widenings) {
        double actual = 10;
        double expected = 10;
        for (int i = 0; i < outcomes.length; i += 1 + outcomes.length / MOST_FOR_MEAN) {
            Examples.Row row = examples.rows.get(i);
            Baseline series = baselines.get(row.series());
            double weight = series.scaling.neverNegative() ? examples.weights[i] / series.scaling.unit() : 0;
            double[] quantiles = Arrays.stream(widened(heldOut, i, widenings))
                    .map(error -> row.base() + row.scale() * error)
                    .sorted()
                    .toArray();
            actual += weight * series.past.values()[row.now() + 1 + row.lead()];
            expected += weight * series.distribution(quantiles).mean();
        }
        return actual / expected;
    }

    private double[] normalScores(float[] heldOut, double[] widenings) {
        return Statistics.tabulate(
                outcomes.length,
                i -> Math.max(
                        -3,
                        Math.min(
                                3,
                                new QuantileGrid(widened(heldOut, i, widenings), Bounds.NONE, false)
                                        .scoreOf(outcomes[i]))));
    }
}
