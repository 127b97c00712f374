package org.auspex.runtime.collectives.auto;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.numerics.Statistics;

/**
 * How each {@link Mix} would have done from some earlier origins.
 *
 * <p>The constants of its priors date from the second edition, which had the thirteen tasks that {@code docs/benchmarks.md} sets apart to go by.
 *
 * @param losses for each of {@link Mix#ALL}, the pinball loss, in units of the forecasts' own widths
 * @param origins how many independent forecasts of the whole horizon they are worth
 * @param survivors of one key's statistical members
 */
record Evidence(double[] losses, double origins, Survivors survivors) {
    static final Evidence NONE = new Evidence(new double[Mix.ALL.size()], 0, Survivors.ALL);

    /** An outcome counts as no further from the forecasts than this many widths of their 95% bands. */
    private static final double FAR_OUT = 2;

    private static final double STRETCH_FIRMNESS = 2;
    private static final int LEVELS = QuantileGrid.LEVELS.size();

    /** Of one origin; both sides have their quantiles for each lead that has an outcome, which may be missing. */
    static Evidence of(
            List<double[]> statistical, List<double[]> boosted, double[] outcomes, Bounds bounds, double worth) {
        double width = Stream.concat(statistical.stream(), boosted.stream())
                .mapToDouble(knots -> knots[LEVELS - 2] - knots[1])
                .average()
                .orElse(0);
        int seen = Statistics.present(outcomes).length;
        if (!(width > 0) || seen == 0) {
            return NONE;
        }
        double[] losses = new double[Mix.ALL.size()];
        for (int lead = 0; lead < outcomes.length; lead++) {
            double[] one = statistical.get(lead);
            double[] other = boosted.get(lead);
            double outcome = Math.max(
                    Math.min(one[LEVELS / 2], other[LEVELS / 2]) - FAR_OUT * width,
                    Math.min(Math.max(one[LEVELS / 2], other[LEVELS / 2]) + FAR_OUT * width, outcomes[lead]));
            for (int m = 0; m < losses.length && !Double.isNaN(outcome); m++) {
                losses[m] += loss(Mix.ALL.get(m), one, other, bounds, outcome) * worth / (width * seen);
            }
        }
        return new Evidence(losses, worth, Survivors.ALL);
    }

    private static double loss(Mix mix, double[] statistical, double[] boosted, Bounds bounds, double outcome) {
        double sum = 0;
        for (int level = 1; level < LEVELS - 1; level++) {
            double miss = outcome - bounds.clamp(mix.quantile(statistical, boosted, level));
            sum += Math.abs(miss) / 2 + (QuantileGrid.level(level) - 0.5) * miss;
        }
        return sum;
    }

    Evidence on(Survivors members) {
        return new Evidence(losses, origins, members);
    }

    Evidence and(Evidence other) {
        return new Evidence(
                Statistics.tabulate(losses.length, m -> losses[m] + other.losses[m]),
                origins + other.origins,
                survivors);
    }

    /** That of a panel's keys together. They share their dates and their luck, so they count as the square root of their number. */
    static Evidence together(Collection<Evidence> keys) {
        Evidence all = keys.stream().reduce(NONE, Evidence::and);
        return new Evidence(all.losses, all.origins / Math.sqrt(Math.max(1, keys.size())), Survivors.ALL);
    }

    /**
     * The mix with the least of origins * log(loss) + firmness * (distance from a prior)². So where the two sides do much alike, it
     * takes many origins to move it; where one is far better, few.
     */
    Mix best(Mix prior, double firmness) {
        if (origins == 0) {
            return prior;
        }
        return Mix.ALL.get(Statistics.leastIndex(Statistics.tabulate(
                losses.length,
                m -> origins * Math.log(losses[m] + 1e-12)
                        + firmness * Math.pow(Mix.ALL.get(m).weight() - prior.weight(), 2)
                        + STRETCH_FIRMNESS * Math.pow(Math.log(Mix.ALL.get(m).stretch() / prior.stretch()), 2))));
    }
}
