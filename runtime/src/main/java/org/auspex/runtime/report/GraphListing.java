package org.auspex.runtime.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.graph.Node;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Staleness;

/** Writes a program's graph for people, for Graphviz, or for other programs. Constants stand inside their users. */
public final class GraphListing {
    private static final int SHORT_HASH = 8;

    private final Program program;
    private final List<Node> operations;
    private final Map<Node, List<String>> names;

    private final Map<String, Staleness.Status> statuses;

    /** The statuses say how declarations stand with the cache. */
    public GraphListing(Program program, Map<String, Staleness.Status> statuses) {
        this.statuses = statuses;
        this.program = program;
        this.operations =
                program.nodes().stream().filter(node -> node.value().isEmpty()).toList();
        this.names = program.declarations().stream()
                .collect(Collectors.groupingBy(
                        Program.Declaration::node, Collectors.mapping(Program.Declaration::name, Collectors.toList())));
    }

    private static String id(Node node) {
        return node.hash().substring(0, SHORT_HASH);
    }

    private static String operand(Node node) {
        return node.value().map(Json::compact).orElse("#" + id(node));
    }

    /** Said where keys are made or crossed; the nodes after those have the keys of their finest input. */
    private static Optional<String> keying(Node node) {
        String each = node.keys().isEmpty() ? "" : "for each " + String.join(", ", node.keys());
        if (node.gathers()) {
            return Optional.of(("gathers in stage " + node.stage() + " " + each).strip());
        }
        return !node.keys().isEmpty()
                        && node.inputs().values().stream()
                                .noneMatch(input -> input.keys().equals(node.keys()))
                ? Optional.of(each)
                : Optional.empty();
    }

    private String namesOf(Node node) {
        return String.join(", ", names.getOrDefault(node, List.of()));
    }

    public String text() {
        StringBuilder text = new StringBuilder();
        for (Node node : operations) {
            StringJoiner inputs = new StringJoiner(", ", "(", ")");
            node.inputs().forEach((name, input) -> inputs.add(name + ": " + operand(input)));
            text.append('#')
                    .append(id(node))
                    .append("  ")
                    .append(namesOf(node).isEmpty() ? "" : namesOf(node) + " = ")
                    .append(node.operation())
                    .append(inputs)
                    .append(keying(node).map(words -> "  " + words).orElse(""))
                    .append('\n');
        }
        text.append(statuses.isEmpty() ? "" : "\n");
        statuses.forEach((name, status) ->
                text.append(name).append(" is ").append(status).append('\n'));
        return text.toString();
    }

    public String dot() {
        StringBuilder text = new StringBuilder("digraph auspex {\n  node [shape=box];\n");
        for (Node node : operations) {
            Optional<Staleness.Status> stale = names.getOrDefault(node, List.of()).stream()
                    .flatMap(name -> Stream.ofNullable(statuses.get(name)))
                    .filter(status -> status.stale() > 0)
                    .findFirst();
            StringJoiner label = new StringJoiner("\n")
                    .add((namesOf(node).isEmpty() ? "" : namesOf(node) + " = ") + node.operation());
            keying(node).ifPresent(label::add);
            node.inputs().forEach((name, input) -> {
                if (input.value().isPresent()) {
                    label.add(name + ": " + operand(input));
                } else {
                    text.append("  n")
                            .append(id(input))
                            .append(" -> n")
                            .append(id(node))
                            .append(" [label=")
                            .append(quoted(name))
                            .append("];\n");
                }
            });
            text.append("  n")
                    .append(id(node))
                    .append(" [label=")
                    .append(quoted(label + stale.map(status -> "\n" + status).orElse("")))
                    .append(stale.isPresent() ? ", style=filled, fillcolor=gold" : "")
                    .append("];\n");
        }
        return text.append("}\n").toString();
    }

    private static String quoted(String text) {
        return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"";
    }

    public String json() {
        Fields.Builder declarations = Fields.builder();
        program.declarations()
                .forEach(declaration ->
                        declarations.put(declaration.name(), declaration.node().hash()));
        Fields.Builder cache = Fields.builder();
        statuses.forEach((name, status) -> cache.put(
                name,
                Fields.builder()
                        .put("keys", status.keys())
                        .put("stale", status.stale())
                        .put("reason", status.stale() == 0 ? "" : status.reason())
                        .build()));
        return Json.pretty(Fields.builder()
                .put("format", 1)
                .put(
                        "nodes",
                        new ListValue(program.nodes().stream()
                                .map(GraphListing::describe)
                                .toList()))
                .put("declarations", declarations.build())
                .put("cache", cache.build())
                .put(
                        "expectations",
                        ListValue.ofTexts(program.expectations().stream()
                                .map(expectation -> expectation.node().hash())
                                .toList()))
                .build());
    }

    private static Value describe(Node node) {
        Fields.Builder inputs = Fields.builder();
        node.inputs().forEach((name, input) -> inputs.put(name, input.hash()));
        return Fields.builder()
                .put("id", node.hash())
                .put("operation", node.operation())
                .put("keys", ListValue.ofTexts(node.keys()))
                .put("gathers", Scalar.of(node.gathers()))
                .put("stage", node.stage())
                .put(
                        node.value().isPresent() ? "value" : "inputs",
                        node.value().<Value>map(value -> value).orElseGet(inputs::build))
                .build();
    }
}
