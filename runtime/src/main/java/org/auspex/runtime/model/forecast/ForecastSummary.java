package org.auspex.runtime.model.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.numerics.Statistics;

/** The forecast of one variable as its reader wants it first: a sentence and a short table, rounded alike. */
final class ForecastSummary {
    private static final int MOST_ROWS = 12;

    private final SeriesForecast forecast;
    private final List<Double> levels;
    private final int[] leads;

    ForecastSummary(SeriesForecast forecast, List<Double> levels) {
        this.forecast = forecast;
        this.levels = forecast.hasSpread() ? levels.stream().sorted().toList() : List.of();
        this.leads = IntStream.range(0, forecast.times().length())
                .filter(forecast::covers)
                .toArray();
    }

    /** By half the width of the narrowest band. Counts are never given decimals. */
    private Rounding roundingAt(int lead) {
        double[] figures = figuresAt(lead);
        if (levels.isEmpty()) {
            return Rounding.NONE;
        }
        double half = (figures[2] - figures[1]) / 2;
        return new Rounding(
                Arrays.stream(figures).allMatch(figure -> figure == Math.rint(figure)) ? Math.max(10, half) : half);
    }

    /** The median, then the edges of each band. */
    private double[] figuresAt(int lead) {
        Marginal marginal = forecast.marginals().get(lead);
        return DoubleStream.concat(
                        DoubleStream.of(marginal.median()),
                        levels.stream()
                                .flatMapToDouble(level -> DoubleStream.of(
                                        SeriesForecast.lower(level).applyAsDouble(marginal),
                                        SeriesForecast.upper(level).applyAsDouble(marginal))))
                .toArray();
    }

    Optional<Sentence> sentence() {
        if (leads.length == 0) {
            return Optional.empty();
        }
        int lead = leads[leads.length - 1];
        double[] figures = figuresAt(lead);
        Rounding rounding = roundingAt(lead);
        String text = "The forecast of " + forecast.variable() + " at "
                + forecast.times().localLabel(lead) + " is " + rounding.of(figures[0])
                + (ForecastBlocks.isEffect(forecast) ? "" : lastKnown(rounding)) + ".";
        if (!levels.isEmpty() && figures[1] < figures[2]) {
            text += " The chance is " + Numbers.exact(levels.get(0)) + "% that it lies between "
                    + rounding.of(figures[1]) + " and " + rounding.of(figures[2]) + ".";
        }
        if (isSkewed(lead)) {
            text += " The forecast is the median; the mean is " + meanAt(lead) + ".";
        }
        return Optional.of(new Sentence(text + peak()));
    }

    /** Whether the mean is far from the median, as with demand that is mostly zero, though not so far as a few wild members put it. */
    private boolean isSkewed(int lead) {
        Marginal marginal = forecast.marginals().get(lead);
        double mean = marginal.mean();
        double width = marginal.quantile(0.9) - marginal.quantile(0.1);
        return Math.abs(mean - marginal.median()) > width / 8 + 1e-6 * Math.abs(mean)
                && marginal.quantile(0.005) < mean
                && mean < marginal.quantile(0.995);
    }

    private String meanAt(int lead) {
        return Rounding.marked(Numbers.rounded(forecast.marginals().get(lead).mean(), 3));
    }

    /** The end says little of a forecast that rises far and falls again, as an epidemic does. */
    private String peak() {
        double[] medians = Arrays.stream(leads)
                .mapToDouble(lead -> forecast.marginals().get(lead).median())
                .toArray();
        int top = Statistics.leastIndex(
                Arrays.stream(medians).map(median -> -median).toArray());
        double ends = Math.max(medians[0], medians[medians.length - 1]);
        if (!(ends >= 0 && medians[top] > 2 * ends)) {
            return "";
        }
        return " On the way it is highest at " + forecast.times().localLabel(leads[top]) + ", with "
                + roundingAt(leads[top]).of(medians[top]) + ".";
    }

    /** A whole number stays as it was counted. */
    private String lastKnown(Rounding rounding) {
        OptionalLong index = forecast.lastKnown();
        if (index.isEmpty()) {
            return "";
        }
        Series history = forecast.history();
        double last = history.atIndex(index.getAsLong());
        return ", against " + (last == Math.rint(last) ? Rounding.NONE : rounding).of(last) + " at "
                + history.calendar().localLabel(index.getAsLong());
    }

    /** A long forecast shows its first time, and evenly spaced ones that end at its last. */
    Table table() {
        int stride = Math.max(1, (leads.length + MOST_ROWS - 1) / MOST_ROWS);
        boolean means = leads.length > 0 && isSkewed(leads[leads.length - 1]);
        List<String> columns = new ArrayList<>(List.of("time", "forecast"));
        levels.forEach(level -> columns.addAll(List.of(Numbers.exact(level) + "% from", "to")));
        if (means) {
            columns.add("mean");
        }
        Table.Builder table = Table.titled(stride > 1 ? "At some of its " + leads.length + " times" : "", columns);
        for (int k = 0; k < leads.length; k++) {
            if (k == 0 || (leads.length - 1 - k) % stride == 0) {
                Rounding rounding = roundingAt(leads[k]);
                table.add(forecast.times().localLabel(leads[k]));
                Arrays.stream(figuresAt(leads[k])).forEach(figure -> table.add(rounding.of(figure)));
                if (means) {
                    table.add(meanAt(leads[k]));
                }
            }
        }
        return table.build();
    }
}
