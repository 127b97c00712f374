package org.auspex.runtime.forecast;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.Marginal;

/**
 * One joint distribution of some variables at some times: marginals, exact where they can be, and paths that agree with them. Across
 * the keys of a panel it is joined by {@link #jointly}. It is immutable; the fields are set only on a fresh copy.
 */
public final class Forecast implements Value {
    public static final List<Double> USUAL_LEVELS = List.of(80.0, 95.0);

    /** The field of an overridden forecast that says what the overrides did to its errors. */
    public static final String VALUE_ADDED = "value_added";

    private List<SeriesForecast> seriesForecasts = List.of();
    private Optional<Ensemble> ensemble = Optional.empty();
    private List<Double> levels = USUAL_LEVELS;
    private List<Note> notes = List.of();
    private String form = "";
    private Optional<Formula> computedAs = Optional.empty();
    private Map<String, Forecast> members = Map.of();
    private Map<String, Supplier<Forecast>> states = Map.of();
    private IntFunction<Optional<Forecast>> joint = count -> Optional.empty();
    private Provenance provenance = Provenance.NONE;
    private Optional<Premises> premises = Optional.empty();
    private Supplier<Map<String, String>> assumed = Map::of;

    /**
     * What a forecast was made from, where a scenario that is like it must know.
     *
     * @param setting equal for forecasts of one model under the same scheme and bounds
     * @param inputs each regressor's values, lead by lead
     */
    public record Premises(String setting, Map<String, double[]> inputs) {}

    private Forecast() {}

    public static Forecast of(List<SeriesForecast> seriesForecasts, List<Note> notes) {
        Forecast made = new Forecast();
        made.seriesForecasts = seriesForecasts;
        made.notes = notes;
        return made;
    }

    private Forecast with(Consumer<Forecast> change) {
        Forecast copy = of(seriesForecasts, notes);
        copy.ensemble = ensemble;
        copy.levels = levels;
        copy.form = form;
        copy.computedAs = computedAs;
        copy.members = members;
        copy.states = states;
        copy.joint = joint;
        copy.provenance = provenance;
        copy.premises = premises;
        copy.assumed = assumed;
        change.accept(copy);
        return copy;
    }

    public List<SeriesForecast> seriesForecasts() {
        return seriesForecasts;
    }

    /** Present when the distributions are those of a perturbed ensemble. */
    public Optional<Ensemble> ensemble() {
        return ensemble;
    }

    /** The bands to show, in percent. */
    public List<Double> levels() {
        return levels;
    }

    @Override
    public List<Note> notes() {
        return notes;
    }

    /** That of the model, once it is known. */
    public String form() {
        return form;
    }

    /** Of a collective, each one's own forecast. */
    public Map<String, Forecast> members() {
        return members;
    }

    public Provenance provenance() {
        return provenance;
    }

    /**
     * The same forecast with about some number of members, drawn so that those of one number belong together in all the keys of a
     * panel. Empty if nothing tells how its errors go with theirs.
     */
    public Optional<Forecast> jointly(int count) {
        return provenance.joint()
                ? Optional.of(this)
                : joint.apply(count).map(made -> made.drawnAs(provenance.jointly()));
    }

    public Forecast jointlyBy(IntFunction<Optional<Forecast>> drawing) {
        return with(copy -> copy.joint = drawing);
    }

    /** With hidden states that are reached by name, in a forecast that is made when the first is asked for. */
    public Forecast withStates(List<String> names, Supplier<Forecast> all) {
        return with(copy -> copy.states = names.stream()
                .collect(Collectors.toMap(name -> name, name -> () -> all.get().variable(name))));
    }

    public Optional<Premises> premises() {
        return premises;
    }

    public Forecast madeFrom(Premises given) {
        return with(copy -> copy.premises = Optional.of(given));
    }

    /** By name, what it assumes, in words such as "at 2.5". */
    Map<String, String> assumed() {
        return assumed.get();
    }

    public Forecast assuming(Supplier<Map<String, String>> words) {
        return with(copy -> copy.assumed = words);
    }

    public Forecast withEnsemble(Ensemble made) {
        return with(copy -> copy.ensemble = Optional.of(made));
    }

    /** For an ensemble. */
    public Forecast influencedBy(Influence params) {
        Ensemble made = ensemble.orElseThrow();
        return withEnsemble(
                new Ensemble(made.size(), made.diverged(), made.uncertain(), made.widths(), Optional.of(params)));
    }

    public Forecast withoutEnsemble() {
        return with(copy -> copy.ensemble = Optional.empty());
    }

    public Forecast ofMembers(Map<String, Forecast> each) {
        return with(copy -> copy.members = each);
    }

    public Forecast withSeriesForecasts(List<SeriesForecast> others) {
        return with(copy -> copy.seriesForecasts = others);
    }

    /** With a change to each variable's forecast, and to those of the members. */
    public Forecast changed(UnaryOperator<SeriesForecast> change) {
        Map<String, Forecast> each = new LinkedHashMap<>(members);
        each.replaceAll((name, member) -> member.changed(change));
        return withSeriesForecasts(seriesForecasts.stream().map(change).toList())
                .ofMembers(each);
    }

    public Forecast within(Bounds bounds) {
        return withSeriesForecasts(
                seriesForecasts.stream().map(one -> one.within(bounds)).toList());
    }

    public Forecast madeBy(String model) {
        return with(copy -> copy.form = model);
    }

    public Forecast withLevels(List<Double> shown) {
        return with(copy -> copy.levels = shown);
    }

    public Forecast withNotes(List<Note> more) {
        return more.isEmpty() && notes.size() < 2
                ? this
                : with(copy -> copy.notes =
                        Stream.concat(more.stream(), notes.stream()).distinct().toList());
    }

    public Forecast drawnAs(Provenance draws) {
        return with(copy -> copy.provenance = draws);
    }

    /** A forecast that is computed from this one alone, member by member. */
    public Forecast giving(SeriesForecast result, String how) {
        return of(List.of(result), warnings())
                .withLevels(levels)
                .madeBy(how)
                .drawnAs(Provenance.joined(List.of(provenance)));
    }

    /** One variable's own. */
    public Forecast variable(String name) {
        return with(copy -> {
            copy.seriesForecasts = seriesForecasts.stream()
                    .filter(one -> one.variable().equals(name))
                    .toList();
            copy.notes = warnings();
            copy.members = Map.of();
            copy.states = Map.of();
            copy.joint = count -> joint.apply(count).map(all -> all.variable(name));
        });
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
        if (key instanceof TextValue name && !fields().has(name.text())) {
            Supplier<Forecast> state = states.get(name.text());
            if (seriesForecasts.size() == 1 && name.text().equals(single().variable())) {
                return this;
            } else if (state != null) {
                return state.get()
                        .withLevels(levels)
                        .assuming(assumed)
                        .madeBy(form)
                        .drawnAs(provenance);
            }
        }
        return Value.super.at(key);
    }

    @Override
    public Fields fields() {
        Fields.Builder fields = Fields.builder();
        ensemble.ifPresent(made -> fields.put("members", made.size()).put("diverged", made.diverged()));
        if (seriesForecasts.size() > 1) {
            seriesForecasts.forEach(one -> fields.put(one.variable(), variable(one.variable())));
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
    Map<String, Function<SeriesForecast, double[]>> columns() {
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
            for (String record : List.of("scores", VALUE_ADDED)) {
                String path = (seriesForecasts.size() > 1 ? one.variable() + "." : "") + record + ".";
                one.explanation()
                        .filter(more -> more.names().contains(record))
                        .ifPresent(more -> more.content()
                                .get()
                                .fields()
                                .get(record)
                                .fields()
                                .scalars()
                                .forEach((name, value) -> figures.put(path + name, value)));
            }
        }
        return figures;
    }

    @Override
    public List<Block> describe() {
        return ForecastBlocks.of(this, false);
    }

    @Override
    public List<Block> describeAsKey() {
        return ForecastBlocks.of(this, true);
    }

    public Forecast computedAs(Formula formula) {
        return with(copy -> copy.computedAs = Optional.of(formula));
    }

    /** What stands for its one variable in a longer formula: its name, or the arithmetic that still serves as one. */
    public Formula formula() {
        Series history = single().history();
        return computedAs
                .filter(formula -> formula.text().equals(history.label()))
                .orElse(history.formula());
    }
}
