package org.auspex.runtime.graph;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.KeyMaker;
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
    private final Map<String, Node> written;
    private final Map<String, Node> inputs;
    private final List<String> keys;
    private final String hash;
    private final int stage;
    private final boolean open;

    /** Upstream of this node: the files; the nearest nodes that give keys; and the selections that come after those. */
    private final Set<Node> sources = new LinkedHashSet<>();

    private final Set<Node> externals = new LinkedHashSet<>();
    private final Set<Node> panels = new LinkedHashSet<>();
    private final Set<Node> selections = new LinkedHashSet<>();

    /** The steps follow from the written inputs, so they are not hashed; lock files hold these hashes. */
    private Node(
            String operation,
            Optional<Builtin> function,
            Optional<Scalar> constant,
            Map<String, Node> written,
            Map<String, Node> steps,
            List<String> keys) {
        this.operation = operation;
        this.function = function;
        this.constant = constant;
        this.written = written;
        this.keys = keys;
        StringBuilder content = new StringBuilder();
        append(content, operation);
        constant.ifPresent(value -> append(content, value.exact()));
        written.forEach((name, input) -> {
            append(content, name);
            append(content, input.hash);
        });
        this.hash = Hashes.of(content.toString());
        Map<String, Node> all = new LinkedHashMap<>(written);
        all.putAll(steps);
        this.inputs = Collections.unmodifiableMap(all);
        int latest = 0;
        // The fields that the methods below read are set by now.
        for (Node input : all.values()) {
            sources.addAll(input.sources());
            externals.addAll(input.externals());
            latest = Math.max(latest, input.stage);
        }
        for (String name : ownInputs()) {
            panels.addAll(input(name).panels());
            selections.addAll(input(name).selections());
        }
        if (keyMaker().isPresent()) {
            panels.add(this);
        }
        this.stage = gathers() ? latest + 1 : latest;
        this.open = has(Builtin.Trait.CHOSEN)
                || (!has(Builtin.Trait.TRIES) && all.values().stream().anyMatch(input -> input.open));
    }

    /** The inputs that are computed for this node's own key, if it is no gather. */
    Collection<String> ownInputs() {
        if (!has(Builtin.Trait.GATHERS_OTHERS)) {
            return inputs.keySet();
        }
        Set<String> names = new LinkedHashSet<>(inputs.keySet());
        written.keySet().stream().skip(1).forEach(names::remove);
        return names;
    }

    boolean has(Builtin.Trait trait) {
        return function.filter(entry -> entry.traits().contains(trait)).isPresent();
    }

    Optional<KeyMaker> keyMaker() {
        return function.flatMap(entry -> entry.keying().maker());
    }

    /** Each part is written after its length, so that no two nodes give the same text. */
    private static void append(StringBuilder content, String part) {
        content.append(part.length()).append(':').append(part);
    }

    public static Node constant(Scalar value) {
        return new Node(kindOf(value), Optional.empty(), Optional.of(value), Map.of(), Map.of(), List.of());
    }

    private static String kindOf(Scalar value) {
        if (value instanceof NumberValue) {
            return "number";
        }
        return value instanceof TextValue ? "string" : "truth";
    }

    /**
     * A call, as the checker has keyed it.
     *
     * @param operation the function's name; for a choice, its path such as {@code system.solver.rk4}
     * @param steps the inputs that the function's {@link Expansion} adds
     */
    public static Node of(
            String operation, Builtin function, Map<String, Node> inputs, Map<String, Node> steps, List<String> keys) {
        return new Node(operation, Optional.of(function), Optional.empty(), inputs, steps, keys);
    }

    /** A step that has the key columns of its finest input; or none, if it gathers. */
    public static Node of(String operation, Builtin function, Map<String, Node> inputs) {
        List<String> finest = inputs.values().stream()
                .map(Node::keys)
                .reduce(List.of(), (widest, own) -> own.size() > widest.size() ? own : widest);
        return of(
                operation, function, inputs, Map.of(), function.keying().gathers(inputs.keySet()) ? List.of() : finest);
    }

    /** The key columns: the node has one value for each of their keys. */
    public List<String> keys() {
        return keys;
    }

    /** Whether this node crosses keys. */
    public boolean gathers() {
        return function.filter(entry -> entry.keying().gathers(inputs.keySet())).isPresent();
    }

    /** How many gathers lie on the longest way from a file to this node, itself included. */
    public int stage() {
        return stage;
    }

    /** Whether it depends on the params of a decision, and so has a value only in its trials. */
    boolean isOpen() {
        return open;
    }
    /** Whether this node drops some keys of its first input. */
    boolean selects() {
        return has(Builtin.Trait.SELECTS_KEYS);
    }

    boolean isKeyText() {
        return operation.equals(Syntax.KEY_TEXT);
    }

    /** Whether this node has keys of its own, so that its inputs are not computed for them. */
    boolean givesKeys() {
        return readsFile() || gathers() || isKeyText();
    }

    Node firstInput() {
        return inputs.values().iterator().next();
    }

    Node input(String name) {
        return Objects.requireNonNull(inputs.get(name), name);
    }

    public String hash() {
        return hash;
    }

    /**
     * The hash, were every {@code edition:} left out that only names the default. Keeping the edition that a lock was made
     * under thus redefines nothing.
     *
     * @param defaults the default edition, by a function's name
     */
    public String hashUnder(ToIntFunction<String> defaults) {
        Map<Node, Node> plain = new HashMap<>();
        for (Node node : upstream()) {
            Map<String, Node> kept = new LinkedHashMap<>();
            node.written.forEach((name, input) -> kept.put(name, Objects.requireNonNull(plain.get(input))));
            if (node.newestEdition() > 1) {
                kept.remove(Builtin.EDITION, constant(Scalar.of(defaults.applyAsInt(node.operation))));
            }
            plain.put(
                    node,
                    kept.equals(node.written)
                            ? node
                            : new Node(node.operation, node.function, node.constant, kept, Map.of(), node.keys));
        }
        return Objects.requireNonNull(plain.get(this)).hash;
    }

    private int newestEdition() {
        return function.map(Builtin::newestEdition).orElse(1);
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

    Collection<Node> writtenInputs() {
        return written.values();
    }

    Builtin function() {
        return function.orElseThrow();
    }

    /** The name that a declaration gives this node, or else its operation. */
    String label() {
        return isName() ? input("as").value().orElseThrow().exact() : operation;
    }

    private boolean isName() {
        return operation.equals(Syntax.NAME) || operation.equals(Syntax.TITLE);
    }

    Node unnamed() {
        return isName() ? input("of").unnamed() : this;
    }

    /** Whether an input is a written list whose items this node can do without. */
    boolean spares(Node input) {
        return input.operation.equals(Syntax.LIST)
                && function.filter(entry -> entry.sparesItems(inputs.keySet())).isPresent()
                && input.equals(firstInput());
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

    public void addUpstream(Set<Node> ordered) {
        if (!ordered.contains(this)) {
            inputs.values().forEach(input -> input.addUpstream(ordered));
            ordered.add(this);
        }
    }

    /** The part of {@link #upstream} that is computed for this node's own key: it ends at the nodes that give keys. */
    Set<Node> ownUpstream() {
        Set<Node> ordered = new LinkedHashSet<>();
        addOwnUpstream(ordered);
        return ordered;
    }

    private void addOwnUpstream(Set<Node> ordered) {
        if (!ordered.contains(this)) {
            if (!givesKeys()) {
                ownInputs().forEach(name -> input(name).addOwnUpstream(ordered));
            }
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

    /** The nodes that give the {@link External} files which this one depends on. */
    Set<Node> externals() {
        return has(Builtin.Trait.EXTERNAL) ? Set.of(this) : externals;
    }

    /** The nearest nodes upstream that {@link #givesKeys}, and those after them that make other keys of theirs. */
    Set<Node> panels() {
        return givesKeys() ? Set.of(this) : panels;
    }

    /** The nodes of {@link #ownUpstream} that may drop a key, each after its inputs. A gather does when its group is empty. */
    Set<Node> selections() {
        if (givesKeys()) {
            return gathers() && !keys.isEmpty() ? Set.of(this) : Set.of();
        }
        if (!selects()) {
            return selections;
        }
        Set<Node> all = new LinkedHashSet<>(selections);
        all.add(this);
        return all;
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
