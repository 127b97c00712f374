package org.auspex.runtime.data.file;

import java.io.Serializable;
import java.time.Duration;
import java.time.LocalTime;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;

/**
 * The cells of one line of a text file, or one row of a sheet.
 *
 * @param line counted from 1
 * @param merges the merged cells that reach into it
 */
public record Row(int line, List<String> cells, List<Merge> merges) implements Serializable {
    /** Leads a cell that its file stores as a number, which no local notation can change. Text never holds it. */
    public static final char TYPED = '\0';

    /** Leads a formula for which its workbook stores no value. */
    public static final String UNCALCULATED = TYPED + "=";

    public static final String RECALCULATE =
            "the formula was never calculated, and has no stored value: recalculate the file in a spreadsheet, and save it";

    /** Cells merged into one, and what it holds. */
    public record Merge(CellRange range, String cell) implements Serializable {}

    public Row(int line, List<String> cells) {
        this(line, cells, List.of());
    }

    /** Line numbers are ints, and serve only in messages; past two billion they stop rising. */
    public static int number(long line) {
        return (int) Math.min(line, 2_000_000_000);
    }

    /** The cell for a number that is known to be one. */
    public static String typed(double number) {
        if (Double.isNaN(number)) {
            return "";
        }
        return TYPED + (Double.isInfinite(number) ? "infinity" : Numbers.exact(number));
    }

    /** The cell for a duration. It is written as a clock shows it, since beside a column of dates it is the time of day. */
    public static String typed(Duration duration) {
        Duration size = duration.abs();
        long hours = size.toHours();
        String beyondHours =
                LocalTime.MIDNIGHT.plus(size.minusHours(hours)).toString().substring(2);
        return TYPED + (duration.isNegative() ? "-" : "") + (hours < 10 ? "0" : "") + hours + beyondHours;
    }

    public boolean isDuration(int position) {
        String cell = cell(position);
        return cell.indexOf(TYPED) == 0 && cell.indexOf(':') > 0 && !isUncalculated(position);
    }

    /** A cell without the space around it; empty beyond the row's end. */
    public String cell(int position) {
        return position < cells.size() ? trimmed(cells.get(position)) : "";
    }

    /** A cell as a name or a time. */
    public String text(int position) {
        return untyped(cell(position));
    }

    private static String untyped(String cell) {
        return !cell.isEmpty() && cell.charAt(0) == TYPED ? cell.substring(1) : cell;
    }

    /** A cell as a key or a time, which holds for all the rows that it is merged over. A value counts only once. */
    public String label(int position) {
        String own = text(position);
        if (own.isEmpty()) {
            for (Merge merge : merges) {
                if (merge.range.left() == position) {
                    return untyped(trimmed(merge.cell));
                }
            }
        }
        return own;
    }

    public boolean isUncalculated(int position) {
        return position < cells.size() && cells.get(position).startsWith(UNCALCULATED);
    }

    /** The number of cells up to the last that is not blank. */
    public int extent() {
        int extent = cells.size();
        while (extent > 0 && cell(extent - 1).isEmpty()) {
            extent--;
        }
        return extent;
    }

    /** The cells that are not blank. */
    public List<String> filled() {
        return IntStream.range(0, cells.size())
                .mapToObj(this::text)
                .filter(text -> !text.isEmpty())
                .toList();
    }

    /** Without spaces of any kind, or invisible marks, at either end. */
    public static String trimmed(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isPadding(char c) {
        return c < 127 ? c <= ' ' && c != TYPED : Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }
}
