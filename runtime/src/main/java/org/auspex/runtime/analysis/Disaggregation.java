package org.auspex.runtime.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Grid;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Denton;

/** Puts a series on a finer calendar. As in {@link Aggregation}, a fine period belongs to the coarse one in which it begins. */
public final class Disaggregation {
    private static final int LONGEST = 5_000_000;

    private final Series coarse;
    private final Timeline times;

    /** The coarse periods that hold any fine ones. */
    private final List<Part> parts;

    /** @param from the position among {@link #times} of its first fine period */
    private record Part(double value, int from, int length) {}

    /** Where in its period a value was measured. */
    public enum Anchor {
        START,
        MIDDLE,
        END
    }

    public Disaggregation(Series coarse, Calendar fine) {
        this.coarse = coarse;
        Timeline own = coarse.times();
        Timeline first = stretch(own.calendar(), own.first(), fine);
        long last = stretch(own.calendar(), own.last(), fine).last();
        if (last - first.first() >= LONGEST) {
            throw Problem.inData("`" + coarse.label() + "` covers " + own.span() + ", which is more than "
                            + Wording.count(LONGEST, fine.describe() + " period"))
                    .hint("cut it with `from:` and `to:` in `read`")
                    .failure();
        }
        this.times = first.between(first.first(), last);
        this.parts = IntStream.range(0, own.length())
                .mapToObj(i -> {
                    Timeline inside = stretch(own.calendar(), own.first() + i, fine);
                    return new Part(coarse.get(i), (int) (inside.first() - times.first()), inside.length());
                })
                .filter(part -> part.length > 0)
                .toList();
        if (parts.isEmpty() || (times.length() <= own.length() && !fine.isUneven())) {
            throw Problem.inSpec("`" + coarse.label() + "` is " + own.calendar().describe() + ", and " + fine.describe()
                            + " periods are no finer")
                    .hint("`aggregate` puts a series on a coarser calendar")
                    .about("over")
                    .failure();
        }
    }

    /** The fine periods that begin within a coarse one. */
    public static Timeline stretch(Calendar coarse, long index, Calendar fine) {
        Grid.Extent extent = coarse.grid().extent(index);
        return new Timeline(fine, 0, 0)
                .between(
                        fine.firstIndexStarting(new Period(coarse.unit(), extent.from())),
                        fine.firstIndexStarting(new Period(coarse.unit(), extent.to())) - 1);
    }

    public Timeline times() {
        return times;
    }

    /** One value through each coarse period, which keeps its sum or else its mean. */
    public double[] flat(boolean sums) {
        double[] means = means(sums);
        double[] values = Statistics.filled(times.length(), Double.NaN);
        for (int j = 0; j < means.length; j++) {
            Arrays.fill(values, parts.get(j).from, parts.get(j).from + parts.get(j).length, means[j]);
        }
        return values;
    }

    /** The smoothest values that do so. */
    public double[] smooth(boolean sums) {
        double[][] blocks =
                Denton.smooth(means(sums), parts.stream().mapToInt(Part::length).toArray());
        double[] values = Statistics.filled(times.length(), Double.NaN);
        for (int j = 0; j < blocks.length; j++) {
            System.arraycopy(blocks[j], 0, values, parts.get(j).from, blocks[j].length);
        }
        return values;
    }

    private double[] means(boolean sums) {
        long placed = parts.stream().filter(part -> Math.abs(part.value) > 0).count();
        if (sums && placed < Arrays.stream(coarse.present()).filter(x -> x != 0).count()) {
            throw Problem.inData("`" + coarse.label() + "` has values at times when the "
                            + times.calendar().describe() + " calendar is closed, so its sums cannot be kept")
                    .failure();
        }
        return parts.stream()
                .mapToDouble(part -> sums ? part.value / part.length : part.value)
                .toArray();
    }

    /** Straight lines between neighbouring values. Where a value has no neighbour, it holds to that end of its period. */
    public double[] linear(Anchor anchor) {
        double[] values = flat(false);
        for (int j = 1; j < parts.size(); j++) {
            double from = position(parts.get(j - 1), anchor);
            double to = position(parts.get(j), anchor);
            double rise = parts.get(j).value - parts.get(j - 1).value;
            for (int i = (int) Math.ceil(from); i < to && !Double.isNaN(rise); i++) {
                values[i] = parts.get(j - 1).value + rise * (i - from) / (to - from);
            }
        }
        return values;
    }

    private static double position(Part part, Anchor anchor) {
        return part.from
                + (part.length - 1)
                        * switch (anchor) {
                            case START -> 0.0;
                            case MIDDLE -> 0.5;
                            case END -> 1.0;
                        };
    }
}
