package org.auspex.runtime.data.file;

import java.io.Serializable;
import java.util.zip.ZipException;
import org.auspex.runtime.data.problem.Wording;

/** A rectangle of a sheet, its edges included. Lines count from 1, and columns from 0. */
public record CellRange(int top, int left, int bottom, int right) implements Serializable {
    public static final int MOST_COLUMNS = 16_384;

    /** From {@code B2} or {@code B2:C7}. */
    public static CellRange of(String reference) throws ZipException {
        String first = reference.substring(0, Math.max(0, reference.indexOf(':')));
        String last = reference.substring(reference.indexOf(':') + 1);
        String corner = first.isEmpty() ? last : first;
        return new CellRange(lineOf(corner), columnOf(corner), lineOf(last), columnOf(last));
    }

    public static int columnOf(String cell) throws ZipException {
        int column = 0;
        for (int i = 0; i < cell.length() && cell.charAt(i) >= 'A' && column <= MOST_COLUMNS; i++) {
            column = 26 * column + (cell.charAt(i) & 31);
        }
        if (column == 0 || column > MOST_COLUMNS) {
            throw noSuch(cell);
        }
        return column - 1;
    }

    /** From {@code B2} or {@code 2}. */
    public static int lineOf(String cell) throws ZipException {
        int start = cell.length();
        while (start > 0 && cell.charAt(start - 1) >= '0' && cell.charAt(start - 1) <= '9') {
            start--;
        }
        int digits = cell.length() - start;
        int line = digits == 0 || digits > 9 ? 0 : Integer.parseInt(cell, start, cell.length(), 10);
        if (line == 0) {
            throw noSuch(cell);
        }
        return line;
    }

    private static ZipException noSuch(String cell) {
        return new ZipException("`" + Wording.shortened(cell) + "` is no place in a sheet");
    }

    /** As {@code B2}. */
    public static String name(int line, int column) {
        StringBuilder letters = new StringBuilder();
        for (int rest = column + 1; rest > 0; rest = (rest - 1) / 26) {
            letters.append((char) ('A' + (rest - 1) % 26));
        }
        return letters.reverse().append(line).toString();
    }

    public boolean contains(int line, int column) {
        return line >= top && line <= bottom && column >= left && column <= right;
    }
}
