package org.auspex.runtime.library.table;

import java.util.List;
import org.auspex.runtime.data.value.Value;

/** How the key columns of a call follow from its arguments. The checker applies it, and reports a failure at its argument. */
@FunctionalInterface
public interface KeyRule {
    /** A call is computed for each key of the finest of its arguments. */
    KeyRule FINEST = Arguments::finest;

    /** What the checker knows of a call's arguments. */
    interface Arguments {
        boolean has(String name);

        Type type(String name);

        List<String> keysOf(String name);

        /** The key columns of all arguments together. */
        List<String> finest();

        /** The value of an argument that must not depend on data; it fails if it does. */
        Value constant(String name);
    }

    List<String> keysOf(Arguments arguments);
}
