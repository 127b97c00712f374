package org.auspex.runtime.graph;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.External;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.KeyMaker;

/** The data files and gathers of a run, each made once, and the keys that they give to the nodes downstream. */
final class Sources {
    private record Keyed(Set<Node> panels, List<String> columns) {}

    private final Map<Node, Memo<Dataset>> files = new ConcurrentHashMap<>();
    private final Map<Node, Memo<Gather>> gathers = new ConcurrentHashMap<>();
    private final Map<Keyed, Memo<Set<Key>>> keys = new ConcurrentHashMap<>();
    private final Map<String, Set<Key>> derived = new ConcurrentHashMap<>();
    private final Function<Node, Dataset> reader;
    private final Function<Node, Gather> maker;
    private final Function<Node, External> opener;
    private final BiFunction<Problem, Node, Problem> locator;
    private final BiFunction<Node, Key, Value> values;
    private final Optional<Cluster> cluster;

    Sources(
            Function<Node, Dataset> reader,
            Function<Node, Gather> maker,
            Function<Node, External> opener,
            BiFunction<Problem, Node, Problem> locator,
            BiFunction<Node, Key, Value> values,
            Optional<Cluster> cluster) {
        this.values = values;
        this.locator = locator;
        this.reader = reader;
        this.maker = maker;
        this.opener = opener;
        this.cluster = cluster;
    }

    Dataset dataset(Node source) {
        return files.computeIfAbsent(source, node -> new Memo<>(() -> reader.apply(node)))
                .get();
    }

    Gather gather(Node node) {
        return gathers.computeIfAbsent(node, unused -> new Memo<>(() -> maker.apply(node)))
                .get();
    }

    List<External> externalsOf(Node node) {
        return node.externals().stream().map(opener).toList();
    }

    /** The files whose rows for a node's own key go into it. */
    static List<Node> ownFiles(Node node) {
        return node.panels().stream()
                .filter(Node::readsFile)
                .sorted(Comparator.comparing(Node::hash))
                .toList();
    }

    /** The times at which a key's rows end in those files. In a backtest they decide its origins. */
    String ending(Node node, Key key) {
        return ownFiles(node).stream()
                .filter(source -> !source.keys().isEmpty())
                .map(source -> dataset(source).lastTick(key))
                .toList()
                .toString();
    }

    /** Whether a key has no rows in the stretch that is read, as a product has none before its launch. */
    boolean isAbsent(Node node, Key key, Optional<Origin> origin) {
        List<Node> finest = finestOf(node);
        return finest.stream()
                .allMatch(panel -> panel.readsFile()
                        ? !dataset(panel).hasRows(key, origin)
                        : isRegrouped(panel) && isAbsent(panel.firstInput(), key, origin));
    }

    /** Whether a node has the keys of its first input, with more columns. */
    private static boolean isRegrouped(Node panel) {
        return panel.keyMaker().isPresent()
                && panel.keys().size() > panel.firstInput().keys().size();
    }

    /**
     * The keys for which a node is computed, in order: just {@link Key#NONE} outside a panel. They follow from the keys' texts,
     * without any evaluation, so they include those that a selection will drop.
     */
    Set<Key> keysOf(Node node) {
        if (node.keys().isEmpty()) {
            return Set.of(Key.NONE);
        }
        return keys.computeIfAbsent(
                        new Keyed(node.panels(), node.keys()),
                        unused -> new Memo<>(() -> {
                            List<Dataset> files =
                                    ownFiles(node).stream().map(this::dataset).toList();
                            return finestOf(node).stream()
                                    .flatMap(panel -> keysFrom(panel, node.keys()).stream())
                                    .filter(key -> files.stream().noneMatch(file -> file.drops(key)))
                                    .sorted()
                                    .collect(Collectors.toCollection(LinkedHashSet::new));
                        }))
                .get();
    }

    /**
     * The panels that give a node its keys. Tables of facts and keys' texts are only looked up, and may know more keys than the
     * series have, so they count only where there is nothing else.
     */
    private List<Node> finestOf(Node node) {
        TreeMap<Role, List<Node>> byRole = node.panels().stream()
                .filter(panel ->
                        (panel.isKeyText() ? panel.firstInput() : panel).keys().containsAll(node.keys()))
                .collect(Collectors.groupingBy(this::roleOf, TreeMap::new, Collectors.toList()));
        return byRole.firstEntry().getValue();
    }

    private enum Role {
        SERIES,
        FACTS,
        KEY_TEXT
    }

    private Role roleOf(Node panel) {
        if (panel.isKeyText()) {
            return Role.KEY_TEXT;
        }
        return panel.readsFile()
                        && (dataset(panel).isTimeless() || dataset(panel).listsEvents())
                ? Role.FACTS
                : Role.SERIES;
    }

    private Set<Key> keysFrom(Node panel, List<String> columns) {
        if (panel.readsFile()) {
            return restricted(dataset(panel).keys().stream(), columns);
        }
        String name = panel.hash() + columns;
        Set<Key> found = cluster.flatMap(others -> others.derivedKeys(name)).orElseGet(() -> {
            if (panel.keyMaker().isPresent()) {
                return restricted(madeKeys(panel).stream(), columns);
            } else if (panel.gathers()) {
                requireSuited(panel);
            }
            Stream<Key> members = keysOf(panel.firstInput()).stream();
            return restricted(
                    panel.gathers() ? members.flatMap(key -> gather(panel).groupsOf(key).stream()) : members, columns);
        });
        derived.put(name, found);
        return found;
    }

    private List<Key> madeKeys(Node node) {
        try {
            return node.keyMaker()
                    .orElseThrow()
                    .keysOf(new KeyMaker.Arguments() {
                        @Override
                        public List<String> columns() {
                            return node.keys();
                        }

                        @Override
                        public boolean has(String name) {
                            return node.inputs().containsKey(name);
                        }

                        @Override
                        public Set<Key> keysOf(String name) {
                            return Sources.this.keysOf(node.input(name));
                        }

                        @Override
                        public Optional<Value> valueOf(String name, Key key) {
                            try {
                                return Optional.of(values.apply(node.input(name), key));
                            } catch (Dropped dropped) {
                                return Optional.empty();
                            } catch (Failure failure) {
                                if (failure.problem().kind() != Problem.Kind.DATA) {
                                    throw failure;
                                }
                                return Optional.empty();
                            } catch (Deferred e) {
                                throw Problem.inSpec("the keys of `" + node.operation() + "` must be known before "
                                                + (seesAllKeys()
                                                        ? "any model is fitted"
                                                        : "a cluster gathers anything"))
                                        .hint("write these values to a file in one run, and read them from it")
                                        .about(name)
                                        .failure();
                            }
                        }

                        @Override
                        public boolean seesAllKeys() {
                            return cluster.isEmpty();
                        }
                    })
                    .toList();
        } catch (Failure failure) {
            throw locator.apply(failure.problem(), node).failure();
        }
    }

    private void requireSuited(Node node) {
        Set<Key> members = keysOf(node.firstInput());
        try {
            gather(node).requireSuited(members);
        } catch (Failure failure) {
            throw locator.apply(failure.problem(), node).failure();
        }
    }

    private static Set<Key> restricted(Stream<Key> keys, List<String> columns) {
        return keys.map(key -> key.restrictedTo(columns)).collect(Collectors.toSet());
    }

    /** The keys that {@link #keysOf} has so far found in no file, such as a hierarchy's totals, by where they come from. */
    Map<String, Set<Key>> derivedKeys() {
        return Map.copyOf(derived);
    }
}
