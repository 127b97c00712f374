package org.auspex.runtime.data.value;

import java.io.Serializable;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A sentence for the reader. A warning is one that should change how far the result is trusted, and it says what to do.
 *
 * @param kind is the same for notes that differ only in whom they concern, or in their figures; a page tells one of each
 * @param details what a later step needs of its subject; notes pass to all that is computed from a series, and so do these
 */
public record Note(boolean warning, String text, String kind, Subject subject, List<String> details)
        implements Block, Serializable {
    /** What a note is about, where some later step depends on that. */
    public enum Subject {
        OTHER,
        EMPTY_ROWS_COVERED,
        EMPTY_ROWS_SKIPPED,
        REGRESSOR_LEFT_OUT,
        AUTOCORRELATED_ERRORS,
        INHERITED
    }

    public Note(boolean warning, String text, String kind) {
        this(warning, text, kind, Subject.OTHER, List.of());
    }

    public Note on(Subject about, String... facts) {
        return new Note(warning, text, kind, about, List.of(facts));
    }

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

    public static Note of(String finding, String advice) {
        return new Note(false, finding + " " + advice, advice);
    }

    /** For a note that was made of a finding and some advice: the same finding with other advice. */
    public Note advising(String advice) {
        return new Note(warning, text.substring(0, text.length() - kind.length()) + advice, advice, subject, details);
    }

    /** The same note, saying whom it concerns. */
    public Note about(String whom) {
        return new Note(warning, whom + ": " + text, kind, subject, details);
    }
}
