package org.auspex.runtime.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.FileColumn;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Type;

/** Traces the series behind a node back to the columns of files that they are made from, by whatever functions. */
final class Lineage {
    private record Traced(Series series, Set<FileColumn> columns) {}

    private final List<Traced> traced = new ArrayList<>();

    /** {@code values} gives those of the nodes upstream, which have been computed already; it is empty for one that failed. */
    Lineage(Node root, Function<Node, Optional<Value>> values, Function<Node, ReadOptions> files) {
        Map<Node, Set<FileColumn>> columns = new HashMap<>();
        for (Node node : root.ownUpstream()) {
            Set<FileColumn> own = new LinkedHashSet<>();
            if (node.gathers()) {
                own.addAll(gatheredColumns(node, values, files));
            } else if (!node.givesKeys()) {
                node.inputs().forEach((name, input) -> {
                    if (node.ownInputs().contains(name)
                            && !(name.equals(Builtin.OVER) && node.has(Builtin.Trait.BORROWS_TIMES))) {
                        own.addAll(Objects.requireNonNull(columns.get(input)));
                    }
                });
            }
            columns.put(node, own);
            if (node.sources().isEmpty() || !(values.apply(node).orElse(null) instanceof Series series)) {
                continue;
            }
            // A series taken out of a list or a record owes nothing to its neighbours there.
            Optional<Set<FileColumn>> earlier = columnsOf(series);
            if (earlier.isPresent()) {
                columns.put(node, earlier.get());
                continue;
            }
            if (node.operation().equals(Syntax.ITEM)
                    && values.apply(node.input("of")).orElse(null) instanceof Frame frame) {
                own.clear();
                own.add(new FileColumn(frame.options(), series));
            }
            traced.add(new Traced(series, own));
        }
    }

    /** Other keys' values are not at hand, so the columns behind a gather go by their names alone. */
    private static List<FileColumn> gatheredColumns(
            Node gather, Function<Node, Optional<Value>> values, Function<Node, ReadOptions> files) {
        List<FileColumn> columns = new ArrayList<>();
        for (Node node : gather.upstream()) {
            if (node.operation().equals(Syntax.ITEM)
                    && node.input("key").sources().isEmpty()
                    && values.apply(node.input("key")).orElse(null) instanceof TextValue name) {
                Series unseen = Series.column(name.text(), new Timeline(Calendar.COUNTING, 0, 0), new double[0]);
                tableOf(node.input("of")).ifPresent(file -> columns.add(new FileColumn(files.apply(file), unseen)));
            }
        }
        return columns;
    }

    private static Optional<Node> tableOf(Node node) {
        return node.selects() ? tableOf(node.firstInput()) : Optional.of(node).filter(Node::readsFile);
    }

    /** Empty for a series that no node gives. */
    Optional<Set<FileColumn>> columnsOf(Series series) {
        return traced.stream()
                .filter(one -> one.series.isSameAs(series))
                .map(Traced::columns)
                .findFirst();
    }

    /** Whether the data decide which models a node holds, and not just what each of those is. */
    static boolean choosesModels(Node node) {
        return switch (node.operation()) {
            case Syntax.LIST, Syntax.NAME, Syntax.TITLE ->
                node.inputs().values().stream().anyMatch(Lineage::choosesModels);
            case Syntax.ITEM -> !node.input("key").sources().isEmpty() || choosesModels(node.input("of"));
            default ->
                !node.sources().isEmpty()
                        && node.function().result().apply(Map.of()).kind() == Type.Kind.LIST;
        };
    }
}
