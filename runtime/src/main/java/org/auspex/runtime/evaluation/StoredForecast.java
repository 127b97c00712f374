package org.auspex.runtime.evaluation;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.QuantileCurve;
import org.auspex.runtime.distribution.Uncovered;
import org.auspex.runtime.evaluation.backtest.Outturn;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/** Reads the table that a run wrote for a forecast back into one. It has the distributions' moments and quantiles, but no paths. */
public final class StoredForecast {
    private static final Pattern LOWER_EDGE = Pattern.compile("lo([0-9]+(?:\\.[0-9]+)?)");

    private final Frame table;
    private final List<Double> levels;
    private final Optional<Columns> foreign;

    /**
     * The names of another tool's columns.
     *
     * @param point that of the median, or failing that of the mean
     * @param band those of the lower and the upper edge; none for a bare point
     */
    public record Columns(String point, Optional<String> mean, List<String> band, double level) {}

    private StoredForecast(Frame table, Optional<Columns> foreign) {
        this.table = table;
        this.foreign = foreign;
        if (foreign.isEmpty() && !table.columnNames().containsAll(List.of("mean", "median", "sd", "control"))) {
            throw Problem.inData("`" + table.options().shownAs() + "` is not the table of a forecast")
                    .hint(
                            "a run writes `NAME.csv` for each forecast, with the columns `mean`, `median`, `sd` and `control`; for another tool's file, name its column with `mean:` or `median:`")
                    .about("table")
                    .failure();
        }
        this.levels = foreign.isPresent()
                ? Collections.nCopies(foreign.get().band.size() / 2, foreign.get().level)
                : table.columnNames().stream()
                        .map(LOWER_EDGE::matcher)
                        .filter(Matcher::matches)
                        .map(edge -> Double.valueOf(edge.group(1)))
                        .toList();
    }

    public static Forecast of(Frame table, Optional<Columns> foreign, Series actual) {
        return new StoredForecast(table, foreign).beside(actual);
    }

    private Forecast beside(Series actual) {
        Series medians = table.column(foreign.map(Columns::point).orElse("median"));
        Calendar calendar = actual.calendar();
        NavigableMap<Long, Integer> rows = new TreeMap<>();
        for (int row = 0; row < medians.length(); row++) {
            if (!Double.isNaN(medians.get(row))) {
                rows.put(indexOf(medians.calendar().at(medians.times().first() + row), actual), row);
            }
        }
        if (rows.isEmpty() || table.options().arrangement().time().isEmpty()) {
            throw Problem.inData("`" + table.options().shownAs() + "` has no forecasts by time")
                    .hint("read it with `time: \"time\"`")
                    .about("table")
                    .failure();
        }
        Timeline times = new Timeline(calendar, 0, 0).between(rows.firstKey(), rows.lastKey());
        List<Optional<Integer>> byLead = LongStream.rangeClosed(times.first(), times.last())
                .mapToObj(index -> Optional.ofNullable(rows.get(index)))
                .toList();
        Marginal absent = new Uncovered(Problem.inSpec("the stored forecast has no row for this time"));
        SeriesForecast stored = new SeriesForecast(
                actual,
                times,
                byLead.stream()
                        .mapToDouble(row -> row.map((foreign.isPresent() ? medians : table.column("control"))::get)
                                .orElse(Double.NaN))
                        .toArray(),
                byLead.stream()
                        .map(row -> row.map(own -> foreign.map(names -> marginal(own, names))
                                        .orElseGet(() -> marginal(own)))
                                .orElse(absent))
                        .toList(),
                () -> {
                    throw Problem.inSpec(
                                    "a stored forecast has no paths, so it has no totals and cannot be combined with another")
                            .hint("compute with its `.mean` or `.median`")
                            .failure();
                });
        boolean arrived = Statistics.present(actual.observations().over(times)).length > 0;
        return Outturn.of(
                Forecast.of(
                                List.of(stored),
                                arrived
                                        ? List.of()
                                        : List.of(
                                                Note.warn(
                                                        "No value of " + actual.label() + " has arrived for "
                                                                + times.span()
                                                                + ", so there are no scores. Run this again when the data reach that far.")))
                        .withLevels(levels)
                        .madeBy("stored in " + table.options().shownAs()),
                List.of(actual));
    }

    private long indexOf(Period time, Series actual) {
        return Failure.attempt(() -> actual.calendar().indexOf(time))
                .filter(index -> time.unit().isTimeOfDay()
                        || actual.calendar().at(index).toString().equals(time.toString()))
                .orElseThrow(() -> Problem.inData("the stored forecast is for " + time + ", which is not a time of the "
                                + actual.calendar().describe() + " series `" + actual.label() + "`")
                        .hint("read the table with `time: \"time\"`, and score it against the series that was forecast")
                        .about("table")
                        .failure());
    }

    private Marginal marginal(int row, Columns names) {
        double point = table.column(names.point).get(row);
        double mean = names.mean.map(name -> table.column(name).get(row)).orElse(point);
        double[] edges = Statistics.present(names.band.stream()
                .mapToDouble(name -> table.column(name).get(row))
                .toArray());
        if (edges.length < 2) {
            return new Quantiles(
                    new TreeMap<>(Map.of(-1.0, Double.NaN, 0.0, point, 1.0, Double.NaN)), mean, Double.NaN);
        } else if (edges[0] > point || point > edges[1]) {
            throw Problem.inData("at " + table.column(names.point).times().label(row) + ", `" + names.point
                            + "` does not lie between " + Wording.quoted(names.band, "and"))
                    .about("table")
                    .failure();
        }
        double score = Gaussian.quantile((100 + names.level) / 200);
        return new Quantiles(
                new TreeMap<>(
                        Map.of(Gaussian.quantile((100 - names.level) / 200), edges[0], 0.0, point, score, edges[1])),
                mean,
                (edges[1] - edges[0]) / 2 / score);
    }

    private Marginal marginal(int row) {
        NavigableMap<Double, Double> quantiles =
                new TreeMap<>(Map.of(0.0, table.column("median").get(row)));
        for (double level : levels) {
            quantiles.put(
                    Gaussian.quantile((100 - level) / 200),
                    table.column("lo" + Numbers.exact(level)).get(row));
            quantiles.put(
                    Gaussian.quantile((100 + level) / 200),
                    table.column("hi" + Numbers.exact(level)).get(row));
        }
        return new Quantiles(
                quantiles, table.column("mean").get(row), table.column("sd").get(row));
    }

    /** Linear in the normal score, between the stored quantiles and beyond them. */
    private static final class Quantiles extends QuantileCurve {
        private final NavigableMap<Double, Double> byScore;
        private final double mean;
        private final double sd;

        Quantiles(NavigableMap<Double, Double> byScore, double mean, double sd) {
            this.byScore = byScore;
            this.mean = mean;
            this.sd = sd;
        }

        @Override
        public double mean() {
            return mean;
        }

        @Override
        public double sd() {
            return sd;
        }

        @Override
        public double quantile(double probability) {
            return atScore(probability == 0.5 ? 0 : Gaussian.quantile(probability));
        }

        @Override
        public double atScore(double z) {
            Map.Entry<Double, Double> inner =
                    Objects.requireNonNull(z < 0 ? byScore.ceilingEntry(z) : byScore.floorEntry(z));
            Map.Entry<Double, Double> outer = z < 0 ? byScore.lowerEntry(z) : byScore.higherEntry(z);
            if (inner.getKey() == z) {
                return inner.getValue();
            }
            Map.Entry<Double, Double> other =
                    outer != null ? outer : Map.entry(0.0, Objects.requireNonNull(byScore.get(0.0)));
            return inner.getValue()
                    + (z - inner.getKey()) * (other.getValue() - inner.getValue()) / (other.getKey() - inner.getKey());
        }
    }
}
