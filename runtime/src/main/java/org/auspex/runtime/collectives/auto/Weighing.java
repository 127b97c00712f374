package org.auspex.runtime.collectives.auto;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.methods.boosting.Boosted;
import org.auspex.runtime.methods.boosting.BoostedModel;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;

/**
 * Finds the {@link Mix} for one series: from what the length of its history suggests, then from how the two sides did at earlier
 * origins of its panel, and then of its own. The statistical members are fitted again there; {@code boosted} forecasts out of fold.
 *
 * <p>The constants of its priors date from the second edition, which had the thirteen tasks that {@code docs/benchmarks.md} sets apart to go by.
 */
final class Weighing {
    /** With fewer horizons of data than this in the whole panel, {@code boosted} is not tried. */
    private static final double FEWEST_HORIZONS = 4;

    /** A panel's keys share about this many origins between them. */
    private static final int ORIGINS_IN_ALL = 400;

    /** No series refits more values than about this in all, however long its seasons. */
    private static final int VALUES_IN_ALL = 25_000;

    private static final int MOST_ORIGINS = 12;

    /** How firmly a weight is held to its prior, and a key's to its panel's; see {@link Evidence#best}. */
    private static final double PRIOR_FIRMNESS = 3;

    private static final double PANEL_FIRMNESS = 2;

    private final AutoRecipe recipe;
    private final Model statistical;
    private final Series variable;
    private final Timeline seen;
    private final Seasons seasons;

    Weighing(AutoRecipe recipe, Model statistical) {
        this.recipe = recipe;
        this.statistical = statistical;
        variable = recipe.variable();
        seen = variable.observedTimes();
        seasons = Seasons.of(seen, seen.length());
    }

    /** How many horizons of data the panel has. */
    private double horizons(int horizon, int keys) {
        // Zeros teach little.
        long telling = recipe.kind() == Kind.INTERMITTENT
                ? Arrays.stream(variable.present()).filter(value -> value > 0).count()
                : seen.length();
        return (double) keys * (double) telling / horizon;
    }

    /** The share of {@code boosted} grows with the data, up to a ceiling that is lower where the statistical members are strong. */
    double priorWeight(int horizon, int keys) {
        double horizons = horizons(horizon, keys);
        boolean fewDemands = recipe.edition() > 2
                && recipe.kind() == Kind.INTERMITTENT
                && recipe.informants().kept().isEmpty()
                && horizons * horizon < Boosted.FEWEST_DEMANDS;
        if (!recipe.kind().learns() || horizons < FEWEST_HORIZONS || fewDemands) {
            return 0;
        }
        boolean textbook = seasons.stepDays() > 20 && recipe.kind() != Kind.INTERMITTENT;
        double ceiling = textbook ? 0.55 : 0.95;
        double halfway = textbook ? 10 : 5;
        return ceiling / (1 + Math.pow(halfway / horizons, 2));
    }

    /**
     * A half, since weights learned from earlier origins did no better, and would cost passes. It is less for slow demand and for a
     * trend, on which the network did worse in the stretches before the benchmark's test windows.
     */
    double shareOfNetwork() {
        double[] latest = variable.over(seen.between(Math.max(seen.first(), seen.last() - 199), seen.last()));
        boolean trends = recipe.kind() != Kind.RUNNING_TOTAL
                && Math.abs(Statistics.correlation(latest, Statistics.tabulate(latest.length, t -> t))) > 0.7;
        return trends || recipe.kind() == Kind.INTERMITTENT ? 0.35 : 0.5;
    }

    /** What the evidence decides for one horizon. */
    record Verdict(Mix mix, Survivors survivors) {}

    Verdict verdict(int horizon) {
        if (!recipe.kind().learns()) {
            return new Verdict(new Mix(0, 1), Survivors.ALL);
        }
        Optional<Pool.Cohort> others = recipe.others();
        Mix prior = new Mix(priorWeight(horizon, others.map(Pool.Cohort::size).orElse(1)), 1);
        // The latest few origins are a smaller part of a long history, and so say less against what it suggests.
        double firmness = PRIOR_FIRMNESS * Math.max(1, Math.min(8, Math.sqrt(horizons(horizon, 1) / MOST_ORIGINS / 2)));
        if (others.isEmpty()) {
            Evidence own = evidence(horizon, 1);
            return new Verdict(own.best(prior, firmness), own.survivors());
        }
        PooledEvidence.Findings findings = PooledEvidence.of(others.get(), horizon);
        Mix ofPanel = findings.ofPanel().best(prior, firmness);
        Evidence own = findings.byKey().getOrDefault(others.get().key(), Evidence.NONE);
        return new Verdict(own.best(ofPanel, PANEL_FIRMNESS), own.survivors());
    }

    /** Origins are half a horizon apart, below daily data in whole days, and leave at least half of the history. */
    Evidence evidence(int horizon, int keys) {
        int day = seasons.isBelowDaily() && 2 * horizon >= seasons.first() ? seasons.first() : 1;
        int step = day * (((horizon + 1) / 2 + day - 1) / day);
        int affordable = Math.min(
                ORIGINS_IN_ALL / keys, VALUES_IN_ALL / statistical.times().length());
        int count = Math.min(Math.max(2, Math.min(MOST_ORIGINS, affordable)), seen.length() / 2 / step);
        BoostedModel trees = new BoostedModel(recipe.boosted());
        Optional<BoostedModel> boosted = priorWeight(horizon, keys) > 0 ? Optional.of(trees) : Optional.empty();
        Workers workers = recipe.replay().workers();
        List<Forecast> replays = workers
                .map(
                        recipe.kind().learns() ? count : 0,
                        back -> Failure.attempt(() -> replayAt(seen.last() - (back + 1L) * step, horizon)))
                .stream()
                .flatMap(Optional::stream)
                .filter(replay -> recipe.edition() < 3 || sawTheSame(replay.single()))
                .toList();
        Survivors survivors = recipe.edition() < 3 ? Survivors.ALL : Survivors.of(replays, variable.observations());
        return workers
                .map(
                        replays.size(),
                        i -> Failure.attempt(() -> evidenceOf(replays.get(i).single(), horizon, step, boosted))
                                .orElse(Evidence.NONE))
                .stream()
                .reduce(Evidence.NONE, Evidence::and)
                .on(survivors);
    }

    private Forecast replayAt(long origin, int horizon) {
        return recipe.replay().keepingStructure(statistical, seen.calendar().at(origin), (int)
                Math.min(horizon, seen.last() - origin));
    }

    /** False if a later break has moved the history to another level, or if its end was wild and not yet known to be. */
    private boolean sawTheSame(SeriesForecast then) {
        return LongStream.range(then.times().first() - 3, then.times().first())
                .allMatch(at -> Double.isNaN(then.history().atIndex(at))
                        || then.history().atIndex(at) == variable.atIndex(at));
    }

    private Evidence evidenceOf(SeriesForecast then, int horizon, int step, Optional<BoostedModel> boosted) {
        long origin = then.times().first() - 1;
        int steps = then.times().length();
        // The whole median is weighed: the survivors were picked on these origins, so they would look too good there.
        List<double[]> own = knotsOf(then);
        // Without `boosted`, only the stretch is learned.
        List<double[]> other = boosted.flatMap(past -> Failure.attempt(() -> past.heldOut(origin, steps, horizon)))
                .filter(marginals -> marginals.size() == steps)
                .map(marginals -> marginals.stream().map(QuantileGrid::knotsOf).toList())
                .orElse(own);
        return Evidence.of(
                own,
                other,
                variable.observations().over(then.times()),
                recipe.domain(variable),
                Math.min(1, (double) step / horizon));
    }

    /**
     * The statistical side's quantiles. Its models take their form and coefficients for certain, so their tails are widened. And a
     * model of a logarithm can put its upper tail anywhere, so that is held to twice the lower one, or to the recent range.
     */
    List<double[]> knotsOf(SeriesForecast forecast) {
        if (recipe.kind() == Kind.INTERMITTENT || recipe.kind() == Kind.RUNNING_TOTAL) {
            return forecast.marginals().stream().map(QuantileGrid::knotsOf).toList();
        }
        long origin = forecast.times().first() - 1;
        int recent =
                Math.max(12, 2 * Math.max(seasons.longest(), forecast.times().length()));
        DoubleSummaryStatistics range = Arrays.stream(
                        Statistics.present(variable.over(seen.between(origin - recent, origin))))
                .summaryStatistics();
        int levels = QuantileGrid.LEVELS.size();
        return forecast.marginals().stream()
                .map(marginal -> {
                    double[] knots = Statistics.tabulate(
                            levels,
                            q -> marginal.atScore(
                                    QuantileGrid.score(q) * (1 + 0.08 * Math.pow(QuantileGrid.score(q), 2))));
                    double median = knots[levels / 2];
                    for (int q = levels / 2 + 1; q < levels; q++) {
                        knots[q] = Math.min(
                                knots[q],
                                median
                                        + Math.max(
                                                2 * (median - knots[levels - 1 - q]),
                                                QuantileGrid.score(q) * (range.getMax() - range.getMin()) / 2));
                    }
                    return knots;
                })
                .toList();
    }
}
