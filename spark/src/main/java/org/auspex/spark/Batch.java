package org.auspex.spark;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.graph.Cluster;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Setup;
import scala.Tuple2;

/** The keys of one task, and the local engine set up on just their data. */
record Batch(Execution execution, Set<Key> own) {

    static Batch of(Plan plan, Map<String, Source> sources, List<Tuple2<Key, Piece>> units, Cluster cluster) {
        List<Piece> pieces = units.stream().map(Tuple2::_2).toList();
        Setup setup = Setup.local(1)
                .within(cluster)
                .withData((node, options) ->
                        Objects.requireNonNull(sources.get(node)).dataset(options, pieces));
        return new Batch(
                new Execution(plan.program(), setup),
                units.stream().map(Tuple2::_1).collect(Collectors.toSet()));
    }

    /** Those that have results, in order. The data of a coarser panel bring along keys that belong to other tasks. */
    List<Key> keys() {
        return execution.keys().stream().filter(own::contains).toList();
    }

    /** Those that take part in pools. */
    List<Key> modelKeys() {
        return execution.modelKeys().stream().filter(own::contains).toList();
    }
}
