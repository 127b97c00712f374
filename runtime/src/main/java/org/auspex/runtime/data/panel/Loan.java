package org.auspex.runtime.data.panel;

import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;

/**
 * A stretch of a key's series that is another key's, scaled. It travels as a note, so that a sum knows of it whatever was computed in
 * between.
 *
 * @param column the key column in which the two differ
 */
public record Loan(Key lender, String column, Period first, Period last, double times) {
    public Note note() {
        String encoded = Base64.getEncoder().encodeToString(Encoder.bytesOf(this));
        return Note.of(
                        "The values of " + first + " to " + last + " are those of " + lender
                                + (times == 1 ? "" : ", times " + Numbers.brief(times)) + ".",
                        "No sum counts them twice.")
                .on(Note.Subject.INHERITED, encoded);
    }

    public static List<Loan> in(Series series) {
        return series.notes().stream()
                .filter(note -> note.subject() == Note.Subject.INHERITED)
                .map(note ->
                        new Decoder(Base64.getDecoder().decode(note.details().get(0))).get(Loan.class))
                .toList();
    }

    /** A function's result, with the loans of its first argument if both are series. */
    public static Value carriedOver(Collection<Value> arguments, Value result) {
        if (result instanceof Series made
                && !arguments.isEmpty()
                && arguments.iterator().next() instanceof Series source
                && !source.notes().isEmpty()) {
            List<Note> lost = source.notes().stream()
                    .filter(note -> note.subject() == Note.Subject.INHERITED
                            && !made.notes().contains(note))
                    .toList();
            return lost.isEmpty() ? made : made.withNotes(lost);
        }
        return result;
    }

    /** Whether the stretch ends within one of a series' periods. */
    boolean endsWithinPeriodOf(Series series) {
        return series.calendar().lastIndexKnownAt(last).orElse(Long.MIN_VALUE)
                < series.calendar().lastIndexUpTo(last);
    }

    /** The positions of a series that lie in the stretch, also after it has been put on a coarser calendar. */
    IntStream positionsIn(Series series) {
        Calendar calendar = series.calendar();
        long from = calendar.firstIndexStarting(first) - series.times().first();
        long to = calendar.lastIndexKnownAt(last).orElse(Long.MIN_VALUE / 2)
                - series.times().first();
        return IntStream.range(0, series.length()).filter(i -> i >= from && i <= to);
    }
}
