package org.auspex.runtime.data.layout;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** What a {@link RowFilter} met, in bounded memory. The tallies of a file's parts add up to that of the whole. */
public final class FilterTally implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MOST_REMEMBERED = 500;
    private static final int MOST_LISTED = 12;

    /**
     * A column that the condition names.
     *
     * @param values the first in alphabetical order
     * @param unmet the texts that it is compared with, and that no row has had
     */
    private record Column(String name, TreeSet<String> values, TreeSet<String> unmet) implements Serializable {
        void meet(String value) {
            unmet.remove(value);
            if (values.add(value) && values.size() > MOST_REMEMBERED) {
                values.pollLast();
            }
        }

        String contents() {
            List<String> listed = new ArrayList<>();
            values.stream().limit(MOST_LISTED).forEach(value -> listed.add("`" + Wording.shortened(value) + "`"));
            if (values.size() > MOST_LISTED) {
                listed.add("others");
            }
            return "column `" + name + "` holds " + Wording.joined(listed, "and");
        }
    }

    private final TreeMap<Integer, Column> columns = new TreeMap<>();
    private long rows;
    private long kept;

    void watch(int position, String name, Optional<String> text) {
        Column column = columns.computeIfAbsent(position, unused -> new Column(name, new TreeSet<>(), new TreeSet<>()));
        text.ifPresent(column.unmet::add);
    }

    void count(boolean isKept, IntFunction<String> cells) {
        rows++;
        kept += isKept ? 1 : 0;
        columns.forEach((position, column) -> column.meet(cells.apply(position)));
    }

    /** The tally of two parts of one file. */
    public FilterTally and(FilterTally other) {
        FilterTally both = new FilterTally();
        both.rows = rows + other.rows;
        both.kept = kept + other.kept;
        columns.forEach((position, own) ->
                both.columns.put(position, new Column(own.name, new TreeSet<>(own.values), new TreeSet<>(own.unmet))));
        other.columns.forEach((position, theirs) -> {
            Column joined = both.columns.getOrDefault(position, theirs);
            joined.unmet.retainAll(theirs.unmet);
            theirs.values.forEach(joined::meet);
        });
        return both;
    }

    /** Call after the last row. Refuses a condition that leaves none, and warns of a text that may be mistyped. */
    public void report(Findings findings, String shownAs) {
        if (rows == 0) {
            return;
        } else if (kept == 0) {
            throw Problem.inData("`where` leaves no row of `" + shownAs + "`")
                    .hint(columns.values().stream().map(Column::contents).collect(joining("; ")))
                    .about("where")
                    .failure();
        }
        findings.detected("`where` keeps " + Wording.count(kept, "row") + " of " + rows);
        for (Column column : columns.values()) {
            column.unmet.forEach(text -> findings.warn("`where` names `" + text + "`, which is in no row; "
                    + Wording.didYouMean(text, column.values).orElseGet(column::contents)));
        }
    }
}
