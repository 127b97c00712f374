package org.auspex.runtime.model;

import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;

/**
 * The rows at the end of the data in which a model's variables have no value. A forecast either covers them or starts after
 * them, and says which in a note. The cache keeps notes, so they are how a run learns that its forecasts disagree.
 */
public record EmptyRows(Timeline times) {

    private String opening() {
        return "The data's rows from " + times.label(0) + " on have nothing to fit, ";
    }

    Note covered() {
        return Note.of(opening() + "so they are taken as the future.").on(Note.Subject.EMPTY_ROWS_COVERED);
    }

    /** {@code end} is the index at which the forecast would end if it covered the rows. */
    Note skipped(long end) {
        // A `to:` within the rows cannot be served from their end, so it has the same effect.
        String instead = times.contains(end)
                ? ", or write `to: " + times.calendar().literal(end) + "` in place of `horizon:`"
                : "";
        return Note.of(opening() + "and this forecast starts after them, at "
                        + times.next(1).label(0) + ". To start at " + times.label(0)
                        + ", add `after: last_value` to its `predict`" + instead + ".")
                .on(Note.Subject.EMPTY_ROWS_SKIPPED);
    }
}
