package org.auspex.runtime.data.file;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.auspex.runtime.data.problem.Place;

/**
 * The columns that a file declares apart from its rows, as Parquet and JSON do. Such a file has no titles or notes, and its rows
 * are counted from 1.
 *
 * @param parts the files of a folder, by the number of rows before each; empty for a single file
 * @param zones the time zones that the file notes, by column
 * @param index the columns that a data frame had as the labels of its rows
 */
public record Schema(
        List<String> names, NavigableMap<Integer, String> parts, Map<String, String> zones, Set<String> index)
        implements Serializable {
    public Schema(List<String> names, Map<String, String> zones) {
        this(names, new TreeMap<>(), zones, Set.of());
    }

    public Place place(String shownAs, int row) {
        Map.Entry<Integer, String> part = parts.lowerEntry(row);
        return part == null ? Place.ofRow(shownAs, row) : Place.ofRow(part.getValue(), row - part.getKey());
    }
}
