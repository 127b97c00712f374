package org.auspex.runtime.methods.boosting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * Grows trees, one on what the last left, that lower the pinball loss of all the {@link QuantileGrid#LEVELS} together.
 *
 * <p>The gradient for level q is g = q - [outcome &lt; quantile]. A split is judged by two sums of those: over the deciles, which
 * says that the distribution should move, and weighted by the levels' normal scores, which says that it should widen. Both depend
 * only on how many quantiles lie below the outcome, its rank. So they are small whole numbers, and a row's count and gradients share
 * one {@code long}: a histogram then takes a single exact addition for each cell, and that of one child gives the other's.
 *
 * <p>Its rates, sizes and penalties were tuned on the thirteen tasks that {@code docs/benchmarks.md} sets apart.
 */
final class Boosting {
    /** How many trees, how deep, and which share of each one's step is taken. */
    record Plan(int trees, int depth, double rate) {}

    private static final int LEVELS = QuantileGrid.LEVELS.size();
    private static final int MEDIAN = LEVELS / 2;
    private static final double ROW_SHARE = 0.3;
    private static final double FEATURE_SHARE = 0.35;
    private static final int FEWEST_IN_LEAF = 20;

    /** Sums are divided by this many rows more than they have, which shrinks what small leaves say. */
    private static final double PRIOR_ROWS = 10;

    private static final int COUNT_BITS = 18;
    private static final int LOCATION_BITS = 22;

    /** The spread gradient is kept in eighths. */
    private static final double SPREAD_GRAIN = 8;

    /** What a row of each rank adds to a histogram: from the low bits, 1 and the two gradients, each less its least value. */
    private static final long[] PACKED = new long[LEVELS + 1];

    /** The mean of each stored gradient over rows whose quantiles are right. */
    private static final double LOCATION_ZERO = 4.5;

    private static final double SPREAD_ZERO;

    /** A Newton step for each decile, in mean absolute errors: about one over a normal density. */
    private static final double[] STEPS =
            Statistics.tabulate(LEVELS, q -> 3 * Math.exp(Math.pow(QuantileGrid.score(q), 2) / 2));

    private static final int[] TAILS =
            IntStream.range(0, LEVELS).filter(q -> !QuantileGrid.isDecile(q)).toArray();

    /** A leaf whose outcomes pass a tail quantile more than this many times too often counts as if they did just that. */
    private static final double MOST_EXCESS = 4;

    static {
        double zero = 0;
        for (int rank = 0; rank <= LEVELS; rank++) {
            double spread = 0;
            long decilesBelow = 0;
            for (int q = 0; q < LEVELS; q++) {
                boolean beyond = q < MEDIAN ? rank <= q : rank > q;
                double say = QuantileGrid.isDecile(q) ? 1 : 0.25;
                spread += beyond ? say * Math.abs(QuantileGrid.score(q)) : 0;
                decilesBelow += rank > q && QuantileGrid.isDecile(q) ? 1 : 0;
            }
            long stored = Math.round(SPREAD_GRAIN * spread);
            PACKED[rank] = 1 + (decilesBelow << COUNT_BITS) + (stored << (COUNT_BITS + LOCATION_BITS));
            zero += stored
                    * ((rank == LEVELS ? 1 : QuantileGrid.level(rank))
                            - (rank == 0 ? 0 : QuantileGrid.level(rank - 1)));
        }
        SPREAD_ZERO = zero;
    }

    private final Bins bins;
    private final float[] outcomes;
    private final float[] quantiles;
    private final Plan plan;
    private final UniformRandomProvider random;

    /** The features of the tree that is being grown are the first of these. */
    private final int[] shuffled;

    private final int columns;

    /** For each row of that tree: its histogram cells, a bit for each quantile that lies above its outcome, and its absolute error. {@link #order} keeps each node's rows together. */
    private final char[] cells;

    private final int[] above;
    private final float[] errors;

    /** And how far each of its tail quantiles is from the median. */
    private final float[] reaches;

    private final int[] order;
    private final int[] spare;

    /** One for each depth. */
    private final long[][] histograms;

    private final byte[] splitBins;

    /** {@code quantiles} has those of every row to start from, and is moved on by each tree. */
    Boosting(Bins bins, float[] outcomes, float[] quantiles, Plan plan, Seed seed) {
        this.bins = bins;
        this.outcomes = outcomes;
        this.quantiles = quantiles;
        this.plan = plan;
        random = seed.generator();
        shuffled = IntStream.range(0, bins.width()).toArray();
        columns = Math.max(1, Math.min(1000, (int) (FEATURE_SHARE * bins.width())));
        int most = Math.min(outcomes.length, (1 << COUNT_BITS) - 1);
        cells = new char[most * columns];
        above = new int[most];
        errors = new float[most];
        reaches = new float[most * TAILS.length];
        order = new int[most];
        spare = new int[most];
        histograms = new long[plan.depth + 1][columns * Bins.COUNT];
        splitBins = new byte[1 << plan.depth];
    }

    /** Each tree draws rows in proportion to their weights, so one with no weight is held out. */
    List<Tree> grow(double[] weights) {
        List<Tree> trees = new ArrayList<>();
        while (trees.size() < plan.trees) {
            int leaves = 1 << plan.depth;
            Tree tree = new Tree(new int[leaves], new float[leaves], new float[leaves * LEVELS], new float[2 * leaves]);
            Arrays.fill(tree.thresholds(), Float.POSITIVE_INFINITY);
            Arrays.fill(splitBins, (byte) Bins.COUNT);
            int count = draw(weights);
            count(histograms[0], 0, count);
            grow(tree, 1, 0, count, histograms[0], 1);
            for (int row = 0; row < outcomes.length; row += 256) {
                apply(tree, row, Math.min(outcomes.length, row + 256));
            }
            trees.add(tree);
        }
        return trees;
    }

    private int draw(double[] weights) {
        for (int c = 0; c < columns; c++) {
            int other = c + random.nextInt(shuffled.length - c);
            int feature = shuffled[other];
            shuffled[other] = shuffled[c];
            shuffled[c] = feature;
        }
        int drawn = 0;
        for (int row = 0; row < weights.length && drawn < spare.length; row++) {
            spare[drawn] = row;
            drawn += weights[row] > 0
                    ? (int) (Double.doubleToRawLongBits(random.nextDouble() - ROW_SHARE * weights[row]) >>> 63)
                    : 0;
        }
        for (int place = 0; place < drawn; place++) {
            take(spare[place], place);
        }
        return drawn;
    }

    private void take(int row, int place) {
        byte[] all = bins.cells();
        int from = row * shuffled.length;
        int to = place * columns;
        for (int c = 0; c < columns; c++) {
            cells[to + c] = (char) (c * Bins.COUNT + all[from + shuffled[c]]);
        }
        int bits = 0;
        for (int q = 0; q < LEVELS; q++) {
            bits |= (Float.floatToRawIntBits(outcomes[row] - quantiles[row * LEVELS + q]) >>> 31) << q;
        }
        above[place] = bits;
        errors[place] = Math.abs(outcomes[row] - quantiles[row * LEVELS + MEDIAN]);
        for (int tail = 0; tail < TAILS.length; tail++) {
            reaches[place * TAILS.length + tail] =
                    Math.abs(quantiles[row * LEVELS + TAILS[tail]] - quantiles[row * LEVELS + MEDIAN]);
        }
        order[place] = place;
    }

    private void count(long[] histogram, int from, int to) {
        Arrays.fill(histogram, 0);
        for (int i = from; i < to; i++) {
            countRow(histogram, order[i] * columns, PACKED[LEVELS - Integer.bitCount(above[order[i]])]);
        }
    }

    private void countRow(long[] histogram, int first, long packed) {
        for (int cell = first; cell < first + columns; cell++) {
            histogram[cells[cell]] += packed;
        }
    }

    /** The smaller child is counted into the histogram {@code free}, and grown first; the larger takes over its parent's. */
    private void grow(Tree tree, int node, int from, int to, long[] histogram, int free) {
        int leaves = tree.features().length;
        int cell = node < leaves && to - from >= 2 * FEWEST_IN_LEAF ? bestCell(histogram) : -1;
        if (cell < 0) {
            makeLeaf(tree, node, from, to);
            return;
        }
        int feature = shuffled[cell / Bins.COUNT];
        tree.features()[node] = feature;
        tree.thresholds()[node] = bins.edges()[feature][cell % Bins.COUNT];
        splitBins[node] = (byte) (cell % Bins.COUNT);
        int[] bounds = {from, partition(from, to, cell), to};
        int small = bounds[1] - from <= to - bounds[1] ? 0 : 1;
        if (2 * node < leaves) {
            count(histograms[free], bounds[small], bounds[small + 1]);
            subtract(histogram, histograms[free]);
        }
        grow(tree, 2 * node + small, bounds[small], bounds[small + 1], histograms[free], free + 1);
        grow(tree, 2 * node + 1 - small, bounds[1 - small], bounds[2 - small], histogram, free);
        float[] medians = tree.medianSteps();
        medians[node] =
                (medians[2 * node] * (bounds[1] - from) + medians[2 * node + 1] * (to - bounds[1])) / (to - from);
    }

    private static void subtract(long[] histogram, long[] part) {
        for (int cell = 0; cell < histogram.length; cell++) {
            histogram[cell] -= part[cell];
        }
    }

    private static int rowsOf(long sum) {
        return (int) (sum & ((1 << COUNT_BITS) - 1));
    }

    /** Each gradient is divided by about its standard deviation. */
    private static double score(long sum) {
        int rows = rowsOf(sum);
        double location = (((sum >>> COUNT_BITS) & ((1 << LOCATION_BITS) - 1)) - LOCATION_ZERO * rows) * (1 / 2.87);
        double spread = ((sum >>> (COUNT_BITS + LOCATION_BITS)) - SPREAD_ZERO * rows) * (0.61 / SPREAD_GRAIN);
        return (location * location + spread * spread) / (rows + PRIOR_ROWS);
    }

    /** The last cell of the left side of the best split; -1 if none gains. */
    private int bestCell(long[] histogram) {
        long all = 0;
        for (int bin = 0; bin < Bins.COUNT; bin++) {
            all += histogram[bin];
        }
        double best = score(all);
        int found = -1;
        for (int first = 0; first < histogram.length; first += Bins.COUNT) {
            long left = 0;
            for (int cell = first; cell < first + Bins.COUNT - 1; cell++) {
                left += histogram[cell];
                if (rowsOf(all - left) < FEWEST_IN_LEAF) {
                    break;
                } else if (rowsOf(left) >= FEWEST_IN_LEAF) {
                    double score = score(left) + score(all - left);
                    if (score > best) {
                        best = score;
                        found = cell;
                    }
                }
            }
        }
        return found;
    }

    /** Each row is written to both sides and only one advances, which needs no branch. */
    private int partition(int from, int to, int cell) {
        int column = cell / Bins.COUNT;
        int left = from;
        int right = 0;
        for (int i = from; i < to; i++) {
            int place = order[i];
            int goesRight = (cell - cells[place * columns + column]) >>> 31;
            order[left] = place;
            spare[right] = place;
            left += 1 - goesRight;
            right += goesRight;
        }
        System.arraycopy(spare, 0, order, left, right);
        return left;
    }

    /** Quantiles may cross on the way, so each is moved by its own count and not by the ranks. */
    private void makeLeaf(Tree tree, int node, int from, int to) {
        int[] below = new int[LEVELS];
        double[] reach = new double[TAILS.length];
        double error = 0;
        for (int i = from; i < to; i++) {
            int bits = above[order[i]];
            for (int q = 0; q < LEVELS; q++) {
                below[q] += (bits >>> q) & 1;
            }
            for (int tail = 0; tail < TAILS.length; tail++) {
                reach[tail] += reaches[order[i] * TAILS.length + tail];
            }
            error += errors[order[i]];
        }
        int rows = to - from;
        int leaves = tree.features().length;
        int leaf = node << (Integer.numberOfLeadingZeros(node) - Integer.numberOfLeadingZeros(leaves));
        double size = plan.rate * error / Math.max(1, rows) / (rows + PRIOR_ROWS);
        for (int q = 0; q < LEVELS; q++) {
            tree.steps()[(leaf - leaves) * LEVELS + q] =
                    (float) (size * STEPS[q] * (QuantileGrid.level(q) * rows - below[q]));
        }
        for (int tail = 0; tail < TAILS.length; tail++) {
            // A tail moves with its nearest decile, and then by itself.
            int q = TAILS[tail];
            tree.steps()[(leaf - leaves) * LEVELS + q] = tree.steps()[
                            (leaf - leaves) * LEVELS + (q < MEDIAN ? 2 : LEVELS - 3)]
                    + (float) tailStep(q, rows, below[q], Math.max(error, reach[tail]) / Math.max(1, rows));
        }
        for (int onTheWay = node; onTheWay <= leaf; onTheWay *= 2) {
            tree.medianSteps()[onTheWay] = tree.steps()[(leaf - leaves) * LEVELS + MEDIAN];
        }
    }

    /** A tail is taken to be exponential: with a chance p beyond a quantile at some distance from the median, its density there is p ln(1 / 2p) / distance. */
    private double tailStep(int q, int rows, int below, double distance) {
        double chance = Math.min(QuantileGrid.level(q), 1 - QuantileGrid.level(q));
        double excess = ((q < MEDIAN ? below : rows - below) / chance - rows) / (rows + 1 / chance);
        return Integer.signum(q - MEDIAN)
                * plan.rate
                * Math.min(MOST_EXCESS, excess)
                * distance
                / Math.log(0.5 / chance);
    }

    /** Takes some rows down a level at a time, so that the processor follows many at once. */
    private void apply(Tree tree, int from, int to) {
        byte[] all = bins.cells();
        int[] features = tree.features();
        int width = shuffled.length;
        int[] nodes = spare;
        Arrays.fill(nodes, 0, to - from, 1);
        for (int depth = 0; depth < plan.depth; depth++) {
            for (int i = 0; i < to - from; i++) {
                int node = nodes[i];
                nodes[i] = 2 * node + ((splitBins[node] - all[(from + i) * width + features[node]]) >>> 31);
            }
        }
        for (int i = 0; i < to - from; i++) {
            move((from + i) * LEVELS, tree.steps(), (nodes[i] - features.length) * LEVELS);
        }
    }

    private void move(int first, float[] steps, int from) {
        for (int q = 0; q < LEVELS; q++) {
            quantiles[first + q] += steps[from + q];
        }
    }
}
