package org.auspex.runtime.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.value.External;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Workers;

/** Runs a program: its gathers, stage by stage; then what lies outside any panel; then each key. */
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
    private final Gatherer gatherer;
    private final List<Node> gathers;

    public Execution(Program program, Setup setup) {
        this.program = program;
        this.setup = setup;
        // A task of a cluster goes on past a missing answer, so that one round finds all those that it lacks.
        Workers threads = new Workers(setup.threads());
        this.workers = setup.cluster().isPresent() ? threads.goingOnPast(Deferred.class) : threads;
        this.sources = new Sources(
                this::read,
                node -> root(false).gatherOf(node),
                node -> root(false).externalOf(node),
                program::locate,
                (node, key) -> root(false).forKey(key).evaluate(node),
                setup.cluster());
        program.nodes().forEach(node -> nodes.put(node.hash(), node));
        this.gathers = program.nodes().stream().filter(Node::gathers).toList();
        this.cache = new Cache(
                setup.cache(),
                sources,
                hash -> Objects.requireNonNull(nodes.get(hash)),
                gathers.stream().anyMatch(gather -> gather.upstream().stream().anyMatch(Node::makesModel)));
        this.gatherer = setup.cluster().isPresent() ? setup.cluster().get() : new LocalGatherer(this::root);
        this.checking = new Scope(new Scope.Run(program, nodes, setup, sources, workers, gatherer, cache, true));
        this.running = new Scope(new Scope.Run(program, nodes, setup, sources, workers, gatherer, cache, false));
        program.nodes()
                .forEach(node -> node.inputs().values().stream()
                        .filter(node::spares)
                        .forEach(list -> spared.addAll(list.inputs().values())));
    }

    private Scope root(boolean mayFit) {
        return mayFit ? running : checking;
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
                root.sources().forEach(sources::dataset);
                root.panels().stream().filter(Node::gathers).forEach(sources::gather);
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
        for (Key key : keys) {
            try {
                checking.forKey(key).evaluate(root);
                return Optional.empty();
            } catch (Deferred e) {
                return Optional.empty();
            } catch (Dropped e) {
                // The next key may be kept.
            } catch (Failure failure) {
                Problem problem = failure.problem();
                if (isFromOneKey(problem)) {
                    return Optional.empty();
                }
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

    /** Whether a gather has a problem from the data of one of its keys, which need not stop the others' own results. */
    public static boolean isFromOneKey(Problem problem) {
        return problem.kind() == Problem.Kind.DATA && problem.argument().equals(Gather.FROM_KEY);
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
                .map(Node::keys)
                .sorted(Comparator.comparing(List::toString))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** The results of one key; for {@link Key#NONE}, everything outside the panels. */
    public KeyResult run(Key key, Snapshot.Wanted wanted) {
        if (key.equals(Key.NONE)) {
            gatherStages();
        }
        Scope scope = running.forKey(key);
        KeyResult result = new KeyRun(scope, spared::contains, computed).result(wanted);
        scope.saveFits();
        cache.release(key);
        return result;
    }

    /** What is sure to be asked is gathered ahead, in one pass for each stage. The rest is gathered when it is met. */
    private void gatherStages() {
        Map<Integer, List<Question>> stages = new TreeMap<>();
        for (Node gather : gathers.stream().filter(node -> !node.isOpen()).toList()) {
            for (Topic topic : sources.gather(gather).standingTopics()) {
                stages.computeIfAbsent(gather.stage(), unused -> new ArrayList<>())
                        .add(new Question(Step.of(gather, Optional.empty()), topic));
            }
        }
        stages.values().forEach(gatherer::prepare);
    }

    /** Up to so many of some keys: the upper levels first, and within a level the largest. */
    public List<Standing> mostProminent(List<Key> keys, int count) {
        return keys.isEmpty() ? List.of() : new Prominence(checking).first(keys, count);
    }

    /** Whether the program drops keys by {@code keep} or the like. */
    public boolean selectsKeys() {
        return nodes.values().stream().anyMatch(Node::selects);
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

    /** Whether anything crosses keys. */
    public boolean hasGathers() {
        return !gathers.isEmpty();
    }

    /** Whether some nodes have keys that {@link #derivedKeys} lists. */
    public boolean derivesKeys() {
        return nodes.values().stream()
                .anyMatch(node -> (node.givesKeys() || node.keyMaker().isPresent())
                        && !node.readsFile()
                        && !node.keys().isEmpty());
    }

    /** The keys that are in no file but follow from those held here, such as a hierarchy's totals, under lasting names. */
    public Map<String, Set<Key>> derivedKeys() {
        nodes.values().forEach(sources::keysOf);
        return sources.derivedKeys();
    }

    /** Goes through a key's results as far as it can without a fit, so that a cluster learns which answers they need. */
    public void foresee(Key key) {
        Scope scope = checking.forKey(key);
        for (Node root : roots()) {
            try {
                if (sources.keysOf(root).contains(key)) {
                    scope.requireKept(root, Optional.empty());
                    scope.evaluate(root);
                }
            } catch (Deferred | Dropped | Failure | Fault e) {
                // The cluster has noted what was missing, and the run will meet the rest again.
            }
        }
    }

    /** The keys that contribute to a question. */
    public Set<Key> membersOf(Question question) {
        return Contributions.membersOf(question, running.run());
    }

    /** Whether the parts of a question may need answers from other gathers. */
    public boolean needsOtherAnswers(Question question) {
        return running.run().node(question.gather()).stage() > 1;
    }

    /** One key's parts of some questions; without those that lack an answer, or would need a fit that is not allowed. */
    public Map<Question, Part> partsOf(Key key, List<Question> questions, boolean mayFit) {
        Contributions contributions = new Contributions(root(mayFit), key);
        Map<Question, Part> parts = new HashMap<>();
        for (Question question : questions) {
            try {
                parts.put(question, contributions.partOf(question));
            } catch (Deferred e) {
                // The cluster has noted what was missing.
            }
        }
        cache.release(key);
        return parts;
    }

    /** Takes the parts of a question, wherever they were made. */
    public Answering answering(Question question) {
        return new Answering(running, running.run().node(question.gather()), question.topic());
    }

    /** The value of a node outside any panel. */
    public Value evaluate(Step step) {
        return running.evaluate(running.run().node(step), step.origin());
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

    public List<External> externals() {
        return roots().stream()
                .flatMap(root -> sources.externalsOf(root).stream())
                .distinct()
                .toList();
    }

    public List<External> externalsOf(Program.Declaration declaration) {
        return sources.externalsOf(declaration.node());
    }

    /** The files that a declaration's value comes from. */
    public List<Dataset> datasetsOf(Program.Declaration declaration) {
        return declaration.node().sources().stream().map(sources::dataset).toList();
    }
}
