package org.auspex.runtime.forecast;

import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.numerics.Statistics;

/** The last values before a forecast and some of its medians, which are enough for a small chart. Neither has gaps.
 *
 * @param ends the forecast's first and last time, each with its median as the page writes it; empty if there is no forecast
 * @param inSeason the latest value at that time's point of the season; NaN if there is none
 */
public record Glance(double[] past, double[] ahead, List<Figure> ends, double inSeason) {
    public static final Glance NONE = new Glance(new double[0], new double[0], List.of(), Double.NaN);

    private static final int MOST_VALUES = 24;

    /** A number as the page writes it, and its time. */
    public record Figure(String time, String text) {}

    /** Of the first variable. A long forecast is thinned, and its history with it. */
    public static Glance of(Forecast whole) {
        SeriesForecast forecast = whole.seriesForecasts().get(0);
        ForecastSummary summary = new ForecastSummary(forecast, whole.levels());
        int[] shown = summary.shownLeads();
        int leads = forecast.times().length();
        int stride = Math.max(1, (leads + MOST_VALUES - 1) / MOST_VALUES);
        Series history = forecast.history();
        long end = forecast.lastKnown().orElse(forecast.times().first() - 1);
        return new Glance(
                Statistics.present(Statistics.tabulate(
                        MOST_VALUES, k -> history.atIndex(end - (long) stride * (MOST_VALUES - 1 - k)))),
                IntStream.range(0, leads)
                        .filter(lead -> (leads - 1 - lead) % stride == 0 && forecast.covers(lead))
                        .mapToDouble(lead -> forecast.marginals().get(lead).median())
                        .filter(Double::isFinite)
                        .toArray(),
                shown.length == 0
                        ? List.of()
                        : IntStream.of(shown[0], shown[shown.length - 1])
                                .mapToObj(lead -> new Figure(forecast.times().localLabel(lead), summary.median(lead)))
                                .toList(),
                forecast.lastInSeason().stream()
                        .mapToDouble(history::atIndex)
                        .findFirst()
                        .orElse(Double.NaN));
    }
}
