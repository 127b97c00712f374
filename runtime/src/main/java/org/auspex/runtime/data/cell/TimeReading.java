package org.auspex.runtime.data.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.cell.TimeStyle.Reading;
import org.auspex.runtime.data.file.EpochCounts;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.ClosedTimes;
import org.auspex.runtime.data.time.DateGrids;
import org.auspex.runtime.data.time.Fitting;
import org.auspex.runtime.data.time.Grid;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Unit;

/** A whole time column under one reading, as far as that reading makes sense of it. */
final class TimeReading {
    private static final List<Reading> GUESSES =
            List.of(Reading.SPLIT_YEARS, Reading.DAY_FIRST, Reading.MONTH_FIRST, Reading.YEAR_FIRST, Reading.NUMBERS);

    /** A reading wins if it fills this many times more of its calendar than any other. */
    private static final int CLEAR_LEAD = 2;

    final Reading reading;
    Unit unit = Unit.NUMBER;
    long[] ticks = new long[0];

    /** Minutes ahead of UTC for each text; empty if none has a zone. */
    int[] offsets = new int[0];

    /** The seconds after the minute of each text; empty if all are on the minute. */
    byte[] seconds = new byte[0];

    /** The texts whose offset counts from Moscow time instead. */
    final BitSet fromMoscow = new BitSet();

    private final TimeTexts texts;
    private final BitSet shortYears = new BitSet();
    private int firstYear;
    private int understood;
    private boolean mixed;
    private boolean plain = true;

    private TimeReading(TimeTexts texts, Reading reading, Optional<Integer> century) {
        this.texts = texts;
        this.reading = reading;
        read(TimeText.USUAL_FIRST_YEAR);
        if (isComplete() && !shortYears.isEmpty()) {
            read(firstOfShortYears(century));
        }
    }

    private void read(int from) {
        firstYear = from;
        for (understood = 0; understood < texts.size(); understood++) {
            TimeText text = new TimeText(texts.get(understood));
            Period period = text.under(reading, firstYear);
            if (period == null || !accept(period)) {
                return;
            }
            plain &= text.isPlain();
            if (text.shortYear() >= 0) {
                shortYears.set(text.shortYear());
            }
            if (text.second() > 0) {
                seconds = seconds.length == 0 ? new byte[texts.size()] : seconds;
                seconds[understood] = (byte) text.second();
            }
            if (text.offset() != Clock.LOCAL && offsets.length == 0) {
                offsets = new int[texts.size()];
                Arrays.fill(offsets, Clock.LOCAL);
            }
            if (offsets.length > 0) {
                offsets[understood] = text.offset();
                fromMoscow.set(understood, text.isFromMoscow());
            }
        }
    }

    /** Days may stand among times of day, since spreadsheets leave midnight out. */
    private boolean accept(Period period) {
        if (understood == 0) {
            unit = period.unit();
            ticks = new long[texts.size()];
        } else if (unit == Unit.DAY && period.unit() == Unit.MINUTE) {
            Arrays.setAll(ticks, i -> 1440 * ticks[i]);
            unit = Unit.MINUTE;
        }
        boolean midnight = unit == Unit.MINUTE && period.unit() == Unit.DAY;
        mixed = period.unit() != unit && !midnight;
        ticks[understood] = midnight ? 1440 * period.tick() : period.tick();
        return !mixed;
    }

    /** The record begins after the longest run of unused years, and by default ends between 1940 and 2039. */
    private int firstOfShortYears(Optional<Integer> century) {
        int[] years = shortYears.stream().toArray();
        int start = 0;
        int longest = years[0] + 100 - years[years.length - 1];
        for (int i = 1; i < years.length; i++) {
            if (years[i] - years[i - 1] > longest) {
                longest = years[i] - years[i - 1];
                start = i;
            }
        }
        if (years.length == 100) {
            throw texts.wrong(
                    0, "has a two-digit year, and the column covers a century or more", "write the years in full");
        }
        int last = TimeText.USUAL_FIRST_YEAR
                + Math.floorMod(years[Math.floorMod(start - 1, years.length)] - TimeText.USUAL_FIRST_YEAR, 100);
        return century.isPresent() ? century.get() + years[start] : last - (100 - longest);
    }

    private boolean isComplete() {
        return understood == texts.size();
    }

    /** The share of its calendar's periods, from the first to the last, that the column has. */
    private double fill() {
        Unit coarse = CalendarDetector.unitOf(unit, ticks);
        long[] sorted = CalendarDetector.distinct(Arrays.stream(ticks)
                .map(tick -> new Period(unit, tick).firstTick(coarse).orElseThrow())
                .toArray());
        long step = CalendarDetector.commonStep(sorted);
        if (step == 0) {
            return 1;
        }
        Grid grid = coarse == Unit.DAY
                ? DateGrids.find(sorted)
                        .map(Fitting::grid)
                        .or(() -> ClosedTimes.find(coarse, sorted, step, Optional.empty(), false))
                        .orElse(new Grid.Even(step, 0))
                : new Grid.Even(step, 0);
        return sorted.length / ((double) (sorted[sorted.length - 1] - sorted[0]) / grid.meanStep() + 1);
    }

    /** The one reading that the whole column bears out. */
    static TimeReading choose(TimeTexts texts, TimeStyle style, Findings findings) {
        List<TimeReading> tried = new ArrayList<>();
        List<TimeReading> sound = new ArrayList<>();
        for (Reading reading : style.dates().map(List::of).orElse(GUESSES)) {
            if (reading == Reading.SPLIT_YEARS
                    && texts.size() == 1
                    && style.dates().isEmpty()
                    && texts.get(0).matches("\\d{4}-(0\\d|1[012])")) {
                continue;
            }
            TimeReading next = new TimeReading(texts, reading, style.century());
            tried.add(next);
            if (next.isComplete()
                    && sound.stream()
                            .noneMatch(other -> other.unit == next.unit && Arrays.equals(other.ticks, next.ticks))) {
                sound.add(next);
            }
            // Dates with points are day-first wherever they are written.
            if (next.isComplete()
                    && (next.plain
                            || reading == Reading.SPLIT_YEARS
                            || texts.get(0).matches("\\d\\d?\\.\\s?\\w+\\.\\s?\\d\\d.*"))) {
                break;
            }
        }
        if (sound.isEmpty()) {
            throw tried.stream()
                    .max(Comparator.comparingInt(one -> one.understood))
                    .orElseThrow()
                    .stumble(style);
        }
        TimeReading chosen = sound.size() == 1 ? sound.get(0) : fullest(sound);
        chosen.report(style, findings);
        return chosen;
    }

    private static TimeReading fullest(List<TimeReading> sound) {
        Map<Reading, Double> fills = new EnumMap<>(Reading.class);
        sound.forEach(one -> fills.put(one.reading, one.fill()));
        List<TimeReading> ranked = sound.stream()
                .sorted(Comparator.comparing((TimeReading one) -> fills.getOrDefault(one.reading, 0.0))
                        .reversed())
                .toList();
        TimeReading best = ranked.get(0);
        TimeReading rival = ranked.get(1);
        if (fills.containsKey(Reading.NUMBERS)
                || fills.getOrDefault(best.reading, 0.0) >= CLEAR_LEAD * fills.getOrDefault(rival.reading, 0.0)) {
            return best;
        }
        int differing = IntStream.range(0, best.ticks.length)
                .filter(i -> best.ticks[i] != rival.ticks[i])
                .findFirst()
                .orElse(0);
        throw best.texts.wrong(
                differing,
                "may be " + best.period(differing) + " or " + rival.period(differing) + ", and no other row settles it",
                "add `dates: " + best.reading.word() + "` or `dates: " + rival.reading.word() + "`");
    }

    private Period period(int number) {
        return new Period(unit, ticks[number]);
    }

    private Failure stumble(TimeStyle style) {
        boolean otherwiseTime = new TimeText(texts.get(understood)).isTime();
        if (!otherwiseTime && EpochCounts.isNumber(texts.get(understood))) {
            return texts.wrong(
                    understood,
                    "is not a time",
                    "if every row counts from 1970 in one unit, write `dates: epoch`; other " + TimeColumn.FORMS);
        } else if (style.dates().isPresent() && otherwiseTime && !mixed) {
            return texts.wrong(
                    understood,
                    "is not a time under `dates: " + reading.word() + "`",
                    "correct it, or leave `dates:` out");
        }
        return otherwiseTime && understood > 0
                ? texts.wrong(
                        understood,
                        "is another kind of time than `" + texts.get(understood - 1) + "` above it",
                        "write all times the same way")
                : texts.wrong(understood, "is not a time", TimeColumn.FORMS);
    }

    private void report(TimeStyle style, Findings findings) {
        int last = texts.size() - 1;
        if (seconds.length == 0 && !period(last).toString().equals(texts.get(last))) {
            findings.detected("`" + texts.get(last) + "` is read as " + period(last));
        }
        if (!shortYears.isEmpty() && style.century().isEmpty()) {
            findings.detected("two-digit years are taken to start in " + firstYear + "; `century:` changes that");
        }
        boolean serials = unit == Unit.NUMBER
                && style.dates().isEmpty()
                && Arrays.stream(ticks).allMatch(tick -> tick > 15e12 && tick < 55e12);
        if (serials) {
            findings.warn("the times look like a spreadsheet's counts of days; if they are, add `dates: excel`");
        }
    }
}
