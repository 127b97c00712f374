package org.auspex.runtime.model.forecast;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;

/**
 * A distribution for each of some variables at each of some times.
 *
 * @param ensemble present when the distributions are those of a perturbed ensemble
 * @param levels the bands to show, in percent
 * @param form that of the model, once it is known
 * @param members of a collective, each one's own forecast
 * @param patterns for each variable, how its errors go with those of other keys
 */
public record Forecast(
        List<SeriesForecast> seriesForecasts,
        Optional<Ensemble> ensemble,
        List<Double> levels,
        List<Note> notes,
        String form,
        Map<String, Forecast> members,
        Optional<Function<Series, ErrorPattern>> patterns)
        implements Value {
    public static final List<Double> USUAL_LEVELS = List.of(80.0, 95.0);

    public static Forecast of(List<SeriesForecast> seriesForecasts, List<Note> notes) {
        return new Forecast(seriesForecasts, Optional.empty(), USUAL_LEVELS, notes, "", Map.of(), Optional.empty());
    }

    public Forecast withEnsemble(Ensemble made) {
        return new Forecast(seriesForecasts, Optional.of(made), levels, notes, form, members, patterns);
    }

    public Forecast withoutEnsemble() {
        return new Forecast(seriesForecasts, Optional.empty(), levels, notes, form, members, patterns);
    }

    public Forecast ofMembers(Map<String, Forecast> each) {
        return new Forecast(seriesForecasts, ensemble, levels, notes, form, each, patterns);
    }

    public Forecast withSeriesForecasts(List<SeriesForecast> others) {
        return new Forecast(others, ensemble, levels, notes, form, members, patterns);
    }

    public Forecast madeBy(String model) {
        return new Forecast(seriesForecasts, ensemble, levels, notes, model, members, patterns);
    }

    public Forecast withLevels(List<Double> shown) {
        return new Forecast(seriesForecasts, ensemble, shown, notes, form, members, patterns);
    }

    public Forecast withNotes(List<Note> more) {
        return new Forecast(
                seriesForecasts,
                ensemble,
                levels,
                Stream.concat(more.stream(), notes.stream()).distinct().toList(),
                form,
                members,
                patterns);
    }

    /** With the patterns of its errors, unless it has them already. */
    public Forecast erring(Function<Series, ErrorPattern> like) {
        return new Forecast(
                seriesForecasts, ensemble, levels, notes, form, members, patterns.or(() -> Optional.of(like)));
    }

    public Timeline times() {
        return seriesForecasts.get(0).times();
    }

    /** The forecast's only variable. */
    public SeriesForecast single() {
        if (seriesForecasts.size() > 1) {
            throw Problem.inSpec("this forecast has several variables, so pick one first")
                    .hint("add "
                            + Wording.quoted(
                                    seriesForecasts.stream()
                                            .map(o -> "." + o.variable())
                                            .toList(),
                                    "or"))
                    .failure();
        }
        return seriesForecasts.get(0);
    }

    /** The forecast of a series that is among the variables. */
    public SeriesForecast forecastOf(Series variable) {
        return seriesForecasts.stream()
                .filter(seriesForecast -> seriesForecast.history().isSameAs(variable))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public Value at(Value key) {
        if (seriesForecasts.size() == 1
                && key instanceof TextValue name
                && name.text().equals(single().variable())
                && !fields().has(name.text())) {
            return this;
        }
        return Value.super.at(key);
    }

    @Override
    public Fields fields() {
        Fields.Builder fields = Fields.builder();
        ensemble.ifPresent(made -> fields.put("members", made.size()).put("diverged", made.diverged()));
        if (seriesForecasts.size() > 1) {
            for (SeriesForecast seriesForecast : seriesForecasts) {
                fields.put(
                        seriesForecast.variable(),
                        new Forecast(List.of(seriesForecast), ensemble, levels, List.of(), form, Map.of(), patterns));
            }
            return fields.build();
        }
        SeriesForecast seriesForecast = single();
        columns()
                .forEach((name, column) -> fields.lazy(
                        name,
                        () -> seriesForecast.series(
                                name + " of " + seriesForecast.variable(), column.apply(seriesForecast))));
        seriesForecast
                .explanation()
                .ifPresent(more -> more.names()
                        .forEach(name -> fields.lazy(
                                name, () -> more.content().get().fields().get(name))));
        if (ensemble.isPresent()) {
            fields.lazy("normality", () -> HorizonSample.of(seriesForecast).fields());
            fields.lazy("sources", () -> ensemble.get().shares(seriesForecast));
        }
        return fields.build();
    }

    /** The numeric columns of the forecast's table, which are also its fields. */
    private Map<String, Function<SeriesForecast, double[]>> columns() {
        Map<String, Function<SeriesForecast, double[]>> columns = new LinkedHashMap<>();
        columns.put("mean", seriesForecast -> seriesForecast.each(Marginal::mean));
        columns.put("median", seriesForecast -> seriesForecast.each(Marginal::median));
        columns.put("sd", seriesForecast -> seriesForecast.each(Marginal::sd));
        columns.put("control", SeriesForecast::control);
        for (double level : levels) {
            columns.put(
                    "lo" + Numbers.exact(level), seriesForecast -> seriesForecast.each(SeriesForecast.lower(level)));
            columns.put(
                    "hi" + Numbers.exact(level), seriesForecast -> seriesForecast.each(SeriesForecast.upper(level)));
        }
        return columns;
    }

    @Override
    public Optional<Table> rows() {
        Map<String, Function<SeriesForecast, double[]>> columns = columns();
        List<String> header = new ArrayList<>(List.of("variable", "time"));
        header.addAll(columns.keySet());
        Table.Builder table = Table.titled("The forecast in numbers", times().withLocalTime(header));
        for (SeriesForecast seriesForecast : seriesForecasts) {
            List<double[]> values = columns.values().stream()
                    .map(column -> column.apply(seriesForecast))
                    .toList();
            for (int lead : IntStream.range(0, times().length())
                    .filter(seriesForecast::covers)
                    .toArray()) {
                table.add(seriesForecast.variable()).add(times().label(lead));
                for (double[] column : values) {
                    table.add(column[lead]);
                }
                times().localTime(lead).ifPresent(table::add);
            }
        }
        return Optional.of(table.build());
    }

    @Override
    public Map<String, Scalar> headline() {
        return Map.of("model", Scalar.of(form));
    }

    @Override
    public List<Block> describe() {
        return ForecastBlocks.of(this);
    }
}
