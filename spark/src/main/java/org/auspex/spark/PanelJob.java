package org.auspex.spark;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.graph.Standing;
import org.auspex.runtime.report.Panel;
import org.auspex.runtime.report.Publication;
import scala.Tuple2;

/** Computes a panel's keys on the executors, after the gathers that they need. */
record PanelJob(Session session, Driver driver, JavaRDD<List<Tuple2<Key, Piece>>> partitions) {
    JavaRDD<Tasks.Done> run(boolean typed, Publication.Progress progress) {
        List<Integer> counts = session.run(
                "counting the keys", () -> partitions.map(driver.tasks()::count).collect());
        driver.foresee();
        JavaRDD<Standing> standings =
                driver.complete("ranking the keys", tasks -> partitions.map(tasks::mostProminent));
        List<Standing> first =
                List.copyOf(session.run("ranking the keys", () -> standings.takeOrdered(Panel.MOST_RANKED)));
        return watched(
                progress,
                counts,
                () -> driver.complete(
                        "forecasting the panel", tasks -> partitions.map(units -> tasks.run(units, first, typed))));
    }

    private <T> T watched(Publication.Progress progress, List<Integer> counts, Supplier<T> job) {
        int keys = (int) Math.min(
                Integer.MAX_VALUE, counts.stream().mapToLong(Integer::longValue).sum());
        AtomicInteger finished = new AtomicInteger();
        SparkListener listener = new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd task) {
                progress.reached(
                        (int) Math.min(keys - 1L, (long) keys * finished.incrementAndGet() / counts.size()), keys);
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
