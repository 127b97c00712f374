package org.auspex.runtime.graph;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Origin;

/**
 * The scopes of coarser keys, such as a region's, which its shops share. One lives while a finer key uses it, since models
 * recognise a series by its identity; and a little longer, for the keys that come next.
 */
final class CoarseScopes {
    private static final int RECENT = 32;

    private record Name(Key key, Optional<Origin> gatheredAt) {}

    private final Scope root;
    private final Map<Name, WeakReference<Scope>> living = new HashMap<>();
    private final Deque<Scope> recent = new ArrayDeque<>();

    CoarseScopes(Scope root) {
        this.root = root;
    }

    Scope of(Key key, Optional<Origin> gatheredAt) {
        return key.equals(Key.NONE) ? root : of(new Name(key, gatheredAt));
    }

    private synchronized Scope of(Name name) {
        return Optional.ofNullable(living.get(name)).map(WeakReference::get).orElseGet(() -> {
            Scope scope = root.contributing(name.key, name.gatheredAt);
            living.put(name, new WeakReference<>(scope));
            recent.addFirst(scope);
            if (recent.size() > RECENT) {
                recent.removeLast();
            }
            return scope;
        });
    }
}
