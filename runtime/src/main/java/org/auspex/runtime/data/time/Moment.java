package org.auspex.runtime.data.time;

/** A point in time, which may lie between those of a calendar: some fraction of the way from an index to the next. */
public record Moment(Calendar calendar, long index, double fraction) {

    /** Where a period begins. */
    public static Moment of(Calendar calendar, Period time) {
        if (calendar.unit() == Unit.YEAR && time.unit() == Unit.NUMBER) {
            double years = (double) time.tick() / Unit.NUMBER_SCALE;
            long index = calendar.floorIndex((long) Math.floor(years));
            return new Moment(
                    calendar,
                    index,
                    (years - calendar.time(index)) / (calendar.time(index + 1) - calendar.time(index)));
        }
        long index = calendar.firstIndexFrom(time);
        boolean finer = time.unit().compareTo(calendar.unit()) >= 0;
        if (!finer || (time.unit() != calendar.unit() && calendar.unit() == Unit.NUMBER)) {
            return new Moment(calendar, index, 0);
        }
        while (tickOf(calendar, index, time.unit()) > time.tick()) {
            index--;
        }
        long before = tickOf(calendar, index, time.unit());
        return new Moment(
                calendar,
                index,
                (double) (time.tick() - before) / (double) (tickOf(calendar, index + 1, time.unit()) - before));
    }

    private static long tickOf(Calendar calendar, long index, Unit unit) {
        return calendar.at(index).firstTick(unit).orElseThrow();
    }

    public boolean isBefore(Moment other) {
        return index < other.index || (index == other.index && fraction < other.fraction);
    }
}
