package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.numerics.Statistics;

/**
 * The features that need real dates.
 *
 * <p>Its rates, sizes and penalties were tuned on the thirteen tasks that {@code docs/benchmarks.md} sets apart.
 */
final class CalendarFeatures {
    /** Earlier years are remembered once a series has this many days. */
    private static final int DAYS_FOR_MEMORY = 420;

    private final Features features;
    private final Design design;
    private final Seasons seasons;
    private final int length;
    private final Dates dates;

    CalendarFeatures(Features features, Design design) {
        this.features = features;
        this.design = design;
        seasons = design.seasons();
        length = features.baseline.past.length();
        dates = new Dates(features.baseline.past.times(), length + design.horizon() + 1);
    }

    void addAll() {
        double step = seasons.stepDays();
        if (seasons.isBelowDaily()) {
            addCycle(Feature.SEASON, at -> dates.timesOfDay[at.target]);
        }
        if (step < 4) {
            int driver = seasons.isBelowDaily() ? Feature.LONG_SEASON : Feature.SEASON;
            IntStream.range(0, 7)
                    .forEach(day ->
                            features.extra(driver, at -> Dates.weekdayOf(dates.days[at.target]) == day ? 1 : 0));
        }
        int yearly = seasons.hasLooseYear() || seasons.first() == 1 ? Feature.YEAR : Feature.SEASON;
        if (step < 120 && (step > 20 || design.days() > 700)) {
            addCycle(yearly, at -> dates.days[at.target] / Seasons.DAYS_A_YEAR);
        }
        if (step > 20 && step < 45) {
            addMonthly(yearly, t -> Math.log(dates.days[t + 1] - dates.days[t]));
            addMonthly(yearly, dates::weekdayShare);
        }
        if (seasons.hasLooseYear() && design.days() > DAYS_FOR_MEMORY) {
            addMemory();
        }
    }

    private void addCycle(int driver, ToDoubleFunction<Situation> turns) {
        features.extra(driver, at -> Math.sin(2 * Math.PI * turns.applyAsDouble(at)));
        features.extra(driver, at -> Math.cos(2 * Math.PI * turns.applyAsDouble(at)));
    }

    /** A trait of each month, whose effect is in proportion to the series and so needs no scale of its own. */
    private void addMonthly(int driver, IntToDoubleFunction trait) {
        double[] x = Statistics.tabulate(length + design.horizon(), trait);
        Features.Filtered past = features.filtered(Arrays.copyOf(x, length));
        features.linear(driver, at -> past.surprise(x[at.target], at));
        features.linear(driver, at -> x[at.target] - Filters.at(x, at.seasonBack));
        features.linear(driver, at -> past.profile().adjusted[at.now] - past.levels()[at.now]);
        features.linear(driver, at -> Filters.at(x, at.seasonBack - seasons.first()) - Filters.at(x, at.seasonBack));
    }

    /** How many of the latest years lie too near a target's origin, or after it. */
    private int hiddenYears(int lead) {
        return (int) (((lead + 1) * seasons.stepDays() + YearMemory.REACH) / 360);
    }

    private void addMemory() {
        YearMemory.Source source = new YearMemory.Source(features.baseline.profile.adjusted, dates, seasons);
        List<YearMemory> memories = IntStream.rangeClosed(0, Math.min(10, hiddenYears(design.horizon())))
                .mapToObj(source::skipping)
                .toList();
        Function<Situation, YearMemory> seen = at -> memories.get(Math.min(10, hiddenYears(at.lead)));
        // The base forecast has taken in what the columns were before the origin, so that is set against them.
        YearMemory before = memories.get(0);
        double rate = features.baseline.usualRate();
        List<Function<YearMemory, double[]>> columns =
                List.of(YearMemory::wave, YearMemory::sameDate, YearMemory::sameRule, YearMemory::sameWeekday);
        for (int c = 0; c < columns.size(); c++) {
            Function<YearMemory, double[]> column = columns.get(c);
            ToDoubleFunction<Situation> ahead = at -> column.apply(seen.apply(at))[at.target];
            double[] past = column.apply(before);
            double[] recent = Filters.smoothed(past, rate);
            features.linear(Feature.YEAR, at -> ahead.applyAsDouble(at) - recent[at.now]);
            if (c < 3) {
                double[] lasting = Filters.smoothed(past, rate / 10);
                features.linear(Feature.YEAR, at -> recent[at.now] - lasting[at.now]);
                features.linear(Feature.YEAR, at -> past[at.now]);
            }
            if ((c == 1 || c == 2) && seasons.stepDays() < 4) {
                double[] inSeason = Filters.seasonal(past, 0.15, seasons.first());
                features.linear(
                        Feature.YEAR, at -> Dates.isWeekend(dates.days[at.target]) ? ahead.applyAsDouble(at) : 0);
                features.linear(
                        Feature.YEAR,
                        at -> ahead.applyAsDouble(at) * Math.abs(ahead.applyAsDouble(at)) / (4 * at.scale));
                features.linear(Feature.YEAR, at -> Filters.at(inSeason, at.seasonBack));
            }
        }
        features.linear(Feature.YEAR, at -> {
            double byDate = seen.apply(at).sameDate()[at.target];
            double byRule = seen.apply(at).sameRule()[at.target];
            return Math.abs(byDate) > Math.abs(byRule) ? byDate : byRule;
        });
    }
}
