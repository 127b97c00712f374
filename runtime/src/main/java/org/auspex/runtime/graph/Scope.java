package org.auspex.runtime.graph;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.problem.Interruption;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.FileColumn;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.model.FitCache;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates nodes for one key, each at most once for each origin. Nodes outside any panel go to the shared scope, so
 * dropping a key's scope drops all its intermediate values.
 */
final class Scope {
    /** Stops a check at the point where a run would begin to fit. */
    static final class WouldFit extends Interruption {
        private static final long serialVersionUID = 1L;
    }

    /** What all scopes of a run have in common. */
    record Run(
            Program program,
            Setup setup,
            Sources sources,
            Workers workers,
            Pools pools,
            Cache cache,
            boolean checkOnly) {}

    private record Task(Node node, Optional<Origin> origin) {}

    private final Map<Node, Cache.Reach> reaches = new ConcurrentHashMap<>();
    private final Evaluations evaluations;
    private final Set<Task> deferred = ConcurrentHashMap.newKeySet();
    private final Run run;
    private final Key key;
    private final @Nullable Scope shared;
    private final Cache.Fits fits;

    Scope(Run run) {
        this(run, Key.NONE, null);
    }

    private Scope(Run run, Key key, @Nullable Scope shared) {
        this.run = run;
        this.key = key;
        this.shared = shared;
        this.fits = run.cache().fitsOf(key);
        this.evaluations = new Evaluations(Optional.ofNullable(shared).map(outer -> outer.evaluations));
    }

    Scope forKey(Key other) {
        return other.equals(Key.NONE) ? this : new Scope(run, other, this);
    }

    Key key() {
        return key;
    }

    Run run() {
        return run;
    }

    /** Writes the fits made so far to the cache, with those that this key has caused outside the panel. */
    void saveFits() {
        fits.save();
        if (shared != null) {
            shared.saveFits();
        }
    }

    /** How much of the panel a node's value has drawn on so far. */
    Cache.Reach reachOf(Node node) {
        return reaches.isEmpty()
                ? Cache.Reach.OWN_KEY
                : node.upstream().stream()
                        .map(one -> reaches.getOrDefault(one, Cache.Reach.OWN_KEY))
                        .max(Comparator.naturalOrder())
                        .orElseThrow();
    }

    Value evaluate(Node node) {
        return evaluate(node, Optional.empty());
    }

    /** How a source node reads its file, which must not depend on data that a backtest would have to cut. */
    ReadOptions optionsOf(Node source) {
        return guarded(source, () -> {
            if (source.inputs().values().stream()
                    .anyMatch(input -> !input.sources().isEmpty())) {
                throw Problem.inSpec("the options of `" + source.operation() + "` cannot depend on data")
                        .failure();
            }
            return source.function().source().orElseThrow().apply(call(new Task(source, Optional.empty())));
        });
    }

    Value evaluate(Node node, Optional<Origin> origin) {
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
            return evaluations
                    .at(task.origin())
                    .get(node, () -> guarded(node, () -> node.function().body().apply(call(task))));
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
        return new Call(function, arguments, new NodeEnvironment(task));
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

    /** Gives a failure the node's place, and makes a fault of any other exception. */
    <T> T guarded(Node node, Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure failure) {
            throw run.program().locate(failure.problem(), node).failure();
        } catch (Interruption | Fault e) {
            throw e;
        } catch (RuntimeException e) {
            throw new Fault(run.program().locate(Fault.unexpected("`" + node.operation() + "`", e), node), e);
        }
    }

    private final class NodeEnvironment implements Environment, Model.Host {
        private final Node node;
        private final Optional<Origin> origin;

        /** Held so that they outlive every model made here. */
        @SuppressWarnings("UnusedVariable")
        private final Evaluations.AtOrigin siblings;

        NodeEnvironment(Task task) {
            this.node = task.node();
            this.origin = task.origin();
            this.siblings = evaluations.at(origin);
        }

        @Override
        public Seed seed() {
            Seed seed = new Seed(0)
                    .child(input(Builtin.STREAM).value().orElseThrow().exact());
            // A value of a coarser panel is the same for all the finer keys that see it.
            for (String part : key.restrictedTo(run.sources().keyColumns(node)).values()) {
                seed = seed.child(part);
            }
            return seed.child(origin.map(cut -> cut.last().toString()).orElse(""));
        }

        @Override
        public Workers workers() {
            Optional<Cluster> cluster = run.setup().cluster().filter(unused -> shared == null);
            return cluster.isEmpty()
                    ? run.workers()
                    : run.workers()
                            .sendingJobsTo((job, count, share, merge) -> cluster.get()
                                    .shares(new Cluster.Job(Step.of(node, origin), job.bits()), count, share, merge));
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
        public Function<Series, Set<FileColumn>> lineage(String argument) {
            Lineage lineage =
                    new Lineage(input(argument), upstream -> Failure.attempt(() -> evaluate(upstream, origin)));
            return series -> lineage.columnsOf(series).orElse(Set.of());
        }

        @Override
        public boolean choosesModels(String argument) {
            return Lineage.choosesModels(input(argument));
        }

        @Override
        public void releaseIdleOrigins() {
            evaluations.releaseIdle();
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

        @Override
        public FitCache fits() {
            return fits.of(node);
        }

        private Pools.Group group(Cache.Reach reach) {
            reaches.merge(node, reach, (a, b) -> a.compareTo(b) > 0 ? a : b);
            return run.sources().groupOf(node, key, origin.isPresent());
        }

        @Override
        public int panelSize() {
            return shared == null ? 1 : run.pools().size(group(Cache.Reach.SHAPE));
        }

        @Override
        public double[][] pooled(List<Integer> topic) {
            return run.pools()
                    .merged(
                            new Pools.Request(Step.of(node, origin), group(Cache.Reach.ALL_DATA), topic),
                            () -> ((Model) evaluate(node, origin)).recipe().contribution(topic));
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
