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
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.Syntax;
import org.auspex.runtime.library.table.Type;

/** Traces the series behind a node back to the columns of files that they are made from, by whatever functions. */
final class Lineage {
    private record Traced(Series series, Set<FileColumn> columns) {}

    private final List<Traced> traced = new ArrayList<>();

    /** {@code values} gives those of the nodes upstream, which have been computed already; it is empty for one that failed. */
    Lineage(Node root, Function<Node, Optional<Value>> values) {
        Map<Node, Set<FileColumn>> columns = new HashMap<>();
        for (Node node : root.upstream()) {
            Set<FileColumn> own = new LinkedHashSet<>();
            node.inputs().values().forEach(input -> own.addAll(Objects.requireNonNull(columns.get(input))));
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
                    && values.apply(Objects.requireNonNull(node.inputs().get("of")))
                                    .orElse(null)
                            instanceof Frame frame) {
                own.clear();
                own.add(new FileColumn(frame.options(), series));
            }
            traced.add(new Traced(series, own));
        }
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
            case Syntax.LIST, Syntax.NAME -> node.inputs().values().stream().anyMatch(Lineage::choosesModels);
            case Syntax.ITEM ->
                !Objects.requireNonNull(node.inputs().get("key")).sources().isEmpty()
                        || choosesModels(Objects.requireNonNull(node.inputs().get("of")));
            default ->
                !node.sources().isEmpty()
                        && node.function().result().apply(Map.of()).kind() == Type.Kind.LIST;
        };
    }
}
