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
 */
public record Forecast(
        List<Outlook> outlooks,
        Optional<Ensemble> ensemble,
        List<Double> levels,
        List<Note> notes,
        String form,
        Map<String, Forecast> members)
        implements Value {
    public static final List<Double> USUAL_LEVELS = List.of(80.0, 95.0);

    public static Forecast of(List<Outlook> outlooks, List<Note> notes) {
        return new Forecast(outlooks, Optional.empty(), USUAL_LEVELS, notes, "", Map.of());
    }

    public Forecast withEnsemble(Ensemble made) {
        return new Forecast(outlooks, Optional.of(made), levels, notes, form, members);
    }

    public Forecast withoutEnsemble() {
        return new Forecast(outlooks, Optional.empty(), levels, notes, form, members);
    }

    public Forecast ofMembers(Map<String, Forecast> each) {
        return new Forecast(outlooks, ensemble, levels, notes, form, each);
    }

    public Forecast withOutlooks(List<Outlook> others) {
        return new Forecast(others, ensemble, levels, notes, form, members);
    }

    public Forecast madeBy(String model) {
        return new Forecast(outlooks, ensemble, levels, notes, model, members);
    }

    public Forecast withLevels(List<Double> shown) {
        return new Forecast(outlooks, ensemble, shown, notes, form, members);
    }

    public Forecast withNotes(List<Note> more) {
        return new Forecast(
                outlooks,
                ensemble,
                levels,
                Stream.concat(more.stream(), notes.stream()).distinct().toList(),
                form,
                members);
    }

    public Timeline times() {
        return outlooks.get(0).times();
    }

    /** The forecast's only variable. */
    public Outlook single() {
        if (outlooks.size() > 1) {
            throw Problem.inSpec("this forecast has several variables, so pick one first")
                    .hint("add "
                            + Wording.quoted(
                                    outlooks.stream()
                                            .map(o -> "." + o.variable())
                                            .toList(),
                                    "or"))
                    .failure();
        }
        return outlooks.get(0);
    }

    /** The forecast of a series that is among the variables. */
    public Outlook outlookOf(Series variable) {
        return outlooks.stream()
                .filter(outlook -> outlook.history().isSameAs(variable))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public Value at(Value key) {
        if (outlooks.size() == 1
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
        if (outlooks.size() > 1) {
            for (Outlook outlook : outlooks) {
                fields.put(
                        outlook.variable(),
                        new Forecast(List.of(outlook), ensemble, levels, List.of(), form, Map.of()));
            }
            return fields.build();
        }
        Outlook outlook = single();
        columns()
                .forEach((name, column) -> fields.lazy(
                        name, () -> outlook.series(name + " of " + outlook.variable(), column.apply(outlook))));
        outlook.explanation()
                .ifPresent(more -> Stream.of("least_mean", "greatest_mean")
                        .forEach(name ->
                                fields.lazy(name, () -> more.get().fields().get(name))));
        if (ensemble.isPresent()) {
            fields.lazy("normality", () -> HorizonSample.of(outlook).fields());
            fields.lazy("sources", () -> ensemble.get().shares(outlook));
        }
        return fields.build();
    }

    /** The numeric columns of the forecast's table, which are also its fields. */
    private Map<String, Function<Outlook, double[]>> columns() {
        Map<String, Function<Outlook, double[]>> columns = new LinkedHashMap<>();
        columns.put("mean", outlook -> outlook.each(Marginal::mean));
        columns.put("median", outlook -> outlook.each(Marginal::median));
        columns.put("sd", outlook -> outlook.each(Marginal::sd));
        columns.put("control", Outlook::control);
        for (double level : levels) {
            columns.put("lo" + Numbers.exact(level), outlook -> outlook.each(Outlook.lower(level)));
            columns.put("hi" + Numbers.exact(level), outlook -> outlook.each(Outlook.upper(level)));
        }
        return columns;
    }

    @Override
    public Optional<Table> rows() {
        Map<String, Function<Outlook, double[]>> columns = columns();
        List<String> header = new ArrayList<>(List.of("variable", "time"));
        header.addAll(columns.keySet());
        Table.Builder table = Table.titled("The forecast in numbers", header);
        for (Outlook outlook : outlooks) {
            List<double[]> values = columns.values().stream()
                    .map(column -> column.apply(outlook))
                    .toList();
            for (int lead :
                    IntStream.range(0, times().length()).filter(outlook::covers).toArray()) {
                table.add(outlook.variable()).add(times().label(lead));
                for (double[] column : values) {
                    table.add(column[lead]);
                }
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
