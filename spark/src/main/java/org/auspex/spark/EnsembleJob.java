package org.auspex.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Interruption;
import org.auspex.runtime.graph.Cluster;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.numerics.Workers;

/**
 * Spreads the shares of a large ensemble over the executors. Each task evaluates the same node up to the same ensemble,
 * computes its shares of it, and stops there.
 */
record EnsembleJob(Session session, Plan plan, Supplier<Map<String, Source>> sources) implements KnownPools.Shares {
    /** Enough to outweigh the fit and the first members, which every task repeats. */
    private static final int MOST_SHARES_A_TASK = 20;

    private static final class Finished extends Interruption {
        private static final long serialVersionUID = 1L;
    }

    @Override
    public void inOrder(Cluster.Job job, int count, IntFunction<double[][]> here, Consumer<double[][]> merge) {
        int cores = session.context.defaultParallelism();
        int size = Math.min(MOST_SHARES_A_TASK, (count + cores - 1) / cores);
        org.apache.spark.broadcast.Broadcast<Map<String, Source>> data = session.context.broadcast(sources.get());
        Plan sent = plan;
        // One wave at a time, so that the driver holds only so many shares.
        for (int wave = 0; wave < count; wave += size * cores) {
            List<Integer> firsts = IntStream.iterate(wave, first -> first < count, first -> first + size)
                    .limit(cores)
                    .boxed()
                    .toList();
            session.run(
                            "simulating an ensemble",
                            () -> session.context
                                    .parallelize(firsts, firsts.size())
                                    .flatMap(first -> shares(
                                                    sent, data.value(), job, first, Math.min(count, first + size))
                                            .iterator())
                                    .collect())
                    .forEach(merge);
        }
    }

    private static List<double[][]> shares(
            Plan plan, Map<String, Source> sources, Cluster.Job wanted, int from, int to) {
        List<double[][]> shares = new ArrayList<>();
        KnownPools catcher = new KnownPools(KnownPools.Knowledge.NONE, (job, count, here, merge) -> {
            if (!job.equals(wanted)) {
                KnownPools.Shares.HERE.inOrder(job, count, here, merge);
                return;
            }
            IntStream.range(from, to).mapToObj(here).forEach(shares::add);
            throw new Finished();
        });
        Execution execution = Batch.of(plan, sources, List.of(), catcher).execution();
        try {
            Workers.onDeepStack(() -> execution.evaluate(wanted.step()).plain());
        } catch (Finished expected) {
            return shares;
        }
        throw new IllegalStateException(
                "an executor computes other members than the driver; give both the same Java and kind of processor");
    }
}
