package org.auspex.runtime.library.table;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Value;

/** Finds the keys of a call that has others than its first argument, from what its arguments hold on all the data. */
@FunctionalInterface
public interface KeyMaker {
    /** The call, before anything is fitted. */
    interface Arguments {
        List<String> columns();

        boolean has(String name);

        Set<Key> keysOf(String name);

        /** Empty if the key fails on its data, or is dropped. */
        Optional<Value> valueOf(String name, Key key);

        /** False on a cluster, where a process holds some keys only. */
        boolean seesAllKeys();
    }

    Stream<Key> keysOf(Arguments arguments);
}
