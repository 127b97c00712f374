package org.auspex.spark;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.storage.StorageLevel;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.graph.Pools;
import org.auspex.runtime.report.Publication;
import scala.Tuple2;

/** Computes a panel's keys on the executors, after gathering whatever they pool. */
final class PanelJob {
    private final Session session;
    private final Plan plan;
    private final Broadcast<Map<String, Source>> sources;
    private final JavaRDD<List<Tuple2<Key, Piece>>> partitions;
    private final Map<Pools.Group, KnownPools.Members> groups = new HashMap<>();
    private final Map<Pools.Request, double[][]> pools = new HashMap<>();

    PanelJob(Session session, Plan plan, Map<String, Source> sources, JavaPairRDD<Key, Piece> units) {
        this.session = session;
        this.plan = plan;
        this.sources = session.context.broadcast(sources);
        this.partitions = units.glom();
    }

    private Tasks tasks() {
        return new Tasks(
                plan,
                sources,
                session.context.broadcast(new KnownPools.Knowledge(Map.copyOf(groups), Map.copyOf(pools))));
    }

    /** The finished partitions, kept on the executors' disks; Spark computes a lost one again. */
    JavaRDD<Tasks.Done> run(boolean typed, Publication.Progress progress) {
        long[] ends = session.run("counting the keys", this::census);
        Set<Pools.Request> missing = session.run(
                "trying a few keys", () -> partitions.map(tasks()::trial).reduce(Tasks::union));
        while (true) {
            gather(missing);
            Tasks tasks = tasks();
            JavaRDD<Tasks.Done> done = partitions
                    .mapPartitionsWithIndex(
                            (part, units) -> List.of(tasks.run(units.next(), part == 0 ? 0 : ends[part - 1], typed))
                                    .iterator(),
                            false)
                    .persist(StorageLevel.DISK_ONLY());
            missing = session.run(
                    "forecasting the panel",
                    () -> watched(
                            progress, ends, () -> done.map(Tasks.Done::missing).reduce(Tasks::union)));
            if (missing.isEmpty()) {
                return done;
            }
            done.unpersist();
        }
    }

    /** Notes the groups, and gives the number of keys up to the end of each partition. */
    private long[] census() {
        JavaRDD<Tasks.Census> all = partitions.map(tasks()::census).persist(StorageLevel.DISK_ONLY());
        long[] ends = all.map(Tasks.Census::keys).collect().stream()
                .mapToLong(Integer::longValue)
                .toArray();
        Arrays.parallelPrefix(ends, Long::sum);
        groups.putAll(all.flatMapToPair(one -> one.ranks().entrySet().stream()
                        .map(entry -> new Tuple2<>(entry.getKey(), entry.getValue()))
                        .iterator())
                .reduceByKey(Tasks.Census::lowest, session.context.defaultParallelism())
                .mapValues(ranks -> new KnownPools.Members(ranks.length, ranks[0], ranks[ranks.length - 1]))
                .collectAsMap());
        all.unpersist();
        return ends;
    }

    /** A model that pools may be made of others that do; theirs are gathered first. */
    private void gather(Set<Pools.Request> requests) {
        Set<Pools.Request> wanted = requests;
        while (!wanted.isEmpty()) {
            Tasks tasks = tasks();
            Set<Pools.Request> round = wanted;
            Map<Pools.Request, Tasks.Gathered> found = session.run(
                    "pooling across the keys",
                    () -> partitions
                            .flatMapToPair(units -> tasks.gather(units, round).iterator())
                            .reduceByKey(Tasks.Gathered::and, session.context.defaultParallelism())
                            .collectAsMap());
            wanted = new HashSet<>();
            for (Pools.Request request : round) {
                Tasks.Gathered gathered = found.getOrDefault(request, new Tasks.Gathered(new double[0][], Set.of()));
                if (gathered.missing().isEmpty()) {
                    pools.put(request, gathered.rows());
                } else {
                    wanted.add(request);
                    wanted.addAll(gathered.missing());
                }
            }
            wanted.removeAll(pools.keySet());
        }
    }

    private <T> T watched(Publication.Progress progress, long[] ends, Supplier<T> job) {
        int keys = (int) Math.min(Integer.MAX_VALUE, ends[ends.length - 1]);
        AtomicInteger finished = new AtomicInteger();
        SparkListener listener = new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd task) {
                progress.reached(
                        (int) Math.min(keys - 1L, (long) keys * finished.incrementAndGet() / ends.length), keys);
            }
        };
        progress.reached(0, keys);
        session.context.sc().addSparkListener(listener);
        try {
            return job.get();
        } finally {
            session.context.sc().removeSparkListener(listener);
            progress.reached(keys, keys);
        }
    }
}
