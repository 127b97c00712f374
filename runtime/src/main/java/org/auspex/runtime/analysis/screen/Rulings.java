package org.auspex.runtime.analysis.screen;

import java.util.List;
import java.util.stream.Stream;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;

/**
 * What a spec settles for the screen. A time may be coarser than the series', and then stands for all its steps.
 *
 * @param keep times at which nothing is a flaw
 * @param aside times whose values are no guide
 * @param breaks the first times of new levels
 */
public record Rulings(List<Period> keep, List<Period> aside, List<Period> breaks) {
    public static final Rulings NONE = new Rulings(List.of(), List.of(), List.of());

    /** The parts of some periods that lie within a history. Others may be those of another key, or lie after a backtest's origin. */
    static List<Timeline> within(List<Period> periods, Timeline times) {
        Calendar calendar = times.calendar();
        return periods.stream()
                .map(period -> times.between(calendar.firstIndexFrom(period), calendar.lastIndexUpTo(period))
                        .overlap(times))
                .filter(stretch -> stretch.length() > 0)
                .toList();
    }

    /** Those that name no time of a history. */
    public List<Period> outside(Timeline times) {
        return Stream.of(keep, aside, breaks)
                .flatMap(List::stream)
                .filter(period -> within(List.of(period), times).isEmpty())
                .toList();
    }
}
