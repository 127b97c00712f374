package org.auspex.runtime.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Marginal;

/** Forecasts and series on one chart, each under its label. */
public final class Overlay implements Value {

    private final Map<String, Forecast> forecasts = new LinkedHashMap<>();
    private final Map<String, Series> series = new LinkedHashMap<>();

    public Overlay(Map<String, Value> items) {
        items.forEach((label, item) -> {
            if (item instanceof Forecast forecast) {
                forecasts.put(label, forecast);
            } else if (item instanceof Symbol symbol) {
                throw symbol.noValues();
            } else {
                series.put(label, (Series) item);
            }
        });
        Series first = Stream.concat(
                        forecasts.values().stream()
                                .map(forecast -> forecast.single().history()),
                        series.values().stream())
                .findFirst()
                .orElseThrow();
        forecasts
                .values()
                .forEach(forecast -> first.requireAligned(forecast.single().history()));
        series.replaceAll((label, own) -> own.alignedTo(first));
    }

    @Override
    public List<Block> describe() {
        if (forecasts.isEmpty()) {
            Timeline times = series.values().stream()
                    .map(Series::times)
                    .reduce(Timeline::union)
                    .orElseThrow();
            return List.of(withSeries(Chart.overTime("", times), times));
        }
        List<SeriesForecast> all =
                forecasts.values().stream().map(Forecast::single).toList();
        Timeline times = all.get(0)
                .times()
                .between(
                        all.stream().mapToLong(ForecastBlocks::firstDrawn).min().orElseThrow(),
                        all.stream().mapToLong(one -> one.times().last()).max().orElseThrow());
        double level = forecasts.values().iterator().next().levels().stream()
                .min(Double::compare)
                .orElse(Forecast.USUAL_LEVELS.get(0));
        String band = Numbers.exact(level) + "% band";
        Chart chart = Chart.overTime("Medians, each with its " + band, times);
        List<double[]> drawn = new ArrayList<>();
        for (SeriesForecast one : all) {
            double[] past = one.history().over(times);
            if (drawn.stream().noneMatch(other -> Arrays.equals(other, past))) {
                drawn.add(past);
                chart = chart.with(Chart.Mark.HISTORY, one.variable() + ", so far", past);
            }
        }
        Map<String, SeriesForecast> named = new LinkedHashMap<>();

        for (Map.Entry<String, Forecast> entry : forecasts.entrySet()) {
            SeriesForecast one = entry.getValue().single();
            int offset = (int) (one.times().first() - times.first());
            double[] medians = one.each(Marginal::median);
            double[] lower = one.each(SeriesForecast.lower(level));
            double[] upper = one.each(SeriesForecast.upper(level));
            chart = chart.with(new Chart.Layer(Chart.Mark.BAND, entry.getKey(), offset, lower, upper))
                    .with(Chart.Layer.of(Chart.Mark.LINE, entry.getKey(), offset, medians));
            named.put(entry.getKey(), one);
        }
        List<Block> blocks =
                new ArrayList<>(List.of(withSeries(chart, times), ForecastSummary.ends("name", named, List.of(level))));
        ForecastSummary.comparison(named, List.of(level)).ifPresent(sentence -> blocks.add(0, sentence));
        return blocks;
    }

    private Chart withSeries(Chart start, Timeline times) {
        Chart chart = start;
        for (Map.Entry<String, Series> entry : series.entrySet()) {
            chart = chart.with(Chart.Mark.LINE, entry.getKey(), entry.getValue().over(times));
        }
        return chart;
    }

    @Override
    public List<Note> notes() {
        return forecasts.entrySet().stream()
                .flatMap(entry -> entry.getValue().notes().stream()
                        .filter(note -> !note.warning())
                        .map(note -> note.about(entry.getKey())))
                .toList();
    }
}
