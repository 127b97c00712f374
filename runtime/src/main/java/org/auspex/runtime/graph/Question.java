package org.auspex.runtime.graph;

import java.io.Serializable;
import org.auspex.runtime.data.panel.Topic;

/** A gather at an origin, and what it is asked. One pass over its members answers it for all their groups. */
public record Question(Step gather, Topic topic) implements Serializable {
    /** Tells it from the other questions to the same gather. */
    String aspect() {
        return gather.cut() + topic.text();
    }
}
