package org.auspex.runtime.graph;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.Value;

/**
 * The values of one key's nodes, on all the data and at each origin. Models recognise a series by its identity, so an
 * origin's values must go all together, and not while any is in use: an origin that is let go is only held weakly, and each
 * model holds the origin that it was made at.
 */
final class Evaluations {
    /** The values at one origin, or on all the data. */
    static final class AtOrigin {
        private final Map<Node, Memo<Value>> values = new ConcurrentHashMap<>();

        /** Those of coarser keys at the same origin, which these are made from. */
        private final Set<AtOrigin> coarser = ConcurrentHashMap.newKeySet();

        void hold(AtOrigin other) {
            coarser.add(other);
        }

        Value get(Node node, Supplier<Value> work) {
            try {
                return values.computeIfAbsent(node, unused -> new Memo<>(work)).get();
            } finally {
                // The work is a use of them too, however long it takes.
                Reference.reachabilityFence(this);
            }
        }
    }

    private final AtOrigin whole = new AtOrigin();
    private final Map<Origin, WeakReference<AtOrigin>> origins = new HashMap<>();

    /** The origins that were used since the last release, then those of the stretch before it. */
    private final Deque<Set<AtOrigin>> used = new ArrayDeque<>(List.of(new HashSet<>(), new HashSet<>()));

    AtOrigin at(Optional<Origin> origin) {
        return origin.isPresent() ? at(origin.get()) : whole;
    }

    private synchronized AtOrigin at(Origin origin) {
        AtOrigin values =
                Optional.ofNullable(origins.get(origin)).map(WeakReference::get).orElseGet(AtOrigin::new);
        if (used.getFirst().add(values)) {
            origins.put(origin, new WeakReference<>(values));
        }
        return values;
    }

    /** Lets go of the origins that nothing has used since the last call. */
    synchronized void releaseIdle() {
        used.removeLast();
        used.addFirst(new HashSet<>());
    }
}
