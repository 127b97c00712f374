package org.auspex.runtime.model;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.auspex.runtime.data.binary.Encoder;

/** Keeps what the search of a fit found, under a hash of all that the search read, so that no later run repeats it. */
public interface FitCache {
    /** Keeps nothing, and encodes nothing. */
    FitCache NONE = new FitCache() {
        @Override
        public <T> T obtain(Consumer<Encoder> inputs, Class<T> kind, Supplier<T> search) {
            return search.get();
        }
    };

    /**
     * What an earlier search of the same inputs found, or else what this one finds. A failure passes through and is not kept.
     *
     * @param inputs writes the kind of search and all that can change its result: options, seed and data
     */
    <T> T obtain(Consumer<Encoder> inputs, Class<T> kind, Supplier<T> search);
}
