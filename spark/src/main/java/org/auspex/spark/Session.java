package org.auspex.spark;

import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.report.Engine;

/** The driver's connection to Spark. */
final class Session implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";

    final JavaSparkContext context;
    private final Memo<SparkSession> sql;

    Session(Engine.Options options, int threads) {
        SparkConf conf = new SparkConf();
        options.conf().forEach(conf::set);
        options.master().ifPresent(conf::setMaster);
        // Nothing listens beyond this machine unless the user names an address for the driver, or has a cluster place
        // it.
        if (!conf.get("spark.submit.deployMode", "client").equals("cluster")) {
            conf.setIfMissing("spark.driver.host", LOOPBACK)
                    .setIfMissing("spark.driver.bindAddress", conf.get("spark.driver.host"));
        }
        conf.setIfMissing("spark.ui.enabled", "false")
                .setIfMissing("spark.master", "local[" + threads + "]")
                .setIfMissing("spark.app.name", "Auspex")
                .setIfMissing("spark.sql.files.maxPartitionBytes", "16m")
                // The messages here are records, which Kryo cannot be relied on to rebuild.
                .set("spark.serializer", "org.apache.spark.serializer.JavaSerializer")
                // Under version 2, a task that dies while committing leaves some of its files in the output.
                .set("spark.hadoop.mapreduce.fileoutputcommitter.algorithm.version", "1");
        if (!conf.get("spark.master").matches("local(\\[.*)?") && !conf.contains("spark.submit.deployMode")) {
            conf.setIfMissing("spark.jars", String.join(",", JavaSparkContext.jarOfClass(Session.class)));
        }
        this.context = attempt("starting", () -> new JavaSparkContext(conf));
        this.sql = new Memo<>(() -> SparkSession.builder().getOrCreate());
    }

    SparkSession sql() {
        return sql.get();
    }

    SerializableConfiguration files() {
        return new SerializableConfiguration(context.hadoopConfiguration());
    }

    /** Runs Spark jobs under a name, which its log and errors show. */
    <T> T run(String doing, Callable<T> jobs) {
        context.setCallSite(doing);
        return attempt(doing, jobs);
    }

    /** Spark throws checked exceptions that it does not declare. */
    private static <T> T attempt(String doing, Callable<T> work) {
        try {
            return work.call();
        } catch (Failure | Fault known) {
            throw known;
        } catch (Exception e) {
            throw new Fault(
                    Fault.of(
                                    "Spark failed while " + doing + ": "
                                            + Objects.toString(e.getMessage(), e.toString())
                                                    .lines()
                                                    .findFirst()
                                                    .orElse(""),
                                    e)
                            .hint(hintFor(e)),
                    e);
        }
    }

    /** The Hadoop in Spark 4.0 calls {@code Subject.getSubject}, which Java 23 withdrew. */
    private static String hintFor(Exception cause) {
        return cause instanceof UnsupportedOperationException
                        && String.valueOf(cause.getMessage()).contains("getSubject")
                ? "this Spark cannot run on Java 23 or later; use Java 17 or 21, or Spark 4.3"
                : "AUSPEX_JAVA_OPTS=-Dauspex.spark.log=info shows its log";
    }

    @Override
    public void close() {
        context.stop();
        SparkSession.clearActiveSession();
        SparkSession.clearDefaultSession();
    }
}
