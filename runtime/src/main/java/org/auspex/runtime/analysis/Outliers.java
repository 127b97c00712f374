package org.auspex.runtime.analysis;

import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Robust;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Windows;

/** Finds stray values and jumps of level by running medians (Rozenberg, Shitikov and Brusilovsky, 1994, section 2.1.3). */
public final class Outliers {
    private Outliers() {}

    public static Finding of(Series series, int window, double threshold) {
        History.of(series).require(window + 2, "`outliers`");
        double[] values = series.values();
        double[] smooth = Windows.runningMedian(values, window);
        double noise = noise(series.present(), window / 2);
        double[] flags = Statistics.tabulate(
                values.length, t -> Operator.GREATER.apply(Math.abs(values[t] - smooth[t]), threshold * noise));
        double[] jumps = jumps(values, noise, threshold);
        Table.Builder table = Table.titled("", "time", "kind", "value", "size");
        List<String> outlierTimes = new ArrayList<>();
        List<String> breakTimes = new ArrayList<>();
        for (int t = 0; t < values.length; t++) {
            if (flags[t] == 1) {
                outlierTimes.add(series.times().label(t));
                table.add(series.times().label(t)).add("outlier").add(values[t], values[t] - smooth[t]);
            }
            if (jumps[t] != 0) {
                breakTimes.add(series.times().label(t));
                table.add(series.times().label(t)).add("break").add(values[t], jumps[t]);
            }
        }
        Fields fields = Fields.builder()
                .put("count", outlierTimes.size())
                .put("times", ListValue.ofTexts(outlierTimes))
                .put("break_count", breakTimes.size())
                .put("break_times", ListValue.ofTexts(breakTimes))
                .put("scale", noise)
                .put("flags", Series.of("outliers of " + series.label(), series.times(), flags))
                .put(
                        "cleaned",
                        Series.of(
                                "cleaned " + series.label(),
                                series.times(),
                                Statistics.tabulate(values.length, t -> flags[t] == 1 ? smooth[t] : values[t])))
                .build();
        Chart chart = Chart.overTime("", series.times())
                .with(Chart.Mark.HISTORY, series.label(), values)
                .with(Chart.Mark.LINE, "running median", smooth)
                .with(
                        Chart.Mark.POINTS,
                        "outliers",
                        Statistics.tabulate(values.length, t -> flags[t] == 1 ? values[t] : Double.NaN))
                .with(
                        Chart.Mark.POINTS,
                        "breaks",
                        Statistics.tabulate(values.length, t -> jumps[t] != 0 ? smooth[t] : Double.NaN));
        Table found = table.build();
        Facts facts = Facts.titled("")
                .with("Outliers", outlierTimes.size())
                .with("Breaks", breakTimes.size())
                .with("Robust sd", noise);
        return Finding.of(
                        fields,
                        found.rows().isEmpty()
                                ? List.of(facts, chart)
                                : List.of(facts, chart, found.folded("What was found")))
                .withRows(found);
    }

    /** Each value is set against its neighbours alone: a running median often is the value itself, which hides the noise. */
    private static double noise(double[] kept, int half) {
        double[] surprises = Statistics.tabulate(
                kept.length - 2 * half,
                i -> kept[i + half]
                        - Statistics.median(Statistics.tabulate(2 * half, k -> kept[i + (k < half ? k : k + 1)])));
        return Math.max(Robust.scale(surprises), 1e-12 * Statistics.magnitude(kept));
    }

    /** The outlying changes of a three-point median, for each step that they span; 0 elsewhere. */
    private static double[] jumps(double[] values, double noise, double threshold) {
        double[] smooth = Windows.runningMedian(values, 3);
        double[] bridged = Interpolation.linear(smooth);
        double[] changes = Statistics.tabulate(
                values.length, t -> t == 0 || Double.isNaN(smooth[t]) ? Double.NaN : bridged[t] - bridged[t - 1]);
        double[] known = Statistics.present(changes);
        double usual = Statistics.median(known);
        double limit = threshold * Math.max(noise, Robust.mad(known, usual) / Gaussian.quantile(0.75));
        return Statistics.tabulate(values.length, t -> Math.abs(changes[t] - usual) > limit ? changes[t] : 0);
    }
}
