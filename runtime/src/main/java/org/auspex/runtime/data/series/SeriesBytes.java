package org.auspex.runtime.data.series;

import java.util.Optional;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;

/** Series and times as bytes. A series keeps its label, its notes and which values were filled, but not its formula. */
public final class SeriesBytes {
    private SeriesBytes() {}

    /** It begins with the times, so {@link #readTimes} can read those alone. */
    public static void write(Series series, Encoder out) {
        writeTimes(series.times(), out);
        out.text(series.label());
        out.numbers(series.values());
        out.optional(
                Optional.of(series.observations()).filter(real -> !real.isSameAs(series)),
                real -> out.numbers(real.over(series.times())));
        out.truth(series.isTimeless());
        out.list(series.notes(), out::note);
    }

    public static Series read(Decoder in) {
        Timeline times = readTimes(in);
        Series plain = Series.of(in.text(), times, in.numbers());
        Series series = in.optional(in::numbers)
                .map(real -> plain.standingFor(Series.of(plain.label(), times, real)))
                .orElse(plain);
        // Named last, so that the series which a formula finds under the name knows all this too.
        return (in.truth() ? series.timeless() : series)
                .withNotes(in.list(in::note))
                .named(plain.label());
    }

    public static void writeTimes(Timeline times, Encoder out) {
        Calendar calendar = times.calendar();
        out.integer(calendar.unit().ordinal());
        out.whole(calendar.step());
        out.whole(calendar.phase());
        out.list(calendar.periods(), out::integer);
        out.list(calendar.months(), out::integer);
        out.whole(times.first());
        out.integer(times.length());
    }

    public static Timeline readTimes(Decoder in) {
        Calendar calendar = new Calendar(
                Unit.values()[in.integer()], in.whole(), in.whole(), in.list(in::integer), in.list(in::integer));
        return new Timeline(calendar, in.whole(), in.integer());
    }
}
