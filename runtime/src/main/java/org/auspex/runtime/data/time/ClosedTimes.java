package org.auspex.runtime.data.time;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Statistics;

/** Finds the days of the week, or the hours of the day or the week, at which a record is never kept. */
public final class ClosedTimes {
    /** Ten dates in a row that avoid the weekend are enough for the commonest pattern. */
    private static final int WEEKDAY_EVIDENCE = 10;

    /** A record that has this share of its open times is full enough for a rare time to be an odd one. */
    private static final double DENSE = 0.85;

    /** Below this share, rows are single events, and most of the times that they miss are missed by chance. */
    private static final double SCATTERED = 0.15;

    private final long step;
    private final long cycle;
    private final long phase;

    /** For each place in the cycle: how often the record has it, and how often it could have. */
    private final int[] seen;

    private final int[] chances;

    private ClosedTimes(long[] ticks, long step, long cycle) {
        this.step = step;
        this.cycle = cycle;
        this.phase = Math.floorMod(ticks[0], step);
        int places = Math.toIntExact(cycle / step);
        this.seen = new int[places];
        this.chances = new int[places];
        Arrays.stream(ticks).forEach(tick -> seen[placeOf(tick)]++);
        long periods = (ticks[ticks.length - 1] - ticks[0]) / step + 1;
        int first = placeOf(ticks[0]);
        Arrays.setAll(chances, place -> (int) ((periods - Math.floorMod(place - first, places) + places - 1) / places));
    }

    private int placeOf(long tick) {
        return (int) (Math.floorMod(tick - phase, cycle) / step);
    }

    /**
     * The open times of a record of days or times of day; empty if it is never closed.
     *
     * @param ticks distinct and in order, and all some steps apart
     * @param zone that in which times of day repeat; their ticks are then in UTC
     * @param dropsOdd whether a time that is nearly always closed may count as closed
     */
    public static Optional<Grid> find(Unit unit, long[] ticks, long step, Optional<ZoneId> zone, boolean dropsOdd) {
        if (unit == Unit.DAY) {
            return step > 1
                    ? Optional.empty()
                    : local(unit, ticks, step, dropsOdd).or(() -> weekdays(ticks));
        } else if (zone.isEmpty()) {
            return local(unit, ticks, step, dropsOdd);
        }
        long[] local = CalendarDetector.distinct(
                Arrays.stream(ticks).map(tick -> unit.toLocal(tick, zone.get())).toArray());
        // Readings every six local hours are a step of one hour apart in UTC, once the clocks have changed.
        long localStep = CalendarDetector.commonStep(local);
        return local(unit, local, localStep, dropsOdd)
                .or(() -> Optional.<Grid>of(Grid.Even.through(Math.max(1, localStep), local[0]))
                        .filter(even -> localStep > step))
                .map(grid -> new WallClock(grid, unit, zone.get()));
    }

    private static Optional<Grid> local(Unit unit, long[] ticks, long step, boolean dropsOdd) {
        long day = unit.perDay();
        if (step == 0 || day % step != 0 || (ticks[ticks.length - 1] - ticks[0]) / step + 1 == ticks.length) {
            return Optional.empty();
        }
        Optional<Repeating> daily = day == step ? Optional.empty() : new ClosedTimes(ticks, step, day).open(dropsOdd);
        Optional<Repeating> weekly = new ClosedTimes(ticks, step, 7 * day).open(dropsOdd);
        boolean saysMore = weekly.isPresent()
                && (daily.isEmpty()
                        || weekly.get().open().size() < 7 * daily.get().open().size());
        return (saysMore ? weekly : daily)
                .map(grid -> grid.open().size() == 1
                        ? new Grid.Even(grid.cycle(), grid.open().get(0))
                        : grid);
    }

    private static Optional<Grid> weekdays(long[] days) {
        long consecutive = Arrays.stream(CalendarDetector.gaps(days))
                .filter(gap -> gap == 1)
                .count();
        boolean noWeekend = Arrays.stream(days).allMatch(new Fitting(Repeating.WEEKDAYS, 0)::holds);
        return noWeekend && days.length >= WEEKDAY_EVIDENCE && 2 * consecutive >= days.length
                ? Optional.<Grid>of(Repeating.WEEKDAYS)
                : Optional.empty();
    }

    /** A run of empty places is closed if a record as full as this one would hardly miss it by chance. */
    private Optional<Repeating> open(boolean dropsOdd) {
        if (Arrays.stream(chances).anyMatch(count -> count < 2)) {
            return Optional.empty();
        }
        double[] rates = IntStream.range(0, seen.length)
                .filter(place -> seen[place] > 0)
                .mapToDouble(place -> (double) seen[place] / chances[place])
                .sorted()
                .toArray();
        double usual = Math.min(0.95, Statistics.quantileOfSorted(rates, 0.9));
        if (usual < SCATTERED) {
            return Optional.empty();
        }
        IntPredicate empty = place -> seen[place] == 0
                || (dropsOdd
                        && usual >= DENSE
                        && chances[place] >= 3
                        && seen[place] <= Math.max(1, chances[place] / 10));
        int start = IntStream.range(0, seen.length)
                .filter(empty.negate())
                .findFirst()
                .orElse(0);
        BitSet closed = new BitSet();
        List<Integer> run = new ArrayList<>();
        for (int i = 1; i <= seen.length; i++) {
            int place = (start + i) % seen.length;
            if (empty.test(place)) {
                run.add(place);
                continue;
            }
            int missed = run.stream().mapToInt(one -> chances[one] - seen[one]).sum();
            if (Math.pow(1 - usual, missed) * seen.length < 0.05) {
                run.forEach(closed::set);
            }
            run.clear();
        }
        List<Long> open = IntStream.range(0, seen.length)
                .filter(place -> !closed.get(place))
                .mapToObj(place -> phase + place * step)
                .toList();
        if (closed.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Repeating(step, cycle, open));
    }
}
