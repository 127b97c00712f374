package org.auspex.runtime.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.distribution.SampleShape;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Histogram;
import org.auspex.runtime.numerics.Normality;
import org.auspex.runtime.numerics.Robust;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.SeasonalIndices;

/** A sample's centre, spread and shape. */
public final class Description {
    public static final double USUAL_BIWEIGHT = 6;

    private Description() {}

    public static Finding of(double[] values) {
        double[] sorted = requireValues(values, 1);
        Optional<Normality> shape = Normality.test(sorted);
        Fields figures = Fields.builder()
                .put("n", sorted.length)
                .put("missing", values.length - sorted.length)
                .put("mean", Statistics.mean(sorted))
                .put("median", Statistics.quantileOfSorted(sorted, 0.5))
                .put("biweight", Robust.biweight(sorted, USUAL_BIWEIGHT))
                .put("sd", Statistics.sd(sorted))
                .put("variance", Math.pow(Statistics.sd(sorted), 2))
                .put("mad", Robust.mad(sorted, Statistics.median(sorted)))
                .put("min", sorted[0])
                .put("q1", Statistics.quantileOfSorted(sorted, 0.25))
                .put("q3", Statistics.quantileOfSorted(sorted, 0.75))
                .put("max", sorted[sorted.length - 1])
                .build();
        List<Block> blocks = new ArrayList<>(figures.describe());
        shape.ifPresent(test -> blocks.addAll(List.of(
                SampleShape.histogram("", sorted, Histogram.sturges(sorted.length), 0), SampleShape.facts(test))));
        Fields fields = Fields.builder()
                .putAll(figures)
                .put("normality", SampleShape.fields(shape))
                .build();
        return Finding.of(fields, blocks).withRows(Table.ofScalars(fields.scalars()));
    }

    public static Finding histogram(double[] values, Optional<Integer> wanted) {
        double[] sorted = requireValues(values, 1);
        int bins = wanted.orElse(Histogram.sturges(sorted.length));
        Histogram histogram = Histogram.of(sorted, bins, 0);
        Table.Builder table = Table.titled("", "from", "to", "count");
        IntStream.range(0, bins)
                .forEach(i -> table.add(
                        histogram.edge(i), histogram.edge(i + 1), histogram.counts()[i]));
        Fields fields = Fields.builder()
                .put("counts", ListValue.of(histogram.counts()))
                .put("edges", ListValue.of(Statistics.tabulate(bins + 1, histogram::edge)))
                .build();
        return Finding.of(
                        fields,
                        List.of(
                                Facts.titled("").with("Values", sorted.length).with("Bins", bins),
                                SampleShape.histogram("", sorted, bins, 0)))
                .withRows(table.build());
    }

    public static Finding normality(double[] values) {
        double[] sorted = requireValues(values, Normality.FEWEST);
        Normality test = Normality.test(sorted)
                .orElseThrow(() -> Problem.inData("these values are all the same, so they have no shape to test")
                        .failure());
        return Finding.of(
                SampleShape.fields(Optional.of(test)),
                List.of(
                        SampleShape.facts(test),
                        SampleShape.histogram("", sorted, Histogram.sturges(sorted.length), 0)));
    }

    private static double[] requireValues(double[] values, int fewest) {
        double[] sorted = Statistics.sorted(Statistics.present(values));
        if (sorted.length < fewest) {
            throw Problem.inData("this needs at least " + Wording.count(fewest, "value") + ", and there are "
                            + sorted.length)
                    .failure();
        }
        return sorted;
    }

    /** Season 1 is January or the first quarter; on other calendars, that of the first row. */
    public static Finding seasons(Series series, boolean multiplicative) {
        History history = History.of(series);
        int period = history.requireCycles("`seasonal_indices`");
        if (multiplicative) {
            history.requirePositive("a multiplicative season");
        }
        SeasonalIndices found = SeasonalIndices.of(series.values(), period, multiplicative);
        Unit unit = series.calendar().unit();
        int shift = unit == Unit.MONTH || unit == Unit.QUARTER
                ? Math.floorMod(-series.times().first(), period)
                : 0;
        double[] indices = Statistics.tabulate(period, season -> found.at(season + shift));
        Table.Builder table = Table.titled("", "season", "first at", "index");
        IntStream.range(0, period)
                .forEach(season -> table.add(season + 1)
                        .add(series.times().label((season + shift) % period))
                        .add(indices[season]));
        return Finding.of(
                        Fields.builder().put("values", ListValue.of(indices)).build(),
                        List.of(
                                Facts.titled("")
                                        .with("Kind", multiplicative ? "multiplicative" : "additive")
                                        .with("Period", period),
                                Chart.overCounts("", "season", period).with(Chart.Mark.LINE, "index", indices)))
                .withRows(table.build())
                .indexed("season", 1, indices);
    }
}
