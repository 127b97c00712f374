package org.auspex.runtime.data.layout;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.file.CellRange;
import org.auspex.runtime.data.file.Row;

/** A header of several rows: `North`, merged over `sales` and `cost`, names `North sales` and `North cost`. */
final class StackedNames {
    private StackedNames() {}

    /** The header of which a row is part. A row whose names are all different needs none from above, where titles are. */
    static Header around(Header header, List<Row> rows) {
        Optional<Row> found = at(header.line(), rows);
        if (found.isEmpty()) {
            return header;
        }
        Row top = found.get();
        List<String> names = texts(top);
        Row last = top;
        for (Row lower : rows) {
            if (lower.line() == last.line() + 1 && subdivides(last, lower)) {
                names = joined(names, last, lower, names);
                last = lower;
            }
        }
        while (hasRepeats(names)) {
            Row lower = top;
            Optional<Row> upper = at(top.line() - 1, rows).filter(above -> subdivides(above, lower));
            if (upper.isEmpty()) {
                break;
            }
            top = upper.get();
            names = joined(texts(top), top, new Row(lower.line(), names), names);
        }
        Header whole = Header.of(new Row(last.line(), names));
        return top.line() == last.line()
                ? header
                : new Header(top.line(), last.line(), whole.names(), Math.max(whole.width(), header.width()));
    }

    private static Optional<Row> at(int line, List<Row> rows) {
        return rows.stream().filter(row -> row.line() == line).findFirst();
    }

    private static List<String> texts(Row row) {
        return IntStream.range(0, row.cells().size()).mapToObj(row::text).toList();
    }

    private static boolean hasRepeats(List<String> names) {
        HashSet<String> seen = new HashSet<>();
        return names.stream().anyMatch(name -> !name.isEmpty() && !seen.add(name));
    }

    /** Figures are names only beside a heading that is merged down to them, or beside nothing. */
    private static boolean subdivides(Row upper, Row lower) {
        boolean besideHeading = upper.merges().stream()
                .anyMatch(merge ->
                        merge.range().bottom() >= lower.line() && !merge.cell().isEmpty());
        boolean besideNothing = lower.text(0).isEmpty() && !upper.label(0).isEmpty();
        return !groups(upper, lower).isEmpty() && (Header.values(lower) == 0 || besideHeading || besideNothing);
    }

    /** The merged cells of a row that stand over several cells of the next. */
    private static List<CellRange> groups(Row upper, Row lower) {
        return upper.merges().stream()
                .filter(merge -> !merge.cell().isEmpty())
                .map(Row.Merge::range)
                .filter(range -> IntStream.rangeClosed(range.left(), range.right())
                                .filter(i -> !lower.text(i).isEmpty())
                                .count()
                        > 1)
                .toList();
    }

    /** Outside the groups a column keeps the name it has, since the other row may hold a unit or a title. */
    private static List<String> joined(List<String> above, Row upper, Row lower, List<String> kept) {
        Row heads = new Row(upper.line(), above);
        Row own = new Row(upper.line(), kept);
        List<String> names = new ArrayList<>();
        for (int i = 0; i < Math.max(above.size(), lower.cells().size()); i++) {
            names.add(own.text(i).isEmpty() ? heads.text(i) + lower.text(i) : own.text(i));
        }
        for (CellRange group : groups(upper, lower)) {
            String head = heads.text(group.left()).isEmpty() ? upper.label(group.left()) : heads.text(group.left());
            for (int i = group.left(); i <= Math.min(group.right(), names.size() - 1); i++) {
                names.set(i, lower.text(i).isEmpty() ? "" : head + " " + lower.text(i));
            }
        }
        return names;
    }
}
