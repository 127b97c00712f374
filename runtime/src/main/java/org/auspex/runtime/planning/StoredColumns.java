package org.auspex.runtime.planning;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.QuantileCurve;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/** Makes distributions of the rows of a table of forecasts, be it a run's own, another tool's, or a forecast hub's with a row a quantile. */
public final class StoredColumns {
    private static final Pattern LOWER_EDGE = Pattern.compile("lo([0-9]+(?:\\.[0-9]+)?)");

    /**
     * The names of another tool's columns.
     *
     * @param point that of the median, or failing that of the mean; with {@code quantile}, that of all values
     * @param band those of the lower and the upper edge; none for a bare point
     * @param quantile that of each row's probability
     */
    public record Foreign(
            String point, Optional<String> mean, List<String> band, double level, Optional<String> quantile) {}

    /** What is stored for one time. */
    record Stored(Marginal marginal, double control) {}

    private final Frame table;
    private final Optional<Foreign> foreign;
    private final List<Double> levels;

    public StoredColumns(Frame table, Optional<Foreign> foreign) {
        this.table = table;
        this.foreign = foreign;
        if (foreign.isEmpty() && !table.columnNames().containsAll(List.of("mean", "median", "sd", "control"))) {
            throw Problem.inData("`" + name() + "` is not the table of a forecast")
                    .hint(
                            "a run writes `NAME.csv` for each forecast, with the columns `mean`, `median`, `sd` and `control`; for another tool's file, name its column with `mean:` or `median:`")
                    .about("table")
                    .failure();
        }
        this.levels = foreign.map(names -> names.quantile.isPresent()
                        ? Forecast.USUAL_LEVELS
                        : Collections.nCopies(names.band.size() / 2, names.level))
                .orElseGet(() -> table.columnNames().stream()
                        .map(LOWER_EDGE::matcher)
                        .filter(Matcher::matches)
                        .map(edge -> Double.valueOf(edge.group(1)))
                        .toList());
    }

    String name() {
        return table.options().shownAs();
    }

    List<Double> levels() {
        return levels;
    }

    /** All rows that have a forecast. */
    List<Frame.Entry> rows() {
        List<Frame.Entry> rows = table.entries().stream()
                .filter(row ->
                        !Double.isNaN(row.number(foreign.map(Foreign::point).orElse("median"))))
                .toList();
        if (rows.isEmpty() || table.options().arrangement().time().isEmpty()) {
            throw Problem.inData("`" + name() + "` has no forecasts by time")
                    .hint("read it with `time: \"time\"`")
                    .about("table")
                    .failure();
        }
        return rows;
    }

    /** Some rows, by the indices of their times in the calendar of the series that was forecast. */
    NavigableMap<Long, Stored> byTime(List<Frame.Entry> rows, Series actual) {
        NavigableMap<Long, Stored> stored = new TreeMap<>();
        rows.stream()
                .collect(Collectors.groupingBy(Frame.Entry::time, LinkedHashMap::new, Collectors.toList()))
                .forEach((time, own) -> stored.put(indexOf(time, actual), stored(own)));
        return stored;
    }

    private static long indexOf(Period time, Series actual) {
        return Failure.attempt(() -> actual.calendar().indexOf(time))
                .filter(index -> time.unit().isTimeOfDay()
                        || actual.calendar().at(index).toString().equals(time.toString()))
                .orElseThrow(() -> Problem.inData("the stored forecast is for " + time + ", which is not a time of the "
                                + actual.calendar().describe() + " series `" + actual.label() + "`")
                        .hint("read the table with `time: \"time\"`, and score it against the series that was forecast")
                        .about("table")
                        .failure());
    }

    private Stored stored(List<Frame.Entry> rows) {
        if (foreign.flatMap(Foreign::quantile).isPresent()) {
            Marginal marginal = ofQuantiles(rows, foreign.orElseThrow());
            return new Stored(marginal, marginal.median());
        } else if (rows.size() > 1) {
            throw twice(rows.get(0), rows.get(1));
        }
        Frame.Entry row = rows.get(0);
        return foreign.map(names -> new Stored(ofForeign(row, names), row.number(names.point)))
                .orElseGet(() -> new Stored(ofOwn(row), row.number("control")));
    }

    private static Failure twice(Frame.Entry first, Frame.Entry second) {
        return Problem.inData(first.time() + " is forecast twice from one origin, "
                        + first.place().and(second.place()))
                .hint("choose one model, variable or target with `where:` in `read`, or name its key columns")
                .at(second.place())
                .failure();
    }

    private static Marginal ofQuantiles(List<Frame.Entry> rows, Foreign names) {
        NavigableMap<Double, Frame.Entry> byScore = new TreeMap<>();
        for (Frame.Entry row : rows) {
            String text = row.label(names.quantile.orElseThrow());
            double probability = text.matches("0?\\.\\d+") ? Double.parseDouble(text) : 0;
            if (probability == 0) {
                throw Problem.inData("`" + Wording.shortened(text) + "` in column `" + names.quantile.get()
                                + "` is no probability between 0 and 1")
                        .hint("read the quantiles' rows alone, as with `where: output_type == \"quantile\"`")
                        .at(row.place())
                        .failure();
            }
            Frame.Entry earlier = byScore.put(scoreOf(probability), row);
            if (earlier != null) {
                throw twice(earlier, row);
            }
        }
        NavigableMap<Double, Double> quantiles = new TreeMap<>();
        byScore.forEach((score, row) -> {
            if (!quantiles.isEmpty()
                    && row.number(names.point) < quantiles.lastEntry().getValue()) {
                throw Problem.inData("at " + row.time() + ", this quantile is below the one before it")
                        .at(row.place())
                        .failure();
            }
            quantiles.put(score, row.number(names.point));
        });
        if (quantiles.size() < 2) {
            throw Problem.inData("there is only one quantile for " + rows.get(0).time())
                    .hint("for a point forecast, write `median:`")
                    .at(rows.get(0).place())
                    .failure();
        }
        Marginal curve = new Quantiles(quantiles, Optional.empty());
        return quantiles.firstEntry().getValue() >= 0 ? new Bounds(0, Double.POSITIVE_INFINITY).apply(curve) : curve;
    }

    private static double scoreOf(double probability) {
        return probability == 0.5 ? 0 : Gaussian.quantile(probability);
    }

    private static Marginal ofForeign(Frame.Entry row, Foreign names) {
        double point = row.number(names.point);
        double mean = names.mean.map(row::number).orElse(point);
        double[] edges =
                Statistics.present(names.band.stream().mapToDouble(row::number).toArray());
        if (edges.length < 2) {
            return new Quantiles(
                    new TreeMap<>(Map.of(-1.0, Double.NaN, 0.0, point, 1.0, Double.NaN)), mean, Double.NaN);
        } else if (edges[0] > point || point > edges[1]) {
            throw Problem.inData("at " + row.time() + ", `" + names.point + "` does not lie between "
                            + Wording.quoted(names.band, "and"))
                    .about("table")
                    .failure();
        }
        double score = scoreOf((100 + names.level) / 200);
        return new Quantiles(
                new TreeMap<>(Map.of(scoreOf((100 - names.level) / 200), edges[0], 0.0, point, score, edges[1])),
                mean,
                (edges[1] - edges[0]) / 2 / score);
    }

    /** A level that an archive's older files lack is passed over. */
    private Marginal ofOwn(Frame.Entry row) {
        NavigableMap<Double, Double> quantiles = new TreeMap<>(Map.of(0.0, row.number("median")));
        for (double level : levels) {
            quantiles.put(scoreOf((100 - level) / 200), row.number("lo" + Numbers.exact(level)));
            quantiles.put(scoreOf((100 + level) / 200), row.number("hi" + Numbers.exact(level)));
        }
        quantiles.values().removeIf(value -> value.isNaN());
        return new Quantiles(quantiles, row.number("mean"), row.number("sd"));
    }

    /** Linear in the normal score, between the stored quantiles and beyond them. */
    private static final class Quantiles extends QuantileCurve {
        private final NavigableMap<Double, Double> byScore;
        private final Optional<Gaussian.Moments> stated;

        Quantiles(NavigableMap<Double, Double> byScore, double mean, double sd) {
            this(byScore, Optional.of(new Gaussian.Moments(mean, sd)));
        }

        Quantiles(NavigableMap<Double, Double> byScore, Optional<Gaussian.Moments> stated) {
            this.byScore = byScore;
            this.stated = stated;
        }

        @Override
        public double mean() {
            return stated.map(Gaussian.Moments::mean).orElseGet(super::mean);
        }

        @Override
        public double sd() {
            return stated.map(Gaussian.Moments::sd).orElseGet(super::sd);
        }

        @Override
        public double quantile(double probability) {
            return atScore(scoreOf(probability));
        }

        @Override
        public double atScore(double z) {
            Map.Entry<Double, Double> inner = z < 0 ? byScore.ceilingEntry(z) : byScore.floorEntry(z);
            inner = Objects.requireNonNullElse(inner, z < 0 ? byScore.lastEntry() : byScore.firstEntry());
            if (inner.getKey() == z) {
                return inner.getValue();
            }
            // Beyond the last quantile, the line comes from the middle.
            Map.Entry<Double, Double> other =
                    z < inner.getKey() ? byScore.lowerEntry(inner.getKey()) : byScore.higherEntry(inner.getKey());
            other = Objects.requireNonNullElse(other, middleFrom(inner));
            return inner.getValue()
                    + (z - inner.getKey()) * (other.getValue() - inner.getValue()) / (other.getKey() - inner.getKey());
        }

        private Map.Entry<Double, Double> middleFrom(Map.Entry<Double, Double> end) {
            return byScore.entrySet().stream()
                    .filter(entry -> !entry.equals(end))
                    .min(Comparator.comparingDouble(entry -> Math.abs(entry.getKey())))
                    .orElse(end);
        }
    }
}
