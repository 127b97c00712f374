package org.auspex.runtime.data.table;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The numbers of one column in file order. A cell that is no number is an error only if the column is used. */
final class Cells {
    private static final Set<String> MISSING = Set.of("", "NA", "NaN", "nan", "N/A", "n/a", "#N/A", "null", "NULL");

    /** Bad cells are marked by a value that no good cell can have. */
    private static final double BAD = Double.POSITIVE_INFINITY;

    /** A column of words would otherwise be held whole, only to be quoted in an error. */
    private static final int MOST_QUOTED = 1000;

    private final Map<Integer, String> badTexts = new HashMap<>();
    private double[] values = new double[256];
    private int size;

    void add(String cell) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2);
        }
        String text = cell.strip();
        double value =
                isDecimal(text) ? NumberInput.parseDouble(text, false) : MISSING.contains(text) ? Double.NaN : BAD;
        if (Double.isInfinite(value)) {
            value = BAD;
            if (badTexts.size() < MOST_QUOTED) {
                badTexts.put(size, text.length() > 40 ? text.substring(0, 40) + "..." : text);
            }
        }
        values[size++] = value;
    }

    double get(int row) {
        return values[row];
    }

    boolean isBad(int row) {
        return values[row] == BAD;
    }

    Optional<String> badText(int row) {
        return Optional.ofNullable(badTexts.get(row));
    }

    /** Stricter than Java's parser, which would take "1d" and "0x1p3" for numbers. */
    private static boolean isDecimal(String text) {
        int start = skipSign(text, 0);
        int end = skipDigits(text, start);
        int digits = end - start;
        if (end < text.length() && text.charAt(end) == '.') {
            int fraction = end + 1;
            end = skipDigits(text, fraction);
            digits += end - fraction;
        }
        if (digits > 0 && end < text.length() && (text.charAt(end) == 'e' || text.charAt(end) == 'E')) {
            int exponent = skipSign(text, end + 1);
            return exponent < text.length() && skipDigits(text, exponent) == text.length();
        }
        return digits > 0 && end == text.length();
    }

    private static int skipSign(String text, int at) {
        return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
    }

    private static int skipDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }
}
