package org.auspex.runtime.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.time.Spoken;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Marginal;

/** Forecasts and series on one chart, each under its label. Scenarios are also set against the first of them. */
public final class Overlay implements Value {

    private static final int MOST_DIFFERENCES = 3;
    private static final Pattern CALL = Pattern.compile("\\w\\(");

    private final Map<String, Forecast> forecasts = new LinkedHashMap<>();
    private final Map<String, Series> series = new LinkedHashMap<>();

    private final BinaryOperator<Forecast> less;

    /** {@code less} subtracts one forecast from another, path by path. */
    public Overlay(Map<String, Value> items, BinaryOperator<Forecast> less) {
        this.less = less;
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
        return blocks(false);
    }

    @Override
    public List<Block> describeAsKey() {
        return blocks(true);
    }

    private List<Block> blocks(boolean ofKey) {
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
                        all.stream()
                                .mapToLong(one -> ForecastBlocks.firstDrawn(one, ofKey))
                                .min()
                                .orElseThrow(),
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

        Map<String, Forecast> plain = plainlyNamed();
        for (Map.Entry<String, Forecast> entry : plain.entrySet()) {
            SeriesForecast one = entry.getValue().single();
            int offset = (int) (one.times().first() - times.first());
            double[] medians = one.shown(Marginal::median);
            double[] lower = one.shown(SeriesForecast.lower(level));
            double[] upper = one.shown(SeriesForecast.upper(level));
            chart = chart.with(new Chart.Layer(Chart.Mark.BAND, entry.getKey(), offset, lower, upper))
                    .with(Chart.Layer.of(Chart.Mark.LINE, entry.getKey(), offset, medians));
            named.put(entry.getKey(), one);
        }
        List<Double> levels = List.of(level);
        Optional<Sentence> sentence = ForecastSummary.comparison(named, levels);
        Map<String, Forecast> differences = !ofKey ? differences(plain) : Map.of();
        List<Block> blocks = new ArrayList<>();
        sentence.ifPresent(ends -> blocks.add(ends.followedBy(told(differences, levels))));
        assumptions(plain).ifPresent(blocks::add);
        blocks.add(withSeries(chart, times));
        differences.forEach((name, difference) -> {
            blocks.add(ForecastBlocks.fan("The difference: " + name, difference.single(), difference, false, false));
            named.put(name, difference.single());
        });
        blocks.add(ForecastSummary.ends("name", named, levels));
        Provenance baseline = forecasts.values().iterator().next().provenance();
        if (forecasts.values().stream().anyMatch(other -> baseline.drawsApartFrom(other.provenance()))) {
            blocks.add(
                    Note.of(
                            "These are forecasts of one model with different draws. Write one as `predict(model, like: other, ...)`, and their difference is shown with its band."));
        }
        return blocks;
    }

    /** A variable that all share is left out of the labels, and a call goes by what it alone assumes. */
    private Map<String, Forecast> plainlyNamed() {
        String suffix = "." + forecasts.values().iterator().next().single().variable();
        boolean shared = forecasts.size() > 1 && forecasts.keySet().stream().allMatch(label -> label.endsWith(suffix));
        Map<String, Forecast> plain = new LinkedHashMap<>();
        forecasts.forEach((label, forecast) -> {
            String name = shared ? label.substring(0, label.length() - suffix.length()) : label;
            plain.put(
                    CALL.matcher(name).find() && !ownAssumptions(forecast).isEmpty() ? ownAssumptions(forecast) : name,
                    forecast);
        });
        return plain.size() == forecasts.size() && Collections.disjoint(plain.keySet(), series.keySet())
                ? plain
                : forecasts;
    }

    private Map<String, String> sharedAssumptions() {
        Map<String, String> shared =
                new TreeMap<>(forecasts.values().iterator().next().assumed());
        forecasts
                .values()
                .forEach(other -> shared.entrySet().retainAll(other.assumed().entrySet()));
        return shared;
    }

    private String ownAssumptions(Forecast forecast) {
        Map<String, String> own = new TreeMap<>(forecast.assumed());
        own.keySet().removeAll(sharedAssumptions().keySet());
        return ForecastBlocks.listed(own);
    }

    private Optional<Note> assumptions(Map<String, Forecast> plain) {
        List<String> told = new ArrayList<>();
        plain.forEach((name, forecast) -> {
            String own = ownAssumptions(forecast);
            if (!own.isEmpty() && !own.equals(name)) {
                told.add(name + " assumes " + own);
            }
        });
        if (!sharedAssumptions().isEmpty()) {
            told.add((told.isEmpty() ? "Each" : "each") + " assumes " + ForecastBlocks.listed(sharedAssumptions()));
        }
        return told.isEmpty() ? Optional.empty() : Optional.of(Note.of(String.join("; ", told) + "."));
    }

    /** Only forecasts that share their draws have a difference whose band means anything. */
    private Map<String, Forecast> differences(Map<String, Forecast> plain) {
        Map.Entry<String, Forecast> first = plain.entrySet().iterator().next();
        Forecast baseline = first.getValue();
        Set<String> draws = baseline.provenance().families().keySet();
        Map<String, Forecast> differences = new LinkedHashMap<>();
        plain.forEach((name, scenario) -> {
            if (plain.size() <= MOST_DIFFERENCES + 1
                    && !name.equals(first.getKey())
                    && !draws.isEmpty()
                    && scenario.provenance().families().keySet().equals(draws)
                    && scenario.single().variable().equals(baseline.single().variable())) {
                Failure.attempt(() -> less.apply(scenario, baseline))
                        .filter(difference -> !new ForecastSummary(difference.single(), difference.levels()).isEmpty())
                        .ifPresent(difference -> differences.put(name + " minus " + first.getKey(), difference));
            }
        });
        return differences;
    }

    /** That of a flow is told as a total, since it is what the scenario gains or loses in all. */
    private String told(Map<String, Forecast> differences, List<Double> levels) {
        boolean addsUp =
                HorizonTotal.isWanted(forecasts.values().iterator().next().single());
        List<String> told = new ArrayList<>();
        differences.forEach((name, difference) -> {
            Stretch all = new Stretch(difference.single(), difference.times());
            if (addsUp && all.gap().isEmpty()) {
                ForecastSummary sum =
                        new ForecastSummary(Total.of(difference, all).sum().single(), levels);
                told.add("The difference, " + name + ", adds up to " + sum.median() + " for "
                        + Spoken.span(difference.times()) + "." + sum.range("it"));
            } else {
                told.add(new ForecastSummary(difference.single(), levels).asDifference(name));
            }
        });
        return String.join(" ", told);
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
        return (forecasts.isEmpty() ? forecasts : plainlyNamed())
                .entrySet().stream()
                        .flatMap(entry -> entry.getValue().notes().stream()
                                .filter(note -> !note.warning())
                                .map(note -> note.about(entry.getKey())))
                        .toList();
    }
}
