package org.auspex.runtime.methods.univariate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.numerics.Statistics;

/** Charts that several methods show. */
public final class Charts {
    private static final int MOST_CHARTED = 1000;

    private Charts() {}

    /** The latest values and what the model made of them. */
    public static Chart fitted(Series variable, Series fitted) {
        Timeline shown = latest(variable.times());
        return Chart.overTime("Fitted values", shown)
                .with(Chart.Mark.HISTORY, variable.label(), variable.over(shown))
                .with(Chart.Mark.LINE, "fitted", fitted.over(shown));
    }

    /** The fit over the data, then its components and residuals, for a model that has no parts of its own. */
    public static List<Block> ofFit(Series variable, Fitted model) {
        Series fitted = model.fittedValues(variable);
        return fitted.present().length == 0 ? List.of() : ofFit(variable, fitted, Components.ofData(variable));
    }

    static List<Block> ofFit(Series variable, Series fitted, List<Block> components) {
        List<Block> blocks = new ArrayList<>(List.of(
                fitted(variable, fitted), new Fold(components.isEmpty() ? "Residuals" : "Components and residuals")));
        blocks.addAll(components);
        blocks.add(residuals(Fitted.residuals(variable, fitted)));
        return blocks;
    }

    /** A criterion against complexity, which counts from {@code first}, with the chosen position marked. */
    public static Chart criterion(String title, String complexity, int first, double[] values, int chosen) {
        return Chart.over(
                        title,
                        complexity,
                        IntStream.range(0, values.length)
                                .mapToObj(i -> Integer.toString(first + i))
                                .toList())
                .with(Chart.Mark.LINE, "criterion", values)
                .with(
                        Chart.Mark.POINTS,
                        "chosen",
                        Statistics.tabulate(values.length, i -> i == chosen ? values[i] : Double.NaN));
    }

    public static Chart seasonalIndices(Series indices) {
        return Chart.over(
                        "Seasonal indices", "the coming cycle", indices.times().labels())
                .with(Chart.Mark.LINE, "index", indices.values());
    }

    public static Chart residuals(Series errors) {
        return line("Residuals: the data less the fit", errors);
    }

    /** The latest values of a series. */
    public static Chart line(String title, Series series) {
        Timeline shown = latest(series.times());
        return Chart.overTime(title, shown).with(Chart.Mark.LINE, series.label(), series.over(shown));
    }

    static Timeline latest(Timeline all) {
        return all.between(Math.max(all.first(), all.last() - MOST_CHARTED + 1), all.last());
    }
}
