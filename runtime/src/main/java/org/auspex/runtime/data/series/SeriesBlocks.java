package org.auspex.runtime.data.series;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;

/** Describes a series: its extremes, a chart, and its latest values. */
final class SeriesBlocks {
    private static final int MOST_ROWS = 24;

    private SeriesBlocks() {}

    static List<Block> of(Series series) {
        double[] values = series.values();
        double[] present = series.present();
        Facts facts = Facts.titled("").with("Span", series.times().span());
        if (values.length > 0) {
            facts = facts.with("Last", values[values.length - 1]);
        }
        if (present.length > 2) {
            facts = facts.with(
                            "Lowest", dated(series, Arrays.stream(present).min().orElseThrow()))
                    .with("Highest", dated(series, Arrays.stream(present).max().orElseThrow()));
        }
        if (present.length < values.length) {
            facts = facts.with("Missing", values.length - present.length);
        }
        Chart chart = Chart.overTime("", series.times()).with(Chart.Mark.HISTORY, series.label(), values);
        return series.isAsRead() ? List.of(facts, chart) : List.of(facts, chart, latest(series));
    }

    private static String dated(Series series, double value) {
        int at = IntStream.range(0, series.length())
                .filter(i -> series.get(i) == value)
                .findFirst()
                .orElseThrow();
        return Rounding.NONE.of(value) + " at " + series.times().localLabel(at);
    }

    private static Table latest(Series series) {
        int first = Math.max(0, series.length() - MOST_ROWS);
        double[] values = Arrays.copyOfRange(series.values(), first, series.length());
        Table.Builder table = Table.titled("", "time", "value");
        for (int i = 0; i < values.length; i++) {
            table.add(series.times().localLabel(first + i)).add(values[i]);
        }
        return first == 0 ? table.build() : table.build().folded("The last " + MOST_ROWS + " values");
    }
}
