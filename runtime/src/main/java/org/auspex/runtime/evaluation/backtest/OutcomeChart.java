package org.auspex.runtime.evaluation.backtest;

import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.numerics.Statistics;

/** Draws a backtest's forecasts over what happened. Where several origins reach a time, the earliest is drawn, as the hardest. */
final class OutcomeChart {
    private static final int MOST_TIMES = 1000;
    private static final int MOST_MODELS = 5;

    private OutcomeChart() {}

    /** The entries are those of one variable. */
    static Chart of(List<ModelTrials> entries, Calendar calendar) {
        ToLongFunction<Trial> indexOf = trial -> calendar.indexOf(trial.origin()) + trial.lead();
        LongSummaryStatistics span =
                entries.get(0).trials().stream().mapToLong(indexOf).summaryStatistics();
        long first = Math.max(span.getMin(), span.getMax() - MOST_TIMES + 1);
        Timeline times = new Timeline(calendar, first, (int) (span.getMax() - first + 1));
        BiFunction<ModelTrials, ToDoubleFunction<Trial>, double[]> line = (entry, figure) -> {
            double[] values = Statistics.filled(times.length(), Double.NaN);
            entry.trials().stream()
                    .filter(trial -> indexOf.applyAsLong(trial) >= first)
                    .sorted(Comparator.comparingInt(Trial::lead))
                    .forEach(trial -> values[(int) (indexOf.applyAsLong(trial) - first)] = figure.applyAsDouble(trial));
            return values;
        };
        Chart chart = Chart.overTime("Forecasts over what happened", times)
                .with(Chart.Mark.HISTORY, entries.get(0).variable(), line.apply(entries.get(0), Trial::actual));
        for (ModelTrials entry : entries.stream()
                .sorted(Comparator.comparingDouble(one -> Score.MAE.of(one.trials())))
                .limit(MOST_MODELS)
                .toList()) {
            chart = chart.with(Chart.Mark.LINE, entry.model(), line.apply(entry, Trial::point));
        }
        return chart;
    }
}
