package org.auspex.runtime.graph;

import java.io.Serializable;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;

/**
 * What one key gives to one {@link Question}.
 *
 * @param bytes the gather's own, or an encoded problem
 */
public record Part(Key key, Kind kind, byte[] bytes) implements Serializable {
    /** How the key fared. */
    public enum Kind {
        GIVEN,
        /** It was dropped, or has no rows by the origin. */
        ABSENT,
        FAILED
    }

    static Part absent(Key key) {
        return new Part(key, Kind.ABSENT, new byte[0]);
    }

    static Part failed(Key key, Problem problem) {
        return new Part(key, Kind.FAILED, Encoder.bytesOf(problem));
    }
}
