package org.auspex.runtime.collectives.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.auspex.runtime.analysis.Disruptions;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Moving;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.evaluation.calibration.Calibrated;
import org.auspex.runtime.methods.boosting.Boosted;
import org.auspex.runtime.methods.seasonal.Seasons;
import org.auspex.runtime.methods.univariate.Retimed;
import org.auspex.runtime.methods.univariate.UnivariateRecipe;
import org.auspex.runtime.model.Bounded;
import org.auspex.runtime.model.FitCache;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.forecast.Bounds;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.numerics.Statistics;

/** One series as the members of {@code auto} are to see it. */
public final class Auto implements Value {
    public static final int NEWEST_EDITION = 2;

    /** The statistical members see this many of the longest season, and at least this many values. */
    private static final int CYCLES = 5;

    private static final int FEWEST_SEEN = 500;

    /** A last value is wild if it lies this many times their range outside at least so many earlier ones. */
    private static final double WILD = 3;

    private static final int FEWEST_FOR_RANGE = 30;

    /** The first edition's panels share about this many origins between their keys, though each has at least two and at most 24. */
    private static final int ORIGINS_IN_ALL = 600;

    /** How the first edition calibrates its bands, with a prior that is worth 12 origins. */
    public static final Calibrated.Plan FIRST_BANDS = new Calibrated.Plan(
            keys -> Math.max(2, Math.min(24, ORIGINS_IN_ALL / keys)),
            horizon -> (horizon + 1) / 2,
            12,
            z -> z * (1 + 0.09 * Math.min(z * z, 16)));

    private final Series variable;

    /** On the local clock, and without its disruptions. */
    private final Series y;

    private final List<Term> regressors;
    private final Statistical statistical;
    private final List<Note> notes = new ArrayList<>();

    public Auto(Series written, List<Term> regressors, int edition) {
        // Members transform the series further, so one that cannot be undone is first given a name to stop at.
        Series own = variableOf(written).isSameAs(written) ? written.named(written.label()) : written;
        if (own.calendar().isUneven()) {
            throw Retimed.uneven("auto", own);
        }
        Series local = own.calendar()
                .byLocalClock()
                .map(clock -> new Moving(own.calendar(), clock).series(own))
                .orElse(own);
        this.variable = variableOf(own);
        this.regressors = regressors;
        if (edition == 1) {
            y = local;
            statistical = new Statistical(y, Kind.inFirstEdition(y), regressors);
            return;
        }
        y = withoutWildEnd(withoutDisruptions(local));
        Series latest = latestCycles(y);
        statistical = new Statistical(latest, Kind.of(latest), regressors);
    }

    private static Series variableOf(Series series) {
        return new UnivariateRecipe(series, Statistical.ARIMA).variables().get(0);
    }

    /** A stretch in which a regressor takes values that it has nowhere else is left for that regressor to explain. */
    private Series withoutDisruptions(Series series) {
        List<Timeline> stretches = Disruptions.in(variableOf(series)).stream()
                .filter(stretch -> regressors.stream().noneMatch(term -> marks(Inputs.valuesOf(term, series), stretch)))
                .toList();
        if (stretches.isEmpty()) {
            return series;
        }
        notes.add(
                Note.warn(
                        "The values of "
                                + Wording.joined(
                                        stretches.stream().map(Timeline::span).toList(), "and")
                                + " are set aside as a one-off disruption, so the forecast does not expect another. If it may recur, mark it with a regressor, or use `ets` or `arima`."));
        return changed(
                series, whole -> Series.of(whole.label(), whole.times(), without(whole, stretches)), series.times());
    }

    /** Smoothing would take a lone wild value at the end for a new level, and a slip of the pen is likelier. */
    private Series withoutWildEnd(Series series) {
        Series own = variableOf(series);
        double[] present = own.present();
        if (present.length <= FEWEST_FOR_RANGE) {
            return series;
        }
        double[] before = Statistics.sorted(Arrays.copyOf(present, present.length - 1));
        double last = present[before.length];
        double highest = before[before.length - 1];
        Timeline end = own.times()
                .between(own.observedTimes().last(), own.observedTimes().last());
        boolean mostlyFlat = before[0] == before[before.length / 4];
        if (mostlyFlat
                || Math.max(last - highest, before[0] - last) <= WILD * (highest - before[0])
                || regressors.stream().anyMatch(term -> marks(Inputs.valuesOf(term, series), end))) {
            return series;
        }
        notes.add(
                Note.warn(
                        "The last value, " + Numbers.brief(last) + " at " + end.span()
                                + ", is far from all before it, and is set aside. If it begins a new level, the forecast is wrong until more values show that. Check the value; `ets` would follow it."));
        return changed(
                series, whole -> Series.of(whole.label(), whole.times(), without(whole, List.of(end))), series.times());
    }

    private static double[] without(Series series, List<Timeline> stretches) {
        return Statistics.tabulate(
                series.length(),
                t -> stretches.stream()
                                .anyMatch(stretch ->
                                        stretch.contains(series.times().first() + t))
                        ? Double.NaN
                        : series.get(t));
    }

    private static boolean marks(Series regressor, Timeline stretch) {
        DoubleSummaryStatistics elsewhere = Arrays.stream(Statistics.present(without(regressor, List.of(stretch))))
                .summaryStatistics();
        double mean = Statistics.mean(Statistics.present(regressor.over(stretch)));
        return mean < elsewhere.getMin() || mean > elsewhere.getMax();
    }

    /** The same expression of a changed variable, so that the members can still undo it. */
    private static Series changed(Series series, UnaryOperator<Series> change, Timeline times) {
        Formula formula = series.formula()
                .mapLeaves(leaf -> leaf instanceof Formula.Variable named
                        ? new Formula.Variable(named.name(), change.apply(named.series()))
                        : leaf);
        Series made =
                series.formula() instanceof Formula.Variable ? change.apply(series) : Series.evaluate(formula, times);
        return made.withPeriods(times.calendar().periods()).withNotes(series.notes());
    }

    /** With the seasons that it has, and no longer than they need: work is then bounded, however long the file. */
    private static Series latestCycles(Series series) {
        Timeline seen = series.observedTimes();
        Seasons seasons = Seasons.of(seen, seen.length());
        int most = (int) (CYCLES * Math.max(seasons.longest(), seasons.isBelowDaily() ? 0 : seasons.stepsAYear()));
        List<Integer> found =
                seasons.periodsIn(series.over(seen.between(Math.max(seen.first(), seen.last() - most), seen.last())));
        // A season that the history is too short for is kept, for the members to say so.
        int given = series.calendar().period();
        int fallback = seen.length() < 2L * given ? given : 1;
        List<Integer> periods = found.isEmpty() ? List.of(fallback) : found;
        int length = Math.max(FEWEST_SEEN, CYCLES * periods.get(periods.size() - 1));
        if (length >= seen.length()) {
            return series.withPeriods(periods);
        }
        Timeline window = new Timeline(
                seen.calendar().withPeriods(periods),
                seen.last() - length + 1,
                (int) (series.times().last() - seen.last()) + length);
        return changed(series, whole -> Series.of(whole.label(), window, whole.over(window)), window);
    }

    /** Empty for a model that is no member for this series. */
    public Optional<Recipe> recipeOf(Member member, FitCache fits) {
        return statistical.recipeOf(member, fits);
    }

    public Recipe boosted(Optional<Pool.Cohort> panel, FitCache fits) {
        return new UnivariateRecipe(y, new Boosted(regressors, panel), fits);
    }

    /** What has never been negative is not forecast to be. */
    private Bounds bounds() {
        boolean neverNegative = statistical.kind != Kind.TRIVIAL
                && Arrays.stream(variable.present()).allMatch(value -> value >= 0);
        return neverNegative ? new Bounds(0, Double.POSITIVE_INFINITY) : Bounds.NONE;
    }

    /** The first edition, before its bands are calibrated. */
    public Recipe bounded(Model median) {
        return ofOwnVariable(new Bounded(median, bounds()));
    }

    /** The later ones, for the series as the members see it. */
    public Alliance alliance(Model median, Model boosted, Replay replay, Optional<Pool.Cohort> panel) {
        return new Alliance(median, boosted, statistical.kind, bounds(), replay, panel, List.copyOf(notes));
    }

    public Recipe ofOwnVariable(Recipe recipe) {
        return recipe.variables().get(0).isSameAs(variable) ? recipe : new Retimed(variable, recipe);
    }
}
