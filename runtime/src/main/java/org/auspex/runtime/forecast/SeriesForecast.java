package org.auspex.runtime.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.distribution.Support;
import org.auspex.runtime.distribution.Uncovered;
import org.auspex.runtime.distribution.WholeCounts;
import org.auspex.runtime.numerics.Statistics;

/**
 * The forecast of one variable.
 *
 * @param control the path with no noise and no perturbation
 * @param paths simulated members as {@code [lead][member]}, NaN once a member has diverged; computed when first asked
 *     for, and not to be changed
 */
public record SeriesForecast(
        Series history,
        Timeline times,
        double[] control,
        List<Marginal> marginals,
        Supplier<double[][]> paths,
        Optional<Explanation> explanation) {
    public SeriesForecast(
            Series history, Timeline times, double[] control, List<Marginal> marginals, Supplier<double[][]> paths) {
        this(history, times, control, marginals, paths, Optional.empty());
    }

    public SeriesForecast explainedBy(Explanation more) {
        return new SeriesForecast(
                history,
                times,
                control,
                marginals,
                paths,
                Optional.of(explanation.map(own -> own.and(more)).orElse(more)));
    }

    /** With parts that are worked out when a page asks for them. */
    public SeriesForecast madeOf(Supplier<Optional<Parts>> parts) {
        return explainedBy(Explanation.ofParts(parts));
    }

    /** With the parts of another forecast, and one more for the change of mean that a {@code cause} made to it. */
    public SeriesForecast changedFrom(Supplier<SeriesForecast> before, String cause) {
        return madeOf(() -> {
            SeriesForecast other = before.get();
            double[] change = Statistics.tabulate(
                    marginals.size(),
                    lead -> marginals.get(lead).mean()
                            - other.marginals.get(lead).mean());
            return Optional.of(other.wholeInParts().with(cause, change));
        });
    }

    /** Empty if its model has none. They may fall short of the median. */
    public Optional<Parts> parts() {
        return explanation.flatMap(more -> more.parts().get());
    }

    /** Parts that add up to the median; only a level, if its model has none. */
    Parts wholeInParts() {
        double[] medians = each(Marginal::median);
        return parts().orElse(Parts.ofLevel(medians)).reaching(medians);
    }

    /** The history as the model saw it, if that is not as it was read. */
    public Optional<Mended> mended() {
        return explanation.flatMap(Explanation::mended);
    }

    /** The same with another history. */
    public SeriesForecast after(Series other) {
        return new SeriesForecast(other, times, control, marginals, paths, explanation);
    }

    /** With whatever lies beyond a bound moved onto it. */
    public SeriesForecast within(Bounds bounds) {
        return bounds.equals(Bounds.NONE)
                ? this
                : new SeriesForecast(
                        history,
                        times,
                        bounds.clamp(control),
                        marginals.stream().map(bounds::apply).toList(),
                        new Memo<>(() ->
                                Arrays.stream(paths.get()).map(bounds::clamp).toArray(double[][]::new)),
                        explanation);
    }

    /** At each lead; empty where the forecast is continuous. */
    public List<Optional<Support>> supports() {
        return Support.of(history, marginals);
    }

    /** For a page: a quantile that falls between two members that are counts is no value that can occur. */
    Marginal shownAt(int lead) {
        Marginal marginal = marginals.get(lead);
        return marginal instanceof Sample sample && QuantileGrid.areCounts(sample.sorted())
                ? new WholeCounts(sample)
                : marginal;
    }

    double[] shown(ToDoubleFunction<Marginal> summary) {
        return Statistics.tabulate(marginals.size(), lead -> summary.applyAsDouble(shownAt(lead)));
    }

    /** What has no history lies in the past itself, or at no time. */
    String noun() {
        return history.length() == 0 ? "estimate" : "forecast";
    }

    public boolean covers(int lead) {
        return !(marginals.get(lead) instanceof Uncovered);
    }

    /** This forecast, silent wherever any of the others is. */
    public SeriesForecast coveredBy(List<SeriesForecast> others) {
        return new SeriesForecast(
                history,
                times,
                control,
                IntStream.range(0, marginals.size())
                        .mapToObj(lead -> Uncovered.among(others.stream()
                                        .map(other -> other.marginals.get(lead))
                                        .toList())
                                .map(Marginal.class::cast)
                                .orElse(marginals.get(lead)))
                        .toList(),
                paths,
                explanation);
    }

    /** Values at this forecast's times. */
    public Series series(String label, double[] values) {
        return Series.of(label, times, values)
                .withheld(position -> marginals.get(position) instanceof Uncovered gap
                        ? Optional.of(gap.problem())
                        : Optional.empty());
    }

    /** The history's times from an index on, with those of the forecast for which it has values, as in a replay. */
    Timeline observedFrom(long first) {
        return times.between(
                first,
                Math.max(
                        times.first() - 1,
                        Math.min(times.last(), history.observedTimes().last())));
    }

    /** The index of the history's last value before the forecast begins. */
    OptionalLong lastKnown() {
        return LongStream.iterate(
                        Math.min(history.times().last(), times.first() - 1),
                        index -> index >= history.times().first(),
                        index -> index - 1)
                .filter(index -> !Double.isNaN(history.atIndex(index)))
                .findFirst();
    }

    public String variable() {
        return history.label();
    }

    /** False for a bare point forecast. */
    public boolean hasSpread() {
        return !Double.isNaN(marginals.get(marginals.size() - 1).quantile(0.9));
    }

    public double[] each(ToDoubleFunction<Marginal> summary) {
        return marginals.stream().mapToDouble(summary).toArray();
    }

    /** One summary of the distribution, through time. */
    public Series series(String label, ToDoubleFunction<Marginal> summary) {
        return series(label + " of " + variable(), each(summary));
    }

    /** The lower edge of the central band that holds a level, in percent. */
    public static ToDoubleFunction<Marginal> lower(double level) {
        return marginal -> marginal.quantile((100 - level) / 200);
    }

    public static ToDoubleFunction<Marginal> upper(double level) {
        return marginal -> marginal.quantile((100 + level) / 200);
    }

    /** The latest index with a value that is at the same point of the season as the last time forecast, within a cycle of the history's end. */
    OptionalLong lastInSeason() {
        int period = times().calendar().period();
        return period > 1
                ? lastKnown().stream()
                        .map(known -> known - Math.floorMod(known - times().last(), period))
                        .filter(index -> !Double.isNaN(history().atIndex(index)))
                        .findFirst()
                : OptionalLong.empty();
    }
}
