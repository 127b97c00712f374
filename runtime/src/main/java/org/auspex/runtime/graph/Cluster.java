package org.auspex.runtime.graph;

import java.io.Serializable;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.auspex.runtime.data.table.Key;

/** What a process needs from the others when a run is spread over several. */
public interface Cluster extends Gatherer {
    /** One large ensemble: where in the graph it is met, and which of those met there it is. */
    record Job(Step step, long id) implements Serializable {}

    /** The keys of all processes for one entry of {@link Execution#derivedKeys}; empty until they have been collected. */
    Optional<Set<Key>> derivedKeys(String name);

    /** Hands over the numbered shares of an ensemble in order, wherever they are computed; {@code here} would compute them locally. */
    void shares(Job job, int count, IntFunction<double[][]> here, Consumer<double[][]> merge);
}
