package org.auspex.runtime.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Statistics;

/**
 * What a method is fitted to: the transformed series from its first observed value to its last.
 *
 * @param label how the user wrote the series, such as {@code log(sales)}
 * @param values NaN where one is missing, which is never the first or the last; not to be changed
 * @param firstPosition the value of {@code t} at the first time
 * @param regressors the values of each of the method's regressors at the same times
 * @param fits where {@link #search} keeps what it finds
 */
public record History(
        String label, Timeline times, double[] values, int firstPosition, double[][] regressors, FitCache fits) {
    /** A history whose searches are not kept. */
    public History(String label, Timeline times, double[] values, int firstPosition, double[][] regressors) {
        this(label, times, values, firstPosition, regressors, FitCache.NONE);
    }

    /** A whole series, gaps at its ends included, for the sake of the checks below. */
    public static History of(Series series) {
        return new History(series.label(), series.times(), series.values(), 1, new double[0][]);
    }

    /**
     * Runs the costly part of a fit, unless the cache has what it found for the same options and an equal history.
     *
     * @param options all that the search reads beside this history. It is known by its text, so it may hold numbers, texts,
     *     enums, and lists, optionals and records of those, but no array
     */
    public <T> T search(Record options, Class<T> kind, Supplier<T> search) {
        return fits.obtain(out -> write(options, out), kind, search);
    }

    private void write(Record options, Encoder out) {
        String text = options.toString();
        if (text.contains("@")) {
            throw new IllegalArgumentException("an option shows its identity, not its value: " + text);
        }
        out.text(options.getClass().getName());
        out.text(text);
        out.text(label);
        out.text(times.toString());
        out.numbers(values);
        out.whole(firstPosition);
        out.list(List.of(regressors), out::numbers);
    }

    /** With the values of a later history that come after its own. */
    public History followedBy(History later) {
        Timeline all = times.between(times.first(), later.times.last());
        BinaryOperator<double[]> joined = (own, more) -> {
            double[] whole = Series.of("", later.times, more).over(all);
            System.arraycopy(own, 0, whole, 0, own.length);
            return whole;
        };
        return new History(
                label,
                all,
                joined.apply(values, later.values),
                firstPosition,
                IntStream.range(0, regressors.length)
                        .mapToObj(j -> joined.apply(regressors[j], later.regressors[j]))
                        .toArray(double[][]::new),
                fits);
    }

    public void requireVariation() {
        if (!(Statistics.sd(Statistics.present(values)) > 0)) {
            throw Problem.inData("`" + label + "` is constant, so it has no swings to measure")
                    .failure();
        }
    }

    public int length() {
        return values.length;
    }

    /** The main seasonal period; 1 when there is no season. */
    public int period() {
        return times.calendar().period();
    }

    /** The number of values that are not missing. */
    public int count() {
        return Statistics.present(values).length;
    }

    /** Refuses a history with too few values for something, saying how many it needs. */
    public void require(int needed, String what) {
        if (count() < needed) {
            throw Problem.inData(what + " needs at least " + Wording.count(needed, "value") + ", and `" + label
                            + "` has " + count())
                    .failure();
        }
    }

    /** The seasonal period, of which there must be two full cycles. */
    public int requireCycles(String what) {
        require(2 * requirePeriod(what), what);
        return period();
    }

    /** The seasonal period for an automatic choice: 1, with a note, when the history has less than two cycles. */
    public int usablePeriod(List<Note> notes) {
        if (period() > 1 && count() < 2L * period()) {
            notes.add(tooShortFor(period()));
            return 1;
        }
        return period();
    }

    public static Note tooShortFor(int period) {
        return Note.warn("The history is shorter than two cycles of " + period
                + ", so that season is left out. If it matters, find more history, or give its shape as a regressor.");
    }

    public static Failure noPeriod(String what, Calendar calendar) {
        return Problem.inSpec(what + " needs a seasonal period, and these " + calendar.describe() + " data have none")
                .hint("give one with `period:` in `read`")
                .failure();
    }

    public boolean isPositive() {
        return Arrays.stream(values).noneMatch(value -> value <= 0);
    }

    public void requirePositive(String what) {
        requireEach(value -> value > 0, what + " needs positive values");
    }

    /** Refuses the history, naming the first value that fails a condition. */
    public void requireEach(DoublePredicate condition, String demand) {
        for (int t = 0; t < values.length; t++) {
            if (!Double.isNaN(values[t]) && !condition.test(values[t])) {
                throw Problem.inData(demand + ", but `" + label + "` is " + Numbers.brief(values[t]) + " at "
                                + times.label(t))
                        .failure();
            }
        }
    }

    /** The seasonal period, which must exist. */
    public int requirePeriod(String what) {
        if (period() < 2) {
            throw noPeriod(what, times.calendar());
        }
        return period();
    }
}
