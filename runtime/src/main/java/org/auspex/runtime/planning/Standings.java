package org.auspex.runtime.planning;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.auspex.runtime.data.panel.OneLevel;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Value;

/** The keys of a panel in order of size, within groups. */
public final class Standings implements Value {
    /** Where one key stands.
     *
     * @param rank 1 for the largest; equals share the best of their places
     * @param runningShare of the group's total, in this key and those before it; of equals, the first in key order comes first
     */
    public record Place(double rank, double runningShare) {}

    private final Map<Key, Place> places = new HashMap<>();

    public Standings(Map<Key, Value> sizes, List<String> within) {
        ToDoubleFunction<Key> size = key -> ((NumberValue) Objects.requireNonNull(sizes.get(key))).number();
        for (List<Key> group : sizes.keySet().stream()
                .filter(key -> !Double.isNaN(size.applyAsDouble(key)))
                .sorted(Comparator.comparingDouble(size).reversed())
                .collect(Collectors.groupingBy(key -> key.restrictedTo(within)))
                .values()) {
            group.forEach(new OneLevel()::require);
            // Returns can make a size negative, and it then adds nothing.
            double[] running = group.stream()
                    .mapToDouble(key -> Math.max(0, size.applyAsDouble(key)))
                    .toArray();
            for (int i = 1; i < running.length; i++) {
                running[i] += running[i - 1];
            }
            int rank = 1;
            for (int i = 0; i < running.length; i++) {
                rank = size.applyAsDouble(group.get(i)) == size.applyAsDouble(group.get(rank - 1)) ? rank : i + 1;
                places.put(group.get(i), new Place(rank, running[i] / running[running.length - 1]));
            }
        }
    }

    public Place of(Key key) {
        return places.getOrDefault(key, new Place(Double.NaN, Double.NaN));
    }
}
