package org.auspex.runtime.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.model.Request;

/**
 * Pools over keys that are all in this process. Each thread that needs a pool helps to gather it, so the first to ask does
 * not work alone while the others wait.
 */
final class LocalPools implements Pools {
    private final Map<Request, Gathering> gatherings = new ConcurrentHashMap<>();
    private final Memo<Map<Group, List<Key>>> members;
    private final Execution execution;

    LocalPools(Execution execution) {
        this.execution = execution;
        this.members = new Memo<>(() -> {
            Map<Group, List<Key>> all = new HashMap<>();
            execution.modelKeys().stream()
                    .sorted(Comparator.comparingLong(Key::rank))
                    .forEach(key -> execution
                            .groupsOf(key)
                            .forEach(group -> all.computeIfAbsent(group, unused -> new ArrayList<>())
                                    .add(key)));
            all.replaceAll((group, keys) -> List.copyOf(keys.subList(0, Math.min(MOST_KEYS, keys.size()))));
            return all;
        });
    }

    @Override
    public int size(Group group) {
        return members.get().getOrDefault(group, List.of()).size();
    }

    @Override
    public double[][] merged(Request request, Supplier<double[][]> own) {
        List<Key> keys = members.get().getOrDefault(request.group(), List.of());
        return gatherings
                .computeIfAbsent(
                        request,
                        unused -> new Gathering(keys.stream()
                                .map(key -> new Memo<>(() -> execution.contribution(request, key)))
                                .toList()))
                .get();
    }

    private static final class Gathering {
        private final List<Memo<Optional<double[][]>>> parts;
        private final AtomicInteger next = new AtomicInteger();
        private final Memo<double[][]> merged;

        Gathering(List<Memo<Optional<double[][]>>> parts) {
            this.parts = parts;
            this.merged = new Memo<>(() -> Pools.merge(
                    parts.stream().flatMap(part -> part.get().stream()).toList()));
        }

        double[][] get() {
            while (next.get() < parts.size()) {
                int mine = next.getAndIncrement();
                if (mine < parts.size()) {
                    parts.get(mine).compute();
                }
            }
            return merged.get();
        }
    }
}
