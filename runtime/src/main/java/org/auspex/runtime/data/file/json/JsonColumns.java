package org.auspex.runtime.data.file.json;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.file.EpochCounts;
import org.auspex.runtime.data.file.Row;

/** The columns met in a JSON table. JSON has no type for times, so those that count from 1970 are told by name and size. */
final class JsonColumns {
    private final Map<String, Seen> columns = new LinkedHashMap<>();

    private static final class Seen {
        private final int position;
        private int lastRow;
        private boolean mayBeTime;
        private final EpochCounts counts = new EpochCounts();

        Seen(int position, String name) {
            this.position = position;
            this.mayBeTime = EpochCounts.isNamedAsTime(name);
        }
    }

    /** False if the row already has a cell of that name. */
    boolean add(String name, String cell, int row) {
        Seen seen = columns.computeIfAbsent(name, unused -> new Seen(columns.size(), name));
        if (seen.mayBeTime && !cell.isEmpty()) {
            seen.mayBeTime = cell.charAt(0) == Row.TYPED && cell.indexOf('.') < 0 && seen.counts.add(cell.substring(1));
        }
        boolean first = seen.lastRow != row;
        seen.lastRow = row;
        return first;
    }

    int size() {
        return columns.size();
    }

    List<String> names() {
        return List.copyOf(columns.keySet());
    }

    /** -1 if there is no such column. */
    int position(String name) {
        Seen seen = columns.get(name);
        return seen == null ? -1 : seen.position;
    }

    /** The same, with dates for those that count from 1970, as pandas writes a column for each time. */
    List<String> headings() {
        List<String> numbers = names().stream().filter(EpochCounts::isNumber).toList();
        EpochCounts counts = EpochCounts.of(numbers);
        if (numbers.size() < 2 || !counts.areOnMinutes()) {
            return names();
        }
        return names().stream()
                .map(name -> EpochCounts.isNumber(name) ? counts.time(name) : name)
                .toList();
    }

    /** The columns that hold times, by position. */
    Map<Integer, EpochCounts> times() {
        Map<Integer, EpochCounts> times = new LinkedHashMap<>();
        columns.values().stream()
                .filter(seen -> seen.mayBeTime && seen.counts.areEvident())
                .forEach(seen -> times.put(seen.position, seen.counts));
        return times;
    }
}
