package org.auspex.runtime.planning;

import java.util.List;
import java.util.NavigableMap;
import java.util.stream.LongStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Uncovered;
import org.auspex.runtime.evaluation.backtest.Outturn;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Statistics;

/** Reads the table of one forecast back. It has the distributions' moments and quantiles, but no paths. */
public final class StoredForecast {
    private StoredForecast() {}

    public static Forecast of(StoredColumns table, Series actual) {
        NavigableMap<Long, StoredColumns.Stored> rows = table.byTime(table.rows(), actual);
        Timeline times = new Timeline(actual.calendar(), 0, 0).between(rows.firstKey(), rows.lastKey());
        StoredColumns.Stored absent = new StoredColumns.Stored(
                new Uncovered(Problem.inSpec("the stored forecast has no row for this time")), Double.NaN);
        List<StoredColumns.Stored> byLead = LongStream.rangeClosed(times.first(), times.last())
                .mapToObj(index -> rows.getOrDefault(index, absent))
                .toList();
        SeriesForecast stored = new SeriesForecast(
                actual,
                times,
                byLead.stream().mapToDouble(StoredColumns.Stored::control).toArray(),
                byLead.stream().map(StoredColumns.Stored::marginal).toList(),
                () -> {
                    throw Problem.inSpec(
                                    "a stored forecast has no paths, so it has no totals and cannot be combined with another")
                            .hint(
                                    "compute with its `.mean` or `.median`; with `origin:` it is a model, whose forecasts have paths")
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
                        .withLevels(table.levels())
                        .madeBy("stored in " + table.name()),
                List.of(actual));
    }
}
