package org.auspex.runtime.data.cell;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Unit;
import org.jspecify.annotations.Nullable;

/** The times of a file's rows, on the calendar that the whole column shows. */
public final class TimeColumn {
    public static final String FORMS =
            "times look like 2020, 2020-Q4, 2020-12, Dec 2020, 2020-W07, 31.12.2020, 12/31/2020 or 2020-12-31 13:00";

    private final Ints numberOfRow = new Ints();
    private final TimeStyle style;

    /** For each local time that a clock change doubles, the minutes by which its second coming is later. */
    private final Map<Integer, Integer> doubled = new HashMap<>();

    private @Nullable TimeTexts texts;
    private long[] ticks = new long[0];
    private Unit unit = Unit.NUMBER;

    /** {@code place} is how errors call where the times stand, such as "column `month`" */
    public TimeColumn(String file, String place, TimeStyle style) {
        this.texts = new TimeTexts(file, place);
        this.style = style;
    }

    public void add(String text, int line) {
        numberOfRow.add(Objects.requireNonNull(texts).add(text, line));
    }

    /** Call once, after the last row. */
    public void settle(Findings findings) {
        TimeTexts all = Objects.requireNonNull(texts);
        texts = null;
        TimeReading read = TimeReading.choose(all, style, findings);
        Unit written = read.unit;
        ticks = read.ticks;
        if (written == Unit.MINUTE && (style.zone().isPresent() || read.offsets.length > 0)) {
            applyZones(all, read.offsets, findings);
        }
        unit = style.calendar().orElseGet(() -> CalendarDetector.unitOf(written, ticks));
        for (int i = 0; i < ticks.length; i++) {
            Period period = new Period(written, ticks[i]);
            OptionalLong tick = period.firstTick(unit);
            if (tick.isEmpty()
                    || (style.calendar().isPresent()
                            && unit.compareTo(written) > 0
                            && !(written == Unit.NUMBER && unit == Unit.YEAR)
                            && !(written == Unit.DAY && unit == Unit.WEEKDAY))) {
                throw all.wrong(i, "names no one " + unit.noun(), "leave `calendar:` out, or choose a coarser one");
            }
            if (unit == Unit.WEEKDAY
                    && !new Period(unit, tick.getAsLong()).firstTick(Unit.DAY).equals(period.firstTick(Unit.DAY))) {
                throw all.wrong(i, "is on a weekend", "write `calendar: day`");
            }
            ticks[i] = tick.getAsLong();
        }
    }

    /** Stamps that all show one time of day stand for their local dates. Others are counted in UTC, which has no jumps. */
    private void applyZones(TimeTexts all, int[] offsets, Findings findings) {
        long[] universal = new long[ticks.length];
        for (int i = 0; i < ticks.length; i++) {
            if (offsets.length > 0 && offsets[i] != Clock.LOCAL) {
                universal[i] = ticks[i] - offsets[i];
                if (style.zone().isPresent()) {
                    ticks[i] = universal[i]
                            + style.zone()
                                            .get()
                                            .getRules()
                                            .getOffset(Instant.ofEpochSecond(60 * universal[i]))
                                            .getTotalSeconds()
                                    / 60;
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
            return;
        }
        for (int i = 0; i < ticks.length; i++) {
            ticks[i] = offsets.length > 0 && offsets[i] != Clock.LOCAL ? universal[i] : fromLocal(all, i);
        }
        findings.detected("times are converted to UTC");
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

    public Unit unit() {
        return unit;
    }

    public long[] distinctTicks() {
        return CalendarDetector.distinct(ticks);
    }

    /** The times of one series' rows. A doubled hour comes first in the direction in which the file runs. */
    public long[] ticksOf(Ints rows) {
        long[] own = new long[rows.size()];
        Arrays.setAll(own, i -> ticks[numberOfRow.get(rows.get(i))]);
        if (!doubled.isEmpty()) {
            boolean backwards = own[0] > own[own.length - 1];
            Set<Long> seen = new HashSet<>();
            for (int step = 0; step < own.length; step++) {
                int i = backwards ? own.length - 1 - step : step;
                Integer later = doubled.get(numberOfRow.get(rows.get(i)));
                if (later != null && !seen.add(own[i])) {
                    own[i] += unit == Unit.HOUR ? later / 60 : later;
                }
            }
        }
        return own;
    }
}
