package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Glance;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.report.panel.PanelSummary;
import org.auspex.runtime.report.panel.SeriesRows;

/** One key's line in the table of a panel: its choices and other figures, its first forecast, and the error of that forecast's model in a backtest. */
record KeyRow(KeyResult result, Selection selection) {
    private static final String ERROR = ".mase";

    private static final int MOST_FIGURES = 6;

    /** Enough for a chart that is a line high. */
    private static final int CHART_STEPS = 99;

    /** A key's text in each of all the panels' columns; missing in those that it lacks. */
    static ListValue name(Key key, List<String> columns) {
        return new ListValue(columns.stream()
                .<Value>map(
                        column -> key.columns().contains(column) ? Scalar.of(key.text(column)) : Scalar.of(Double.NaN))
                .toList());
    }

    private Snapshot value(String name) {
        return Objects.requireNonNull(result.values().get(name));
    }

    /**
     * As a JSON list, which {@code readKey} in the page's script takes apart; there are too many rows to name their parts. Empty if the key has nothing to show.
     *
     * @param charted whether to give the shape of a small chart
     */
    String json(ListValue key, boolean charted) {
        List<String> names = selection.shown().keySet().stream()
                .filter(name -> result.values().containsKey(name)
                        && !(result.dropped() && value(name).role() == Snapshot.Role.RAW))
                .toList();
        if (names.isEmpty()) {
            return "";
        }
        Optional<String> forecast = names.stream()
                .filter(name -> value(name).glance().ahead().length > 0)
                .findFirst();
        Glance glance = forecast.map(name -> value(name).glance()).orElse(Glance.NONE);
        long warnings = result.failures().size()
                + result.values().values().stream()
                        .flatMap(value -> value.notes().stream())
                        .filter(Note::warning)
                        .map(Note::kind)
                        .distinct()
                        .count();
        List<Value> row = new ArrayList<>(List.of(
                key,
                Scalar.of((double) warnings),
                charted ? shapeOf(glance) : ListValue.of(new double[0]),
                forecastOf(glance),
                new ListValue(names.stream()
                        .flatMap(name -> figuresOf(name, forecast.isPresent()))
                        .limit(MOST_FIGURES)
                        .toList())));
        String own = forecast.flatMap(selection::modelOf).orElse("") + ERROR;
        names.stream()
                .map(this::value)
                .filter(value -> value.view().isPresent())
                .flatMap(value -> value.headline().entrySet().stream())
                .filter(figure -> figure.getKey().endsWith(ERROR))
                .min(Comparator.comparing(figure -> !figure.getKey().equals(own)))
                .ifPresent(figure -> row.addAll(List.of(
                        Scalar.of(Math.rint(100 * ((NumberValue) figure.getValue()).number()) / 100),
                        Scalar.of(figure.getKey().substring(0, figure.getKey().length() - ERROR.length())))));
        return BlockView.inScript(new ListValue(row));
    }

    /** The heights of the past values and of those ahead, as whole steps from the lowest. */
    private static ListValue shapeOf(Glance glance) {
        DoubleSummaryStatistics range = DoubleStream.concat(Arrays.stream(glance.past()), Arrays.stream(glance.ahead()))
                .summaryStatistics();
        double step = range.getMax() > range.getMin() ? (range.getMax() - range.getMin()) / CHART_STEPS : 1;
        return new ListValue(Stream.of(glance.past(), glance.ahead())
                .<Value>map(values -> ListValue.of(
                        Statistics.tabulate(values.length, i -> Math.rint((values[i] - range.getMin()) / step))))
                .toList());
    }

    /** The last value, that in the forecast's season, the change on it in percent, and the time and text at each end of the forecast. Numbers are rounded as in the key's sentence. */
    private static ListValue forecastOf(Glance glance) {
        List<Value> cells = new ArrayList<>();
        if (glance.ahead().length > 0) {
            double last = glance.past().length > 0 ? glance.past()[glance.past().length - 1] : Double.NaN;
            double base = Double.isNaN(glance.inSeason()) ? last : glance.inSeason();
            cells.add(Rounding.NONE.cell(last));
            cells.add(Rounding.NONE.cell(glance.inSeason()));
            cells.add(Scalar.of(
                    base > 0
                            ? Math.rint(1e4 * (glance.ahead()[glance.ahead().length - 1] / base - 1)) / 100
                            : Double.NaN));
            glance.ends().forEach(end -> cells.addAll(List.of(Scalar.of(end.time()), Scalar.of(end.text()))));
        }
        return new ListValue(cells);
    }

    /** A decision's choices, a single value, the start of a series ahead, or the end of any other if no forecast says more. Each is a title, a time and a text; a series adds whether it lies in the past. */
    private Stream<Value> figuresOf(String name, boolean hasForecast) {
        Snapshot value = value(name);
        Program.Item item = Objects.requireNonNull(selection.shown().get(name));
        String title = item.title().isEmpty() ? name : item.title();
        if (selection.isDecision(name)) {
            return value.headline().entrySet().stream()
                    .filter(figure -> figure.getKey().startsWith(PanelSummary.CHOICE)
                            || figure.getKey().equals("value"))
                    .map(figure -> figure(
                            title + ": "
                                    + (figure.getKey().equals("value")
                                            ? "aim"
                                            : figure.getKey().substring(PanelSummary.CHOICE.length())),
                            Rounding.shown("", figure.getValue())));
        }
        Optional<SeriesRows> series = SeriesRows.of(value);
        if (series.isPresent() && (selection.concludes(name) || !hasForecast)) {
            int row = selection.concludes(name) ? 0 : series.get().size() - 1;
            return Stream.of(new ListValue(List.of(
                    Scalar.of(title),
                    Scalar.of(series.get().time(row)),
                    Scalar.of(series.get().text(row)),
                    Scalar.of(!selection.concludes(name)))));
        }
        return value.headline().keySet().equals(Set.of("value"))
                ? Stream.of(figure(
                        title,
                        Rounding.shown(
                                "", Objects.requireNonNull(value.headline().get("value")))))
                : Stream.empty();
    }

    private static Value figure(String title, String text) {
        return ListValue.ofTexts(List.of(title, "", text));
    }
}
