package org.auspex.runtime.evaluation;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Mended;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Statistics;

/**
 * Looks over a forecast before it is shown, whatever made it, for what a careful reader would query. Each bar is so high that a sound
 * forecast seldom meets it.
 */
public final class Judge {
    /** A jump leaves the recent values by this many times the largest of the usual changes. */
    private static final double JUMP = 3;

    /** A forecast is far from its past at this many times its range outside it. */
    private static final double FAR = 3;

    /** A floor decides a forecast that has this chance of lying on it. */
    private static final double ON_FLOOR = 0.3;

    private static final double SMALL_COUNT = 3;
    private static final int FEWEST_VALUES = 8;
    private static final int RECENT = 60;

    /** The leads at which the whole distribution is read, which is costly for some models. */
    private static final int MOST_PROBED = 8;

    private static final Pattern NAMED_AS_SHARE = Pattern.compile(
            "(?i)(.*[^a-z])?(share|percent|percentage|pct|%|proportion|fraction|occupancy|utili[sz]ation)([^a-z].*)?");

    private final SeriesForecast forecast;
    private final Series history;
    private final String name;
    private final double[] past;
    private final DoubleSummaryStatistics range;
    private final double[] medians;
    private final int[] probed;

    private Judge(SeriesForecast forecast) {
        this.forecast = forecast;
        Series seen = forecast.mended().map(Mended::history).orElse(forecast.history());
        Timeline before =
                seen.times().between(seen.times().first(), forecast.times().first() - 1);
        history = Series.of(seen.label(), before, seen.over(before));
        name = forecast.variable();
        past = history.present();
        range = Arrays.stream(past).summaryStatistics();
        medians = forecast.each(Marginal::median);
        int count = Math.min(MOST_PROBED, medians.length);
        probed = IntStream.rangeClosed(1, count)
                .map(k -> (int) ((long) k * medians.length / count) - 1)
                .toArray();
    }

    /**
     * The warnings on a model's forecast.
     *
     * @param asked the bounds that the forecast itself was given, which need no warning
     * @param chosen whether a decision chose what it assumes
     */
    public static List<Note> of(Forecast forecast, Model model, Request request, Bounds asked, boolean chosen) {
        List<Series> variables = model.recipe().variables();
        List<Note> notes = new ArrayList<>(FarRegressors.of(model, request, chosen));
        // A system's laws may well take it where it has never been, and so may a regressor.
        boolean steered = !model.recipe().steerable().isEmpty()
                || !notes.isEmpty()
                || !request.assumptions().byName().isEmpty();
        for (SeriesForecast one : forecast.seriesForecasts()) {
            if (one.history().present().length < FEWEST_VALUES
                    || variables.stream().noneMatch(one.history()::isSameAs)
                    || !IntStream.range(0, one.times().length()).allMatch(one::covers)) {
                continue;
            }
            Judge judge = new Judge(one);
            if (judge.past.length < FEWEST_VALUES) {
                continue;
            }
            double floor = model.recipe().domain(one.history()).lower();
            Optional<Note> floored =
                    floor > asked.lower() && model.recipe().hiddenStates().isEmpty()
                            ? judge.floor(floor)
                            : Optional.empty();
            Stream.of(
                            floored.or(judge::meanOutsideBand),
                            judge.share()
                                    .or(() -> steered
                                            ? Optional.empty()
                                            : judge.jump().or(judge::farFromPast)))
                    .flatMap(Optional::stream)
                    .forEach(notes::add);
        }
        return notes;
    }

    private String time(int lead) {
        return forecast.times().label(lead);
    }

    static String figure(double value) {
        return Wording.marked(Numbers.rounded(value, 4));
    }

    /** Most of the first few leads lie far outside the recent values, and those at that time of any earlier year. */
    private Optional<Note> jump() {
        int period = history.calendar().period();
        double[] recent = latest(Math.max(3, period));
        double start = Statistics.median(Arrays.copyOf(medians, Math.min(medians.length, 3)));
        DoubleSummaryStatistics near = Arrays.stream(recent).summaryStatistics();
        double nearest = Math.max(near.getMin(), Math.min(near.getMax(), start));
        double beyond = Math.abs(start - nearest);
        double[] lately = latest(Math.max(RECENT, 2 * period));
        // Steady growth makes ever larger changes, but like ratios.
        boolean grows = start > nearest
                && range.getMin() > 0
                && !isJump(
                        Math.log(start / nearest),
                        Arrays.stream(lately).map(Math::log).toArray());
        if (!(beyond > Statistics.magnitude(recent) / 10)
                || !isJump(beyond, lately)
                || grows
                || repeatsAYearBefore(start, beyond)) {
            return Optional.empty();
        }
        return Optional.of(
                Note.warn(
                        "The forecast of " + name + " jumps to about " + figure(start)
                                + ", where the latest values lie between " + figure(near.getMin()) + " and "
                                + figure(near.getMax())
                                + ". Look for a break or a wild value with `screen`, or use a model that follows the level, such as `auto`."));
    }

    private double[] latest(int count) {
        return Arrays.copyOfRange(past, Math.max(0, past.length - count), past.length);
    }

    /** A slope of the usual size carries a forecast one change further for each step that has no value. */
    private boolean isJump(double distance, double[] values) {
        double usual = Statistics.quantileOfSorted(
                Statistics.sorted(Statistics.tabulate(values.length - 1, i -> Math.abs(values[i + 1] - values[i]))),
                0.95);
        long unseen = forecast.times().first() - history.observedTimes().last();
        return usual > 0 && distance > (JUMP + (double) unseen) * usual;
    }

    /** Whether a dated series was near a value at about this date of last year: a season that no whole number of steps describes. */
    private boolean repeatsAYearBefore(double value, double distance) {
        Calendar calendar = history.calendar();
        if (calendar.unit().compareTo(Unit.WEEK) < 0 || calendar.unit() == Unit.NUMBER || calendar.isUneven()) {
            return false;
        }
        long first = forecast.times().first();
        LocalDateTime then = calendar.localStart(first).minusYears(1);
        return LongStream.iterate(first - 1, index -> index >= history.times().first(), index -> index - 1)
                .takeWhile(index -> calendar.localStart(index).isAfter(then.minusDays(10)))
                .filter(index -> calendar.localStart(index).isBefore(then.plusDays(10)))
                .anyMatch(index -> Math.abs(history.atIndex(index) - value) < distance / 2);
    }

    /** A trend that merely goes on covers its range again in as long as its history, and is allowed that. */
    private Optional<Note> farFromPast() {
        double width = range.getMax() - range.getMin();
        long since = history.observedTimes().first();
        double length = history.observedTimes().length();
        return IntStream.range(0, medians.length)
                .filter(lead -> {
                    double ahead = (double) (forecast.times().first() + lead - since) / length - 1;
                    return width > 0
                            && Math.max(range.getMin() - medians[lead], medians[lead] - range.getMax())
                                    > FAR * width * Math.max(1, ahead);
                })
                .mapToObj(lead -> Note.warn("The forecast of " + name + " reaches " + figure(medians[lead]) + " at "
                        + time(lead) + ", far outside its past values of " + figure(range.getMin()) + " to "
                        + figure(range.getMax())
                        + ". If that cannot be, damp the trend, shorten the horizon, or give `lower:` or `upper:`."))
                .findFirst();
    }

    /** Where the band is a single value that the history often has, as with slow demand, the mean rightly lies beside it. */
    private Optional<Note> meanOutsideBand() {
        for (int lead : probed) {
            Marginal marginal = forecast.marginals().get(lead);
            double low = marginal.quantile(0.025);
            double high = marginal.quantile(0.975);
            double mean = marginal.mean();
            double beyond = Math.max(low - mean, mean - high);
            if (beyond > 1e-3 * Statistics.magnitude(past)
                    && Arrays.stream(past)
                                    .filter(value -> value == high || value == low)
                                    .count()
                            < 2) {
                return Optional.of(Note.warn(
                        "The mean forecast of " + name + " at " + time(lead) + ", " + figure(mean)
                                + ", lies outside its own 95% band of " + figure(low) + " to " + figure(high)
                                + ": a far tail decides it.",
                        "Use the median, or a model without a transformation."));
            }
        }
        return Optional.empty();
    }

    /** A series that has rested on the floor before, as sales do on zero, shows that it is real; and so do small counts. */
    private Optional<Note> floor(double floor) {
        double low = floor + (QuantileGrid.areCounts(past) ? SMALL_COUNT : 0);
        if (past[past.length - 1] <= floor
                || Arrays.stream(past).skip(1).filter(value -> value <= low).count() > 1) {
            return Optional.empty();
        }
        IntPredicate decided = lead -> forecast.marginals().get(lead).quantile(ON_FLOOR) <= floor;
        return Arrays.stream(probed).anyMatch(decided)
                ? IntStream.range(0, medians.length)
                        .filter(decided)
                        .mapToObj(lead -> Note.warn("From " + time(lead) + ", the floor at " + figure(floor)
                                + " decides the forecast of " + name
                                + ", which would otherwise go lower. If it can, as a balance or a temperature can, give `auto` the option"
                                + " `floor: false`, or use a model without a floor; if it cannot, say so with `lower: "
                                + Numbers.exact(floor) + "` in `predict`."))
                        .findFirst()
                : Optional.empty();
    }

    /** A series is a share if its cells have a percent sign or its name says so, and it has stayed between none and all. */
    private Optional<Note> share() {
        Optional<Double> written = forecast.history().hundredPercent();
        double whole = written.orElse(range.getMax() <= 1 ? 1.0 : 100.0);
        if ((written.isEmpty() && !NAMED_AS_SHARE.matcher(name).matches())
                || range.getMin() < 0
                || range.getMax() > whole) {
            return Optional.empty();
        }
        return IntStream.range(0, medians.length)
                .filter(lead ->
                        medians[lead] > whole || forecast.marginals().get(lead).quantile(0.9) > whole)
                .mapToObj(
                        lead -> Note.warn("The forecast of " + name + ", or its 80% band, passes 100% at " + time(lead)
                                + ". If it is a share, add `upper: " + Numbers.exact(whole)
                                + "` to `predict`; or model `log(" + Numbers.exact(whole)
                                + " / y - 1)`, which slows as it nears the limit."))
                .findFirst();
    }
}
