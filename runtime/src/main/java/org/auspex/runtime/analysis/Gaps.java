package org.auspex.runtime.analysis;

import java.util.List;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.LocalQuadratic;
import org.auspex.runtime.numerics.series.SeasonalIndices;

/** Fills a series' missing values. */
public enum Gaps {
    QUADRATIC,
    LINEAR,
    SEASONAL;

    /** The book's limit. */
    private static final double MOST_MISSING = 2.0 / 3;

    /** No filled value leaves the range of the observed ones. */
    public Series fill(Series series) {
        double[] values = series.values();
        double[] known = Statistics.sorted(series.present());
        int missing = values.length - known.length;
        if (missing > MOST_MISSING * values.length) {
            throw Problem.inData("`" + series.label() + "` is mostly gaps: " + missing + " of "
                            + Wording.count(values.length, "value") + " are missing")
                    .hint(
                            "at most two thirds may be; cut the record with `from:` and `to:`, or `aggregate` it. If a gap means 0, write `fill(..., 0)`")
                    .failure();
        }
        double[] guesses = missing == 0 ? values : guess(series);
        double[] filled = Statistics.tabulate(
                values.length,
                t -> Double.isNaN(values[t])
                        ? Math.max(known[0], Math.min(known[known.length - 1], guesses[t]))
                        : values[t]);
        Series result = Series.of("fill(" + series.label() + ")", series.times(), filled);
        // Named again, so that the series which a formula finds under the name also knows what was observed.
        return result.standingFor(series).named(result.label()).shownAs(() -> view(series, filled));
    }

    /** The number says what the missing values were, so they count as observed, and a backtest scores them. */
    public static Series fillWith(Series series, double number) {
        double[] filled =
                Statistics.tabulate(series.length(), t -> Double.isNaN(series.get(t)) ? number : series.get(t));
        return Series.of("fill(" + series.label() + ", " + Numbers.brief(number) + ")", series.times(), filled)
                .shownAs(() -> view(series, filled));
    }

    private static List<Block> view(Series series, double[] filled) {
        double[] values = series.values();
        return List.of(
                Facts.titled("")
                        .with("Span", series.times().span())
                        .with("Filled", values.length - series.present().length),
                Chart.overTime("", series.times())
                        .with(Chart.Mark.HISTORY, "observed", values)
                        .with(
                                Chart.Mark.POINTS,
                                "filled",
                                Statistics.tabulate(
                                        values.length, t -> Double.isNaN(values[t]) ? filled[t] : Double.NaN)));
    }

    private double[] guess(Series series) {
        double[] values = series.values();
        return switch (this) {
            case QUADRATIC -> LocalQuadratic.fill(values);
            case LINEAR -> Interpolation.linear(values);
            case SEASONAL -> {
                SeasonalIndices season =
                        SeasonalIndices.of(values, History.of(series).requireCycles("a seasonal `fill`"), false);
                double[] adjusted = Interpolation.linear(season.removeFrom(values));
                yield Statistics.tabulate(values.length, t -> season.restore(adjusted[t], t));
            }
        };
    }
}
