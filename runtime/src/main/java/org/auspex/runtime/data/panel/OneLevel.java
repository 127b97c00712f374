package org.auspex.runtime.data.panel;

import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;

/** Refuses to add a hierarchy's totals to their own parts, which would count those twice. */
public final class OneLevel {
    private Optional<Key> first = Optional.empty();

    public void require(Key key) {
        Key earlier = first.orElse(key);
        first = Optional.of(earlier);
        if (!Hierarchy.summedColumns(earlier).equals(Hierarchy.summedColumns(key))) {
            throw Problem.inSpec("this adds " + earlier + " to " + key
                            + ", which are on different levels of a hierarchy, so it would count values twice")
                    .hint("the hierarchy holds its totals already; `keep` picks those of one level")
                    .failure();
        }
    }
}
