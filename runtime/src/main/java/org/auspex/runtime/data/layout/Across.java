package org.auspex.runtime.data.layout;

import java.util.List;
import org.auspex.runtime.data.cell.TimeText;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.layout.Arrangement.Kind;

/** What the names above a table's value columns stand for. */
enum Across {
    SERIES(""),
    KEYS("wide layout, a column for each key"),
    TIMES("wide layout, a column for each time"),
    MONTHS("a grid with a row for each year"),
    YEARS("a grid with a column for each year");

    /** So many names of months or quarters, along the top or down the side, make a grid. */
    private static final int GRID_EVIDENCE = 4;

    private final String description;

    Across(String description) {
        this.description = description;
    }

    String description() {
        return description;
    }

    static Across detect(Header header, List<Row> firstRows, Arrangement wanted) {
        return switch (wanted.layout().orElseGet(() -> likeliestKind(header, firstRows, wanted))) {
            case LONG -> SERIES;
            case WIDE -> hasTimeColumns(header, wanted) ? KEYS : TIMES;
            case GRID -> Header.holdsTimes(header.names()) ? YEARS : MONTHS;
        };
    }

    private static boolean hasTimeColumns(Header header, Arrangement wanted) {
        return !wanted.time().isEmpty()
                && header.count(wanted.time()) == wanted.time().size();
    }

    private static Kind likeliestKind(Header header, List<Row> firstRows, Arrangement wanted) {
        if (wanted.time().size() > 1) {
            return Kind.LONG;
        }
        boolean timeIsColumn = hasTimeColumns(header, wanted);
        int side = timeIsColumn ? header.position(wanted.time().get(0)) : 0;
        boolean timesAcross = Header.holdsTimes(header.names());
        long monthsAcross = header.names().stream()
                .filter(name -> name.length() > 1 && new TimeText(name).isPartOfYear())
                .count();
        long monthsDown = firstRows.stream()
                .filter(row -> new TimeText(row.text(side)).isPartOfYear())
                .count();
        if (monthsAcross >= GRID_EVIDENCE || (timesAcross && monthsDown >= GRID_EVIDENCE)) {
            return Kind.GRID;
        }
        return timesAcross && !timeIsColumn ? Kind.WIDE : Kind.LONG;
    }
}
