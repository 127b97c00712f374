package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Glance;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Snapshot;

/** One key's line in the table of a panel: its first forecast, and the error of that forecast's model in a backtest. */
final class KeyRow {
    private static final String ERROR = ".mase";

    private KeyRow() {}

    /** A key's text in each of all the panels' columns; missing in those that it lacks. */
    static ListValue name(Key key, List<String> columns) {
        return new ListValue(columns.stream()
                .<Value>map(
                        column -> key.columns().contains(column) ? Scalar.of(key.text(column)) : Scalar.of(Double.NaN))
                .toList());
    }

    /**
     * As a JSON list, which {@code readKey} in the page's script takes apart; there are too many rows to name their parts.
     *
     * @param sections those that the page shows of the key
     * @param charted whether to give values enough for a small chart, or only the last of the history and of the forecast
     */
    static String of(ListValue key, KeyResult result, List<Section> sections, Selection selection, boolean charted) {
        Map<String, Snapshot> values = result.values();
        Optional<String> forecast = sections.stream()
                .map(Section::name)
                .filter(name ->
                        Objects.requireNonNull(values.get(name)).glance().ahead().length > 0)
                .findFirst();
        Glance glance = forecast.map(values::get).map(Snapshot::glance).orElse(Glance.NONE);
        long warnings = result.failures().size()
                + values.values().stream()
                        .flatMap(value -> value.notes().stream())
                        .filter(Note::warning)
                        .map(Note::kind)
                        .distinct()
                        .count();
        List<Value> row = new ArrayList<>(List.of(
                key,
                Scalar.of((double) warnings),
                brief(glance.past(), charted),
                brief(glance.ahead(), charted),
                Scalar.of(glance.end()),
                brief(new double[] {glance.inSeason()}, true)));
        String own = forecast.flatMap(selection::modelOf).orElse("") + ERROR;
        sections.stream()
                .map(section -> Objects.requireNonNull(values.get(section.name())))
                .filter(value -> value.view().isPresent())
                .flatMap(value -> value.headline().entrySet().stream())
                .filter(figure -> figure.getKey().endsWith(ERROR))
                .min(Comparator.comparing(figure -> !figure.getKey().equals(own)))
                .ifPresent(figure -> row.addAll(List.of(
                        Scalar.of(Math.rint(100 * ((NumberValue) figure.getValue()).number()) / 100),
                        Scalar.of(figure.getKey().substring(0, figure.getKey().length() - ERROR.length())))));
        return BlockView.inScript(new ListValue(row));
    }

    private static ListValue brief(double[] values, boolean all) {
        return ListValue.of(Arrays.stream(values)
                .skip(all ? 0 : Math.max(0, values.length - 1))
                .filter(Double::isFinite)
                .map(value -> Double.parseDouble(Numbers.brief(value)))
                .toArray());
    }
}
