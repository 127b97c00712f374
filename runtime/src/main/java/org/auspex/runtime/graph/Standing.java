package org.auspex.runtime.graph;

import java.io.Serializable;
import java.util.Comparator;
import org.auspex.runtime.data.table.Key;

/**
 * How soon a reader will look at a key: the upper levels first, and within a level the largest.
 *
 * @param depth how many columns tell the key from the others of its level
 */
public record Standing(Key key, int depth, double size) implements Comparable<Standing>, Serializable {
    private static final Comparator<Standing> ORDER = Comparator.comparingInt(Standing::depth)
            .thenComparingDouble(one -> -one.size)
            .thenComparing(Standing::key);

    @Override
    public int compareTo(Standing other) {
        return ORDER.compare(this, other);
    }
}
