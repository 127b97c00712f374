package org.auspex.runtime.data.problem;

/**
 * A stretch of one line in a spec or a data file.
 *
 * @param file the path as the user should see it
 * @param line counted from 1
 * @param column counted in code points from 1; 0 stands for the whole line
 * @param length the number of code points to underline
 * @param sourceLine the text of the line, or empty when it is not at hand
 */
public record Place(String file, int line, int column, int length, String sourceLine) {
    public static Place ofLine(String file, int line) {
        return new Place(file, line, 0, 0, "");
    }

    @Override
    public String toString() {
        return file + ":" + line + (column > 0 ? ":" + column : "");
    }
}
