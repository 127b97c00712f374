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
        Optional<Function<Series, ErrorPattern>> patterns,
        Provenance provenance)
        implements Value {
    public static final List<Double> USUAL_LEVELS = List.of(80.0, 95.0);

    public static Forecast of(List<SeriesForecast> seriesForecasts, List<Note> notes) {
        return new Forecast(
                seriesForecasts,
                Optional.empty(),
                USUAL_LEVELS,
                notes,
                "",
                Map.of(),
                Optional.empty(),
                Provenance.NONE);
    }

    public Forecast withEnsemble(Ensemble made) {
        return new Forecast(seriesForecasts, Optional.of(made), levels, notes, form, members, patterns, provenance);
    }

    /** For an ensemble. */
    public Forecast influencedBy(Influence params) {
        Ensemble made = ensemble.orElseThrow();
        return withEnsemble(
                new Ensemble(made.size(), made.diverged(), made.uncertain(), made.widths(), Optional.of(params)));
    }

    public Forecast withoutEnsemble() {
        return new Forecast(seriesForecasts, Optional.empty(), levels, notes, form, members, patterns, provenance);
    }

    public Forecast ofMembers(Map<String, Forecast> each) {
        return new Forecast(seriesForecasts, ensemble, levels, notes, form, each, patterns, provenance);
    }

    public Forecast withSeriesForecasts(List<SeriesForecast> others) {
        return new Forecast(others, ensemble, levels, notes, form, members, patterns, provenance);
    }

    public Forecast madeBy(String model) {
        return new Forecast(seriesForecasts, ensemble, levels, notes, model, members, patterns, provenance);
    }

    public Forecast withLevels(List<Double> shown) {
        return new Forecast(seriesForecasts, ensemble, shown, notes, form, members, patterns, provenance);
    }

    public Forecast withNotes(List<Note> more) {
        return new Forecast(
                seriesForecasts,
                ensemble,
                levels,
                Stream.concat(more.stream(), notes.stream()).distinct().toList(),
                form,
                members,
                patterns,
                provenance);
    }

    /** With the patterns of its errors, unless it has them already. */
    public Forecast erring(Function<Series, ErrorPattern> like) {
        return new Forecast(
                seriesForecasts,
                ensemble,
                levels,
                notes,
                form,
                members,
                patterns.or(() -> Optional.of(like)),
                provenance);
    }

    public Forecast drawnAs(Provenance draws) {
        return new Forecast(seriesForecasts, ensemble, levels, notes, form, members, patterns, draws);
    }

    /** A forecast that is computed from this one alone, member by member. */
    public Forecast giving(SeriesForecast result, String how) {
        return new Forecast(
                List.of(result),
                Optional.empty(),
                levels,
                warnings(),
                how,
                Map.of(),
                Optional.empty(),
                Provenance.joined(List.of(provenance)));
    }

    /** A model's forecast keeps the names of its variables. */
    @Override
    public Forecast named(String name) {
        return provenance.computed()
                ? withSeriesForecasts(List.of(single().after(single().history().named(name))))
                : this;
    }

    /** They hold of whatever is made from it. */
    public List<Note> warnings() {
        return notes.stream().filter(Note::warning).toList();
    }

    public Timeline times() {
        return seriesForecasts.get(0).times();
    }

    /** The forecast's only variable. */
    public SeriesForecast single() {
        if (seriesForecasts.size() > 1) {
            Outline.of(this).requireOneVariable("");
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
                        new Forecast(
                                List.of(seriesForecast),
                                ensemble,
                                levels,
                                warnings(),
                                form,
                                Map.of(),
                                patterns,
                                provenance));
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
        Map<String, Scalar> figures = new LinkedHashMap<>(Map.of("model", Scalar.of(form)));
        for (SeriesForecast one : seriesForecasts) {
            String path = seriesForecasts.size() > 1 ? one.variable() + ".scores." : "scores.";
            one.explanation()
                    .filter(more -> more.names().contains("scores"))
                    .ifPresent(more -> more.content()
                            .get()
                            .fields()
                            .get("scores")
                            .fields()
                            .scalars()
                            .forEach((name, value) -> figures.put(path + name, value)));
        }
        return figures;
    }

    @Override
    public List<Block> describe() {
        return ForecastBlocks.of(this);
    }
}
