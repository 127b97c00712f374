package org.auspex.runtime.data.panel;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;

/**
 * Which totals a panel has.
 *
 * @param chains each is some key columns from the coarsest down, of which a total keeps the first few; chains are crossed
 */
public record Hierarchy(List<List<String>> chains) {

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

    /** A chain the wrong way round would total each store by itself, and no region. */
    void requireCoarsestFirst(Collection<Key> keys) {
        for (List<String> chain : chains) {
            for (int i = 0; i < chain.size(); i++) {
                for (String later : chain.subList(i + 1, chain.size())) {
                    if (liesWithin(chain.get(i), later, keys)) {
                        throw reversed(chain, chain.get(i), later, keys);
                    }
                }
            }
        }
    }

    /** Whether each text of one column goes with just one of another, which has fewer but still tells some keys apart. */
    private static boolean liesWithin(String inner, String outer, Collection<Key> keys) {
        long inners = count(keys, List.of(inner));
        long outers = count(keys, List.of(outer));
        return outers > 1 && outers < inners && count(keys, List.of(inner, outer)) == inners;
    }

    private static long count(Collection<Key> keys, List<String> columns) {
        return keys.stream().map(key -> key.restrictedTo(columns)).distinct().count();
    }

    /** A column whose texts recur, as a store's "first floor" does, may have few and still be the finest; it keeps its place. */
    private static Failure reversed(List<String> chain, String inner, String outer, Collection<Key> keys) {
        List<String> order = new ArrayList<>();
        for (String column : chain) {
            order.add(
                    IntStream.range(0, order.size())
                            .filter(i -> liesWithin(order.get(i), column, keys))
                            .findFirst()
                            .orElse(order.size()),
                    column);
        }
        return Problem.inSpec("`nested:` goes from the coarsest column down, but each `" + inner + "` lies within one `"
                        + outer + "`")
                .hint(order.stream().collect(Collectors.joining("\", \"", "write `[\"", "\"]`")))
                .about("nested")
                .failure();
    }

    public static boolean isGrandTotal(Key key) {
        return key.values().stream().allMatch(Key.ALL::equals);
    }

    /** As a page names a key: without the columns that it sums over. */
    public static String nameOf(Key key) {
        return isGrandTotal(key) ? "Total" : key.restrictedTo(levelOf(key)).toString();
    }

    public Key grandTotalOf(Key key) {
        return summedOver(key, chains.stream().flatMap(List::stream).toList());
    }

    public static Key summedOver(Key key, List<String> columns) {
        return new Key(
                key.columns(),
                key.columns().stream()
                        .map(column -> columns.contains(column) ? Key.ALL : key.text(column))
                        .toList());
    }

    /** The columns that a key is summed over; none for a bottom key. */
    public static List<String> summedColumns(Key key) {
        return key.columns().stream()
                .filter(column -> key.text(column).equals(Key.ALL))
                .toList();
    }

    /** The columns that tell the keys of a key's level apart; none for the grand total. */
    public static List<String> levelOf(Key key) {
        return key.columns().stream()
                .filter(column -> !key.text(column).equals(Key.ALL))
                .toList();
    }
}
