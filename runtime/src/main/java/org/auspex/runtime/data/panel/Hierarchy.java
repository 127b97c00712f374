package org.auspex.runtime.data.panel;

import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.table.Key;

/**
 * Which totals a panel has.
 *
 * @param chains each is some key columns from the coarsest down, of which a total keeps the first few; chains are crossed
 */
public record Hierarchy(List<List<String>> chains) {
    /** Stands in the columns that a total is summed over. */
    public static final String ALL = "(all)";

    /** A key itself, then every total that it is part of; the grand total comes last. */
    public List<Key> totalsOf(Key key) {
        List<Key> totals = List.of(key);
        for (List<String> chain : chains) {
            totals = totals.stream()
                    .flatMap(total -> IntStream.rangeClosed(0, chain.size())
                            .mapToObj(summed -> summedOver(total, chain.subList(chain.size() - summed, chain.size()))))
                    .distinct()
                    .toList();
        }
        return totals;
    }

    public static boolean isGrandTotal(Key key) {
        return key.values().stream().allMatch(ALL::equals);
    }

    public Key grandTotalOf(Key key) {
        return summedOver(key, chains.stream().flatMap(List::stream).toList());
    }

    public static Key summedOver(Key key, List<String> columns) {
        return new Key(
                key.columns(),
                key.columns().stream()
                        .map(column -> columns.contains(column) ? ALL : key.text(column))
                        .toList());
    }

    /** The columns that a key is summed over; none for a bottom key. */
    public static List<String> summedColumns(Key key) {
        return key.columns().stream()
                .filter(column -> key.text(column).equals(ALL))
                .toList();
    }

    /** The columns that tell the keys of a key's level apart; none for the grand total. */
    public static List<String> levelOf(Key key) {
        return key.columns().stream()
                .filter(column -> !key.text(column).equals(ALL))
                .toList();
    }
}
