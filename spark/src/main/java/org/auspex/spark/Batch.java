package org.auspex.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.graph.Cluster;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Part;
import org.auspex.runtime.graph.Question;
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

    /** The parts that these keys give to some questions, in key order, each with its question's number. */
    List<Tuple2<Integer, Part>> parts(List<Question> questions, boolean mayFit) {
        Map<Key, List<Integer>> asked = new TreeMap<>();
        for (int i = 0; i < questions.size(); i++) {
            for (Key member : execution.membersOf(questions.get(i))) {
                if (own.contains(member)) {
                    asked.computeIfAbsent(member, unused -> new ArrayList<>()).add(i);
                }
            }
        }
        List<Tuple2<Integer, Part>> parts = new ArrayList<>();
        asked.forEach((key, numbers) -> {
            Map<Question, Part> made =
                    execution.partsOf(key, numbers.stream().map(questions::get).toList(), mayFit);
            numbers.forEach(i -> Optional.ofNullable(made.get(questions.get(i)))
                    .ifPresent(part -> parts.add(new Tuple2<>(i, part))));
        });
        return parts;
    }
}
