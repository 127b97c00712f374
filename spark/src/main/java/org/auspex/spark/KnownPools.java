package org.auspex.spark;

import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.auspex.runtime.graph.Cluster;
import org.auspex.runtime.graph.Pools;

/**
 * The pools gathered so far, as a task sees them. When a key asks for another, its own numbers stand in and the request is
 * noted; what the task computed is then only a trial.
 */
final class KnownPools implements Cluster {
    /** The keys of a group that its pools draw on: how many, and the lowest and highest of their ranks. */
    record Members(int size, long lowest, long highest) implements Serializable {}

    /** What the driver sends out. */
    record Knowledge(Map<Pools.Group, Members> groups, Map<Pools.Request, double[][]> pools) implements Serializable {
        static final Knowledge NONE = new Knowledge(Map.of(), Map.of());
    }

    final Set<Pools.Request> missing = ConcurrentHashMap.newKeySet();
    private final Knowledge knowledge;
    private final Shares shares;

    /** Takes over {@link Cluster#shares}. */
    interface Shares {
        Shares HERE = (job, count, here, merge) ->
                IntStream.range(0, count).mapToObj(here).forEach(merge);

        void inOrder(Cluster.Job job, int count, IntFunction<double[][]> here, Consumer<double[][]> merge);
    }

    KnownPools(Knowledge knowledge, Shares shares) {
        this.knowledge = knowledge;
        this.shares = shares;
    }

    @Override
    public int size(Pools.Group group) {
        return Optional.ofNullable(knowledge.groups.get(group))
                .map(Members::size)
                .orElse(1);
    }

    @Override
    public double[][] merged(Pools.Request request, Supplier<double[][]> own) {
        double[][] pool = knowledge.pools.get(request);
        if (pool == null) {
            missing.add(request);
            return own.get();
        }
        return pool;
    }

    @Override
    public void shares(Cluster.Job job, int count, IntFunction<double[][]> here, Consumer<double[][]> merge) {
        shares.inOrder(job, count, here, merge);
    }
}
