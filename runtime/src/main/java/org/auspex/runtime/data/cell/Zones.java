package org.auspex.runtime.data.cell;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.time.Unit;

/** Applies the offsets of a column's times of day, and the zone that the spec names, to their ticks. Those are minutes. */
final class Zones {
    /** One for each common rule of summer time. Offsets that change as one of these does are taken to go on so. */
    static final List<String> USUAL_ZONES = List.of(
            "Europe/London",
            "Europe/Berlin",
            "Europe/Athens",
            "Europe/Moscow",
            "Asia/Jerusalem",
            "Africa/Cairo",
            "America/St_Johns",
            "America/Halifax",
            "America/New_York",
            "America/Chicago",
            "America/Denver",
            "America/Los_Angeles",
            "America/Anchorage",
            "America/Santiago",
            "Australia/Adelaide",
            "Australia/Sydney",
            "Pacific/Auckland");

    private final TimeStyle style;
    private final long[] ticks;

    /** For each local time that a clock change doubles, the minutes by which its second coming is later. */
    final Map<Integer, Integer> doubled = new HashMap<>();

    /** That of the local clock, if the ticks have been moved to UTC. */
    Optional<ZoneId> zone = Optional.empty();

    Zones(TimeTexts all, TimeReading read, TimeStyle style, Findings findings) {
        this.style = style;
        this.ticks = read.ticks;
        refuseSpans(all, read.offsets);
        addMoscowOffsets(all, read, findings);
        applyZones(all, read.offsets, !read.fromMoscow.isEmpty(), findings);
    }

    /** One stamp such as 04:00-05:00 may be five hours behind UTC; when the second figure moves with the first, it is a span. */
    private void refuseSpans(TimeTexts all, int[] offsets) {
        IntToLongFunction length = i -> -(long) offsets[i] - Math.floorMod(ticks[i], 1440);
        if (IntStream.range(0, offsets.length)
                        .allMatch(i -> offsets[i] != Clock.LOCAL
                                && length.applyAsLong(i) > 0
                                && length.applyAsLong(i) == length.applyAsLong(0))
                && Arrays.stream(offsets).distinct().count() > 1) {
            throw all.wrong(0, "is a span of time", "write only its start");
        }
    }

    /**
     * MSK is Moscow's standard time, which was +04:00 from 2011 to 2014. In the summers before, clocks there showed MSD, an
     * hour more; MSK stands for that too only if the spec names the zone and the file uses no other word.
     */
    private void addMoscowOffsets(TimeTexts all, TimeReading read, Findings findings) {
        if (read.fromMoscow.isEmpty()) {
            return;
        }
        ZoneId moscow = ZoneId.of("Europe/Moscow");
        ZoneRules rules = moscow.getRules();
        IntFunction<LocalDateTime> local =
                i -> LocalDateTime.ofEpochSecond(60 * (ticks[i] - read.offsets[i]), 0, ZoneOffset.UTC);
        boolean wallClock = style.zone().equals(Optional.of(moscow))
                && read.fromMoscow.cardinality() == ticks.length
                && read.fromMoscow.stream()
                        .noneMatch(i -> rules.getValidOffsets(local.apply(i)).isEmpty());
        boolean warned = false;
        for (int i : read.fromMoscow.stream().toArray()) {
            ZonedDateTime there = local.apply(i).atZone(moscow);
            int shown = there.getOffset().getTotalSeconds() / 60;
            int repeated = shown - there.withLaterOffsetAtOverlap().getOffset().getTotalSeconds() / 60;
            boolean summer = rules.isDaylightSavings(there.toInstant());
            if (wallClock || !summer) {
                read.offsets[i] += shown;
                if (repeated > 0) {
                    doubled.put(i, repeated);
                }
                continue;
            }
            read.offsets[i] += rules.getStandardOffset(there.toInstant()).getTotalSeconds() / 60;
            if (repeated == 0 && !warned) {
                warned = true;
                findings.warn("`" + all.get(i) + "` is read as standard time, though Moscow kept summer time then;"
                        + " if it is what the clocks showed, add `zone: \"Europe/Moscow\"`");
            }
        }
    }

    /** Stamps that all show one time of day stand for their local dates. Others are counted in UTC, which has no jumps. */
    private void applyZones(TimeTexts all, int[] offsets, boolean moscow, Findings findings) {
        long[] universal = new long[ticks.length];
        for (int i = 0; i < ticks.length; i++) {
            if (offsets.length > 0 && offsets[i] != Clock.LOCAL) {
                universal[i] = ticks[i] - offsets[i];
                if (style.zone().isPresent()) {
                    ticks[i] = local(universal[i], style.zone().get());
                }
            } else if (style.zone().isEmpty()) {
                throw all.wrong(
                        i,
                        "has no time zone, though other times have",
                        "name the zone of local times, as in `zone: \"Europe/Berlin\"`");
            }
        }
        boolean daily = Arrays.stream(ticks).allMatch(tick -> (tick - ticks[0]) % 1440 == 0);
        if (daily
                || style.calendar()
                        .filter(given -> given.compareTo(Unit.HOUR) < 0)
                        .isPresent()) {
            doubled.clear();
            warnOfEasternMidnights(all, offsets, daily, findings);
            return;
        }
        for (int i = 0; i < ticks.length; i++) {
            ticks[i] = offsets.length > 0 && offsets[i] != Clock.LOCAL ? universal[i] : fromLocal(all, i);
        }
        findings.detected("times are converted to UTC");
        zone = style.zone().or(() -> zoneThatFits(offsets, findings)).or(() -> latestOffset(offsets, moscow, findings));
    }

    /** Programs store a local date as its midnight in UTC, which east of Greenwich is on the day before: from 11:00 in New Zealand. */
    private void warnOfEasternMidnights(TimeTexts all, int[] offsets, boolean daily, Findings findings) {
        if (daily
                && style.zone().isEmpty()
                && Arrays.stream(offsets).allMatch(offset -> offset == 0)
                && Math.floorMod(ticks[0], 1440) >= 11 * 60) {
            findings.warn(
                    "`" + all.get(0)
                            + "` and the rest are taken for their dates in UTC; if they are midnights somewhere, name that `zone:`");
        }
    }

    /** What the clocks of a zone show at a minute of UTC. */
    static long local(long minute, ZoneId zone) {
        return minute
                + zone.getRules().getOffset(Instant.ofEpochSecond(60 * minute)).getTotalSeconds() / 60;
    }

    private long fromLocal(TimeTexts all, int number) {
        ZoneId zone = style.zone().orElseThrow();
        List<ZoneOffset> valid =
                zone.getRules().getValidOffsets(LocalDateTime.ofEpochSecond(60 * ticks[number], 0, ZoneOffset.UTC));
        if (valid.isEmpty()) {
            throw all.wrong(
                    number,
                    "never came in " + zone + ", where the clocks skipped it",
                    "if the clock was never changed, name a fixed zone such as \"+01:00\"");
        } else if (valid.size() > 1) {
            doubled.put(number, (valid.get(0).getTotalSeconds() - valid.get(1).getTotalSeconds()) / 60);
        }
        return ticks[number] - valid.get(0).getTotalSeconds() / 60;
    }

    private Optional<ZoneId> zoneThatFits(int[] offsets, Findings findings) {
        if (Arrays.stream(offsets).allMatch(offset -> offset == offsets[0])) {
            return Optional.empty();
        }
        Optional<ZoneId> found = USUAL_ZONES.stream()
                .map(ZoneId::of)
                .filter(where ->
                        IntStream.range(0, ticks.length).allMatch(i -> local(ticks[i], where) - ticks[i] == offsets[i]))
                .findFirst();
        found.ifPresent(where -> findings.detected("the offsets change as those of " + where
                + " do, so days and daily seasons follow that clock; `zone:` names another"));
        return found;
    }

    /** Other offsets do not say when the clocks will change, so the last one is taken to hold. Moscow's no longer do. */
    private Optional<ZoneId> latestOffset(int[] offsets, boolean moscow, Findings findings) {
        if (Arrays.stream(offsets).allMatch(offset -> offset == 0)) {
            return Optional.empty();
        }
        int latest = IntStream.range(0, ticks.length)
                .boxed()
                .max(Comparator.comparingLong(i -> ticks[i]))
                .orElseThrow();
        ZoneOffset offset = ZoneOffset.ofTotalSeconds(60 * offsets[latest]);
        if (moscow) {
            return Optional.of(offset);
        }
        findings.warn("days and daily seasons keep to the offset " + offset
                + "; if the clocks change there, name the zone, as in"
                + " `zone: \"Europe/Berlin\"`, or else write `zone: \"" + offset + "\"`");
        return Optional.of(offset);
    }
}
