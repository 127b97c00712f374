package org.auspex.runtime.graph;

import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;

/**
 * All that came of a {@link Question}.
 *
 * @param failures encoded problems, by group
 * @param emptied the groups whose members are all absent
 * @param size how many keys gave a part
 */
public record Answer(Map<Key, byte[]> results, Map<Key, byte[]> failures, Set<Key> emptied, int size)
        implements Serializable {
    /** The result under a key. It fails as the group of that key did, or as the one group of all keys did. */
    Optional<Decoder> find(Key key) {
        byte[] encoded = failures.getOrDefault(key, failures.get(Key.NONE));
        if (encoded != null) {
            Problem problem = new Decoder(encoded).get(Problem.class);
            if (problem.kind() == Problem.Kind.FAULT) {
                throw new Fault(problem, new IllegalStateException(problem.trace()));
            }
            throw problem.failure();
        }
        return Optional.ofNullable(results.get(key)).map(Decoder::new);
    }
}
