package org.auspex.runtime.graph;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;

/**
 * A node at an origin, in a form that another process with the same program can look up.
 *
 * @param cut empty for all the data; else the {@link Origin#ends}
 */
public record Step(String node, List<Period> cut) implements Serializable {
    static Step of(Node node, Optional<Origin> origin) {
        return new Step(node.hash(), origin.map(Origin::ends).orElse(List.of()));
    }

    Optional<Origin> origin() {
        return Origin.ofEnds(cut);
    }
}
