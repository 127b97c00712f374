package org.auspex.runtime.forecast;

import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.numerics.Statistics;

/** The last values before a forecast and some of its medians, which are enough for a small chart. Neither has gaps.
 *
 * @param end the forecast's last time
 * @param inSeason the latest value at that time's point of the season; NaN if there is none
 */
public record Glance(double[] past, double[] ahead, String end, double inSeason) {
    public static final Glance NONE = new Glance(new double[0], new double[0], "", Double.NaN);

    private static final int MOST_VALUES = 24;

    /** A long forecast is thinned, and its history with it. */
    public static Glance of(SeriesForecast forecast) {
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
                forecast.times().localLabel(leads - 1),
                forecast.lastInSeason().stream()
                        .mapToDouble(history::atIndex)
                        .findFirst()
                        .orElse(Double.NaN));
    }
}
