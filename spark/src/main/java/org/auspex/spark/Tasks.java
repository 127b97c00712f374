package org.auspex.spark;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.graph.Deferred;
import org.auspex.runtime.graph.Part;
import org.auspex.runtime.graph.Question;
import org.auspex.runtime.graph.Standing;
import org.auspex.runtime.numerics.Workers;
import org.auspex.runtime.report.Panel;
import org.auspex.runtime.report.panel.PanelTally;
import scala.Tuple2;

/**
 * What executors do with a partition of keys. Each is a pure function of its input, so a task that Spark runs again gives the
 * same answer; nothing is counted by side effect.
 */
record Tasks(Plan plan, Broadcast<Map<String, Source>> sources, Broadcast<KnownAnswers.Knowledge> knowledge)
        implements Serializable {
    /** The results of a task, unless it lacked the answers to some questions. */
    record Attempt<T>(List<T> results, Set<Question> missing) implements Serializable {}

    /** A partition's tally, encoded, and its rows by table. */
    record Done(byte[] tally, Map<String, TablePart> tables) implements Serializable {}

    static <T> Set<T> union(Set<T> some, Set<T> more) {
        return Stream.concat(some.stream(), more.stream()).collect(Collectors.toSet());
    }

    static Map<String, Set<Key>> joined(Map<String, Set<Key>> some, Map<String, Set<Key>> more) {
        Map<String, Set<Key>> both = new HashMap<>(some);
        more.forEach((name, keys) -> both.merge(name, keys, Tasks::union));
        return both;
    }

    private <T> Attempt<T> on(List<Tuple2<Key, Piece>> units, Function<Batch, List<T>> work) {
        KnownAnswers known = new KnownAnswers(knowledge.value(), KnownAnswers.Shares.HERE);
        Batch batch = Batch.of(plan, sources.value(), units, known);
        try {
            List<T> results = Workers.onDeepStack(() -> work.apply(batch));
            return new Attempt<>(known.missing().isEmpty() ? results : List.of(), known.missing());
        } catch (Deferred waiting) {
            return new Attempt<>(List.of(), known.missing());
        }
    }

    Map<String, Set<Key>> derivedKeys(List<Tuple2<Key, Piece>> units) {
        return on(units, batch -> List.of(batch.execution().derivedKeys()))
                .results()
                .get(0);
    }

    /** How many keys have results. */
    int count(List<Tuple2<Key, Piece>> units) {
        return on(units, batch -> List.of(batch.keys().size())).results().get(0);
    }

    /** Fits nothing, and only finds what is missing. */
    Attempt<Key> foresee(List<Tuple2<Key, Piece>> units) {
        return on(units, batch -> {
            batch.keys().forEach(batch.execution()::foresee);
            return List.of();
        });
    }

    /** The same, for the parts of some questions. */
    Attempt<Tuple2<Integer, Part>> foreseeParts(List<Tuple2<Key, Piece>> units, List<Question> questions) {
        return new Attempt<>(
                List.of(), on(units, batch -> batch.parts(questions, false)).missing());
    }

    Attempt<Tuple2<Integer, Part>> parts(List<Tuple2<Key, Piece>> units, List<Question> questions) {
        return on(units, batch -> batch.parts(questions, true));
    }

    Attempt<Standing> mostProminent(List<Tuple2<Key, Piece>> units) {
        return on(units, batch -> batch.execution().mostProminent(batch.keys(), Panel.MOST_RANKED));
    }

    /** {@code first} are the most prominent keys of the whole panel; {@code typed} keeps rows as values, for Parquet. */
    Attempt<Done> run(List<Tuple2<Key, Piece>> units, List<Standing> first, boolean typed) {
        return on(units, batch -> {
            PanelTally tally = PanelTally.part();
            Map<String, TablePart.Builder> tables = new TreeMap<>();
            new Panel(batch.execution())
                    .run(
                            batch.keys(),
                            first,
                            tally,
                            new Panel.Rows<Table>() {
                                @Override
                                public Table prepare(Table table) {
                                    return table;
                                }

                                @Override
                                public void accept(String name, Table table) {
                                    tables.computeIfAbsent(
                                                    name,
                                                    unused -> new TablePart.Builder(
                                                            typed && !name.equals(Panel.FAILURES)))
                                            .add(table);
                                }
                            },
                            () -> {});
            return List.of(new Done(
                    tally.bytes(plan.program()),
                    tables.entrySet().stream()
                            .collect(Collectors.toMap(
                                    Map.Entry::getKey, entry -> entry.getValue().build()))));
        });
    }
}
