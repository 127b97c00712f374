package org.auspex.runtime.evaluation.backtest;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;

/** Lays out origins in a series' history. */
public final class Schedule {
    private Schedule() {}

    /** The last is a horizon before the last observation. */
    public static List<Period> counted(Series variable, int horizon, int count, int step) {
        Timeline observed = variable.observedTimes();
        long needed = horizon + (count - 1L) * step + 1;
        if (needed > observed.length()) {
            throw Problem.inData("a horizon of " + horizon + " from " + Wording.count(count, "origin")
                            + (count > 1 ? ", " + step + " apart," : "") + " needs at least "
                            + Wording.count(needed, "period") + ", and `" + variable.label() + "` has "
                            + observed.length())
                    .hint("use fewer origins, a smaller step or a shorter horizon")
                    .about("origins")
                    .failure();
        }
        return IntStream.range(0, count)
                .mapToObj(i -> observed.calendar().at(observed.last() - horizon - (long) (count - 1 - i) * step))
                .toList();
    }

    /** How many of the latest origins of {@link #counted} have at least {@code history} values up to them. */
    public static int countWithHistory(Series variable, int horizon, int count, int step, int history) {
        Timeline observed = variable.observedTimes();
        return LongStream.rangeClosed(observed.first(), observed.last() - horizon)
                .filter(index -> !Double.isNaN(variable.atIndex(index)))
                .skip(history - 1L)
                .mapToObj(earliest -> (int) Math.min(count, (observed.last() - horizon - earliest) / step + 1))
                .findFirst()
                .orElse(0);
    }

    /** From a first origin on, for as long as a whole horizon follows. */
    public static List<Period> from(Series variable, Period first, int horizon, int step) {
        Calendar calendar = variable.calendar();
        long start = calendar.indexOf(
                given(variable, List.of(first), horizon, "from").get(0));
        return LongStream.iterate(
                        start, index -> index <= variable.observedTimes().last() - horizon, index -> index + step)
                .mapToObj(calendar::at)
                .toList();
    }

    /** Origins named by the user, each of which must have data up to it and {@code room} periods after it. */
    public static List<Period> given(Series variable, List<Period> times, int room, String argument) {
        Timeline observed = variable.observedTimes();
        Timeline possible = observed.between(observed.first(), observed.last() - room);
        List<Long> indices = times.stream()
                .map(observed.calendar()::lastIndexUpTo)
                .distinct()
                .sorted()
                .toList();
        for (long index : indices) {
            if (!possible.contains(index)) {
                throw Problem.inSpec(observed.calendar().at(index) + " cannot be an origin")
                        .hint("origins may be " + possible.span())
                        .about(argument)
                        .failure();
            }
        }
        return indices.stream().map(observed.calendar()::at).toList();
    }
}
