package org.auspex.runtime.data.cell;

import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.Fitting;
import org.auspex.runtime.data.time.Jitter;
import org.auspex.runtime.data.time.Unit;

/** Decides what the seconds of a column's times mean: nothing, a sensor's jitter, or steps of under a minute. */
final class Seconds {
    private Seconds() {}

    /**
     * Moves the times onto the grid that they keep to, if any.
     *
     * @return whether the seconds count
     */
    static boolean settle(TimeReading read, TimeStyle style, Findings findings) {
        boolean given = style.calendar().equals(Optional.of(Unit.SECOND));
        long[] minutes = CalendarDetector.distinct(read.ticks);
        if (minutes.length < 2
                || (read.seconds.length == 0 && (fill(minutes) > 0.25 || isEvenElsewhere(read, style)))) {
            return given
                    || (read.seconds.length > 0 && style.calendar().isEmpty() && read.ticks.length > minutes.length);
        }
        long[] exact = IntStream.range(0, read.ticks.length)
                .mapToLong(i -> 60 * read.ticks[i] + (read.seconds.length == 0 ? 0 : read.seconds[i]))
                .toArray();
        long[] distinct = CalendarDetector.distinct(exact);
        Optional<Fitting> found = Jitter.find(distinct);
        if (found.isEmpty()) {
            keepDates(read, minutes);
            return given || (style.calendar().isEmpty() && 2 * minutes.length < distinct.length);
        }
        long step = found.get().grid().step();
        boolean counts = given || (step % 60 != 0 && style.calendar().isEmpty());
        if (counts || (step % 60 == 0 && wavers(minutes, step / 60, read.seconds.length > 0))) {
            long[] snapped = Arrays.stream(exact).map(found.get()::snapped).toArray();
            long furthest = IntStream.range(0, exact.length)
                    .mapToLong(i -> Math.abs(snapped[i] - exact[i]))
                    .max()
                    .orElseThrow();
            read.seconds = new byte[exact.length];
            for (int i = 0; i < exact.length; i++) {
                read.ticks[i] = Math.floorDiv(snapped[i], 60);
                read.seconds[i] = (byte) Math.floorMod(snapped[i], 60);
            }
            if (furthest > 0) {
                findings.detected(
                        "times are moved by up to " + Wording.count(furthest, "second") + ", onto steps of " + step);
            }
        }
        return counts;
    }

    /** Times that are even in UTC, or in the zone named, jump by an hour on another clock. That is no jitter. */
    private static boolean isEvenElsewhere(TimeReading read, TimeStyle style) {
        if (read.offsets.length == 0 || Arrays.stream(read.offsets).anyMatch(offset -> offset == Clock.LOCAL)) {
            return false;
        }
        return Stream.concat(Stream.of(ZoneOffset.UTC), style.zone().stream())
                .map(zone -> IntStream.range(0, read.ticks.length)
                        .mapToLong(i -> Zones.local(read.ticks[i] - read.offsets[i], zone))
                        .toArray())
                .map(CalendarDetector::distinct)
                .anyMatch(minutes -> minutes.length > 1 && fill(minutes) > 0.25);
    }

    private static double fill(long[] sorted) {
        return sorted.length
                / ((double) (sorted[sorted.length - 1] - sorted[0]) / CalendarDetector.commonStep(sorted) + 1);
    }

    /** Minutes that are the same in every step do not; nor, without seconds, do those of keys that each have a minute of their own. */
    private static boolean wavers(long[] minutes, long step, boolean hasSeconds) {
        long places = Arrays.stream(minutes)
                .map(minute -> Math.floorMod(minute, step))
                .distinct()
                .count();
        double inEach = minutes.length / ((double) (minutes[minutes.length - 1] - minutes[0]) / step + 1);
        return hasSeconds ? places > 1 || step == 1 : (double) places > Math.ceil(inEach);
    }

    /** Samples that are days apart, and taken at any hour, stand for their dates. */
    private static void keepDates(TimeReading read, long[] minutes) {
        long closest = IntStream.range(1, minutes.length)
                .mapToLong(i -> minutes[i] - minutes[i - 1])
                .min()
                .orElseThrow();
        long days = Arrays.stream(minutes)
                .map(minute -> Math.floorDiv(minute, 1440))
                .distinct()
                .count();
        if (read.offsets.length == 0
                && days == minutes.length
                && closest >= 720
                && closest / CalendarDetector.commonStep(minutes) > 10
                && CalendarDetector.commonStep(minutes) < 1440) {
            Arrays.setAll(read.ticks, i -> 1440 * Math.floorDiv(read.ticks[i], 1440));
        }
    }
}
