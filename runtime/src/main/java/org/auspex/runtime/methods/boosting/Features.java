package org.auspex.runtime.methods.boosting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.numerics.Statistics;

/**
 * What the learners are told of one series in any {@link Situation}. A feature reads only values up to the origin, and regressors.
 * One that cannot be computed is 0.
 *
 * <p>Its rates, sizes and penalties were tuned on the thirteen tasks that {@code docs/benchmarks.md} sets apart.
 */
final class Features {
    /** A regressor counts as no more than this many of its standard deviations from its mean. */
    private static final double FAR_OUT = 8;

    final Baseline baseline;

    /** Differences on the learning scale, which are given in units of the situation's scale. The ridge regression sees only these. */
    final List<Feature> linear = new ArrayList<>();

    /** For the trees alone. */
    final List<Feature> extra = new ArrayList<>();

    private final Design design;
    private final Seasons seasons;
    private final Profile profile;
    private final double rate;
    private final double usualRate;
    private final double[] levels;
    private final double[] scales;
    private final List<DoubleUnaryOperator> standards = new ArrayList<>();
    private final double[][] regressors;
    private final Map<Integer, Filtered> followed = new HashMap<>();

    Features(Baseline baseline, Design design) {
        this.baseline = baseline;
        this.design = design;
        seasons = design.seasons();
        profile = baseline.profile;
        rate = baseline.rate(design);
        usualRate = baseline.usualRate();
        levels = Filters.smoothed(profile.adjusted, rate);
        scales = baseline.scales(design);
        regressors = Arrays.stream(baseline.past.regressors())
                .map(this::standardised)
                .toArray(double[][]::new);
        addLevelAndTrend();
        addErrors();
        if (seasons.first() > 1) {
            addSeason(seasons.first());
        }
        if (seasons.second() > 1) {
            addLongSeason(seasons.first(), seasons.second());
        }
        if (design.hasZeros()) {
            addZeros();
        }
        if (seasons.dated()) {
            new CalendarFeatures(this, design).addAll();
        }
        design.regressors().stream().forEach(this::addRegressor);
    }

    private double[] standardised(double[] values) {
        double[] present = Statistics.present(values);
        double mean = Statistics.mean(present);
        double sd = Statistics.sd(present);
        // Nothing can be learned of a regressor that has never moved.
        DoubleUnaryOperator standard = value -> sd > 1e-12 * Math.abs(mean)
                ? Math.max(-FAR_OUT, Math.min(FAR_OUT, Filters.orZero((value - mean) / sd)))
                : 0;
        standards.add(standard);
        return Arrays.stream(Filters.filled(values, seasons.first()))
                .map(standard)
                .toArray();
    }

    /** A situation within the history. */
    Situation past(int now, int lead) {
        return situation(now, lead, regressors, Math.min(now + design.horizon(), levels.length - 1));
    }

    /** Those after the history, given each regressor's value at each step. */
    List<Situation> future(int steps, double[][] ahead) {
        int length = levels.length;
        double[][] all = new double[regressors.length][];
        for (int r = 0; r < all.length; r++) {
            all[r] = Arrays.copyOf(regressors[r], length + steps);
            for (int step = 0; step < steps; step++) {
                all[r][length + step] = standards.get(r).applyAsDouble(ahead[step][r]);
            }
        }
        return IntStream.range(0, steps)
                .mapToObj(lead -> situation(length - 1, lead, all, length - 1 + steps))
                .toList();
    }

    private Situation situation(int now, int lead, double[][] known, int end) {
        Situation at = new Situation(now, lead, seasons, known, end);
        at.level = levels[now];
        at.base = at.level + profile.seasonsAt(at);
        at.scale = scales[now];
        return at;
    }

    /** The linear features, the extra ones, and a last place for the forecast of the ridge regression. */
    float[] row(Situation at) {
        float[] row = new float[linear.size() + extra.size() + 1];
        for (int i = 0; i < linear.size(); i++) {
            row[i] = (float) Filters.orZero(linear.get(i).value().applyAsDouble(at) / at.scale);
        }
        for (int i = 0; i < extra.size(); i++) {
            row[linear.size() + i] = (float) Filters.orZero(extra.get(i).value().applyAsDouble(at));
        }
        return row;
    }

    void linear(int driver, ToDoubleFunction<Situation> value) {
        linear.add(new Feature(driver, value));
    }

    void extra(int driver, ToDoubleFunction<Situation> value) {
        extra.add(new Feature(driver, value));
    }

    private void aboveLevel(int driver, double[] other) {
        linear(driver, at -> other[at.now] - at.level);
    }

    private void latest(int driver, double[] values) {
        linear(driver, at -> values[at.now]);
    }

    private void aboveBase(double[] values, int seasonsEarlier) {
        linear(Feature.SEASON, at -> Filters.at(values, at.seasonBack - seasonsEarlier * seasons.first()) - at.base);
    }

    /** Of some values at equal distances back from a position, the one of some rank from the least; NaN if the series is too short. */
    private static double ranked(double[] values, int from, int distance, int count, int rank) {
        if (from - distance * (count - 1) < 0) {
            return Double.NaN;
        }
        double[] some = new double[count];
        for (int i = 0; i < count; i++) {
            some[i] = values[from - i * distance];
        }
        Arrays.sort(some);
        return some[rank];
    }

    private void addLevelAndTrend() {
        double[] adjusted = profile.adjusted;
        int span = baseline.span();
        DoubleStream.of(1, 0.5, 0.2, usualRate, usualRate / 3, usualRate / 10, usualRate / 30)
                .forEach(other -> aboveLevel(Feature.LEVEL, Filters.smoothed(adjusted, other)));
        double[] means = Filters.trailingMean(profile.values, span);
        aboveLevel(Feature.LEVEL, means);
        linear(Feature.LEVEL, at -> Filters.at(adjusted, at.now - 1) - at.level);
        linear(Feature.LEVEL, at -> ranked(adjusted, at.now, 1, 7, 3) - at.level);
        linear(Feature.LEVEL, at -> ranked(adjusted, at.now, 1, 7, 1) - at.level);
        double[] rises = Filters.differences(means, span);
        latest(Feature.LEVEL, rises);
        latest(Feature.LEVEL, Filters.smoothed(rises, 1 / (4.0 * span)));
        if (!seasons.isBelowDaily()) {
            double[] drift = Filters.smoothed(Filters.differences(adjusted, 1), 1 / (10.0 * span));
            linear(Feature.LEVEL, at -> drift[at.now] * (at.lead + 1) / 2);
        }
        extra(Feature.LEVEL, at -> at.lead);
        extra(Feature.LEVEL, at -> Math.min(at.now, 10 * span));
        if (design.keys() > 1) {
            extra(Feature.LEVEL, at -> Math.log(baseline.scaling.unit()));
        }
    }

    private void addErrors() {
        double[] recent = Filters.smoothed(baseline.errors, usualRate);
        double[] inSeason = Filters.seasonal(baseline.errors, 0.15, seasons.first());
        double[] changes = Filters.smoothed(
                Arrays.stream(Filters.differences(profile.values, seasons.first()))
                        .map(Math::abs)
                        .toArray(),
                usualRate / 3);
        extra(Feature.LEVEL, at -> at.scale);
        extra(Feature.LEVEL, at -> recent[at.now] / at.scale);
        extra(Feature.LEVEL, at -> changes[at.now] / at.scale);
        extra(
                seasons.first() > 1 ? Feature.SEASON : Feature.LEVEL,
                at -> Filters.at(inSeason, at.seasonBack) / at.scale);
    }

    private void addSeason(int period) {
        double[] z = profile.values;
        double[] usual = profile.first;
        linear(Feature.SEASON, at -> at.base - at.level);
        for (double other : new double[] {1, 0.4, 0.04}) {
            double[] change = Filters.minus(profile.firstAt(other, period), usual);
            linear(Feature.SEASON, at -> Filters.at(change, at.seasonBack));
        }
        aboveBase(z, 0);
        aboveBase(z, 1);
        aboveBase(Filters.seasonal(z, 0.3, period), 0);
        linear(Feature.SEASON, at -> ranked(z, at.seasonBack, period, 5, 2) - at.base);
        linear(
                Feature.SEASON,
                at -> Filters.at(usual, at.seasonBack - 1)
                        + Filters.at(usual, at.seasonBack + 1 - period)
                        - 2 * Filters.at(usual, at.seasonBack));
        double[] changes = Filters.differences(z, period);
        latest(Feature.LEVEL, changes);
        latest(Feature.LEVEL, Filters.smoothed(changes, 0.3));
    }

    private void addLongSeason(int period, int longPeriod) {
        double[] z = profile.values;
        double[] changes = Filters.differences(z, longPeriod);
        linear(Feature.LONG_SEASON, at -> Filters.at(profile.second, at.longSeasonBack));
        linear(Feature.LONG_SEASON, at -> Filters.at(profile.second, at.seasonBack));
        linear(Feature.LONG_SEASON, at -> Filters.at(z, at.longSeasonBack) - at.base);
        linear(Feature.LONG_SEASON, at -> Filters.at(z, at.longSeasonBack - longPeriod) - at.base);
        linear(Feature.LEVEL, at -> Filters.at(changes, at.seasonBack));
        latest(Feature.LEVEL, changes);
        latest(Feature.LEVEL, Filters.trailingMean(changes, period));
        aboveLevel(Feature.LEVEL, Filters.trailingMean(z, longPeriod));
    }

    private void addZeros() {
        double zero = baseline.scaling.apply(0);
        double[] isZero =
                Arrays.stream(profile.values).map(z -> z == zero ? 1 : 0).toArray();
        for (double other : new double[] {0.5, 0.15, 0.03}) {
            double[] share = Filters.smoothed(isZero, other);
            extra(Feature.LEVEL, at -> share[at.now]);
        }
        double[] inSeason = Filters.seasonal(isZero, 0.15, seasons.first());
        extra(seasons.first() > 1 ? Feature.SEASON : Feature.LEVEL, at -> Filters.at(inSeason, at.seasonBack));
        extra(Feature.LEVEL, at -> (zero - at.base) / at.scale);
    }

    /** What the base forecast of the series would be of another, since only the part that it misses can explain the series' errors. */
    record Filtered(Profile profile, double[] levels) {
        double surprise(double atTarget, Situation at) {
            return atTarget - levels[at.now] - profile.seasonsAt(at);
        }
    }

    Filtered filtered(double[] values) {
        Profile own = new Profile(values, seasons);
        return new Filtered(own, Filters.smoothed(own.adjusted, rate));
    }

    private void addRegressor(int number) {
        int driver = Feature.REGRESSORS + number;
        Filtered x = filtered(regressors[number]);
        followed.put(number, x);
        double[] lasting = Filters.smoothed(x.profile.adjusted, usualRate / 10);
        // An effect is taken to be half of a fixed size, and half in proportion to the recent errors.
        double fixed = baseline.meanError + baseline.floor(design);
        Consumer<ToDoubleFunction<Situation>> add =
                value -> linear(driver, at -> value.applyAsDouble(at) * (fixed + at.scale) / 2);
        add.accept(at -> surprise(number, at));
        add.accept(at -> at.regressors[number][at.target] - Filters.at(x.profile.values, at.seasonBack));
        add.accept(at -> x.profile.adjusted[at.now] - x.levels[at.now]);
        add.accept(at -> x.levels[at.now] - lasting[at.now]);
        add.accept(at -> at.regressors[number][at.target - 1] - at.regressors[number][at.target]);
        boolean anticipated = baseline.past.anticipated().get(number);
        if (anticipated) {
            add.accept(at -> at.regressors[number][Math.min(at.end, at.target + 1)] - at.regressors[number][at.target]);
        }
        add.accept(x.profile::seasonsAt);
        add.accept(at -> meanAround(at.regressors[number], at, anticipated) - x.levels[at.now]);
        extra(driver, at -> at.regressors[number][at.target]);
        extra(driver, at -> x.levels[at.now]);
    }

    /** How far a regressor that has features is from what the base forecast expects of it. */
    double surprise(int number, Situation at) {
        return Objects.requireNonNull(followed.get(number)).surprise(at.regressors[number][at.target], at);
    }

    /** Over a season's length: of the leads in which the target lies if later values may be read, and otherwise up to the target. */
    private double meanAround(double[] values, Situation at, boolean anticipated) {
        int from = Math.max(0, at.target - (anticipated ? at.lead % baseline.span() : baseline.span() - 1));
        int to = Math.min(anticipated ? at.end : at.target, from + baseline.span() - 1);
        double sum = 0;
        for (int t = from; t <= to; t++) {
            sum += values[t];
        }
        return sum / (to - from + 1);
    }
}
