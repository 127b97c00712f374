package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.numerics.Statistics;

/**
 * The base forecast of one series from any origin, a smoothed level plus seasonal profiles, and the size of its recent errors.
 * The learners see everything as a difference from the first, in units of the second, so that unlike series can share them.
 *
 * <p>Its rates, sizes and penalties were tuned on the thirteen tasks that {@code docs/benchmarks.md} sets apart.
 */
final class Baseline {
    final Past past;
    final Seasons seasons;
    final Scaling scaling;

    /** On the learning scale, with gaps. */
    final double[] observed;

    final Profile profile;
    final double[] errors;
    final double meanError;

    /** Where forecasts may go on the learning scale: the observed range, and as far again on each side. */
    final Bounds reach;

    /** On the series' own scale. */
    private final DoubleSummaryStatistics range;

    Baseline(Past past, Seasons seasons, int horizon) {
        this.past = past;
        this.seasons = seasons;
        scaling = Scaling.of(past.values(), past.edition() > 1);
        observed = Statistics.tabulate(past.length(), t -> scaling.apply(past.values()[t]));
        profile = new Profile(Filters.filled(observed, seasons.first()), seasons);
        double[] z = profile.values;
        range = Arrays.stream(Statistics.present(past.values())).summaryStatistics();
        double least = scaling.apply(range.getMin());
        double greatest = scaling.apply(range.getMax());
        double width = greatest - least + 2 * scaling.grain() + 1e-12;
        reach = new Bounds(least - width, greatest + width);
        double[] level = Filters.smoothed(profile.adjusted, usualRate());
        int age = Math.max(1, Math.min(horizon, span()) / 2);
        int back = seasons.longest();
        errors = Statistics.tabulate(
                z.length,
                t -> t < Math.max(age, back)
                        ? Math.abs(z[t] - Filters.at(z, t - 1))
                        : Math.abs(z[t] - level[t - age] - profile.first[t - back] - profile.second[t - back]));
        meanError = Filters.orZero(Statistics.mean(Statistics.present(errors)));
    }

    /** The steps over which the level is usually averaged. */
    int span() {
        return Math.max(seasons.first(), 4);
    }

    double usualRate() {
        return 2.0 / (span() + 1);
    }

    private double[] rates() {
        return new double[] {1, 0.6, 0.35, 0.2, 0.1, 0.04, usualRate()};
    }

    /** For each rate that the level may have, the sum of the logarithms of its mean errors at three leads. */
    double[] rateLosses(int horizon) {
        double[] adjusted = profile.adjusted;
        int length = adjusted.length;
        int[] leads = IntStream.of(1, horizon / 4, horizon / 2)
                .map(lead -> Math.max(1, Math.min(lead, length / 3)))
                .distinct()
                .toArray();
        return Arrays.stream(rates())
                .map(rate -> {
                    double[] level = Filters.smoothed(adjusted, rate);
                    double loss = 0;
                    for (int lead : leads) {
                        int from = Math.max(lead, length - Math.max(400, 20 * horizon));
                        double sum = 0;
                        for (int t = from; t < length; t++) {
                            sum += Math.abs(adjusted[t] - level[t - lead]);
                        }
                        loss += Math.log(sum / Math.max(1, length - from) + 1e-9);
                    }
                    return loss;
                })
                .toArray();
    }

    /** The rate with the least loss, where the panel's counts half as much as the series' own. */
    double rate(Design design) {
        if (seasons.isBelowDaily()) {
            return usualRate();
        }
        double[] own = rateLosses(design.horizon());
        return rates()[
                Statistics.leastIndex(Statistics.tabulate(own.length, i -> own[i] + 0.5 * design.rateLosses()[i]))];
    }

    /** The least scale, which keeps a quiet stretch from blowing its successor up. */
    double floor(Design design) {
        return 0.05 * meanError + 0.02 * design.usualError() + 1e-9 + 0.4 * scaling.grain();
    }

    /** The scale at each origin. */
    double[] scales(Design design) {
        double[] recent = Filters.smoothed(errors, 1 / (6.0 * Math.max(span(), 8)));
        double[] lasting = Filters.smoothed(errors, 1 / (20.0 * span()));
        double floor = floor(design);
        return Statistics.tabulate(errors.length, t -> Filters.orZero(0.7 * recent[t] + 0.3 * lasting[t]) + floor);
    }

    /** Quantiles on the learning scale as a distribution on the series' own. */
    QuantileGrid distribution(double[] quantiles) {
        double[] knots = Statistics.tabulate(quantiles.length, q -> scaling.undo(reach.clamp(quantiles[q])));
        // Undoing a logarithm can put a tail anywhere, so it may pass the record by only so many ranges.
        int top = knots.length - 3;
        double width = Math.max(range.getMax() - range.getMin(), scaling.whole() ? 2 : 0);
        for (int q = top + 1; q < knots.length; q++) {
            knots[q] = Math.min(
                    knots[q],
                    Math.max(range.getMax(), knots[top]) + width * (QuantileGrid.score(q) - QuantileGrid.score(top)));
        }
        return new QuantileGrid(
                knots,
                scaling.neverNegative() ? new Bounds(0, Double.POSITIVE_INFINITY) : Bounds.NONE,
                scaling.whole());
    }
}
