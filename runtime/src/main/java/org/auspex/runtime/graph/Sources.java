package org.auspex.runtime.graph;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.Key;

/** The data files of a run, each read once, and the keys that they give to the nodes downstream. */
final class Sources {
    private final Map<Node, Memo<Dataset>> files = new ConcurrentHashMap<>();
    private final Map<Set<Node>, Set<Key>> keys = new ConcurrentHashMap<>();
    private final Function<Node, Dataset> reader;

    Sources(Function<Node, Dataset> reader) {
        this.reader = reader;
    }

    Dataset dataset(Node source) {
        return files.computeIfAbsent(source, node -> new Memo<>(() -> reader.apply(node)))
                .get();
    }

    /** The key columns of the finest panel upstream of a node; coarser panels are looked up by part of the key. */
    List<String> keyColumns(Node node) {
        List<String> widest = List.of();
        for (Node source : node.sources()) {
            List<String> own = dataset(source).options().keys();
            if (!widest.containsAll(own)) {
                if (!own.containsAll(widest)) {
                    throw Problem.inSpec("this joins a panel keyed by " + Wording.quoted(widest, "and")
                                    + " with one keyed by " + Wording.quoted(own, "and"))
                            .hint("one panel's key columns must be among the other's, under the same names; "
                                    + dataset(source).options().adviceOnJoining(widest))
                            .failure();
                }
                widest = own;
            }
        }
        return widest;
    }

    /** The keys that pool with one for a node: its whole panel or, if {@code endingTogether}, those whose data end when its do. */
    Pools.Group groupOf(Node node, Key key, boolean endingTogether) {
        List<Node> files =
                node.sources().stream().sorted(Comparator.comparing(Node::hash)).toList();
        return new Pools.Group(
                files.stream().map(Node::hash).collect(joining()),
                endingTogether
                        ? files.stream()
                                .map(source -> dataset(source).lastTick(key))
                                .toList()
                                .toString()
                        : "");
    }

    /** The keys for which a node is computed: just {@link Key#NONE} outside a panel. */
    Set<Key> keysOf(Node node) {
        return keys.computeIfAbsent(node.sources(), upstream -> {
            List<String> columns = keyColumns(node);
            Set<Key> all = new HashSet<>(columns.isEmpty() ? Set.of(Key.NONE) : Set.of());
            List<Dataset> finest = upstream.stream()
                    .map(this::dataset)
                    .filter(data -> data.options().keys().containsAll(columns))
                    .toList();
            // A table of facts is looked up, and may know more keys than the series have.
            boolean onlyFacts = finest.stream().allMatch(Dataset::isTimeless);
            for (Dataset data : finest) {
                if (onlyFacts || !data.isTimeless()) {
                    data.keys().forEach(key -> all.add(key.restrictedTo(columns)));
                }
            }
            return all;
        });
    }
}
