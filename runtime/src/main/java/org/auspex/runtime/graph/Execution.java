package org.auspex.runtime.graph;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.model.Model;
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

    private final Set<String> computed = ConcurrentHashMap.newKeySet();
    private final Map<String, Node> nodes = new HashMap<>();
    private final Setup setup;
    private final Cache cache;

    /** One model for each set of files that models are made from. */
    private final Collection<Node> models;

    public Execution(Program program, Setup setup) {
        this.program = program;
        this.setup = setup;
        this.workers = new Workers(setup.threads());
        this.sources = new Sources(this::read);
        this.cache = new Cache(setup.cache(), sources);
        program.nodes().forEach(node -> nodes.put(node.hash(), node));
        this.models = program.nodes().stream()
                .filter(Node::makesModel)
                .collect(Collectors.toMap(Node::sources, node -> node, (first, other) -> first))
                .values();
        Pools pools = setup.cluster().isPresent() ? setup.cluster().get() : new LocalPools(this);
        this.checking = new Scope(new Scope.Run(program, setup, sources, workers, pools, cache, true));
        this.running = new Scope(new Scope.Run(program, setup, sources, workers, pools, cache, false));
        program.nodes()
                .forEach(node -> node.inputs().values().stream()
                        .filter(node::spares)
                        .forEach(list -> spared.addAll(list.inputs().values())));
    }

    private Dataset read(Node source) {
        return checking.guarded(source, () -> setup.data().read(source.hash(), checking.optionsOf(source)));
    }

    /** The options of the {@code read} with a hash. */
    public ReadOptions optionsOf(String source) {
        return checking.optionsOf(Objects.requireNonNull(nodes.get(source)));
    }

    public Program program() {
        return program;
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
                        .filter(problem -> !spared.contains(root)
                                || Scope.standIn(root, problem).isEmpty())
                        .ifPresent(problems::add);
            } catch (Failure failure) {
                problems.add(failure.problem());
            } catch (Fault fault) {
                problems.add(fault.problem());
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
                if (ofData && setup.cluster().isPresent()) {
                    // The keys held elsewhere may be sound.
                    return Optional.empty();
                }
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

    /** What is allowed, but on these data is unlikely to be meant. */
    public List<Problem> warnings() {
        return TimeComparisons.warnings(
                program,
                node -> roots().stream()
                        .filter(root -> root.upstream().contains(node))
                        .flatMap(root -> root.sources().stream())
                        .distinct()
                        .map(source -> sources.dataset(source).times())
                        .toList());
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

    /** The names of all panels' key columns. */
    public List<String> keyColumns() {
        return roots().stream()
                .map(sources::keyColumns)
                .sorted(Comparator.comparing(List::toString))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** The results of one key; for {@link Key#NONE}, everything outside the panels. */
    public KeyResult run(Key key, Snapshot.Wanted wanted) {
        Scope scope = running.forKey(key);
        KeyResult result = new KeyRun(scope, spared::contains, computed).result(wanted);
        scope.saveFits();
        return result;
    }

    /**
     * Runs the keys in parallel. Each result is rendered on its worker and then dropped; the renderings reach the sink
     * one at a time, in key order.
     */
    public <T> void runKeys(List<Key> keys, Snapshot.Wanted wanted, Function<KeyResult, T> render, Consumer<T> sink) {
        Map<Integer, T> waiting = new HashMap<>();
        AtomicInteger next = new AtomicInteger();
        workers.forEach(keys.size(), i -> {
            T rendered = render.apply(run(keys.get(i), wanted));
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

    /** The keys for which some model is made. */
    public List<Key> modelKeys() {
        return models.stream()
                .flatMap(model -> sources.keysOf(model).stream())
                .distinct()
                .toList();
    }

    /** The groups in which a key takes part when models pool. */
    public Set<Pools.Group> groupsOf(Key key) {
        return models.stream()
                .filter(model -> sources.keysOf(model).contains(key))
                .flatMap(model -> Stream.of(sources.groupOf(model, key, false), sources.groupOf(model, key, true)))
                .collect(Collectors.toSet());
    }

    /** What one key adds to a pool; nothing if it fails. */
    public Optional<double[][]> contribution(Pools.Request request, Key key) {
        Scope scope = running.forKey(key);
        Node node = nodeOf(request.model());
        Optional<double[][]> share = Failure.attempt(() -> cache.obtain(
                scope,
                node,
                "pool " + request.model().cut() + request.topic(),
                in -> Optional.of(in.list(in::numbers).toArray(double[][]::new)),
                () -> scope.guarded(
                        node,
                        () -> ((Model) scope.evaluate(node, request.model().origin()))
                                .recipe()
                                .contribution(request.topic())),
                (rows, out) -> out.list(List.of(rows), out::numbers)));
        scope.saveFits();
        return share;
    }

    /** The value of a node outside any panel. */
    public Value evaluate(Step step) {
        return running.evaluate(nodeOf(step), step.origin());
    }

    private Node nodeOf(Step step) {
        return Objects.requireNonNull(nodes.get(step.node()));
    }

    /** How many fits needed their search, and how many were rebuilt from the cache. Those in closed form are neither. */
    public record FitUse(long made, long reused) {}

    /**
     * How the cache served this run.
     *
     * @param fits empty without a cache, since fits are then not counted
     * @param computed the declarations that it lacked for some key
     */
    public record CacheUse(long hits, long misses, Optional<FitUse> fits, List<String> computed) {}

    public CacheUse cacheUse() {
        return new CacheUse(
                cache.hits(),
                cache.misses(),
                cache.fitUse(),
                computed.stream().sorted().toList());
    }

    /** Empty without a cache. */
    public Optional<Staleness> staleness() {
        return setup.cache().map(store -> new Staleness(program, sources, cache, store));
    }

    /** The files that a declaration's value comes from. */
    public List<Dataset> datasetsOf(Program.Declaration declaration) {
        return declaration.node().sources().stream().map(sources::dataset).toList();
    }
}
