package org.auspex.runtime.data.time;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the unit and the step of a time column from the periods written in it. */
public final class CalendarDetector {
    /** Fewer stamps than this could keep to one week of the month by chance. */
    private static final int MONTHLY_EVIDENCE = 6;

    private CalendarDetector() {}

    /**
     * The coarsest unit that tells the periods apart: dates on the same day of each month are months, and so on.
     *
     * @param unit that of the written ticks
     */
    public static Unit unitOf(Unit unit, long[] written) {
        long[] ticks = distinct(written);
        if (unit == Unit.NUMBER) {
            boolean years = Arrays.stream(ticks)
                    .allMatch(tick -> tick % Unit.NUMBER_SCALE == 0
                            && tick >= 1000 * Unit.NUMBER_SCALE
                            && tick < 3000 * Unit.NUMBER_SCALE);
            return years ? Unit.YEAR : Unit.NUMBER;
        }
        if (ticks.length < 2) {
            return unit;
        }
        if (unit == Unit.MINUTE) {
            if (commonStep(ticks) % 1440 != 0) {
                return Arrays.stream(ticks).allMatch(tick -> tick % 60 == 0) ? Unit.HOUR : Unit.MINUTE;
            }
            return unitOfDays(
                    Arrays.stream(ticks).map(tick -> Math.floorDiv(tick, 1440)).toArray());
        }
        return unit == Unit.DAY ? unitOfDays(ticks) : unit;
    }

    private static Unit unitOfDays(long[] days) {
        List<LocalDate> dates =
                Arrays.stream(days).mapToObj(LocalDate::ofEpochDay).toList();
        if (days[days.length - 1] - days[0] >= 25L * (days.length - 1) && isMonthly(dates)) {
            long step = commonStep(dates.stream()
                    .mapToLong(date -> 12L * date.getYear() + date.getMonthValue())
                    .toArray());
            if (step % 12 == 0) {
                return Unit.YEAR;
            }
            return step % 3 == 0 ? Unit.QUARTER : Unit.MONTH;
        }
        return Unit.DAY;
    }

    /** One stamp a month: on the same day or the month's last, on its first or last working day, or within one week of it. */
    private static boolean isMonthly(List<LocalDate> dates) {
        if (dates.stream().map(YearMonth::from).distinct().count() < dates.size()) {
            return false;
        }
        int latest = dates.stream().mapToInt(LocalDate::getDayOfMonth).max().orElseThrow();
        if (dates.stream().allMatch(date -> date.getDayOfMonth() == Math.min(latest, date.lengthOfMonth()))) {
            return true;
        }
        boolean weekly = dates.stream().map(LocalDate::getDayOfWeek).distinct().count() == 1;
        if (!weekly
                && (latest <= 4 || dates.stream().allMatch(date -> date.lengthOfMonth() - date.getDayOfMonth() < 4))) {
            return true;
        }
        long[] days = dates.stream().mapToLong(LocalDate::toEpochDay).toArray();
        boolean oneWeek = dates.stream().allMatch(date -> latest - date.getDayOfMonth() < 7)
                || dates.stream().allMatch(date -> date.lengthOfMonth() - date.getDayOfMonth() < 7);
        return oneWeek
                && dates.size() >= MONTHLY_EVIDENCE
                && medianGap(days) <= 35
                && DateGrids.retail(days).isEmpty();
    }

    /**
     * The months that a monthly record covers, from 1: all twelve, unless the same ones are skipped in at least two years
     * and every other one is there in at least two.
     */
    public static List<Integer> monthsOf(long[] sorted) {
        int[] seen = new int[12];
        Arrays.stream(sorted).forEach(tick -> seen[Math.floorMod(tick, 12)]++);
        boolean regular = sorted[sorted.length - 1] - sorted[0] >= 24
                && Arrays.stream(seen).noneMatch(years -> years == 1);
        return IntStream.rangeClosed(1, 12)
                .filter(month -> !regular || seen[month - 1] > 0)
                .boxed()
                .toList();
    }

    /** The largest step that reaches every one of the sorted ticks, or 0 when they are all the same. */
    public static long commonStep(long[] sorted) {
        long step = 0;
        for (int i = 1; i < sorted.length; i++) {
            step = gcd(step, sorted[i] - sorted[i - 1]);
        }
        return step;
    }

    /** The middle one of the distances between at least two sorted ticks. */
    public static long medianGap(long[] sorted) {
        long[] gaps = gaps(sorted);
        Arrays.sort(gaps);
        return gaps[(gaps.length - 1) / 2];
    }

    static long[] gaps(long[] sorted) {
        return IntStream.range(1, sorted.length)
                .mapToLong(i -> sorted[i] - sorted[i - 1])
                .toArray();
    }

    public static long gcd(long a, long b) {
        return b == 0 ? a : gcd(b, a % b);
    }

    /** The step of a calendar whose data show none. */
    public static long defaultStep(Unit unit) {
        return unit == Unit.NUMBER ? Unit.NUMBER_SCALE : 1;
    }

    /** The ticks in ascending order, each once; the same array if they already are. */
    public static long[] distinct(long[] ticks) {
        if (IntStream.range(1, ticks.length).allMatch(i -> ticks[i] > ticks[i - 1])) {
            return ticks;
        }
        long[] sorted = ticks.clone();
        Arrays.sort(sorted);
        int count = 0;
        for (long tick : sorted) {
            if (count == 0 || tick != sorted[count - 1]) {
                sorted[count++] = tick;
            }
        }
        return count == sorted.length ? sorted : Arrays.copyOf(sorted, count);
    }
}
