package org.auspex.runtime.graph;

import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** What a process needs from the others when a run is spread over several. */
public interface Cluster extends Pools {
    /** One large ensemble: where in the graph it is met, and which of those met there it is. */
    record Job(Step step, long id) implements Serializable {}

    /** Hands over the numbered shares of an ensemble in order, wherever they are computed; {@code here} would compute them locally. */
    void shares(Job job, int count, IntFunction<double[][]> here, Consumer<double[][]> merge);
}
