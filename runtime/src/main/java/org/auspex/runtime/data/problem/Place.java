package org.auspex.runtime.data.problem;

import java.util.List;

/**
 * A stretch of one line in a spec or a data file.
 *
 * @param file the path as the user should see it
 * @param line counted from 1
 * @param column counted in code points from 1; 0 stands for the whole line, and -1 for a row of a file that has no lines
 * @param length the number of code points to underline
 * @param sourceLine the text of the line, or empty when it is not at hand
 * @param callers the calls and turns of lists by which this text came to be written out, innermost first
 */
public record Place(String file, int line, int column, int length, String sourceLine, List<Caller> callers) {
    /** One of those, in words such as "in this call of `f`". */
    public record Caller(String words, Place place) {}

    public Place(String file, int line, int column, int length, String sourceLine) {
        this(file, line, column, length, sourceLine, List.of());
    }

    public Place within(List<Caller> others) {
        return new Place(file, line, column, length, sourceLine, others);
    }

    boolean isOnLineOf(Place other) {
        return line == other.line && file.equals(other.file);
    }

    public static Place ofLine(String file, int line) {
        return new Place(file, line, 0, 0, "");
    }

    /** A row of a Parquet or JSON table; 0 stands for its names. */
    public static Place ofRow(String file, int row) {
        return new Place(file, row, -1, 0, "");
    }

    /** Names this and a later place of the same table, as in "on lines 3 and 7". */
    public String and(Place later) {
        if (!file.equals(later.file)) {
            return "in " + noun() + line + " of `" + file + "` and " + later.noun() + later.line + " of `" + later.file
                    + "`";
        }
        return (isRow() ? "in rows " : "on lines ") + line + " and " + later.line;
    }

    /** A line without its column or folders. A row keeps its folders, which tell the parts of a table apart. */
    public String brief() {
        return isRow() ? toString() : file.replaceAll(".*[/\\\\]", "") + ":" + line;
    }

    private String noun() {
        return isRow() ? "row " : "line ";
    }

    private boolean isRow() {
        return column < 0;
    }

    @Override
    public String toString() {
        if (isRow()) {
            return line == 0 ? file : file + ", row " + line;
        }
        return file + ":" + line + (column > 0 ? ":" + column : "");
    }
}
