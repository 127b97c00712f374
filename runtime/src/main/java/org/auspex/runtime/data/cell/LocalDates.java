package org.auspex.runtime.data.cell;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.Unit;

/** Finds the dates behind stamps that show one time of day on a local clock, and so move in UTC when that clock changes. */
final class LocalDates {
    /** Summer time, and a change of the standard time besides. */
    private static final int MOST_TIMES_OF_DAY = 3;

    private static final List<String> LIKELIEST = List.of("America/New_York", "Europe/Berlin", "Australia/Sydney");

    private LocalDates() {}

    /** Their midnights, in minutes; empty for any other times. */
    static Optional<Stamps> of(TimeReading read, TimeStyle style, Findings findings) {
        long timesOfDay = Arrays.stream(read.ticks)
                .map(tick -> Math.floorMod(tick, 1440))
                .distinct()
                .limit(MOST_TIMES_OF_DAY + 1)
                .count();
        if (timesOfDay < 2
                || timesOfDay > MOST_TIMES_OF_DAY
                || read.offsets.length == 0
                || !read.fromMoscow.isEmpty()
                || Arrays.stream(read.offsets).anyMatch(offset -> offset == Clock.LOCAL)
                || style.calendar().filter(Unit::isTimeOfDay).isPresent()) {
            return Optional.empty();
        }
        long[] universal = new long[read.ticks.length];
        Arrays.setAll(universal, i -> read.ticks[i] - read.offsets[i]);
        long[] sorted = CalendarDetector.distinct(universal);
        if (IntStream.range(1, sorted.length).anyMatch(i -> sorted[i] - sorted[i - 1] < 22 * 60)) {
            return Optional.empty();
        }
        Optional<ZoneId> zone = style.zone().isPresent()
                ? style.zone().filter(given -> startDays(sorted, given) || showOneTime(sorted, given))
                : guessed(sorted, findings);
        return zone.map(where -> new Stamps(
                Unit.MINUTE,
                Arrays.stream(universal)
                        .map(minute -> 1440 * local(minute, where).toLocalDate().toEpochDay())
                        .toArray()));
    }

    /** Clocks change on the same night in many zones, so only midnights tell which it is. */
    private static Optional<ZoneId> guessed(long[] minutes, Findings findings) {
        if (minutes.length < 3) {
            return Optional.empty();
        }
        List<ZoneId> usual = Stream.concat(LIKELIEST.stream(), Zones.USUAL_ZONES.stream())
                .map(ZoneId::of)
                .toList();
        Optional<ZoneId> midnights = Stream.concat(
                        usual.stream(),
                        ZoneId.getAvailableZoneIds().stream().sorted().map(ZoneId::of))
                .filter(zone -> startDays(minutes, zone))
                .findFirst();
        if (midnights.isPresent()) {
            findings.detected("the times are midnights in " + midnights.get()
                    + ", and stand for those dates; `zone:` names another zone");
            return midnights;
        }
        Optional<ZoneId> other =
                usual.stream().filter(zone -> showOneTime(minutes, zone)).findFirst();
        other.ifPresent(zone -> findings.warn("the times are all "
                + local(minutes[0], zone).toLocalTime() + " in " + zone
                + ", and are taken for their dates there; `zone: \"" + zone + "\"` says so, or name the right one"));
        return other;
    }

    /** Where the clocks skip midnight, that day starts an hour later. */
    private static boolean startDays(long[] minutes, ZoneId zone) {
        return Arrays.stream(minutes).allMatch(minute -> {
            LocalDate date = local(minute, zone).toLocalDate();
            return date.atStartOfDay(zone).toEpochSecond() == 60 * minute;
        });
    }

    private static boolean showOneTime(long[] minutes, ZoneId zone) {
        return Arrays.stream(minutes)
                .allMatch(minute -> local(minute, zone)
                        .toLocalTime()
                        .equals(local(minutes[0], zone).toLocalTime()));
    }

    private static ZonedDateTime local(long minute, ZoneId zone) {
        return Instant.ofEpochSecond(60 * minute).atZone(zone);
    }
}
