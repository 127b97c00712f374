package org.auspex.runtime.data.series;

import java.util.Optional;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.time.Timeline;

/** A series as bytes. It keeps its label, its notes and which values were filled, but not its formula. */
public final class SeriesBytes {
    private SeriesBytes() {}

    /** It begins with the times, so {@link TimeBytes#read} can read those alone. */
    public static void write(Series series, Encoder out) {
        TimeBytes.write(series.times(), out);
        out.text(series.label());
        out.numbers(series.values());
        out.optional(
                Optional.of(series.observations()).filter(real -> !real.isSameAs(series)),
                real -> out.numbers(real.over(series.times())));
        out.truth(series.isTimeless());
        out.list(series.notes(), out::note);
    }

    public static Series read(Decoder in) {
        Timeline times = TimeBytes.read(in);
        Series plain = Series.of(in.text(), times, in.numbers());
        Series series = in.optional(in::numbers)
                .map(real -> plain.standingFor(Series.of(plain.label(), times, real)))
                .orElse(plain);
        // Named last, so that the series which a formula finds under the name knows all this too.
        return (in.truth() ? series.timeless() : series)
                .withNotes(in.list(in::note))
                .named(plain.label());
    }
}
