package org.auspex.runtime.graph;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.library.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Type;
import org.jspecify.annotations.Nullable;

/**
 * One step of a computation: a constant, or an operation on other nodes. A node is identified by a hash of what it
 * computes, so equal sub-expressions are equal nodes wherever they stand.
 */
public final class Node {
    private final String operation;
    private final Optional<Builtin> function;
    private final Optional<Scalar> constant;
    private final Map<String, Node> inputs;
    private final Set<Node> sources;
    private final String hash;

    private Node(String operation, Optional<Builtin> function, Optional<Scalar> constant, Map<String, Node> inputs) {
        this.operation = operation;
        this.function = function;
        this.constant = constant;
        this.inputs = Collections.unmodifiableMap(new LinkedHashMap<>(inputs));
        StringBuilder content = new StringBuilder();
        append(content, operation);
        constant.ifPresent(value -> append(content, value.exact()));
        Set<Node> upstream = new LinkedHashSet<>();
        inputs.forEach((name, input) -> {
            append(content, name);
            append(content, input.hash);
            upstream.addAll(input.sources());
        });
        this.hash = Hashes.of(content.toString());
        this.sources = Collections.unmodifiableSet(upstream);
    }

    /** Each part is written after its length, so that no two nodes give the same text. */
    private static void append(StringBuilder content, String part) {
        content.append(part.length()).append(':').append(part);
    }

    public static Node constant(Scalar value) {
        return new Node(kindOf(value), Optional.empty(), Optional.of(value), Map.of());
    }

    private static String kindOf(Scalar value) {
        if (value instanceof NumberValue) {
            return "number";
        }
        return value instanceof TextValue ? "string" : "truth";
    }

    /** {@code operation} is the function's name; for a choice, its path such as {@code system.solver.rk4}. */
    public static Node of(String operation, Builtin function, Map<String, Node> inputs) {
        return new Node(operation, Optional.of(function), Optional.empty(), inputs);
    }

    public String hash() {
        return hash;
    }

    public String operation() {
        return operation;
    }

    public Optional<Scalar> value() {
        return constant;
    }

    public Map<String, Node> inputs() {
        return inputs;
    }

    Builtin function() {
        return function.orElseThrow();
    }

    /** The name that a declaration gives this node, or else its operation. */
    String label() {
        return operation.equals(Syntax.NAME)
                ? Objects.requireNonNull(inputs.get("as")).value().orElseThrow().exact()
                : operation;
    }

    /** Whether an input is a written list whose items this node can do without. */
    boolean spares(Node input) {
        return input.operation.equals(Syntax.LIST)
                && function.filter(entry -> entry.sparesItems(inputs.keySet())).isPresent()
                && input.equals(inputs.values().iterator().next());
    }

    /** Whether this is a random call written in one of some declarations. */
    boolean standsIn(Set<String> declarations) {
        return Optional.ofNullable(inputs.get(Builtin.STREAM))
                .flatMap(Node::value)
                .filter(stream -> declarations.contains(Call.declarationOf(stream.exact())))
                .isPresent();
    }

    boolean makesModel() {
        return function.filter(entry -> entry.result().apply(Map.of()).kind() == Type.Kind.MODEL)
                .isPresent();
    }

    /** This node and all that it depends on, each after its inputs. */
    Set<Node> upstream() {
        Set<Node> ordered = new LinkedHashSet<>();
        addUpstream(ordered);
        return ordered;
    }

    void addUpstream(Set<Node> ordered) {
        if (!ordered.contains(this)) {
            inputs.values().forEach(input -> input.addUpstream(ordered));
            ordered.add(this);
        }
    }

    boolean readsFile() {
        return function.flatMap(Builtin::source).isPresent();
    }

    /** The nodes that read the files this one depends on. */
    Set<Node> sources() {
        return readsFile() ? Set.of(this) : sources;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Node node && hash.equals(node.hash);
    }

    @Override
    public int hashCode() {
        return hash.hashCode();
    }
}
