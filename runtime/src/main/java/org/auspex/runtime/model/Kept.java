package org.auspex.runtime.model;

import org.auspex.runtime.data.value.Note;

/** What a model takes over from a fit to earlier data. */
public enum Kept {
    /** Its orders, forms, terms and weights; the coefficients are estimated again. */
    CHOICES,
    /** Its coefficients too, so that later values move only its states. */
    ESTIMATES;

    /** For a model that was to keep its estimates, and could not. */
    public static Note lost(String method) {
        return Note.warn(
                "The earlier estimates of " + method
                        + " do not suit the later data, so it is estimated again from all of them.",
                "Give `refitted` a later time.");
    }
}
