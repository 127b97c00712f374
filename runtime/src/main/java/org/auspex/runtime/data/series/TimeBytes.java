package org.auspex.runtime.data.series;

import java.time.DayOfWeek;
import java.time.ZoneId;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Grid;
import org.auspex.runtime.data.time.JanuaryWeeks;
import org.auspex.runtime.data.time.Listed;
import org.auspex.runtime.data.time.MonthDays;
import org.auspex.runtime.data.time.Repeating;
import org.auspex.runtime.data.time.RetailPeriods;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.time.WallClock;

/** Timelines as bytes. */
public final class TimeBytes {
    private TimeBytes() {}

    public static void write(Timeline times, Encoder out) {
        Calendar calendar = times.calendar();
        out.integer(calendar.unit().ordinal());
        write(calendar.grid(), out);
        out.list(calendar.periods(), out::integer);
        out.optional(calendar.zone().map(ZoneId::getId), out::text);
        out.whole(times.first());
        out.integer(times.length());
    }

    public static Timeline read(Decoder in) {
        Unit unit = Unit.values()[in.integer()];
        Calendar calendar = new Calendar(
                unit,
                grid(unit, in),
                in.list(in::integer),
                in.optional(in::text).map(ZoneId::of));
        return new Timeline(calendar, in.whole(), in.integer());
    }

    private static void write(Grid grid, Encoder out) {
        out.text(grid.getClass().getSimpleName());
        if (grid instanceof Grid.Even even) {
            out.whole(even.step());
            out.whole(even.phase());
        } else if (grid instanceof Repeating repeating) {
            out.whole(repeating.step());
            out.whole(repeating.cycle());
            out.list(repeating.open(), out::whole);
        } else if (grid instanceof MonthDays month) {
            out.list(month.days(), out::integer);
        } else if (grid instanceof JanuaryWeeks weeks) {
            out.integer(weeks.firstDay());
            out.integer(weeks.count());
        } else if (grid instanceof RetailPeriods retail) {
            out.list(retail.weeks(), out::integer);
            out.integer(retail.month());
            out.integer(retail.earliest());
            out.integer(retail.lastDay().getValue());
            out.truth(retail.starts());
        } else if (grid instanceof Listed listed) {
            out.list(listed.ticks(), out::whole);
            out.whole(listed.usual());
        } else if (grid instanceof WallClock clock) {
            write(clock.local(), out);
            out.text(clock.zone().getId());
        }
    }

    private static Grid grid(Unit unit, Decoder in) {
        return switch (in.text()) {
            case "Even" -> new Grid.Even(in.whole(), in.whole());
            case "Repeating" -> new Repeating(in.whole(), in.whole(), in.list(in::whole));
            case "MonthDays" -> new MonthDays(in.list(in::integer));
            case "JanuaryWeeks" -> new JanuaryWeeks(in.integer(), in.integer());
            case "RetailPeriods" ->
                new RetailPeriods(
                        in.list(in::integer), in.integer(), in.integer(), DayOfWeek.of(in.integer()), in.truth());
            case "Listed" -> new Listed(in.list(in::whole), in.whole());
            default -> new WallClock(grid(unit, in), unit, ZoneId.of(in.text()));
        };
    }
}
