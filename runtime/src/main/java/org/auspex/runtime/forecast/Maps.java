package org.auspex.runtime.forecast;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Plane;
import org.auspex.runtime.numerics.Statistics;

/** Draws the variables of a forecast that are the sites of a grid, {@code u_ROW_COLUMN}, as maps of their medians at a few times. */
final class Maps {
    private static final Pattern SITE = Pattern.compile("(.+)_(\\d{1,3})_(\\d{1,3})");

    private Maps() {}

    static List<Block> of(Forecast forecast) {
        Map<String, Map<List<Integer>, SeriesForecast>> grids = new LinkedHashMap<>();
        for (SeriesForecast one : forecast.seriesForecasts()) {
            Matcher site = SITE.matcher(one.variable());
            if (site.matches()) {
                grids.computeIfAbsent(site.group(1), unused -> new HashMap<>())
                        .put(List.of(Integer.valueOf(site.group(2)), Integer.valueOf(site.group(3))), one);
            }
        }
        return grids.entrySet().stream()
                .flatMap(grid -> maps(grid.getKey(), grid.getValue(), forecast.times()))
                .toList();
    }

    private static Stream<Block> maps(String name, Map<List<Integer>, SeriesForecast> sites, Timeline times) {
        int rows = sites.keySet().stream().mapToInt(site -> site.get(0)).max().orElseThrow();
        int columns =
                sites.keySet().stream().mapToInt(site -> site.get(1)).max().orElseThrow();
        if (sites.size() < 4
                || sites.size() != rows * columns
                || sites.keySet().stream().anyMatch(site -> site.contains(0))) {
            return Stream.empty();
        }
        int[] leads = IntStream.of(0, (times.length() - 1) / 2, times.length() - 1)
                .distinct()
                .toArray();
        List<double[][]> cells = Arrays.stream(leads)
                .mapToObj(lead -> IntStream.rangeClosed(1, rows)
                        .mapToObj(row -> Statistics.tabulate(
                                columns,
                                column -> Objects.requireNonNull(sites.get(List.of(row, column + 1)))
                                        .marginals()
                                        .get(lead)
                                        .median()))
                        .toArray(double[][]::new))
                .toList();
        DoubleSummaryStatistics range = cells.stream()
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .summaryStatistics();
        return IntStream.range(0, leads.length)
                .mapToObj(k -> Plane.ofCells(
                        "The median of " + name + " at " + times.label(leads[k]),
                        cells.get(k),
                        range.getMin(),
                        range.getMax()));
    }
}
