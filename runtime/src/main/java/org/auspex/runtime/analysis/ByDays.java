package org.auspex.runtime.analysis;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Statistics;

/** Shares each period of several days out among them, so that a week can count in two months. */
public final class ByDays {
    private static final Calendar DAYS = Calendar.of(Unit.DAY, 1, 0);

    private ByDays() {}

    /** The index of the day on which a period begins. */
    private static long firstDay(Calendar calendar, long index) {
        return DAYS.indexOf(
                Period.parse(calendar.localStart(index).toLocalDate().toString())
                        .orElseThrow());
    }

    /** Whether its periods last several days, and some of them run over the end of a coarser one. */
    public static boolean straddle(Timeline times, Unit coarse) {
        Calendar calendar = times.calendar();
        return (calendar.unit() == Unit.DAY || calendar.unit() == Unit.WEEK)
                && Set.of(Unit.MONTH, Unit.QUARTER, Unit.YEAR).contains(coarse)
                && LongStream.range(times.first(), times.first() + 3)
                        .allMatch(index -> firstDay(calendar, index + 1) - firstDay(calendar, index) >= 7);
    }

    /**
     * The days of some times.
     *
     * @param periods the position of the period that each day lies in
     * @param shares of its period's value, each day's
     */
    private record Days(Timeline times, int[] periods, double[] shares) {
        static Days of(Timeline fine, boolean amounts) {
            long[] starts = LongStream.rangeClosed(fine.first(), fine.last() + 1)
                    .map(index -> firstDay(fine.calendar(), index))
                    .toArray();
            int[] periods = IntStream.range(0, fine.length())
                    .flatMap(i -> IntStream.generate(() -> i).limit(starts[i + 1] - starts[i]))
                    .toArray();
            return new Days(
                    new Timeline(DAYS, starts[0], periods.length),
                    periods,
                    Statistics.tabulate(
                            periods.length,
                            day -> amounts ? 1.0 / (double) (starts[periods[day] + 1] - starts[periods[day]]) : 1));
        }

        double[] spread(double[] values) {
            return Statistics.tabulate(periods.length, day -> shares[day] * values[periods[day]]);
        }
    }

    /** With {@code amounts}, each day gets its share of a period's value, and otherwise the value itself. */
    public static Series of(Series series, boolean amounts) {
        Days days = Days.of(series.times(), amounts);
        return Series.of(series.label(), days.times, days.spread(series.values()));
    }

    public static Forecast of(Forecast forecast, boolean amounts) {
        SeriesForecast fine = forecast.single();
        Days days = Days.of(fine.times(), amounts);
        return forecast.giving(
                        new SeriesForecast(
                                of(fine.history(), amounts),
                                days.times,
                                days.spread(fine.control()),
                                IntStream.range(0, days.periods.length)
                                        .mapToObj(day -> fine.marginals()
                                                .get(days.periods[day])
                                                .map(value -> days.shares[day] * value, true))
                                        .toList(),
                                new Memo<>(() -> IntStream.range(0, days.periods.length)
                                        .mapToObj(day -> Arrays.stream(
                                                        fine.paths().get()[days.periods[day]])
                                                .map(value -> days.shares[day] * value)
                                                .toArray())
                                        .toArray(double[][]::new))),
                        fine.variable())
                .jointlyBy(count -> forecast.jointly(count).map(drawn -> of(drawn, amounts)));
    }

    public static Timeline daysOf(Timeline times) {
        return Days.of(times, false).times;
    }
}
