package org.auspex.runtime.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.evaluation.backtest.Outturn;
import org.auspex.runtime.forecast.Explanation;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Statistics;

/** A forecast with other means. At each lead the distribution is scaled, or shifted where no positive factor leads there. */
final class Overridden {
    private Overridden() {}

    static Forecast of(Forecast forecast, double[] means) {
        SeriesForecast own = forecast.single();
        double[] before = own.each(Marginal::mean);
        Forecast moved = moved(forecast, before, means);
        boolean scored = own.explanation()
                .filter(more -> more.names().contains("scores"))
                .isPresent();
        Forecast shown = scored ? Outturn.of(moved, List.of(own.history())) : moved;
        return shown.withSeriesForecasts(List.of(shown.single()
                .changedFrom(() -> own, "overriding")
                .explainedBy(new Explanation(
                        List.of("before", Forecast.VALUE_ADDED), new Memo<>(() -> compared(own, before, means))))));
    }

    private static Forecast moved(Forecast forecast, double[] before, double[] after) {
        SeriesForecast own = forecast.single();
        List<DoubleUnaryOperator> lines = IntStream.range(0, after.length)
                .mapToObj(lead -> line(before[lead], after[lead]))
                .toList();
        SeriesForecast changed = new SeriesForecast(
                own.history(),
                own.times(),
                Statistics.tabulate(after.length, lead -> lines.get(lead).applyAsDouble(own.control()[lead])),
                IntStream.range(0, after.length)
                        .mapToObj(lead -> isChanged(before[lead], after[lead])
                                ? own.marginals().get(lead).mapLinear(lines.get(lead))
                                : own.marginals().get(lead))
                        .toList(),
                new Memo<>(() -> IntStream.range(0, after.length)
                        .mapToObj(lead -> Arrays.stream(own.paths().get()[lead])
                                .map(lines.get(lead))
                                .toArray())
                        .toArray(double[][]::new)));
        return forecast.withSeriesForecasts(List.of(changed))
                .ofMembers(Map.of())
                .withoutEnsemble()
                .jointlyBy(members -> forecast.jointly(members).map(joint -> moved(joint, before, after)));
    }

    private static boolean isChanged(double before, double after) {
        return Double.compare(before, after) != 0;
    }

    private static DoubleUnaryOperator line(double before, double after) {
        if (!isChanged(before, after)) {
            return value -> value;
        }
        return before != 0 && after / before >= 0 ? value -> value / before * after : value -> value - before + after;
    }

    /** The value that was added is measured where the forecast was changed, and the outcome is known. */
    private static Finding compared(SeriesForecast own, double[] before, double[] after) {
        double[] actual = own.history().observations().over(own.times());
        int[] changed = IntStream.range(0, after.length)
                .filter(lead -> isChanged(before[lead], after[lead]))
                .toArray();
        int[] known = Arrays.stream(changed)
                .filter(lead -> !Double.isNaN(actual[lead]))
                .toArray();
        ToDoubleFunction<double[]> error = means -> Statistics.mean(Arrays.stream(known)
                .mapToDouble(lead -> Math.abs(actual[lead] - means[lead]))
                .toArray());
        double ofModel = error.applyAsDouble(before);
        double ofPlan = error.applyAsDouble(after);
        Rounding rounding = Rounding.beside(Statistics.magnitude(Statistics.present(after)));
        List<Block> blocks = new ArrayList<>();
        if (known.length > 0) {
            blocks.add(Note.of("Where it was overridden, the mean absolute error was " + rounding.of(ofPlan)
                    + ", against " + rounding.of(ofModel) + " for the model alone, over "
                    + Wording.count(known.length, "value") + ": the overrides "
                    + (ofPlan < ofModel ? "added to" : "took from") + " its accuracy."));
        }
        Table.Builder table = Table.titled("Overridden", "time", "the model's mean", "as overridden", "actual");
        Arrays.stream(changed)
                .forEach(lead ->
                        table.add(own.times().label(lead)).add(rounding, before[lead], after[lead], actual[lead]));
        if (changed.length > 0) {
            blocks.add(table.build());
        }
        return Finding.of(
                Fields.builder()
                        .put("before", own.series("mean before overrides", before))
                        .put(Forecast.VALUE_ADDED, Fields.of(List.of("n", "mae_before", "mae", "gain"), new double[] {
                            known.length, ofModel, ofPlan, ofModel - ofPlan
                        }))
                        .build(),
                blocks);
    }
}
