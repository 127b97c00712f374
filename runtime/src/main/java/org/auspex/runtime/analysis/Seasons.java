package org.auspex.runtime.analysis;

import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Grid;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.numerics.Statistics;

/**
 * The cycles that a calendar suggests, as far as a history is long enough to show them.
 *
 * @param first the shortest period that is a whole number of steps; 1 for none
 * @param second a longer one, such as the week of hourly data; 1 for none
 * @param stepDays the mean length of a step. For numbered rows it is guessed from the period
 * @param dated whether the times are real ones, with weekdays and months
 */
public record Seasons(int first, int second, double stepDays, boolean dated) {
    public static final double DAYS_A_YEAR = 365.25;

    private static final int BLOCKS_A_YEAR = 13;
    private static final List<Integer> STEPS_A_DAY = List.of(24, 48, 96, 144, 288);

    public static Seasons of(Timeline times, int length) {
        Calendar calendar = times.calendar();
        boolean dated = calendar.unit() != Unit.NUMBER;
        int period = calendar.period();
        double stepDays = dated ? stepDays(calendar, times.last()) : guessedStepDays(period);
        // Fifty-two weeks fall short of a year by a day or two, so that season goes by the dates instead.
        boolean drifts = dated && calendar.grid() instanceof Grid.Even && Math.abs(period * stepDays - 364) < 1e-6;
        int first = drifts || length < 2L * period ? 1 : period;
        int week = stepDays < 1 && calendar.unit().compareTo(Unit.DAY) != 0 ? (int) Math.round(7 / stepDays) : 1;
        int second = Stream.concat(
                        calendar.periods().stream().filter(given -> !dated || given * stepDays < 300), Stream.of(week))
                .filter(longer -> first > 1 && longer > first && length >= 3L * longer)
                .findFirst()
                .orElse(1);
        return new Seasons(first, second, stepDays, dated);
    }

    /** Over a whole number of weeks for any pattern of open days or hours. */
    private static double stepDays(Calendar calendar, long last) {
        if (calendar.unit().compareTo(Unit.DAY) < 0) {
            return (double) ChronoUnit.DAYS.between(calendar.localStart(last - 48), calendar.localStart(last)) / 48;
        }
        return calendar.grid().meanStep() / (double) calendar.unit().perDay();
    }

    private static double guessedStepDays(int period) {
        if (STEPS_A_DAY.contains(period)) {
            return 1.0 / period;
        }
        return DAYS_A_YEAR / (period == 7 ? 365 : Math.min(period, 52));
    }

    public boolean isBelowDaily() {
        return stepDays < 0.9;
    }

    public int longest() {
        return Math.max(first, second);
    }

    public double stepsAYear() {
        return DAYS_A_YEAR / stepDays;
    }

    /** Whether the year is a cycle beside those that are whole numbers of steps. */
    public boolean hasLooseYear() {
        return dated && stepDays < 20 && Math.abs(longest() - stepsAYear()) > 0.1;
    }

    /** These periods, and the year if the values show one: those that a decomposition should take out. */
    public List<Integer> periodsIn(double[] values) {
        int year = (int) Math.round(stepsAYear());
        boolean yearly = (hasLooseYear() || first == 1) && year > 12 && !isBelowDaily() && repeatsYearly(values);
        return Stream.of(first, second, yearly ? year : 1)
                .filter(period -> period > 1)
                .toList();
    }

    /**
     * Whether the changes between four-week means go with those of a year before. Changes, since the levels of any wandering series
     * would; the bar is two standard errors of a correlation.
     */
    private boolean repeatsYearly(double[] values) {
        double block = stepsAYear() / BLOCKS_A_YEAR;
        double[] means = Statistics.tabulate(
                (int) (values.length / block),
                i -> Statistics.mean(Statistics.present(
                        Arrays.copyOfRange(values, (int) Math.round(i * block), (int) Math.round((i + 1) * block)))));
        IntToDoubleFunction change = i -> means[i + 1] - means[i];
        int[] pairs = IntStream.range(BLOCKS_A_YEAR, means.length - 1)
                .filter(i -> !Double.isNaN(change.applyAsDouble(i) + change.applyAsDouble(i - BLOCKS_A_YEAR)))
                .toArray();
        return values.length >= 2 * Math.round(stepsAYear())
                && pairs.length > BLOCKS_A_YEAR / 2
                && Statistics.correlation(
                                Arrays.stream(pairs).mapToDouble(change).toArray(),
                                Arrays.stream(pairs)
                                        .mapToDouble(i -> change.applyAsDouble(i - BLOCKS_A_YEAR))
                                        .toArray())
                        > 2 / Math.sqrt(pairs.length);
    }
}
