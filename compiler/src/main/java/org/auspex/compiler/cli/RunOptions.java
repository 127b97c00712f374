package org.auspex.compiler.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.auspex.runtime.cache.Store;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.graph.Setup;
import picocli.CommandLine;

/** The options of the commands that compute, none of which changes a result. */
final class RunOptions {
    private static final int MOST_THREADS = 1024;

    @CommandLine.Option(
            names = "--threads",
            paramLabel = "N",
            description = "How many threads; all processors by default. Results are the same.")
    int threads = Runtime.getRuntime().availableProcessors();

    @CommandLine.Option(names = "--no-cache", description = "Compute everything afresh, and keep nothing.")
    boolean noCache;

    @CommandLine.Option(
            names = "--cache",
            paramLabel = "DIR",
            defaultValue = "${env:AUSPEX_CACHE:-}",
            description = "Where results are kept between runs; auspex in your cache folder by default.")
    String cache = "";

    @CommandLine.Option(
            names = "--cache-mb",
            paramLabel = "N",
            defaultValue = "${env:AUSPEX_CACHE_MB:-" + Store.USUAL_MEGABYTES + "}",
            description = "The cache's greatest size in megabytes; ${DEFAULT-VALUE} by default.")
    long megabytes;

    Setup setup() {
        if (threads < 1 || threads > MOST_THREADS) {
            throw Problem.inSpec("--threads must be from 1 to " + MOST_THREADS + ", not " + threads)
                    .failure();
        } else if (megabytes < 1 || megabytes > Integer.MAX_VALUE) {
            throw Problem.inSpec("--cache-mb must be a positive number of megabytes")
                    .failure();
        }
        return Setup.local(threads).withCache(store());
    }

    private Optional<Store> store() {
        if (noCache) {
            return Optional.empty();
        }
        return Optional.of(new Store(cache.isEmpty() ? Store.usualFolder() : Path.of(cache), megabytes));
    }
}
