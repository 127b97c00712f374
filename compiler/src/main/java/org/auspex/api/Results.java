package org.auspex.api;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.TreeMap;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Snapshot;

/**
 * What a run computed outside any panel, or for one key of a panel. Paths use the language's own names, as in
 * {@code "m.coef.slope"} or {@code "exam.m.mae"}; a path that leads nowhere throws {@link NoSuchElementException}.
 */
public final class Results {
    private final KeyResult own;
    private final Map<List<String>, Results> byKey;

    Results(KeyResult own, Map<List<String>, Results> byKey) {
        this.own = own;
        this.byKey = Collections.unmodifiableMap(byKey);
    }

    /** A panel's results by the values of its key columns, in key order; empty if there is no panel. */
    public Map<List<String>, Results> byKey() {
        return byKey;
    }

    /** Why results of this key are missing; empty if none is. */
    public List<String> errors() {
        return own.failures().keySet().stream().map(Problem::message).toList();
    }

    /** The {@code expect} lines that do not hold, each with the values compared. */
    public List<String> failedExpectations() {
        return own.verdicts().stream()
                .filter(verdict -> !verdict.holds())
                .map(verdict -> verdict.expectation().text() + ": " + verdict.detail())
                .toList();
    }

    /** What the report would tell the reader about a declaration. */
    public List<String> notes(String name) {
        return declared(name).notes().stream().map(Note::text).toList();
    }

    /** A number; NaN if it is missing. */
    public double number(String path) {
        return numberOf(at(path), path);
    }

    /** A string, number or truth value, as text. */
    public String text(String path) {
        if (at(path) instanceof Scalar scalar) {
            return scalar.exact();
        }
        throw new NoSuchElementException(path + " is not a single value");
    }

    /** A series by ISO time, or a record of numbers by name, in order. */
    public Map<String, Double> numbers(String path) {
        if (!(at(path) instanceof Fields fields)) {
            throw new NoSuchElementException(path + " is neither a series nor a record");
        }
        Map<String, Double> numbers = new LinkedHashMap<>();
        fields.names().forEach(name -> numbers.put(name, numberOf(fields.get(name), path + "." + name)));
        return Collections.unmodifiableMap(numbers);
    }

    /** A forecast's steps, variable by variable. */
    public List<ForecastStep> forecast(String name) {
        Snapshot forecast = declared(name);
        Table table = (forecast.role() == Snapshot.Role.FORECAST ? forecast.rows() : Optional.<Table>empty())
                .orElseThrow(() -> new NoSuchElementException(name + " is not a forecast"));
        return table.rows().stream()
                .map(row -> {
                    double[] cells = row.stream()
                            .skip(2)
                            .mapToDouble(cell -> numberOf(cell, name))
                            .toArray();
                    Map<Double, ForecastStep.Band> bands = new TreeMap<>();
                    for (int i = 4; i < cells.length; i += 2) {
                        bands.put(
                                Double.valueOf(table.columns().get(i + 2).substring("lo".length())),
                                new ForecastStep.Band(cells[i], cells[i + 1]));
                    }
                    return new ForecastStep(
                            row.get(0).exact(),
                            row.get(1).exact(),
                            cells[0],
                            cells[1],
                            cells[2],
                            cells[3],
                            Collections.unmodifiableMap(bands));
                })
                .toList();
    }

    private static double numberOf(Value value, String path) {
        if (value instanceof NumberValue number) {
            return number.number();
        }
        throw new NoSuchElementException(path + " is not a number");
    }

    private Snapshot declared(String name) {
        Snapshot snapshot = own.values().get(name);
        if (snapshot == null) {
            throw new NoSuchElementException("there is no result `" + name + "` here; " + whyAbsent(name));
        }
        return snapshot;
    }

    private String whyAbsent(String name) {
        if (!errors().isEmpty()) {
            return errors().get(0);
        }
        if (!byKey.isEmpty()) {
            return "a panel's are under byKey()";
        }
        return Wording.suggest(name, own.values().keySet(), "there are");
    }

    /** A field's own name may hold dots, so the rest of the path is first tried whole. */
    private Value at(String path) {
        String[] parts = path.split("\\.", 2);
        Value value = declared(parts[0]).fields();
        while (parts.length > 1) {
            parts = value.fields().has(parts[1]) ? new String[] {parts[1]} : parts[1].split("\\.", 2);
            if (value instanceof ListValue list
                    && parts[0].matches("[1-9]\\d{0,8}")
                    && Integer.parseInt(parts[0]) <= list.items().size()) {
                value = list.items().get(Integer.parseInt(parts[0]) - 1);
            } else if (value.fields().has(parts[0])) {
                value = value.fields().get(parts[0]);
            } else {
                throw new NoSuchElementException(path + " has no field `" + parts[0] + "`; "
                        + Wording.suggest(parts[0], value.fields().names(), "there are"));
            }
        }
        return value;
    }
}
