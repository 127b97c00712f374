package org.auspex.runtime.data.file;

import java.util.regex.Pattern;

/** A spreadsheet would run text that starts like a formula; an apostrophe in front keeps it text. */
public final class Apostrophe {
    private static final Pattern PLAIN_NUMBER = Pattern.compile("[+-]?[0-9.]+");

    private Apostrophe() {}

    public static String added(String text) {
        return isLikeFormula(text) ? "'" + text : text;
    }

    /** An apostrophe before any other text is part of it, as in {@code 's-Hertogenbosch}. */
    public static String removed(String cell) {
        return cell.startsWith("'") && isLikeFormula(cell.substring(1)) ? cell.substring(1) : cell;
    }

    private static boolean isLikeFormula(String text) {
        return !text.isEmpty()
                && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
                && !PLAIN_NUMBER.matcher(text).matches();
    }
}
