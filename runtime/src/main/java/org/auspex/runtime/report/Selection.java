package org.auspex.runtime.report;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.graph.Node;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.graph.Snapshot.Part;

/** Which declarations are shown on the page, and which get a CSV file. */
final class Selection {
    private final Map<String, String> words = new HashMap<>();
    private final Map<String, Program.Item> shown = new LinkedHashMap<>();
    private final Map<String, String> models = new HashMap<>();
    private final Set<String> forecasts = new HashSet<>();
    private final Set<String> conclusions = new HashSet<>();
    private final Set<String> forecasters = new HashSet<>();

    Selection(Program program) {
        program.shown().stream().filter(item -> !item.isText()).forEach(item -> shown.put(item.content(), item));
        Map<Node, String> names = new HashMap<>();
        program.declarations().forEach(one -> names.putIfAbsent(one.node(), one.name()));
        for (Program.Declaration one : program.declarations()) {
            words.put(one.name(), one.word());
            Optional.ofNullable(one.node().inputs().get("model"))
                    .map(names::get)
                    .ifPresent(model -> models.put(one.name(), model));
            Optional.ofNullable(one.node().inputs().get("model"))
                    .filter(model -> one.node().operation().equals("predict"))
                    .ifPresent(model -> forecasters.add(names.getOrDefault(model, model.operation())));
            if (one.word().equals("forecast") && shown.containsKey(one.name())) {
                forecasts.add(one.name());
            } else if (shown.containsKey(one.name()) && isConclusion(one)) {
                conclusions.add(one.name());
            }
        }
    }

    private static boolean isConclusion(Program.Declaration one) {
        Set<Node> steps = new HashSet<>();
        one.node().addUpstream(steps);
        return one.word().equals("decision")
                || (!one.word().equals("model")
                        && steps.stream().anyMatch(step -> step.operation().equals("predict")));
    }

    /** Whether a result is a decision or is drawn from a forecast, as an amount to order is. */
    boolean concludes(String name) {
        return conclusions.contains(name);
    }

    boolean isDecision(String name) {
        return "decision".equals(words.get(name));
    }

    /** By name, in the spec's order. */
    Map<String, Program.Item> shown() {
        return shown;
    }

    boolean showsSeveralForecasts() {
        return forecasts.size() > 1;
    }

    Set<Part> partsOutsidePanel(String name, boolean exported) {
        Set<Part> parts = EnumSet.of(Part.FIELDS);
        if (shown.containsKey(name)) {
            parts.addAll(Set.of(Part.ROWS, Part.BLOCKS));
        }
        if (exported) {
            parts.addAll(Set.of(Part.ROWS, Part.HEADLINE));
        }
        return parts;
    }

    Set<Part> partsInPanel(String name, boolean drawn) {
        if (!shown.containsKey(name)) {
            return Set.of(Part.HEADLINE);
        }
        return drawn ? Set.of(Part.HEADLINE, Part.ROWS, Part.BLOCKS) : Set.of(Part.HEADLINE, Part.ROWS);
    }

    /** Whether a key shows this even where the page is short of room: its forecasts and conclusions, or all if it has no forecast. */
    boolean leads(String name) {
        return forecasts.isEmpty() || forecasts.contains(name) || concludes(name);
    }

    /** The declared model behind a forecast. */
    Optional<String> modelOf(String name) {
        return Optional.ofNullable(models.get(name));
    }

    /** Whether a model makes one of the spec's forecasts. One that has no declaration goes by its method, as in a backtest. */
    boolean forecastsWith(String model) {
        return forecasters.contains(model);
    }

    boolean isNamed(String name) {
        return !Program.Declaration.SHOWN.equals(words.get(name));
    }

    boolean isExported(String name, Snapshot value) {
        return (value.role() == Snapshot.Role.FORECAST || shown.containsKey(name))
                && isNamed(name)
                && !Panel.FAILURES.equalsIgnoreCase(name);
    }
}
