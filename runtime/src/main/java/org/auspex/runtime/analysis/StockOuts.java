package org.auspex.runtime.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** Replaces sales that were capped by the demand to be expected above them, under a trend and a season that Schwarz's criterion chooses. */
public final class StockOuts {
    private static final int FEWEST_FREE = 5;
    private static final int LONGEST_DUMMIES = 12;
    private static final int MOST_WAVES = 4;

    /** Counts above this are as good as amounts. */
    private static final double LARGEST_COUNT = 60;

    private static final double[] POWERS = {1, 0.75, 0.5, 0.25, Censored.NEARLY_LOG};

    private StockOuts() {}

    public static Series uncensored(Series sales, Series flags) {
        double[] soldOut = flags.over(sales.times());
        int[] rows = IntStream.range(0, sales.length())
                .filter(t -> !Double.isNaN(sales.get(t)))
                .toArray();
        boolean[] capped = new boolean[rows.length];
        IntStream.range(0, rows.length).forEach(i -> capped[i] = Math.abs(soldOut[rows[i]]) > 0);
        long count = IntStream.range(0, rows.length).filter(i -> capped[i]).count();
        if (count == 0) {
            return sales;
        }
        History.of(sales).requireEach(value -> value >= 0, "`uncensored` needs sales that are not negative");
        if (rows.length - count < FEWEST_FREE) {
            throw Problem.inData("`" + sales.label() + "` sold out in all but " + (rows.length - count) + " of "
                            + Wording.count(rows.length, "period") + ", so its demand cannot be told")
                    .about("where")
                    .failure();
        }
        Censored data = new Censored(Matrices.select(sales.values(), rows), capped);
        double[] demand =
                best(data, design(data, rows, sales.calendar().period())).demand();
        double[] values = sales.values().clone();
        IntStream.range(0, rows.length).forEach(i -> values[rows[i]] = demand[i]);
        String found = sales.label() + " sold out in " + count + " of " + Wording.count(rows.length, "period") + ".";
        return Series.of("demand for " + sales.label(), sales.times(), values)
                .withNotes(sales.notes())
                .withNotes(List.of(
                        4 * count > rows.length
                                ? Note.warn(
                                        found,
                                        "Demand varies more than the expected values that stand there, so bands that are fitted to them are too narrow.")
                                : Note.of(found + " There it is the demand to be expected.")));
    }

    /** The trend first under the fullest season that the data bear, and then the season. */
    private static double[][] design(Censored data, int[] rows, int period) {
        int span = rows[rows.length - 1] - rows[0] + 1;
        List<List<double[]>> trends = IntStream.of(0, 1, 2, 4, 8, 16)
                .filter(pieces -> pieces < 2 || span / pieces >= Math.max(12, period))
                .mapToObj(pieces -> trend(rows, pieces))
                .toList();
        int mostWaves = Math.min(period / 2, period <= LONGEST_DUMMIES ? period : MOST_WAVES);
        List<List<double[]>> seasons = IntStream.rangeClosed(0, span < 2 * period ? 0 : mostWaves)
                .mapToObj(waves -> season(rows, period, waves))
                .toList();
        BiFunction<List<double[]>, List<double[]>, double[][]> joined = (trend, season) ->
                Stream.concat(trend.stream(), season.stream()).toArray(double[][]::new);
        ToDoubleFunction<double[][]> criterion = columns -> 3 * columns.length > data.free() + 1 && columns.length > 1
                ? Double.POSITIVE_INFINITY
                : columns.length * Math.log(data.free())
                        - 2 * data.normal(columns, 0.5).logLikelihood();
        List<double[]> fullest = seasons.stream()
                .filter(season -> season.isEmpty() || 6 * season.size() < data.free())
                .reduce((first, later) -> later)
                .orElseThrow();
        List<double[]> trend = least(trends, own -> criterion.applyAsDouble(joined.apply(own, fullest)));
        return joined.apply(trend, least(seasons, own -> criterion.applyAsDouble(joined.apply(trend, own))));
    }

    private static <T> T least(List<T> candidates, ToDoubleFunction<T> cost) {
        return candidates.get(
                Statistics.leastIndex(candidates.stream().mapToDouble(cost).toArray()));
    }

    /** A constant, and a line that bends between some equal pieces. */
    private static List<double[]> trend(int[] rows, int pieces) {
        double span = Math.max(1, rows[rows.length - 1] - rows[0]);
        return IntStream.rangeClosed(0, pieces)
                .mapToObj(piece -> Statistics.tabulate(
                        rows.length,
                        i -> piece == 0 ? 1 : Math.max(0, (rows[i] - rows[0]) / span - (piece - 1.0) / pieces)))
                .toList();
    }

    private static List<double[]> season(int[] rows, int period, int waves) {
        return IntStream.range(0, Math.min(2 * waves, period - 1))
                .mapToObj(term -> Statistics.tabulate(
                        rows.length,
                        i -> Math.cos(2 * Math.PI * (term / 2 + 1) * rows[i] / period - term % 2 * Math.PI / 2)))
                .toList();
    }

    /** Small counts are Poisson or negative binomial, and amounts normal after a power. */
    private static Censored.Fit best(Censored data, double[][] columns) {
        Stream<Censored.Fit> fits =
                QuantileGrid.areCounts(data.values()) && Statistics.mean(data.values()) <= LARGEST_COUNT
                        ? DoubleStream.of(1e6, 100, 40, 20, 10, 6, 3.5, 2, 1, 0.5, 0.25)
                                .mapToObj(size -> data.counts(columns, size))
                        : Stream.concat(
                                Arrays.stream(POWERS).mapToObj(power -> data.normal(columns, power)),
                                data.relative(columns, POWERS));
        return least(
                fits.toList(),
                fit -> Double.isNaN(fit.logLikelihood()) ? Double.POSITIVE_INFINITY : -fit.logLikelihood());
    }
}
