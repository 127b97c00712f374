package org.auspex.runtime.data.panel;

import java.util.Optional;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Value;

/** The results of one {@link Gather} at one origin. Each topic is gathered when it is first asked for. */
public interface Answers extends Value {
    /** What the gather left under a key; empty if nothing. It fails if the key's group did. */
    Optional<Decoder> find(Topic topic, Key key);

    /** How many keys gave a part, in all the groups. */
    int size(Topic topic);

    /** The same gather on all the data. */
    Answers uncut();

    /**
     * Names questions that a fit will lead to. A cluster runs them in a pass that fits nothing, so that it has the answers
     * before the fits begin. Elsewhere they are not run.
     */
    void foresee(Runnable questions);
}
