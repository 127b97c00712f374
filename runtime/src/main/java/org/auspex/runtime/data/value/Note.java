package org.auspex.runtime.data.value;

import java.io.Serializable;

/** A sentence for the reader. A warning is one that should change how far the result is trusted. */
public record Note(boolean warning, String text) implements Block, Serializable {
    public static Note of(String text) {
        return new Note(false, text);
    }

    public static Note warn(String text) {
        return new Note(true, text);
    }

    /** The same note, saying whom it concerns. */
    public Note about(String subject) {
        return new Note(warning, subject + ": " + text);
    }
}
