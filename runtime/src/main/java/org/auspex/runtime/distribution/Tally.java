package org.auspex.runtime.distribution;

import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.numerics.Gaussian;

/**
 * A summary of any number of values in bounded memory: exact moments, and counts in fixed bins. A value at distance d from
 * the centre falls in a bin at most (scale + d) / 256 wide, which bounds the error of a quantile. Counts add exactly.
 */
public final class Tally implements Marginal {
    /** The bins are those of the leading bits of 1 + d / scale: 2^8 to each doubling. */
    private static final int DROPPED_BITS = 52 - 8;

    private static final long BITS_OF_ONE = Double.doubleToRawLongBits(1);
    private static final int SUMS = 2;

    private final double centre;
    private final double scale;

    /** In units of the scale, from the centre. */
    private double sum;

    private double squares;

    /** Bins above the centre have even numbers, and those below it odd ones. */
    private int[] counts = new int[0];

    public Tally(double centre, double scale) {
        this.centre = centre;
        this.scale = scale;
    }

    /** A centre and a scale that suit values like those of a sample: its median, and half its interquartile range. */
    public static double[] frameOf(Marginal sample) {
        return new double[] {sample.median(), scaleOf(sample)};
    }

    private static double scaleOf(Marginal sample) {
        double half = (sample.quantile(0.75) - sample.quantile(0.25)) / 2;
        if (half > 0) {
            return half;
        }
        return sample.sd() > 0 ? sample.sd() : Math.max(1e-100, 1e-9 * Math.abs(sample.median()));
    }

    /** Gives each tally its row, and skips NaN. The rows are of one length. */
    public static void addRows(List<Tally> tallies, double[][] rows) {
        double[] distances = new double[rows[0].length];
        double[] sizes = new double[distances.length];
        for (int row = 0; row < rows.length; row++) {
            tallies.get(row).add(rows[row], distances, sizes);
        }
    }

    /** The part of the arithmetic that the JIT compiler can vectorise. */
    private static void standardise(
            double[] values, double centre, double inverse, double[] distances, double[] sizes) {
        for (int i = 0; i < values.length; i++) {
            double d = (values[i] - centre) * inverse;
            distances[i] = d;
            sizes[i] = 1 + Math.abs(d);
        }
    }

    private void add(double[] values, double[] distances, double[] sizes) {
        standardise(values, centre, 1 / scale, distances, sizes);
        int next = count(distances, sizes, 0);
        while (next < values.length) {
            if (Double.isNaN(distances[next])) {
                next++;
            } else {
                int wanted = binOf(distances[next], sizes[next]) + 1024;
                counts = Arrays.copyOf(
                        counts, Math.min(wanted, binOf(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY) + 1) & -2);
            }
            next = count(distances, sizes, next);
        }
    }

    /** Returns the place of the first value that is NaN or beyond the bins. The loop makes no call, so its sums stay in registers. */
    private int count(double[] distances, double[] sizes, int from) {
        int[] bins = counts;
        double ownSum = 0;
        double ownSquares = 0;
        int next = from;
        for (; next < distances.length; next++) {
            double d = distances[next];
            int bin = binOf(d, sizes[next]);
            if (bin < 0 || bin >= bins.length) {
                break;
            }
            bins[bin]++;
            ownSum += d;
            ownSquares += d * d;
        }
        sum += ownSum;
        squares += ownSquares;
        return next;
    }

    /** {@code size} is 1 + |d|. The bin of NaN lies beyond all others. */
    private static int binOf(double d, double size) {
        return 2 * (int) ((Double.doubleToRawLongBits(size) - BITS_OF_ONE) >> DROPPED_BITS)
                + (int) (Double.doubleToRawLongBits(d) >>> 63);
    }

    /** What has been added, as plain numbers for {@link #merge}. */
    public double[] contents() {
        double[] contents = new double[SUMS + counts.length];
        contents[0] = sum;
        contents[1] = squares;
        for (int bin = 0; bin < counts.length; bin++) {
            contents[SUMS + bin] = counts[bin];
        }
        return contents;
    }

    public void merge(double[] contents) {
        sum += contents[0];
        squares += contents[1];
        counts = Arrays.copyOf(counts, Math.max(counts.length, contents.length - SUMS));
        for (int i = SUMS; i < contents.length; i++) {
            counts[i - SUMS] += (int) contents[i];
        }
    }

    public int count() {
        return Arrays.stream(counts).sum();
    }

    @Override
    public double mean() {
        return centre + scale * sum / count();
    }

    @Override
    public double sd() {
        return scale * Math.sqrt(Math.max(0, squares - sum * sum / count()) / (count() - 1));
    }

    /** The count of a bin by its place in rising order; place 0 is just above the centre. */
    private int countAt(int place) {
        return counts[place >= 0 ? 2 * place : -2 * place - 1];
    }

    private double lowerEdge(int place) {
        return centre
                + Integer.signum(place)
                        * scale
                        * (Double.longBitsToDouble(BITS_OF_ONE + ((long) Math.abs(place) << DROPPED_BITS)) - 1);
    }

    @Override
    public double quantile(double probability) {
        double left = probability * (count() - 1) + 0.5;
        for (int place = -counts.length / 2; squares > 0 && place < counts.length / 2; place++) {
            if (countAt(place) > 0 && left <= countAt(place)) {
                return lowerEdge(place) + left / countAt(place) * (lowerEdge(place + 1) - lowerEdge(place));
            }
            left -= countAt(place);
        }
        return centre;
    }

    @Override
    public double cdf(double x) {
        if (squares == 0 || Double.isNaN(x)) {
            return Marginal.normal(centre, 0).cdf(x);
        }
        double below = 0;
        for (int place = -counts.length / 2; place < counts.length / 2 && lowerEdge(place) < x; place++) {
            below += countAt(place) * Math.min(1, (x - lowerEdge(place)) / (lowerEdge(place + 1) - lowerEdge(place)));
        }
        return below / count();
    }

    @Override
    public double atScore(double z) {
        return quantile(Gaussian.cdf(z));
    }

    /** The share of the variance that comes from the given number of values farthest from the centre. */
    public double shareOfFarthest(int few) {
        double found = 0;
        int left = few;
        for (int bin = counts.length - 1; bin >= 0 && left > 0; bin--) {
            int taken = Math.min(left, counts[bin]);
            if (taken > 0) {
                found += taken * Math.pow(lowerEdge(bin % 2 == 0 ? bin / 2 : -(bin / 2)) - mean(), 2);
            }
            left -= taken;
        }
        return Math.min(1, found / (sd() * sd() * (count() - 1)));
    }
}
