package org.auspex.runtime.data.panel;

import java.util.Map;
import org.auspex.runtime.data.table.Key;

/**
 * Something that the keys of a {@link Pool} make together, each giving a part.
 *
 * @param <Q> says what is asked for
 * @param <P> one key's part
 * @param <R> the result
 */
public interface Pooled<Q extends Record, P extends Record, R extends Record> {
    /** The three classes, by which they are encoded. */
    record Kinds<Q, P, R>(Class<Q> question, Class<P> part, Class<R> result) {}

    Kinds<Q, P, R> kinds();

    /** See {@link Gather#readsCallers}. */
    default boolean readsCallers() {
        return false;
    }

    /** A key that fails has nothing to give, and says so in its own results. */
    P partOf(Gather.Member member, Q question);

    /** The parts are in key order. */
    R merged(Map<Key, P> parts, Q question);
}
