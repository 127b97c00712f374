package org.auspex.runtime.collectives;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.CombinedQuantiles;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.distribution.Support;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.evaluation.backtest.Trial;
import org.auspex.runtime.forecast.Copula;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;
import org.auspex.runtime.numerics.optimise.SumToOneWeights;

/**
 * How the members' forecasts of one variable become one.
 *
 * <p>A monotone rule is applied to every quantile. Any other rule, such as one with negative weights, gives the median;
 * the distribution around it is then the members' average one, stretched by the rule's training error over theirs.
 * Discrete forecasts go into a {@link LinearPool} instead, and the rule learns from their means.
 *
 * @param stretch that ratio
 * @param errors each member's root mean square error in training; empty for a rule that learns nothing
 * @param contest present where one member is picked
 */
record Pooling(Blend blend, double stretch, double[] errors, int rows, Optional<Contest> contest) {
    private static final double SIGNIFICANCE = 0.001;

    /** Absolute errors are least about the median, so a contest by them judges the medians of discrete forecasts too. */
    private static final Set<Score> OF_MEDIANS = EnumSet.of(Score.MAE, Score.MASE, Score.MAPE, Score.SMAPE);

    private static final Combiner WITHIN_RANGE = new Combiner(
            "least-squares mean",
            1,
            training -> Blend.weighted(SumToOneWeights.leastSquares(training.errors(), true), 0));

    static Pooling of(Blend blend) {
        return new Pooling(blend, 1, new double[0], 0, Optional.empty());
    }

    /** {@code noise} gives the variance of a good member's errors over the whole history. */
    static Pooling learned(Combiner combiner, Training training, DoubleSupplier noise) {
        Training rows = combiner.picksBy().filter(OF_MEDIANS::contains).isEmpty()
                ? training.means()
                        .map(means -> new Training(training.names(), training.rows(), means))
                        .orElse(training)
                : training;
        Blend blend = combiner.picksBy().isPresent() ? combiner.learn(rows) : rows.teach(combiner);
        return measured(combiner, training.means().isPresent() ? supported(blend, rows, noise) : blend, rows);
    }

    /**
     * Small counts are so noisy beside their mean that a constant or a slope from a few dozen of them can double it. So a rule
     * that leaves the members' range is kept only if it lowers the squared errors significantly. A stretch without demand looks
     * free of noise, so the noise is taken to be no less than in the whole history.
     */
    private static Blend supported(Blend learned, Training training, DoubleSupplier noise) {
        if (learned.monotone() && learned.constant() == 0) {
            return learned;
        }
        Blend plain =
                learned.monotone() ? Blend.weighted(learned.weights().orElseThrow(), 0) : training.teach(WITHIN_RANGE);
        int n = training.rows().size();
        int extra = learned.monotone() ? 1 : learned.spent() + 1;
        double before = Math.pow(Score.RMSE.of(training.trialsOf(plain.rule())), 2);
        double after = Math.pow(Score.RMSE.of(training.trialsOf(learned.rule())), 2);
        // Forecasts of one time from several origins share its noise, and count as one.
        List<Period> origins =
                training.rows().stream().map(Trial::origin).distinct().toList();
        long times = training.rows().stream()
                .map(trial -> origins.indexOf(trial.origin()) + trial.lead())
                .distinct()
                .count();
        double variance = Math.max(after * n / Math.max(1, n - extra), noise.getAsDouble());
        if (before > after
                && Tails.chiSquared(Math.min(1e6, times * (before - after) / variance), extra) < SIGNIFICANCE) {
            return learned;
        }
        return plain.showing(
                Note.of(
                        learned.monotone()
                                ? "The constant is left out: on counts or intermittent demand it needs clear evidence, and the training errors give none."
                                : "The weights are held to be positive and sum to 1, with no constant: on counts or intermittent demand anything freer needs clear evidence, and the training errors give none."));
    }

    /** The rule's own error is enlarged by (n + k) / (n - k), Akaike's estimate of what k fitted coefficients hide. */
    private static Pooling measured(Combiner combiner, Blend blend, Training training) {
        int n = training.rows().size();
        double[] errors = Arrays.stream(training.errors())
                .mapToDouble(own -> Math.sqrt(Statistics.dot(own, own) / n))
                .toArray();
        double own = Score.RMSE.of(training.trialsOf(blend.rule()))
                * Math.sqrt((n + blend.spent()) / Math.max(1.0, n - blend.spent()));
        return new Pooling(
                blend,
                own > 0 ? own / Statistics.mean(Statistics.sorted(errors)) : 0,
                errors,
                n,
                combiner.picksBy().map(score -> Contest.of(score, training)));
    }

    SeriesForecast combine(Series variable, List<SeriesForecast> seriesForecasts) {
        if (contest.isPresent()) {
            SeriesForecast won = seriesForecasts.get(
                    Statistics.leastIndex(Arrays.stream(blend.weights().orElseThrow())
                            .map(weight -> -weight)
                            .toArray()));
            return new SeriesForecast(variable, won.times(), won.control(), won.marginals(), won.paths());
        }
        Timeline times = seriesForecasts.get(0).times();
        double[] control = Statistics.tabulate(
                times.length(),
                lead -> blend.rule()
                        .applyAsDouble(seriesForecasts.stream()
                                .mapToDouble(seriesForecast -> seriesForecast.control()[lead])
                                .toArray()));
        List<Marginal> marginals = IntStream.range(0, times.length())
                .mapToObj(lead -> marginal(seriesForecasts.stream()
                        .map(seriesForecast -> seriesForecast.marginals().get(lead))
                        .toList()))
                .toList();
        return new SeriesForecast(variable, times, control, marginals, new Memo<>(() -> paths(seriesForecasts)));
    }

    /** What {@link #combine} gave, but for the times at which a member's forecast is discrete. A discrete winner stays as it is. */
    SeriesForecast mixedWhereDiscrete(SeriesForecast combined, List<SeriesForecast> members, Bounds domain, Seed seed) {
        List<List<Optional<Support>>> supports =
                members.stream().map(SeriesForecast::supports).toList();
        if (supports.stream().flatMap(List::stream).allMatch(Optional::isEmpty)
                || (contest.isPresent() && combined.supports().stream().anyMatch(Optional::isPresent))) {
            return combined;
        }
        List<Marginal> marginals = IntStream.range(0, combined.times().length())
                .mapToObj(lead -> {
                    List<Optional<Support>> own =
                            supports.stream().map(each -> each.get(lead)).toList();
                    return own.stream()
                            .flatMap(Optional::stream)
                            .reduce(Support::or)
                            .map(support -> LinearPool.of(
                                    blend,
                                    members.stream()
                                            .map(member -> member.marginals().get(lead))
                                            .toList(),
                                    own,
                                    support.within(domain)))
                            .orElse(combined.marginals().get(lead));
                })
                .toList();
        return new SeriesForecast(
                combined.history(),
                combined.times(),
                combined.control(),
                marginals,
                new Memo<>(() -> Copula.paths(guide(members), marginals, seed)));
    }

    private Marginal marginal(List<Marginal> members) {
        if (blend.monotone()) {
            return new CombinedQuantiles(members, blend.rule(), blend.weights().isPresent());
        }
        double[] medians = members.stream().mapToDouble(Marginal::median).toArray();
        double centre = blend.rule().applyAsDouble(medians);
        return new CombinedQuantiles(
                members,
                values -> centre
                        + stretch
                                * Statistics.mean(Statistics.sorted(
                                        Statistics.tabulate(values.length, m -> values[m] - medians[m]))),
                true);
    }

    /** The sum of the members' paths. */
    private static double[][] guide(List<SeriesForecast> seriesForecasts) {
        List<SeriesForecast> simulated =
                seriesForecasts.stream().filter(SeriesForecast::hasSpread).toList();
        List<double[][]> all = (simulated.isEmpty() ? seriesForecasts : simulated)
                .stream().map(seriesForecast -> seriesForecast.paths().get()).toList();
        double[][] guide = new double[all.get(0).length][all.get(0)[0].length];
        double[] values = new double[all.size()];
        for (int lead = 0; lead < guide.length; lead++) {
            for (int member = 0; member < guide[lead].length; member++) {
                for (int m = 0; m < values.length; m++) {
                    values[m] = all.get(m)[lead][member];
                }
                // From the least, so that the members' order cannot change a digit.
                Arrays.sort(values);
                guide[lead][member] = Statistics.sum(values);
            }
        }
        return guide;
    }

    /**
     * At each time the combined quantiles are handed out in the order of the members' mean path, so the paths have the
     * collective's distribution and the members' dependence through time.
     */
    private double[][] paths(List<SeriesForecast> seriesForecasts) {
        double[][] guides = guide(seriesForecasts);
        double[][] paths = new double[guides.length][];
        Arrays.setAll(paths, lead -> {
            double[] guide = guides[lead];
            int count = guide.length;
            Marginal combined = marginal(seriesForecasts.stream()
                    .map(seriesForecast -> seriesForecast.hasSpread()
                            ? new Sample(seriesForecast.paths().get()[lead])
                            : seriesForecast.marginals().get(lead))
                    .toList());
            Marginal order = new Sample(guide);
            return Statistics.tabulate(
                    count,
                    member -> Double.isNaN(guide[member])
                            ? Double.NaN
                            : combined.quantile(order.cdf(guide[member]) - 0.5 / count));
        });
        return paths;
    }
}
