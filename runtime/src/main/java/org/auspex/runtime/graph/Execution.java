package org.auspex.runtime.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Workers;

/** Runs a program: once for what lies outside any panel, then once for each key. */
public final class Execution {
    private final Program program;
    private final Workers workers;
    private final Sources sources;
    private final Scope checking;
    private final Scope running;

    /** Members of collectives. When one fails on its data, only what cannot do without it fails too. */
    private final Set<Node> spared = new HashSet<>();

    public Execution(Program program, int threads, boolean debug) {
        this.program = program;
        this.workers = new Workers(threads);
        this.sources = new Sources(this::read);
        this.checking = new Scope(new Scope.Run(program, sources, workers, true, debug));
        this.running = new Scope(new Scope.Run(program, sources, workers, false, debug));
        program.nodes()
                .forEach(node -> node.inputs().values().stream()
                        .filter(node::spares)
                        .forEach(list -> spared.addAll(list.inputs().values())));
    }

    private Dataset read(Node source) {
        return checking.read(source);
    }

    private List<Node> roots() {
        return Stream.concat(
                        program.declarations().stream().map(Program.Declaration::node),
                        program.expectations().stream().map(Program.Expectation::node))
                .toList();
    }

    /**
     * Reads the data and computes all that needs no fit. In a panel, only a problem that stops a result for every key is
     * reported: the others are failures of single keys.
     */
    public List<Problem> check() {
        Set<Problem> problems = new LinkedHashSet<>();
        for (Node root : roots()) {
            try {
                firstProblem(root, checking.guarded(root, () -> sources.keysOf(root)))
                        .filter(problem -> standIn(root, problem).isEmpty())
                        .ifPresent(problems::add);
            } catch (Failure failure) {
                problems.add(failure.problem());
            }
        }
        return List.copyOf(problems);
    }

    private Optional<Problem> firstProblem(Node root, Set<Key> keys) {
        Optional<Problem> first = Optional.empty();
        for (Key key : new TreeSet<>(keys)) {
            try {
                checking.forKey(key).evaluate(root);
                return Optional.empty();
            } catch (Scope.WouldFit e) {
                return Optional.empty();
            } catch (Failure failure) {
                Problem problem = failure.problem();
                boolean ofData = problem.kind() == Problem.Kind.DATA && !key.equals(Key.NONE);
                first = first.or(() -> Optional.of(ofData ? problem.during("every key failed: key " + key) : problem));
            }
        }
        return first;
    }

    /** The files that were read. Call after a {@link #check} without problems, as all the methods below. */
    public List<Dataset> datasets() {
        return roots().stream()
                .flatMap(root -> root.sources().stream())
                .distinct()
                .map(sources::dataset)
                .toList();
    }

    /** The keys of all panels, in order. */
    public List<Key> keys() {
        return roots().stream()
                .flatMap(root -> sources.keysOf(root).stream())
                .filter(key -> !key.equals(Key.NONE))
                .distinct()
                .sorted()
                .toList();
    }

    /** Everything outside the panels. */
    public KeyResult runShared() {
        // Start the independent results side by side; the pass that collects them then finds them computed.
        List<Node> roots = roots().stream()
                .filter(root -> sources.keysOf(root).contains(Key.NONE))
                .toList();
        workers.forEach(roots.size(), i -> attempt(running, roots.get(i), "", new HashMap<>()));
        return run(Key.NONE);
    }

    /**
     * Runs the keys in parallel. Each result is rendered on its worker and then dropped; the renderings reach the sink
     * one at a time, in key order.
     */
    public <T> void runKeys(Function<KeyResult, T> render, Consumer<T> sink) {
        List<Key> keys = keys();
        Map<Integer, T> waiting = new HashMap<>();
        AtomicInteger next = new AtomicInteger();
        workers.forEach(keys.size(), i -> {
            T rendered = render.apply(run(keys.get(i)));
            synchronized (waiting) {
                waiting.put(i, rendered);
                for (T ready = waiting.remove(next.get());
                        ready != null;
                        ready = waiting.remove(next.incrementAndGet())) {
                    sink.accept(ready);
                }
            }
        });
    }

    private KeyResult run(Key key) {
        Scope scope = running.forKey(key);
        Map<String, Value> values = new LinkedHashMap<>();
        Map<Problem, List<String>> failures = new LinkedHashMap<>();
        for (Program.Declaration declaration : program.declarations()) {
            if (sources.keysOf(declaration.node()).contains(key)) {
                attempt(scope, declaration.node(), declaration.name(), failures)
                        .ifPresent(value -> values.put(declaration.name(), value));
            }
        }
        List<KeyResult.Verdict> verdicts = new ArrayList<>();
        for (Program.Expectation expectation : program.expectations()) {
            if (sources.keysOf(expectation.node()).contains(key)) {
                attempt(scope, expectation.node(), "expect", failures)
                        .ifPresent(value -> verdicts.add(verdict(scope, expectation, value)));
            }
        }
        return new KeyResult(key, values, verdicts, failures);
    }

    private Optional<Value> standIn(Node node, Problem problem) {
        return spared.contains(node) ? Scope.standIn(node, problem) : Optional.empty();
    }

    private Optional<Value> attempt(Scope scope, Node node, String name, Map<Problem, List<String>> failures) {
        try {
            Value value = scope.evaluate(node);
            // A model is fitted when it is first asked about itself.
            scope.guarded(node, value::notes);
            return Optional.of(value);
        } catch (Failure failure) {
            Optional<Value> standIn = standIn(node, failure.problem());
            if (standIn.isEmpty()) {
                failures.computeIfAbsent(failure.problem(), unused -> new ArrayList<>())
                        .add(name);
            }
            return standIn;
        }
    }

    private static KeyResult.Verdict verdict(Scope scope, Program.Expectation expectation, Value outcome) {
        List<String> sides = new ArrayList<>();
        expectation.sides().forEach((text, node) -> {
            if (scope.evaluate(node) instanceof Scalar value) {
                String shown =
                        value instanceof NumberValue number ? Numbers.rounded(number.number(), 10) : value.exact();
                sides.add(node.value().isPresent() || text.equals(shown) ? text : text + " = " + shown);
            }
        });
        return new KeyResult.Verdict(
                expectation,
                outcome.equals(Scalar.of(true)),
                String.join(sides.size() == 2 ? " against " : "; ", sides));
    }
}
