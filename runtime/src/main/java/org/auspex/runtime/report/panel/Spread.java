package org.auspex.runtime.report.panel;

import java.util.Arrays;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.numerics.ExactSum;
import org.auspex.runtime.numerics.Statistics;

/** One figure over a panel's keys, in bounded space. Parts of a panel may be joined in any grouping. */
final class Spread {
    /** The median is that of the keys first in {@link Key#rank}, up to this many. */
    static final int SAMPLE = 5000;

    private final ExactSum sum = new ExactSum();
    private final ExactSum weights = new ExactSum();
    private long count;
    private double least = Double.POSITIVE_INFINITY;
    private double greatest = Double.NEGATIVE_INFINITY;
    private long[] ranks = new long[1];
    private double[] values = new double[1];
    private int held;

    /** No key ranked after this can be in the sample. */
    private long cutoff = Long.MAX_VALUE;

    static Spread of(long rank, double value) {
        return of(rank, value, 1);
    }

    /** The weight counts in the mean alone. */
    static Spread of(long rank, double value, double weight) {
        Spread spread = new Spread();
        spread.sum.add(weight * value);
        spread.weights.add(weight);
        spread.count = 1;
        spread.least = value;
        spread.greatest = value;
        spread.offer(rank, value);
        return spread;
    }

    void add(Spread other) {
        sum.addAll(other.sum.contents());
        weights.addAll(other.weights.contents());
        count += other.count;
        least = Math.min(least, other.least);
        greatest = Math.max(greatest, other.greatest);
        for (int i = 0; i < other.held; i++) {
            offer(other.ranks[i], other.values[i]);
        }
    }

    private void offer(long rank, double value) {
        if (held == 2 * SAMPLE) {
            prune();
        }
        if (rank <= cutoff) {
            if (held == ranks.length) {
                ranks = Arrays.copyOf(ranks, 2 * held);
                values = Arrays.copyOf(values, 2 * held);
            }
            ranks[held] = rank;
            values[held++] = value;
        }
    }

    private void prune() {
        if (held > SAMPLE) {
            cutoff = Arrays.stream(ranks, 0, held).sorted().toArray()[SAMPLE - 1];
            int all = held;
            held = 0;
            for (int i = 0; i < all; i++) {
                offer(ranks[i], values[i]);
            }
        }
    }

    double mean() {
        return sum.dividedBy(count) / weights.dividedBy(count);
    }

    /** Keys, mean, median, least and greatest. */
    double[] row() {
        prune();
        return new double[] {(double) count, mean(), Statistics.median(Arrays.copyOf(values, held)), least, greatest};
    }

    void write(Encoder out) {
        out.numbers(sum.contents());
        out.numbers(weights.contents());
        out.whole(count);
        out.number(least);
        out.number(greatest);
        out.whole(held);
        for (int i = 0; i < held; i++) {
            out.whole(ranks[i]);
            out.number(values[i]);
        }
    }

    static Spread read(Decoder in) {
        Spread spread = new Spread();
        spread.sum.addAll(in.numbers());
        spread.weights.addAll(in.numbers());
        spread.count = in.whole();
        spread.least = in.number();
        spread.greatest = in.number();
        for (int left = in.integer(); left > 0; left--) {
            spread.offer(in.whole(), in.number());
        }
        return spread;
    }
}
