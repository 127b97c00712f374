package org.auspex.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.graph.Pools;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.numerics.Workers;
import org.auspex.runtime.report.Panel;
import org.auspex.runtime.report.panel.PanelTally;
import scala.Tuple2;

/**
 * What executors do with a partition of keys. Each is a pure function of its input, so a task that Spark runs again gives the
 * same answer; nothing is counted by side effect.
 */
record Tasks(Plan plan, Broadcast<Map<String, Source>> sources, Broadcast<KnownPools.Knowledge> knowledge)
        implements Serializable {

    /** How many keys of a partition have results, and the lowest ranks of each group's members. */
    record Census(int keys, Map<Pools.Group, long[]> ranks) implements Serializable {
        static long[] lowest(long[] some, long[] more) {
            return LongStream.concat(Arrays.stream(some), Arrays.stream(more))
                    .sorted()
                    .limit(Pools.MOST_KEYS)
                    .toArray();
        }
    }

    /** Part of a pool; sound only if it needed no pool that is still missing. */
    record Gathered(double[][] rows, Set<Pools.Request> missing) implements Serializable {
        static Gathered of(List<Gathered> parts) {
            return new Gathered(
                    Pools.merge(parts.stream().map(Gathered::rows).toList()),
                    parts.stream().flatMap(part -> part.missing.stream()).collect(Collectors.toSet()));
        }

        Gathered and(Gathered other) {
            return of(List.of(this, other));
        }
    }

    /** A partition's tally, encoded, and its rows by table. */
    record Done(byte[] tally, Map<String, TablePart> tables, Set<Pools.Request> missing) implements Serializable {}

    static Set<Pools.Request> union(Set<Pools.Request> some, Set<Pools.Request> more) {
        return Stream.concat(some.stream(), more.stream()).collect(Collectors.toSet());
    }

    private <T> T on(List<Tuple2<Key, Piece>> units, BiFunction<Batch, KnownPools, T> work) {
        KnownPools pools = new KnownPools(knowledge.value(), KnownPools.Shares.HERE);
        Batch batch = Batch.of(plan, sources.value(), units, pools);
        return Workers.onDeepStack(() -> work.apply(batch, pools));
    }

    Census census(List<Tuple2<Key, Piece>> units) {
        return on(units, (batch, pools) -> {
            Map<Pools.Group, LongStream.Builder> ranks = new HashMap<>();
            batch.modelKeys()
                    .forEach(key -> batch.execution()
                            .groupsOf(key)
                            .forEach(group -> ranks.computeIfAbsent(group, unused -> LongStream.builder())
                                    .add(key.rank())));
            return new Census(
                    batch.keys().size(),
                    ranks.entrySet().stream()
                            .collect(Collectors.toMap(
                                    Map.Entry::getKey,
                                    entry -> Census.lowest(
                                            entry.getValue().build().toArray(), new long[0]))));
        });
    }

    /** Tries one key of each group, to learn which pools will be asked for. */
    Set<Pools.Request> trial(List<Tuple2<Key, Piece>> units) {
        Set<Long> chosen = knowledge.value().groups().values().stream()
                .filter(members -> members.size() > 1)
                .map(KnownPools.Members::lowest)
                .collect(Collectors.toSet());
        List<Tuple2<Key, Piece>> few =
                units.stream().filter(unit -> chosen.contains(unit._1().rank())).toList();
        return few.isEmpty()
                ? Set.of()
                : on(few, (batch, pools) -> {
                    batch.keys()
                            .forEach(key ->
                                    batch.execution().run(key, (name, unused) -> Set.of(Snapshot.Part.HEADLINE)));
                    return Set.copyOf(pools.missing);
                });
    }

    List<Tuple2<Pools.Request, Gathered>> gather(List<Tuple2<Key, Piece>> units, Set<Pools.Request> wanted) {
        Map<Pools.Group, List<Pools.Request>> byGroup =
                wanted.stream().collect(Collectors.groupingBy(Pools.Request::group));
        return on(units, (batch, pools) -> {
            Map<Pools.Request, List<Gathered>> parts = new HashMap<>();
            for (Key key : batch.modelKeys()) {
                for (Pools.Group group : batch.execution().groupsOf(key)) {
                    if (key.rank()
                            > Objects.requireNonNull(knowledge.value().groups().get(group))
                                    .highest()) {
                        continue;
                    }
                    for (Pools.Request request : byGroup.getOrDefault(group, List.of())) {
                        pools.missing.clear();
                        double[][] rows =
                                batch.execution().contribution(request, key).orElse(new double[0][]);
                        parts.computeIfAbsent(request, unused -> new ArrayList<>())
                                .add(new Gathered(rows, Set.copyOf(pools.missing)));
                    }
                }
            }
            return parts.entrySet().stream()
                    .map(same -> new Tuple2<>(same.getKey(), Gathered.of(same.getValue())))
                    .toList();
        });
    }

    /** {@code before} keys of the panel precede these; {@code typed} keeps rows as values, for Parquet. */
    Done run(List<Tuple2<Key, Piece>> units, long before, boolean typed) {
        return on(units, (batch, pools) -> {
            PanelTally tally = PanelTally.part();
            Map<String, TablePart.Builder> tables = new TreeMap<>();
            new Panel(batch.execution())
                    .run(
                            batch.keys(),
                            before,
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
            return new Done(
                    tally.bytes(plan.program()),
                    tables.entrySet().stream()
                            .collect(Collectors.toMap(
                                    Map.Entry::getKey, entry -> entry.getValue().build())),
                    Set.copyOf(pools.missing));
        });
    }
}
