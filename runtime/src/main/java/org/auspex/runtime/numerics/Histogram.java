package org.auspex.runtime.numerics;

/**
 * Counts in bins of equal width.
 *
 * @param outside how many values lie beyond the bins
 */
public record Histogram(double start, double width, double[] counts, int outside) {
    /**
     * Bins from one quantile of a sorted sample to its mirror, so that a few extreme values do not squeeze the rest
     * into one bar.
     */
    public static Histogram of(double[] sorted, int bins, double trimmedShare) {
        int trimmed = (int) (trimmedShare * sorted.length);
        double start = sorted[trimmed];
        double end = sorted[sorted.length - 1 - trimmed];
        double width = (end - start) / bins;
        double[] counts = new double[bins];
        int outside = 0;
        for (double value : sorted) {
            if (value < start || value > end) {
                outside++;
            } else {
                counts[width == 0 ? 0 : Math.min(bins - 1, (int) ((value - start) / width))]++;
            }
        }
        return new Histogram(start, width, counts, outside);
    }

    /** Sturges's number of classes, 1 + log2 n rounded up. */
    public static int sturges(int count) {
        return 1 + Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, count - 1));
    }

    public double edge(int index) {
        return start + index * width;
    }
}
