package org.auspex.runtime.model.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.numerics.Statistics;

/** Describes a forecast: the answer and a fan chart for each variable, then how it was made. */
final class ForecastBlocks {
    private static final int SAMPLE_PATHS = 25;
    private static final int MOST_VARIABLES = 12;
    private static final int FEW_VARIABLES = 3;
    private static final int LEAST_HISTORY = 150;

    private ForecastBlocks() {}

    static List<Block> of(Forecast forecast) {
        List<Block> blocks = new ArrayList<>();
        int count = forecast.seriesForecasts().size();
        if (count > MOST_VARIABLES) {
            blocks.add(Facts.titled("")
                    .with("Drawn here", FEW_VARIABLES + " of " + count + " variables; the table has them all"));
        }
        List<SeriesForecast> drawn =
                forecast.seriesForecasts().subList(0, count > MOST_VARIABLES ? FEW_VARIABLES : count);
        for (SeriesForecast seriesForecast : drawn) {
            ForecastSummary answer = new ForecastSummary(seriesForecast, forecast.levels());
            answer.sentence().ifPresent(blocks::add);
            blocks.add(fan(seriesForecast, forecast, count > 1 ? seriesForecast.variable() : ""));
            blocks.add(count > 1 ? answer.table().folded(seriesForecast.variable() + " in numbers") : answer.table());
        }
        if (drawn.stream().anyMatch(ForecastBlocks::hasOwnControl)) {
            blocks.add(
                    Note.of("The dashed line, the control, is the path with no noise and no errors in the estimates."));
        }
        blocks.add(new Fold("How this forecast was made, and all its numbers"));
        for (SeriesForecast seriesForecast : drawn) {
            blocks.add(atHorizon(seriesForecast, forecast.levels()));
            seriesForecast
                    .explanation()
                    .ifPresent(more -> blocks.addAll(more.content().get().describe()));
            if (forecast.ensemble().isPresent()) {
                blocks.addAll(HorizonSample.of(seriesForecast).describe());
                forecast.ensemble().get().sources(seriesForecast).ifPresent(blocks::add);
            }
        }
        forecast.ensemble().ifPresent(ensemble -> blocks.add(ensemble.describe()));
        blocks.add(Facts.titled("").with("Model", forecast.form()));
        blocks.add(forecast.rows().orElseThrow().folded());
        return blocks;
    }

    private static Facts atHorizon(SeriesForecast seriesForecast, List<Double> levels) {
        int last = seriesForecast.times().length() - 1;
        Marginal end = seriesForecast.marginals().get(last);
        Facts facts = Facts.titled(seriesForecast.variable() + " at "
                        + seriesForecast.times().localLabel(last))
                .with("Median", end.median())
                .with("Mean", end.mean());
        return withBands(
                hasOwnControl(seriesForecast)
                        ? facts.with("Control", seriesForecast.control()[last])
                        : facts,
                end,
                levels);
    }

    /** Whether the control strays from the median by more than a tenth of the 80% band, which sampling error does not. */
    private static boolean hasOwnControl(SeriesForecast seriesForecast) {
        return IntStream.range(0, seriesForecast.times().length())
                .filter(seriesForecast::covers)
                .anyMatch(lead -> {
                    Marginal marginal = seriesForecast.marginals().get(lead);
                    return Math.abs(seriesForecast.control()[lead] - marginal.median())
                            > (marginal.quantile(0.9) - marginal.quantile(0.1)) / 10
                                    + 1e-9 * Math.abs(marginal.median());
                });
    }

    static Facts withBands(Facts start, Marginal end, List<Double> levels) {
        Facts facts = start;
        for (double level : levels) {
            double low = SeriesForecast.lower(level).applyAsDouble(end);
            facts = facts.with(
                    Numbers.exact(level) + "% band",
                    Double.isNaN(low)
                            ? "unknown"
                            : Rounding.NONE.of(low) + " to "
                                    + Rounding.NONE.of(
                                            SeriesForecast.upper(level).applyAsDouble(end)));
        }
        return facts;
    }

    /** A difference of scenarios has a history of zeros, which says nothing. */
    static boolean isEffect(SeriesForecast seriesForecast) {
        return Arrays.stream(seriesForecast.history().present()).allMatch(value -> value == 0);
    }

    static long firstDrawn(SeriesForecast seriesForecast) {
        Timeline ahead = seriesForecast.times();
        return Math.min(
                ahead.first(),
                Math.max(
                        seriesForecast.history().times().first(),
                        ahead.first() - (isEffect(seriesForecast) ? 1 : Math.max(LEAST_HISTORY, 6L * ahead.length()))));
    }

    private static Chart fan(SeriesForecast seriesForecast, Forecast forecast, String title) {
        Timeline ahead = seriesForecast.times();
        long first = firstDrawn(seriesForecast);
        Timeline past = seriesForecast.observedFrom(first);
        int offset = (int) (ahead.first() - first);
        Chart chart = Chart.overTime(title, ahead.between(first, ahead.last()));
        for (double level :
                forecast.levels().stream().sorted(Comparator.reverseOrder()).toList()) {
            chart = chart.with(new Chart.Layer(
                    Chart.Mark.BAND,
                    Numbers.exact(level) + "%",
                    offset,
                    seriesForecast.each(SeriesForecast.lower(level)),
                    seriesForecast.each(SeriesForecast.upper(level))));
        }
        if (forecast.ensemble().isPresent()) {
            double[][] paths = seriesForecast.paths().get();
            for (int i = 0; i < Math.min(SAMPLE_PATHS, paths[0].length); i++) {
                int member = i;
                chart = chart.with(Chart.Layer.of(
                        Chart.Mark.PATH,
                        "sample members",
                        offset,
                        Statistics.tabulate(paths.length, lead -> paths[lead][member])));
            }
        }
        double[] median = seriesForecast.each(Marginal::median);
        chart = chart.with(
                        Chart.Mark.HISTORY,
                        seriesForecast.variable(),
                        seriesForecast.history().over(past))
                .with(Chart.Layer.of(Chart.Mark.LINE, "median", offset, median));
        return !hasOwnControl(seriesForecast)
                ? chart
                : chart.with(Chart.Layer.of(Chart.Mark.DASHED, "control", offset, seriesForecast.control()));
    }
}
