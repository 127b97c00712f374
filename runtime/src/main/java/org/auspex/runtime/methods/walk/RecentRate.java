package org.auspex.runtime.methods.walk;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.SeasonalIndices;

/**
 * Carries a running total on at the rate of its last week, which keeps some of its growth for a while and then fades. What is added errs
 * by a factor: the variance of its logarithm is a / h + b h after h steps, from the latest errors of this same rule. The constants were
 * chosen on the three months before the test window of the benchmark's covid-daily.
 */
public record RecentRate() implements Method {
    private static final int WEEK = 7;
    private static final int JUDGED = 2 * WEEK;

    /** The share of the last week's growth that goes on; the most that this can be in a step; and how it and the rate itself fade. */
    private static final double KEPT_GROWTH = 0.7;

    private static final double MOST_GROWTH = 0.05;
    private static final double GROWTH_MEMORY = 0.9;
    private static final double RATE_MEMORY = 0.99;

    /** No logarithm has a larger sd. */
    private static final double WIDEST = 1.5;

    public static final int FEWEST_VALUES = 4 * WEEK + 1;

    @Override
    public String title() {
        return "recent_rate";
    }

    @Override
    public Fit fit(History history) {
        history.require(FEWEST_VALUES, "the rate of a running total");
        double[] values = Interpolation.linear(history.values());
        double[] rises = new double[values.length];
        for (int t = 1; t < values.length; t++) {
            rises[t] = rises[t - 1] + Math.max(0, values[t] - values[t - 1]);
        }
        double[] lately = Statistics.tabulate(
                Math.min(rises.length - 1, 8 * WEEK),
                back -> rises[rises.length - 1 - back] - rises[rises.length - 2 - back]);
        return new Carried(
                history,
                rises,
                history.period() == WEEK && SeasonalIndices.isSeasonal(lately, WEEK),
                QuantileGrid.areCounts(Statistics.present(history.values()))
                        ? 1
                        : rises[rises.length - 1] / rises.length / 100);
    }

    /**
     * The rule on one history.
     *
     * @param rises the total without its corrections
     * @param weekly whether some days of the week add more than others
     * @param grain keeps a logarithm finite where nothing is added
     */
    private record Carried(History history, double[] rises, boolean weekly, double grain) implements Fit {
        /** What is expected to have been added at each step after a position. */
        private double[] added(int now, int steps) {
            double rate = (rises[now] - rises[now - WEEK]) / WEEK;
            double before = (rises[now - WEEK] - rises[now - 2 * WEEK]) / WEEK;
            double growth = Math.max(
                    -MOST_GROWTH,
                    Math.min(MOST_GROWTH, KEPT_GROWTH * Math.log((rate + grain) / (before + grain)) / WEEK));
            double[] shares = sharesAfter(now);
            double[] added = new double[steps];
            for (int step = 0; step < steps; step++) {
                growth *= GROWTH_MEMORY;
                rate *= RATE_MEMORY * Math.exp(growth);
                added[step] = rate * shares[step % WEEK] + (step == 0 ? 0 : added[step - 1]);
            }
            return added;
        }

        /** Of each of the next days, over the last four weeks; their mean is 1. */
        private double[] sharesAfter(int now) {
            int start = now - WEEK * Math.min(4, now / WEEK);
            double[] shares = new double[WEEK];
            for (int t = start; t < now; t++) {
                shares[(t - start) % WEEK] += WEEK * (rises[t + 1] - rises[t]) / (rises[now] - rises[start]);
            }
            return weekly && rises[now] > rises[start] ? shares : Statistics.filled(WEEK, 1);
        }

        private double varianceAt(int lead) {
            return IntStream.range(Math.max(2 * WEEK, rises.length - lead - JUDGED), rises.length - lead)
                    .mapToDouble(now -> Math.pow(
                            Math.log((rises[now + lead] - rises[now] + grain) / (added(now, lead)[lead - 1] + grain)),
                            2))
                    .average()
                    .orElseThrow();
        }

        @Override
        public List<Marginal> marginals(Trajectory control, int steps) {
            double noise = varianceAt(1);
            double ofWeek = varianceAt(WEEK);
            double drift = Math.max(ofWeek - noise / WEEK, ofWeek / 2) / WEEK;
            double last = history.values()[rises.length - 1];
            double[] added = added(rises.length - 1, steps);
            return IntStream.range(0, steps)
                    .mapToObj(step -> Marginal.normal(
                                    0, Math.min(WIDEST, Math.sqrt(noise / (step + 1) + drift * (step + 1))))
                            .map(error -> last + Math.max(0, (added[step] + grain) * Math.exp(error) - grain), true))
                    .toList();
        }

        @Override
        public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
            List<Marginal> marginals = marginals(path, path.length());
            double walk = 0;
            for (int step = 0; step < path.length(); step++) {
                walk += shocks[step];
                path.set(step, marginals.get(step).atScore(walk / Math.sqrt(step + 1.0)));
            }
        }

        @Override
        public double[] fitted() {
            return Statistics.tabulate(
                    rises.length, t -> t <= 2 * WEEK ? Double.NaN : history.values()[t - 1] + added(t - 1, 1)[0]);
        }

        @Override
        public boolean addsShocks() {
            return false;
        }

        @Override
        public Optional<Fit> observe(History longer) {
            return Optional.of(new RecentRate().fit(longer));
        }

        @Override
        public String form() {
            return "the recent rate of a running total";
        }

        @Override
        public Estimates estimates() {
            return Estimates.withoutCovariance(List.of("rate"), added(rises.length - 1, 1));
        }

        @Override
        public List<Block> describe() {
            return List.of();
        }
    }
}
