package org.auspex.runtime.data.table;

import java.io.Serializable;
import java.util.List;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.numerics.Seed;

/** Names one series of a panel: a text for each key column. Keys sort as people would: the coarser first, and H2 before H10. */
public record Key(List<String> columns, List<String> values) implements Comparable<Key>, Serializable {
    /** Stands in a column that a total is summed over. */
    public static final String ALL = "(all)";

    /** The key of everything outside a panel. */
    public static final Key NONE = new Key(List.of(), List.of());

    /** The part of this key that a panel with fewer key columns uses. */
    public Key restrictedTo(List<String> fewer) {
        if (fewer.equals(columns)) {
            return this;
        }
        return new Key(fewer, fewer.stream().map(this::text).toList());
    }

    public String text(String column) {
        return values.get(columns.indexOf(column));
    }

    /** A place in a shuffled order that is the same in every run, by which samples of keys are drawn. */
    public long rank() {
        Seed seed = new Seed(0);
        for (String value : values) {
            seed = seed.child(value);
        }
        return seed.bits();
    }

    @Override
    public int compareTo(Key other) {
        int order = Integer.compare(columns.size(), other.columns.size());
        if (order == 0 && !columns.equals(other.columns)) {
            order = columns.toString().compareTo(other.columns.toString());
        }
        for (int i = 0; order == 0 && i < values.size(); i++) {
            order = Names.compareNaturally(values.get(i), other.values.get(i));
        }
        return order;
    }

    @Override
    public String toString() {
        return String.join(" / ", values);
    }
}
