package org.auspex.runtime.graph;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.table.Tables;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.models.Fitted;
import org.auspex.runtime.models.Model;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates nodes for one key, each at most once for each origin. Nodes outside any panel go to the shared scope, so
 * dropping a key's scope drops all its intermediate values.
 */
final class Scope {
    /** Stops a check at the point where a run would begin to fit. */
    static final class WouldFit extends RuntimeException {
        private static final long serialVersionUID = 1L;

        WouldFit() {
            super(null, null, false, false);
        }
    }

    /** What all scopes of a run have in common. With {@code debug}, a fault in Auspex itself keeps its stack trace. */
    record Run(Program program, Sources sources, Workers workers, boolean checkOnly, boolean debug) {}

    private record Task(Node node, Optional<Origin> origin) {}

    private record Topic(Task task, Key firstPeer, String name) {}

    private final Map<Topic, Pool> pools = new ConcurrentHashMap<>();
    private final Map<Task, Memo<Value>> values = new ConcurrentHashMap<>();
    private final Set<Task> deferred = ConcurrentHashMap.newKeySet();
    private final Run run;
    private final Key key;
    private final @Nullable Scope shared;

    Scope(Run run) {
        this(run, Key.NONE, null);
    }

    private Scope(Run run, Key key, @Nullable Scope shared) {
        this.run = run;
        this.key = key;
        this.shared = shared;
    }

    Scope forKey(Key other) {
        return other.equals(Key.NONE) ? this : new Scope(run, other, this);
    }

    Value evaluate(Node node) {
        return evaluate(node, Optional.empty());
    }

    /** Reads the file of a source node, whose options must not come from data that a backtest would have to cut. */
    Dataset read(Node source) {
        return guarded(source, () -> {
            if (source.inputs().values().stream()
                    .anyMatch(input -> !input.sources().isEmpty())) {
                throw Problem.inSpec("the options of `" + source.operation() + "` cannot depend on data")
                        .failure();
            }
            return Tables.read(
                    source.function().source().orElseThrow().apply(call(new Task(source, Optional.empty()))));
        });
    }

    private Value evaluate(Node node, Optional<Origin> origin) {
        if (node.value().isPresent()) {
            return node.value().get();
        }
        if (shared != null && run.sources().keyColumns(node).isEmpty()) {
            return shared.evaluate(node, origin);
        }
        Task task = new Task(node, node.sources().isEmpty() ? Optional.empty() : origin);
        if (deferred.contains(task)) {
            throw new WouldFit();
        }
        try {
            return values.computeIfAbsent(
                            task,
                            unused -> new Memo<>(() ->
                                    guarded(node, () -> node.function().body().apply(call(task)))))
                    .get();
        } catch (WouldFit e) {
            deferred.add(task);
            throw e;
        }
    }

    /** A check goes on through the other inputs when one of them would need a fit. */
    private Call call(Task task) {
        Builtin function = task.node().function();
        Map<String, Value> arguments = new LinkedHashMap<>();
        boolean waiting = false;
        for (Map.Entry<String, Node> input : task.node().inputs().entrySet()) {
            try {
                Value value = task.node().spares(input.getValue())
                        ? sparing(input.getValue(), task.origin())
                        : evaluate(input.getValue(), task.origin());
                Optional<Problem> objection =
                        function.parameter(input.getKey()).flatMap(parameter -> parameter.objection(value));
                if (objection.isPresent()) {
                    throw objection.get().failure();
                }
                arguments.put(input.getKey(), value);
            } catch (WouldFit e) {
                waiting = true;
            }
        }
        if (waiting) {
            throw new WouldFit();
        }
        return new Call(function, arguments, new Surroundings(task));
    }

    /** A list in which each item that fails on its data is replaced by a stand-in. */
    private Value sparing(Node list, Optional<Origin> origin) {
        List<Value> items = new ArrayList<>();
        for (Node item : list.inputs().values()) {
            try {
                items.add(evaluate(item, origin));
            } catch (Failure failure) {
                items.add(standIn(item, failure.problem()).orElseThrow(() -> failure));
            }
        }
        return new ListValue(items);
    }

    /** A mistake in the spec is never passed over. */
    static Optional<Value> standIn(Node node, Problem problem) {
        return problem.kind() == Problem.Kind.DATA
                ? Optional.of(new Unavailable(node.label(), problem))
                : Optional.empty();
    }

    /** Gives a failure the node's place. A fault in one key's numerics must not take the other keys with it. */
    <T> T guarded(Node node, Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure failure) {
            throw run.program().locate(failure.problem(), node).failure();
        } catch (WouldFit e) {
            throw e;
        } catch (RuntimeException e) {
            if (run.debug()) {
                throw e;
            }
            throw run.program()
                    .locate(
                            Problem.inData("`" + node.operation() + "` failed unexpectedly on these data")
                                    .hint("this is a fault in Auspex; run with --debug and report what it prints"),
                            node)
                    .failure();
        }
    }

    private final class Surroundings implements Environment, Model.Host {
        private final Node node;
        private final Optional<Origin> origin;

        Surroundings(Task task) {
            this.node = task.node();
            this.origin = task.origin();
        }

        @Override
        public Seed seed() {
            Seed seed = new Seed(0)
                    .child(input(Builtin.STREAM).value().orElseThrow().exact());
            for (String part : key.values()) {
                seed = seed.child(part);
            }
            return seed.child(origin.map(cut -> cut.last().toString()).orElse(""));
        }

        @Override
        public Workers workers() {
            return run.workers();
        }

        @Override
        public @Nullable Place place() {
            Program.Site site = run.program().sites().get(node);
            return site == null ? null : site.place();
        }

        @Override
        public Path folder() {
            return run.program().folder();
        }

        @Override
        public Frame frame() {
            return run.sources().dataset(node).frame(key, origin);
        }

        @Override
        public Model.Host host() {
            return this;
        }

        @Override
        public Value argumentAt(String name, Origin earlier) {
            return evaluate(input(name), Optional.of(earlier.within(origin)));
        }

        @Override
        public void beginHeavyWork() {
            if (run.checkOnly()) {
                throw new WouldFit();
            }
        }

        @Override
        public Fitted fit(Supplier<Fitted> work) {
            beginHeavyWork();
            return guarded(node, work);
        }

        /** Keys that end at different times have different backtest origins, so there only those that end together pool. */
        private List<Key> peers() {
            return run.sources().peers(node, key, origin.isPresent());
        }

        @Override
        public int panelSize() {
            return shared == null ? 1 : peers().size();
        }

        @Override
        public double[][] pooled(String topic, Function<Model, double[][]> part) {
            Scope common = Objects.requireNonNull(shared);
            List<Key> peers = peers();
            return common.pools
                    .computeIfAbsent(
                            new Topic(new Task(node, origin), peers.get(0), topic),
                            unused -> new Pool(
                                    peers,
                                    other -> part.apply(
                                            (Model) common.forKey(other).evaluate(node, origin))))
                    .get();
        }

        @Override
        public Model rebuild(Origin earlier) {
            return (Model) evaluate(node, Optional.of(earlier.within(origin)));
        }

        private Node input(String name) {
            return Objects.requireNonNull(node.inputs().get(name), name);
        }
    }
}
