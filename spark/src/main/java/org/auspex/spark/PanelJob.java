package org.auspex.spark;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.report.Publication;
import scala.Tuple2;

/** Computes a panel's keys on the executors, after the gathers that they need. */
record PanelJob(Session session, Driver driver, JavaRDD<List<Tuple2<Key, Piece>>> partitions) {
    JavaRDD<Tasks.Done> run(boolean typed, Publication.Progress progress) {
        long[] ends = session.run("counting the keys", this::ends);
        driver.foresee();
        return watched(
                progress,
                ends,
                () -> driver.complete(
                        "forecasting the panel",
                        tasks -> partitions.mapPartitionsWithIndex(
                                (part, units) -> List.of(tasks.run(units.next(), ends[ends.length - 1], typed))
                                        .iterator(),
                                false)));
    }

    /** The number of keys up to the end of each partition. */
    private long[] ends() {
        long[] ends = partitions.map(driver.tasks()::count).collect().stream()
                .mapToLong(Integer::longValue)
                .toArray();
        Arrays.parallelPrefix(ends, Long::sum);
        return ends;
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
