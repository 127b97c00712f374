package org.auspex.runtime.collectives.auto;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.analysis.screen.Rulings;
import org.auspex.runtime.analysis.screen.Screen;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Moving;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.evaluation.calibration.Calibrated;
import org.auspex.runtime.methods.boosting.Boosted;
import org.auspex.runtime.methods.pretrained.Pretrained;
import org.auspex.runtime.methods.pretrained.Published;
import org.auspex.runtime.methods.univariate.Retimed;
import org.auspex.runtime.methods.univariate.UnivariateRecipe;
import org.auspex.runtime.model.Bounded;
import org.auspex.runtime.model.FitCache;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.numerics.Statistics;

/** One series as the members of {@code auto} are to see it. */
public final class Auto implements Value {
    public static final int NEWEST_EDITION = 3;

    /**
     * What a spec may say to the third edition.
     *
     * @param screen empty if the history is to be taken as it is
     * @param floor whether a series that has never been negative is forecast not to be
     * @param select whether a regressor needs the support of held-out values
     * @param anticipated the numbers of the regressors that may act before their time
     */
    public record Options(int edition, Optional<Rulings> screen, boolean floor, boolean select, BitSet anticipated) {}

    /** The statistical members see this many of the longest season, and at least this many values. */
    private static final int CYCLES = 5;

    private static final int FEWEST_SEEN = 500;

    /** Over a year of hours. An older flaw hardly bears on a forecast, and in six years of hours the search took half the time. */
    private static final int MOST_SCREENED = 10_000;

    /** Slow demand may well have been single units so far, unless it has been so this often. */
    private static final int FEWEST_ONES = 10;

    /** The first edition's panels share about this many origins between their keys, though each has at least two and at most 24. */
    private static final int ORIGINS_IN_ALL = 600;

    /** How the first edition calibrates its bands, with a prior that is worth 12 origins. */
    public static final Calibrated.Plan FIRST_BANDS = new Calibrated.Plan(
            keys -> Math.max(2, Math.min(24, ORIGINS_IN_ALL / keys)),
            horizon -> (horizon + 1) / 2,
            12,
            z -> z * (1 + 0.09 * Math.min(z * z, 16)));

    private final Series variable;

    /** On the local clock, and as the screen leaves it. */
    private final Series y;

    private final List<Term> regressors;
    private final Statistical statistical;
    private final Options options;
    private final Screen screen;
    private final boolean neverNegative;

    public Auto(Series written, List<Term> regressors, Options options) {
        // Members transform the series further, so one that cannot be undone is first given a name to stop at.
        Series own = variableOf(written).isSameAs(written)
                ? written.named(variableOf(written).label())
                : written;
        if (own.calendar().isUneven()) {
            throw Retimed.uneven("auto", own);
        }
        Series local = own.calendar()
                .byLocalClock()
                .map(clock -> new Moving(own.calendar(), clock).series(own))
                .orElse(own);
        this.variable = variableOf(own);
        this.regressors = regressors;
        this.options = options;
        Series read = variableOf(local);
        screen = screenOf(read, local);
        Series cleaned = screen.cleaned();
        y = screen.changesNothing()
                ? local
                : changed(
                        local,
                        whole -> Series.of(whole.label(), whole.times(), cleaned.over(whole.times())),
                        local.times());
        // A code for no value does not count, nor does what a mend made of the values before a break.
        neverNegative = options.edition < 3
                ? Arrays.stream(variable.present()).allMatch(value -> value >= 0)
                : IntStream.range(0, read.length()).noneMatch(t -> read.get(t) < 0 && !Double.isNaN(cleaned.get(t)));
        Series latest = options.edition == 1 ? y : latestCycles(y);
        statistical = new Statistical(
                latest,
                Kind.of(latest, !regressors.isEmpty(), options),
                options.edition < 3 ? Informants.all(regressors) : Informants.of(latest, regressors, options.select));
    }

    private Screen screenOf(Series read, Series local) {
        if (options.edition == 1 || options.screen.isEmpty()) {
            return Screen.none(read);
        }
        List<Series> markers =
                regressors.stream().map(term -> Inputs.valuesOf(term, local)).toList();
        return options.edition == 2
                ? Screen.ofGrossest(read, markers)
                : Screen.ofLatest(MOST_SCREENED, read, options.screen.get(), markers);
    }

    private static Series variableOf(Series series) {
        return new UnivariateRecipe(series, Statistical.ARIMA).variables().get(0);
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
    private Series latestCycles(Series series) {
        Timeline seen = series.observedTimes();
        Seasons seasons = Seasons.of(seen, seen.length());
        int most = (int) (CYCLES * Math.max(seasons.longest(), seasons.isBelowDaily() ? 0 : seasons.stepsAYear()));
        Timeline lately = seen.between(Math.max(seen.first(), seen.last() - most), seen.last());
        List<Integer> plain = seasons.periodsIn(series.over(lately));
        // Prices and promotions can hide a year.
        List<Integer> beneath = options.edition < 3 || regressors.isEmpty()
                ? plain
                : seasons.periodsIn(Informants.roughlyCleared(series, regressors, lately));
        List<Integer> found = beneath.size() > plain.size() ? beneath : plain;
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
        return statistical.recipeOf(member, fits).map(own -> options.edition < 3 ? new EarlierMember(own) : own);
    }

    public Recipe boosted(Optional<Pool.Cohort> panel, FitCache fits) {
        return new UnivariateRecipe(
                y,
                new Boosted(regressors, panel, options.edition > 2 ? 2 : 1, options.select, options.anticipated),
                fits);
    }

    public Recipe pretrained(Published network, boolean pooled, Optional<Pool.Cohort> panel, FitCache fits) {
        return new UnivariateRecipe(
                y,
                new Pretrained(regressors, network, Pretrained.USUAL_CONTEXT, Optional.empty(), pooled, panel),
                fits);
    }

    /** What has never been negative is not forecast to be, and a series of yes and no stays one. */
    private Bounds bounds() {
        boolean yesOrNo = options.edition > 2
                && Arrays.stream(variableOf(y).present()).allMatch(value -> value == 0 || value == 1)
                && Statistics.sum(variableOf(y).present()) >= FEWEST_ONES;
        double upper = yesOrNo ? 1 : Double.POSITIVE_INFINITY;
        return options.floor && neverNegative && statistical.kind != Kind.TRIVIAL ? new Bounds(0, upper) : Bounds.NONE;
    }

    /** The first edition, before its bands are calibrated. */
    public Recipe bounded(Model median) {
        return ofOwnVariable(new Bounded(median, bounds()));
    }

    /** The later ones, for the series as the members see it. */
    public AutoRecipe combination(
            Model median, Model boosted, Optional<Model> pretrained, Replay replay, Optional<Pool.Cohort> panel) {
        return new AutoRecipe(
                median,
                boosted,
                pretrained,
                statistical.kind,
                bounds(),
                replay,
                panel,
                screen,
                statistical.informants,
                options.edition);
    }

    public int edition() {
        return options.edition;
    }

    public Recipe ofOwnVariable(Recipe recipe) {
        return recipe.variables().get(0).isSameAs(variable) ? recipe : new Retimed(variable, recipe);
    }
}
