package org.auspex.compiler.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.report.Engine;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The options that send a run to a cluster. */
final class EngineOptions {
    enum Kind {
        LOCAL,
        SPARK
    }

    @CommandLine.Option(
            names = "--engine",
            paramLabel = "ENGINE",
            description = "local (the default) or spark. Results are the same.")
    Kind kind = Kind.LOCAL;

    @CommandLine.Option(
            names = "--master",
            paramLabel = "URL",
            description = "Spark's master; spark-submit's, or else local threads, by default.")
    @Nullable
    String master;

    @CommandLine.Option(names = "--conf", paramLabel = "KEY=VALUE", description = "A setting for Spark.")
    Map<String, String> conf = new LinkedHashMap<>();

    @CommandLine.Option(
            names = "--partitions",
            paramLabel = "N",
            description = "Into how many tasks Spark divides a panel; about one for 2,000 keys by default.")
    @Nullable
    Integer partitions;

    @CommandLine.Option(
            names = "--parts",
            paramLabel = "DIR",
            description = "A new folder, into which Spark's executors write a panel's tables in parts.")
    @Nullable
    String parts;

    @CommandLine.Option(names = "--parquet", description = "Write those parts as Parquet, not CSV.")
    boolean parquet;

    Engine open() {
        if (parquet && parts == null) {
            throw Problem.inSpec("--parquet needs --parts").failure();
        } else if (partitions != null && (partitions < 1 || partitions > 1_000_000)) {
            throw Problem.inSpec("--partitions must be from 1 to 1,000,000").failure();
        } else if (kind == Kind.SPARK) {
            return ServiceLoader.load(Engine.Provider.class, EngineOptions.class.getClassLoader())
                    .findFirst()
                    .orElseThrow(() -> Problem.inSpec("this build has no Spark engine")
                            .hint(
                                    "use `./auspex` in a clone, or give spark-submit the jar that `mvn -Pspark package` makes")
                            .failure())
                    .open(new Engine.Options(
                            Optional.ofNullable(master),
                            conf,
                            Optional.ofNullable(partitions),
                            Optional.ofNullable(parts),
                            parquet));
        } else if (master != null || !conf.isEmpty() || partitions != null || parts != null) {
            throw Problem.inSpec("--master, --conf, --partitions and --parts need --engine spark")
                    .failure();
        }
        return Engine.local();
    }
}
