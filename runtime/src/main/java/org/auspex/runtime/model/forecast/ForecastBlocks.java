package org.auspex.runtime.model.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.numerics.Statistics;

/** Describes a forecast: where it ends, a fan chart for each variable, and the ensemble at the horizon. */
final class ForecastBlocks {
    private static final int SAMPLE_PATHS = 25;
    private static final int MOST_VARIABLES = 12;
    private static final int FEW_VARIABLES = 3;
    private static final int LEAST_HISTORY = 150;

    private ForecastBlocks() {}

    static List<Block> of(Forecast forecast) {
        List<Block> blocks = new ArrayList<>();
        int count = forecast.outlooks().size();
        if (count > MOST_VARIABLES) {
            blocks.add(Facts.titled("")
                    .with("Drawn here", FEW_VARIABLES + " of " + count + " variables; the table has them all"));
        }
        for (Outlook outlook : forecast.outlooks().subList(0, count > MOST_VARIABLES ? FEW_VARIABLES : count)) {
            blocks.add(atHorizon(outlook, forecast.levels()));
            outlook.explanation().ifPresent(more -> blocks.addAll(more.get().describe()));
            blocks.add(fan(outlook, forecast));
            if (forecast.ensemble().isPresent()) {
                blocks.addAll(HorizonSample.of(outlook).describe());
                forecast.ensemble().get().sources(outlook).ifPresent(blocks::add);
            }
        }
        forecast.ensemble().ifPresent(ensemble -> blocks.add(ensemble.describe()));
        blocks.add(Facts.titled("").with("Model", forecast.form()));
        blocks.add(forecast.rows().orElseThrow().folded());
        return blocks;
    }

    private static Facts atHorizon(Outlook outlook, List<Double> levels) {
        int last = outlook.times().length() - 1;
        Marginal end = outlook.marginals().get(last);
        Facts facts = Facts.titled(outlook.variable() + " at " + outlook.times().label(last))
                .with("Median", end.median())
                .with("Mean", end.mean())
                .with("Control", outlook.control()[last]);
        return withBands(facts, end, levels);
    }

    static Facts withBands(Facts start, Marginal end, List<Double> levels) {
        Facts facts = start;
        for (double level : levels) {
            double low = Outlook.lower(level).applyAsDouble(end);
            facts = facts.with(
                    Numbers.exact(level) + "% band",
                    Double.isNaN(low)
                            ? "unknown"
                            : Numbers.brief(low) + " to "
                                    + Numbers.brief(Outlook.upper(level).applyAsDouble(end)));
        }
        return facts;
    }

    private static Chart fan(Outlook outlook, Forecast forecast) {
        Timeline ahead = outlook.times();
        long first = Math.max(
                outlook.history().times().first(), ahead.first() - Math.max(LEAST_HISTORY, 6L * ahead.length()));
        Timeline past = ahead.between(first, ahead.first() - 1);
        int offset = past.length();
        Chart chart = Chart.overTime("", ahead.between(first, ahead.last()));
        for (double level :
                forecast.levels().stream().sorted(Comparator.reverseOrder()).toList()) {
            chart = chart.with(new Chart.Layer(
                    Chart.Mark.BAND,
                    Numbers.exact(level) + "%",
                    offset,
                    outlook.each(Outlook.lower(level)),
                    outlook.each(Outlook.upper(level))));
        }
        if (forecast.ensemble().isPresent()) {
            double[][] paths = outlook.paths().get();
            for (int i = 0; i < Math.min(SAMPLE_PATHS, paths[0].length); i++) {
                int member = i;
                chart = chart.with(Chart.Layer.of(
                        Chart.Mark.PATH,
                        "sample members",
                        offset,
                        Statistics.tabulate(paths.length, lead -> paths[lead][member])));
            }
        }
        double[] median = outlook.each(Marginal::median);
        chart = chart.with(
                        Chart.Mark.HISTORY,
                        outlook.variable(),
                        outlook.history().over(past))
                .with(Chart.Layer.of(Chart.Mark.LINE, "median", offset, median));
        return Arrays.equals(median, outlook.control())
                ? chart
                : chart.with(Chart.Layer.of(Chart.Mark.DASHED, "control", offset, outlook.control()));
    }
}
