package org.auspex.runtime.graph;

import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.auspex.runtime.data.panel.Hierarchy;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;

/** Finds the {@link Standing} of keys from their data, before any is run. */
final class Prominence {
    /** A key is as large as its latest values, since one that has faded is of little interest. */
    private static final int LATEST = 12;

    /** A result that is shown: its keys, and the steps towards it that have keys and need no model, from the data on. */
    private record Shown(Set<Key> keys, List<Node> steps) {}

    private final Scope checking;
    private final List<Shown> results;

    Prominence(Scope checking) {
        this.checking = checking;
        Program program = checking.run().program();
        Set<String> names = program.shown().stream()
                .filter(item -> !item.isText())
                .map(Program.Item::content)
                .collect(Collectors.toSet());
        this.results = program.declarations().stream()
                .filter(one -> names.contains(one.name()))
                .sorted(Comparator.comparing(one -> !one.word().equals("forecast")))
                .map(one -> new Shown(
                        checking.run().sources().keysOf(one.node()),
                        one.node().ownUpstream().stream()
                                .filter(step -> !step.keys().isEmpty()
                                        && !step.isOpen()
                                        && step.upstream().stream().noneMatch(Node::makesModel))
                                .toList()))
                .toList();
    }

    /** Up to so many of the keys that have something to show, the most prominent first. */
    List<Standing> first(List<Key> keys, int count) {
        NavigableSet<Standing> first = new TreeSet<>();
        checking.run().workers().forEach(keys.size(), i -> {
            Key key = keys.get(i);
            results.stream()
                    .filter(result -> result.keys.contains(key))
                    .findFirst()
                    .ifPresent(result -> {
                        Standing standing =
                                new Standing(key, Hierarchy.levelOf(key).size(), sizeOf(key, result.steps));
                        synchronized (first) {
                            first.add(standing);
                            if (first.size() > count) {
                                first.pollLast();
                            }
                        }
                    });
        });
        return List.copyOf(first);
    }

    /** That of the first series on the way to a result. */
    private double sizeOf(Key key, List<Node> steps) {
        Scope scope = checking.forKey(key);
        for (Node step : steps) {
            try {
                if (scope.evaluate(step) instanceof Series series) {
                    double size = 0;
                    for (int t = Math.max(0, series.length() - LATEST); t < series.length(); t++) {
                        size += Double.isNaN(series.get(t)) ? 0 : Math.abs(series.get(t));
                    }
                    return size;
                }
            } catch (Failure failure) {
                // A total has no rows in the file, and gets its series at a later step.
            } catch (Deferred | Dropped | Fault e) {
                break;
            }
        }
        return 0;
    }
}
