package org.auspex.runtime.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.numerics.Statistics;

/** How the means of an archive's runs turned out, by lead and through time, and how much each run changed the one before. */
final class TrackRecord {
    private static final int MOST_LEADS_DRAWN = 4;

    /** {@code change} is from the previous run's forecast of the same time. */
    private record Line(long origin, long time, double forecast, double actual, double change) {
        double error() {
            return actual - forecast;
        }
    }

    private TrackRecord() {}

    static Finding of(NavigableMap<Long, NavigableMap<Long, StoredColumns.Stored>> runs, Series actual) {
        List<Line> lines = new ArrayList<>();
        runs.forEach((origin, run) -> run.forEach((time, stored) -> {
            double mean = stored.marginal().mean();
            double before = Optional.ofNullable(runs.lowerEntry(origin))
                    .map(earlier -> earlier.getValue().get(time))
                    .map(own -> own.marginal().mean())
                    .orElse(Double.NaN);
            lines.add(new Line(origin, time, mean, actual.observations().atIndex(time), mean - before));
        }));
        int leads = (int)
                lines.stream().mapToLong(line -> line.time - line.origin).max().orElse(0);
        List<Fields> byLead = IntStream.rangeClosed(1, leads)
                .mapToObj(lead -> figures(lines.stream()
                        .filter(line -> line.time - line.origin == lead)
                        .toList()))
                .toList();
        Table.Builder table =
                Table.titled("By lead", "lead", "values", "MAE", "bias", "WAPE, %", "change between runs, %");
        for (int lead = 0; lead < leads; lead++) {
            table.add(lead + 1);
            byLead.get(lead).scalars().values().forEach(table::add);
        }
        List<Block> blocks = new ArrayList<>(List.of(table.build()));
        chart(lines, leads, actual).ifPresent(blocks::add);
        return Finding.of(
                Fields.builder()
                        .put("runs", runs.size())
                        .putAll(figures(lines))
                        .put("by_lead", new ListValue(List.copyOf(byLead)))
                        .put("rows", Fields.NONE.withRows(() -> rows(lines, actual.calendar())))
                        .build(),
                blocks);
    }

    private static Fields figures(List<Line> lines) {
        List<Line> known =
                lines.stream().filter(line -> !Double.isNaN(line.actual)).toList();
        List<Line> revised =
                lines.stream().filter(line -> !Double.isNaN(line.change)).toList();
        double errors = sum(known, line -> Math.abs(line.error()));
        return Fields.of(
                List.of("n", "mae", "bias", "wape", "change"),
                DoubleStream.of(
                                known.size(),
                                errors / known.size(),
                                sum(known, Line::error) / known.size(),
                                100 * errors / sum(known, line -> Math.abs(line.actual)),
                                100
                                        * sum(revised, line -> Math.abs(line.change))
                                        / sum(revised, line -> Math.abs(line.forecast - line.change)))
                        .map(figure -> Double.isFinite(figure) ? figure : Double.NaN)
                        .toArray());
    }

    private static double sum(List<Line> lines, ToDoubleFunction<Line> part) {
        return lines.stream().mapToDouble(part).sum();
    }

    private static Table rows(List<Line> lines, Calendar calendar) {
        Table.Builder table = Table.titled("", "origin", "lead", "time", "forecast", "actual", "error", "change");
        lines.forEach(line -> table.add(calendar.at(line.origin).toString())
                .add((double) (line.time - line.origin))
                .add(calendar.at(line.time).toString())
                .add(line.forecast, line.actual, line.error(), line.change));
        return table.build();
    }

    private static Optional<Chart> chart(List<Line> lines, int leads, Series actual) {
        List<Line> known =
                lines.stream().filter(line -> !Double.isNaN(line.actual)).toList();
        LongSummaryStatistics span = known.stream().mapToLong(Line::time).summaryStatistics();
        if (span.getMax() <= span.getMin()) {
            return Optional.empty();
        }
        Timeline times = actual.times().between(span.getMin(), span.getMax());
        Chart chart = Chart.overTime("Errors through time: actual minus forecast", times);
        for (int lead : IntStream.range(0, MOST_LEADS_DRAWN)
                .map(i -> 1 + i * (leads - 1) / (MOST_LEADS_DRAWN - 1))
                .distinct()
                .toArray()) {
            double[] errors = Statistics.filled(times.length(), Double.NaN);
            known.stream()
                    .filter(line -> line.time - line.origin == lead)
                    .forEach(line -> errors[(int) (line.time - times.first())] = line.error());
            chart = chart.with(Chart.Mark.LINE, "lead " + lead, errors);
        }
        return Optional.of(chart);
    }
}
