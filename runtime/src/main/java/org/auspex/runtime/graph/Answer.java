package org.auspex.runtime.graph;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;

/**
 * All that came of a {@link Question}.
 *
 * @param failures encoded problems, by group
 * @param emptied the groups whose members are all absent
 */
public record Answer(Map<Key, byte[]> results, Map<Key, byte[]> failures, Set<Key> emptied) implements Serializable {
    /** The result under a key. It fails as the group of that key did, or as the one group of all keys did. */
    Optional<Decoder> find(Key key) {
        byte[] encoded = failures.getOrDefault(key, failures.get(Key.NONE));
        if (encoded != null) {
            Problem problem = new Decoder(encoded).problem();
            if (problem.kind() == Problem.Kind.FAULT) {
                throw new Fault(problem, new IllegalStateException(problem.trace()));
            }
            throw problem.failure();
        }
        return Optional.ofNullable(results.get(key)).map(Decoder::new);
    }

    /** The cache keeps no failures, so they are not written. */
    void write(Encoder out) {
        out.list(results.entrySet(), entry -> {
            entry.getKey().write(out);
            out.raw(entry.getValue());
        });
        out.list(emptied, key -> key.write(out));
    }

    static Answer read(Decoder in) {
        Map<Key, byte[]> results = new HashMap<>();
        for (long left = in.whole(); left > 0; left--) {
            results.put(Key.read(in), in.raw());
        }
        return new Answer(results, Map.of(), Set.copyOf(in.list(() -> Key.read(in))));
    }
}
