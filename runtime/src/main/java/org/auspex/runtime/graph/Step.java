package org.auspex.runtime.graph;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;

/**
 * A node at an origin, in a form that another process with the same program can look up.
 *
 * @param cut empty for all the data; else the origin's last period, and then its first if it has one
 */
public record Step(String node, List<Period> cut) implements Serializable {
    static Step of(Node node, Optional<Origin> origin) {
        return new Step(
                node.hash(),
                origin.stream()
                        .flatMap(one -> Stream.concat(Stream.of(one.last()), one.first().stream()))
                        .toList());
    }

    Optional<Origin> origin() {
        return cut.stream()
                .findFirst()
                .map(last -> new Origin(cut.stream().skip(1).findFirst(), last));
    }
}
