package org.auspex.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.auspex.runtime.data.problem.Interruption;
import org.auspex.runtime.graph.Cluster;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.numerics.Workers;

/**
 * Spreads the shares of a large ensemble over the executors. Its simulator cannot be sent to them, so each task
 * evaluates the same node up to the same ensemble, computes its shares of it, and stops there.
 */
record EnsembleJob(Session session, Plan plan, Map<String, Source> sources, KnownAnswers.Knowledge knowledge) {
    /** Enough to outweigh the fit and the first members, which every task repeats. */
    private static final int MOST_SHARES_A_TASK = 20;

    /**
     * Stops a task's evaluation once it has its shares. The ensemble is met deep inside that evaluation, which can only
     * return with the node's value. To go on would make that value from a part of the members, and would simulate in full
     * any ensemble that comes later.
     */
    private static final class SharesComputed extends Interruption {
        private static final long serialVersionUID = 1L;
    }

    void inOrder(Cluster.Job job, int count, Consumer<double[][]> merge) {
        int cores = session.context.defaultParallelism();
        int size = Math.min(MOST_SHARES_A_TASK, (count + cores - 1) / cores);
        Broadcast<Map<String, Source>> data = session.context.broadcast(sources);
        Broadcast<KnownAnswers.Knowledge> known = session.context.broadcast(knowledge);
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
                                                    sent,
                                                    data.value(),
                                                    known.value(),
                                                    job,
                                                    first,
                                                    Math.min(count, first + size))
                                            .iterator())
                                    .collect())
                    .forEach(merge);
        }
    }

    /** Runs on an executor, and gives the shares of the wanted ensemble from {@code from} up to, but not including, {@code to}. */
    private static List<double[][]> shares(
            Plan plan,
            Map<String, Source> sources,
            KnownAnswers.Knowledge knowledge,
            Cluster.Job wanted,
            int from,
            int to) {
        List<double[][]> shares = new ArrayList<>();
        KnownAnswers.Shares stopAtWanted = (job, count, here, merge) -> {
            if (job.equals(wanted)) {
                IntStream.range(from, to).mapToObj(here).forEach(shares::add);
                throw new SharesComputed();
            }
            // An ensemble on the way may feed the wanted one, so it is needed whole.
            KnownAnswers.Shares.HERE.inOrder(job, count, here, merge);
        };
        KnownAnswers cluster = new KnownAnswers(knowledge, stopAtWanted);
        Execution execution = Batch.of(plan, sources, List.of(), cluster).execution();
        try {
            Workers.onDeepStack(() -> execution.evaluate(wanted.step()).plain());
        } catch (SharesComputed stopped) {
            return shares;
        }
        // A job is named by a hash of its first members, so this evaluation never met the driver's.
        throw new IllegalStateException(
                "an executor computes other members than the driver; give both the same Java and kind of processor");
    }
}
