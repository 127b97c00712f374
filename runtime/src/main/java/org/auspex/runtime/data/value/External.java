package org.auspex.runtime.data.value;

import java.util.List;
import java.util.function.Consumer;

/** Files outside the spec and its data that results rest on, as a network's weights. The cache's keys and a lock hold their hashes. */
public interface External extends Value {
    /** As the spec writes it. */
    String name();

    /** The SHA-256 of each file, the chief one last. */
    List<String> hashes();

    /** Fetches what is missing or damaged, and checks it all. Gives the same files as they are then. */
    External fetched(Consumer<String> progress);
}
