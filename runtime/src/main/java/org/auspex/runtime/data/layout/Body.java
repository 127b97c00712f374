package org.auspex.runtime.data.layout;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.auspex.runtime.data.cell.NumberText;
import org.auspex.runtime.data.cell.TimeColumn;
import org.auspex.runtime.data.cell.TimeText;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/**
 * Tells the rows of values below a header from what else people put there. Units may come before the first such row, and
 * notes after the last; anything else that is not understood is an error.
 */
public final class Body implements Predicate<Row> {
    private static final int MOST_REMEMBERED = 20_000;
    private static final int MOST_NOTES = 1000;
    private static final Pattern TOTAL =
            Pattern.compile("(grand )?(totals?|sum|summe|gesamt|average|mean|итого|всего|среднее|сумма)(\\P{L}.*)?");

    private final TableLayout layout;
    private final RowFilter filter;
    private final Header header;
    private final boolean listsKeys;
    private final boolean mayShift;
    private final int lastLine;
    private final Findings findings;
    private final Consumer<DataRow> sink;
    private final Set<String> knownTimes = new HashSet<>();
    private final List<Row> notes = new ArrayList<>();
    private String lastTime = "";
    private String leadingPart = "";
    private int previousLine;
    private boolean metUndated;
    private boolean namesContinue;

    public Body(
            TableLayout layout,
            RowFilter filter,
            boolean mayShift,
            int lastLine,
            Findings findings,
            Consumer<DataRow> sink) {
        this.layout = layout;
        this.filter = filter;
        this.header = layout.header();
        this.listsKeys = layout.listsKeys();
        this.mayShift = mayShift;
        this.lastLine = lastLine;
        this.findings = findings;
        this.sink = sink;
    }

    /** For a part of a file that begins among the rows of values, after a line. */
    public Body resumingAfter(int line) {
        previousLine = line;
        return this;
    }

    /** Takes the next row; false once past the last line that is wanted. */
    @Override
    public boolean test(Row row) {
        if (row.line() > lastLine) {
            findings.detected((header.isDeclared() ? "rows" : "lines") + " after " + lastLine + " are not read");
            return false;
        } else if (header.isDeclared()) {
            takeRecord(row);
            return true;
        } else if (row.extent() == 0) {
            return true;
        }
        String time = layout.time(row, leadingPart);
        if (holdsValues(row, time)) {
            accept(row, time);
        } else if (row.isUncalculated(Math.max(0, layout.timePosition()))
                && row.filled().size() > 1) {
            throw at(
                    row,
                    "`" + Wording.shortened(row.text(Math.max(0, layout.timePosition()))) + "` has no value",
                    Row.RECALCULATE);
        } else if (layout.timePosition() >= 0 && NumberText.isError(row.text(layout.timePosition()))) {
            skipUndated(row);
        } else if (row.text(0).startsWith("#") && !NumberText.isError(row.text(0))) {
            findings.skipped(row.line(), "comment");
        } else if (repeatsHeader(row)) {
            findings.skipped(row.line(), "the header again");
        } else if (previousLine == 0 && !layout.hasValue(row, false) && !resemblesTime(row, time)) {
            findings.skipped(row.line(), "between the header and the values");
            if (continuesNames(row)) {
                namesContinue = true;
                findings.warn("line " + row.line() + " seems to divide the names above it, but is skipped, so that each"
                        + " of them stands for its first column only; give every column a name of its own");
            }
        } else if (notes.size() < MOST_NOTES) {
            notes.add(row);
        } else {
            requireNoNotes();
        }
        return true;
    }

    /** A program wrote it, so it is no title or note, and a blank in it repeats nothing. */
    private void takeRecord(Row row) {
        String time = layout.time(row, "");
        if (row.extent() == 0 && (layout.hasTimes() || layout.hasKeys())) {
            return;
        } else if (layout.timePosition() >= 0 && !holdsValues(row, time)) {
            throw notUnderstood(row, "");
        }
        pass(row, time);
    }

    private void skipUndated(Row row) {
        if (!metUndated) {
            findings.warn("rows whose time is a spreadsheet's error are left out, first `"
                    + row.text(layout.timePosition()) + "` on line " + row.line() + "; mend the times to keep them");
        }
        metUndated = true;
        findings.skipped(row.line(), "an error for a time");
    }

    /** As when a header with merged cells is saved as text: words stand under a name, and under the blank beside it. */
    private boolean continuesNames(Row row) {
        return IntStream.range(1, Math.min(row.extent(), header.names().size() + 1))
                .anyMatch(i -> isNamed(i - 1)
                        && !isNamed(i)
                        && i - 1 != layout.timePosition()
                        && !row.text(i - 1).isEmpty()
                        && !row.text(i).isEmpty());
    }

    private boolean isNamed(int position) {
        return position < header.names().size() && !header.names().get(position).equals(Header.unnamed(position));
    }

    private boolean holdsValues(Row row, String time) {
        if (layout.timePosition() < 0) {
            String first = row.filled().get(0);
            boolean remark = first.startsWith("#") || first.contains(": ") || repeatsHeader(row);
            if (listsKeys
                    && !remark
                    && layout.hasWholeKey(row)
                    && (!mayShift || row.cells().size() >= header.names().size())) {
                return true;
            }
            boolean total =
                    !layout.hasKeys() && TOTAL.matcher(Names.plain(first)).matches();
            return !total
                    && !repeatsHeader(row)
                    && (layout.hasValue(row, true)
                            ? !(first.startsWith("# ")
                                    || (isProse(first)
                                            && first.contains(":")
                                            && !layout.hasKeys()
                                            && !Header.isValue(first)
                                            && !NumberText.isError(first)))
                            : !isProse(first)
                                    || (previousLine > 0
                                            && row.cells().size()
                                                    >= header.names().size()
                                            && row.filled().size() > 1));
        }
        if (differsOnlyInDigits(time, lastTime) || knownTimes.contains(time)) {
            return true;
        }
        boolean isTime = new TimeText(time).isTimeInColumn();
        if (isTime) {
            lastTime = time;
            if (knownTimes.size() < MOST_REMEMBERED) {
                knownTimes.add(time);
            }
        }
        return isTime;
    }

    /** Such a text is meant as a time; whether it is a possible one comes out when the whole column is read. */
    private static boolean differsOnlyInDigits(String text, String time) {
        for (int i = 0; i < text.length() && text.length() == time.length(); i++) {
            char a = text.charAt(i);
            char b = time.charAt(i);
            if (a != b && (a < '0' || a > '9' || b < '0' || b > '9')) {
                return false;
            }
        }
        return text.length() == time.length() && !time.isEmpty();
    }

    private boolean repeatsHeader(Row row) {
        return row.extent() == header.names().size()
                && IntStream.range(0, row.extent())
                        .allMatch(i -> row.text(i).isEmpty()
                                ? header.names().get(i).equals(Header.unnamed(i))
                                : Names.tidy(row.text(i)).equals(header.names().get(i)));
    }

    /** Words, as against a mistyped number or time. */
    private static boolean isProse(String text) {
        return text.chars().noneMatch(Character::isDigit)
                || text.matches("(?s)(.*\\p{L}{3}.*:.*|\\D*\\d{0,2}\\).*|(.*?\\p{L}{3,}\\P{L}+){2}.*)");
    }

    private boolean resemblesTime(Row row, String time) {
        return layout.timePosition() >= 0
                && !isProse(row.text(layout.timePosition()))
                && !time.isEmpty()
                && Character.isDigit(time.charAt(0));
    }

    private void accept(Row row, String time) {
        requireNoNotes();
        requireWidth(row);
        if (header.names().size() == 1
                && !layout.hasTimes()
                && previousLine > 0
                && row.line() > previousLine + 1
                && findings.lastSkipped() < previousLine) {
            findings.warn("blank lines among the values are read as missing values; delete them if they are not");
            for (int line = previousLine + 1; line < row.line(); line++) {
                pass(new Row(line, List.of()), "");
            }
        }
        pass(row, time);
        if (layout.hasTimeInParts() && !row.text(layout.timePosition()).isEmpty()) {
            leadingPart = row.text(layout.timePosition());
        }
        previousLine = row.line();
    }

    private void pass(Row row, String time) {
        if (filter.keeps(row, leadingPart)) {
            layout.cut(row, time, sink);
        }
    }

    private void requireWidth(Row row) {
        int named = header.names().size();
        int extent = row.extent();
        boolean spills = extent > header.width()
                || (extent > named && NumberText.of(row.cell(named)).isNumber());
        if (mayShift && spills && namesContinue) {
            throw at(
                    row,
                    "the header takes two lines, and leaves columns without a name",
                    "give every column a name of its own");
        } else if (mayShift && (spills || row.cells().size() < named)) {
            throw at(
                    row,
                    "this row has "
                            + Wording.count(spills ? extent : row.cells().size(), "cell") + ", but the header has "
                            + named,
                    spills
                            ? "a separator inside a number or a name needs quotes around the cell"
                            : "a missing value still needs its place, or a mark such as NA");
        } else if (extent > named) {
            findings.detected("cells to the right of the named columns are left out");
        }
    }

    /** Refuses rows that were not understood, since values follow them. */
    public void requireNoNotes() {
        if (!notes.isEmpty()) {
            throw notUnderstood(
                    notes.get(0),
                    previousLine > 0
                            ? "; `last_line: " + previousLine + "` would leave out the values below it too"
                            : "");
        }
    }

    private Failure notUnderstood(Row row, String more) {
        if (layout.timePosition() < 0) {
            return at(
                    row,
                    "this row, `" + Wording.shortened(row.filled().get(0)) + "`, holds no values",
                    "correct it, or declare the word with `missing:`" + more);
        }
        String time = layout.time(row, leadingPart);
        return at(
                row,
                time.isEmpty()
                        ? layout.timePlace() + " is empty"
                        : "`" + Wording.shortened(time) + "` in " + layout.timePlace() + " is not a time",
                TimeColumn.FORMS + more);
    }

    /** Call after the last row. */
    public void finish() {
        for (Row row : notes) {
            String label = layout.timePosition() < 0 ? row.filled().get(0) : row.text(layout.timePosition());
            boolean hasNumbers = layout.hasValue(row, false);
            boolean labelled = isProse(label)
                    && (!label.isEmpty()
                            || (isProse(row.filled().get(0))
                                    && TOTAL.matcher(Names.plain(row.filled().get(0)))
                                            .matches()));
            if (previousLine == 0 || (hasNumbers && !labelled)) {
                throw notUnderstood(
                        row,
                        previousLine > 0 ? "; if the table ends above, add `last_line: " + previousLine + "`" : "");
            } else if (hasNumbers
                    || (layout.timePosition() < 0 && row.line() == previousLine + 1 && !label.contains(" "))) {
                findings.warn(
                        "line " + row.line() + ", `"
                                + Wording.shortened(row.filled().get(0))
                                + "`, is taken for a total or a note, and left out; give it a time if it is data, or else delete it");
            } else if (row.line() == previousLine + 1 && resemblesTime(row, layout.time(row, leadingPart))) {
                findings.warn("line " + row.line() + ", `" + Wording.shortened(label)
                        + "`, is no whole time, and is left out; the file may be cut short, so save or fetch it again");
            }
            findings.skipped(row.line(), "below the table");
        }
    }

    private Failure at(Row row, String message, String hint) {
        return Problem.inData(message).hint(hint).at(layout.place(row.line())).failure();
    }
}
