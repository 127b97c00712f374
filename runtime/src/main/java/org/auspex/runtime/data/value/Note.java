package org.auspex.runtime.data.value;

import java.io.Serializable;
import java.util.regex.Pattern;

/**
 * A sentence for the reader. A warning is one that should change how far the result is trusted, and it says what to do.
 *
 * @param kind is the same for notes that differ only in whom they concern, or in their figures; a page tells one of each
 */
public record Note(boolean warning, String text, String kind) implements Block, Serializable {
    /** A number or a date, and the noun that it may count. */
    private static final Pattern FIGURE = Pattern.compile("-?\\b\\d[\\d.,:eQTW-]*(?:( \\w+?)s?\\b)?");

    public static Note of(String text) {
        return new Note(false, text, text);
    }

    public static Note warn(String text) {
        return new Note(true, text, FIGURE.matcher(text).replaceAll("#$1"));
    }

    /** A warning whose finding lists names, so that it is known by its advice. */
    public static Note warn(String finding, String advice) {
        return new Note(true, finding + " " + advice, advice);
    }

    /** The same note, saying whom it concerns. */
    public Note about(String subject) {
        return new Note(warning, subject + ": " + text, kind);
    }
}
