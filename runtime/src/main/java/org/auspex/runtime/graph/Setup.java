package org.auspex.runtime.graph;

import java.util.Optional;
import org.auspex.runtime.cache.Store;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.table.Tables;

/**
 * Where and how a program is run. None of it changes a result.
 *
 * @param cluster present when this process holds only some keys of a panel
 */
public record Setup(int threads, Optional<Store> cache, DataAccess data, Optional<Cluster> cluster) {
    /** Supplies the table of a {@code read}. */
    @FunctionalInterface
    public interface DataAccess {
        /** {@code source} is the hash of the node that reads. */
        Dataset read(String source, ReadOptions options);
    }

    /** Reads files, and keeps no cache. */
    public static Setup local(int threads) {
        return new Setup(threads, Optional.empty(), (source, options) -> Tables.read(options), Optional.empty());
    }

    public Setup withCache(Optional<Store> store) {
        return new Setup(threads, store, data, cluster);
    }

    public Setup withData(DataAccess access) {
        return new Setup(threads, cache, access, cluster);
    }

    /** A key's cached results may rest on the whole panel, which no one process of a cluster can vouch for. */
    public Setup within(Cluster others) {
        return new Setup(threads, Optional.empty(), data, Optional.of(others));
    }
}
