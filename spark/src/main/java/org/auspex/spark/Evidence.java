package org.auspex.spark;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.auspex.runtime.data.layout.DataRow;
import org.auspex.runtime.data.layout.FilterTally;
import org.auspex.runtime.data.value.Note;

/**
 * What some parts of a file show of how all of it is written. Dates and numbers are decided from the whole column, so every
 * task is later given these few entries, and decides as one that had seen them all would.
 *
 * @param witnesses for each mark of {@link EntryCollector#marks}, the first entry that bears it
 * @param problem the first that stopped a part, encoded; empty if none did
 */
record Evidence(
        int part,
        Map<String, PlacedRow> witnesses,
        List<Note> findings,
        FilterTally filtered,
        byte[] problem,
        long bytes)
        implements Serializable {
    private static final int MOST_FINDINGS = 20;

    /** An entry, and its place in the file. */
    record PlacedRow(int part, long number, DataRow entry) implements Serializable {
        static final Comparator<PlacedRow> IN_ORDER =
                Comparator.comparingInt(PlacedRow::part).thenComparingLong(PlacedRow::number);
    }

    /** Spark joins these in any order. */
    Evidence and(Evidence other) {
        Evidence first = part <= other.part ? this : other;
        Evidence second = part <= other.part ? other : this;
        Map<String, PlacedRow> both = new HashMap<>(witnesses);
        other.witnesses.forEach((mark, witness) -> both.merge(mark, witness, BinaryOperator.minBy(PlacedRow.IN_ORDER)));
        Evidence stopped = first.problem.length > 0 || second.problem.length == 0 ? first : second;
        return new Evidence(
                stopped.part,
                both,
                Stream.concat(findings.stream(), other.findings.stream())
                        .distinct()
                        .sorted(Comparator.comparing(Note::text))
                        .limit(MOST_FINDINGS)
                        .toList(),
                filtered.and(other.filtered),
                stopped.problem,
                bytes + other.bytes);
    }

    List<DataRow> entries() {
        return witnesses.values().stream()
                .distinct()
                .sorted(PlacedRow.IN_ORDER)
                .map(PlacedRow::entry)
                .toList();
    }
}
