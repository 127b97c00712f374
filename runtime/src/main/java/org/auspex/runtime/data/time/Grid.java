package org.auspex.runtime.data.time;

import java.util.stream.LongStream;

/** Which ticks of a {@link Unit} a calendar has. They are numbered by consecutive indices, without end either way. */
public sealed interface Grid permits Grid.Even, Repeating, MonthDays, JanuaryWeeks, RetailPeriods, Listed, WallClock {
    /** Ticks from one up to, but not including, another. */
    record Extent(long from, long to) {}

    long tick(long index);

    /** The mean distance between ticks. */
    double meanStep();

    /** The length of a period, or about that: the unit of derivatives and solver steps. */
    default long step() {
        return Math.round(meanStep());
    }

    /** The last index at or before a tick. */
    default long floorIndex(long tick) {
        long index = (long) Math.floor((double) (tick - tick(0)) / meanStep());
        while (tick(index) > tick) {
            index--;
        }
        while (tick(index + 1) <= tick) {
            index++;
        }
        return index;
    }

    /** The ticks that a period covers. */
    default Extent extent(long index) {
        return new Extent(tick(index), tick(index + 1));
    }

    /**
     * Whether its periods are some of those of an even grid with the same {@link #step}, as working days are some of all days. Series
     * on two such grids can be matched time by time.
     */
    default boolean isPartOfEven() {
        return false;
    }

    /** The seasonal period that is natural to it; 1 for none. */
    int period(Unit unit);

    /** An adjective such as "monthly" or "4-weekly". */
    String describe(Unit unit);

    /** Index {@code i} is the tick {@code phase + i * step}. */
    record Even(long step, long phase) implements Grid {
        /** A cycle of seconds is the longest of a day, an hour and a minute that has no more steps than this. */
        private static final long LONGEST_SEASON = 2880;

        public static Even through(long step, long anyTick) {
            return new Even(step, Math.floorMod(anyTick, step));
        }

        @Override
        public long tick(long index) {
            return phase + index * step;
        }

        @Override
        public double meanStep() {
            return (double) step;
        }

        @Override
        public long floorIndex(long tick) {
            return Math.floorDiv(tick - phase, step);
        }

        @Override
        public boolean isPartOfEven() {
            return true;
        }

        @Override
        public int period(Unit unit) {
            long cycle = switch (unit) {
                case NUMBER, YEAR -> 1;
                case QUARTER -> 4;
                case MONTH -> 12;
                case WEEK -> 52;
                case DAY -> step == 1 ? 7 : 364;
                case HOUR, MINUTE -> unit.perDay();
                case SECOND ->
                    LongStream.of(86_400, 3600, 60)
                            .filter(seconds -> seconds / step <= LONGEST_SEASON)
                            .findFirst()
                            .orElseThrow();
            };
            return cycle % step == 0 && (unit != Unit.DAY || step == 1 || step % 7 == 0) ? (int) (cycle / step) : 1;
        }

        @Override
        public String describe(Unit unit) {
            if (unit == Unit.NUMBER) {
                return step == Unit.NUMBER_SCALE ? "numbered" : "numbered (step " + unit.format(step) + ")";
            } else if (unit == Unit.DAY && step % 7 == 0) {
                return step == 7 ? "weekly" : step / 7 + "-weekly";
            }
            String adjective = switch (unit) {
                case DAY -> "daily";
                case MINUTE, SECOND -> unit.noun();
                default -> unit.noun() + "ly";
            };
            return step == 1 ? adjective : step + "-" + adjective;
        }
    }
}
