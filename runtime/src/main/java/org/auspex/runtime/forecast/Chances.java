package org.auspex.runtime.forecast;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Spoken;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.numerics.Statistics;

/** Probabilities as a reader takes them: in per cent, and never as a certainty. */
public final class Chances {
    private static final double LEAST = 0.001;
    private static final int MOST_ROWS = 24;

    private Chances() {}

    static String percent(double chance) {
        if (Double.isNaN(chance)) {
            return "unknown";
        }
        if (chance < LEAST || chance > 1 - LEAST) {
            return chance < LEAST ? "under 0.1%" : "over 99.9%";
        }
        return Rounding.toDecimals(chance < 0.01 || chance > 0.99 ? 1 : 0).of(100 * chance) + "%";
    }

    public static List<Block> of(String subject, double chance) {
        return List.of(new Sentence(subject, "The chance is " + percent(chance) + "."));
    }

    static List<Block> of(String event, Series chances) {
        Timeline times = chances.times();
        Table.Builder table = Table.titled("", "time", "chance");
        IntStream.range(0, times.length())
                .forEach(i -> table.add(times.localLabel(i)).add(percent(chances.get(i))));
        return List.of(
                new Sentence(event, course(chances)),
                Chart.overTime("", times)
                        .with(
                                Chart.Mark.BARS,
                                "chance, %",
                                Statistics.tabulate(times.length(), i -> 100 * chances.get(i))),
                times.length() > MOST_ROWS ? table.build().folded("In numbers") : table.build());
    }

    private static String course(Series chances) {
        int last = chances.length() - 1;
        int top =
                IntStream.rangeClosed(0, last).reduce(last, (best, i) -> chances.get(i) > chances.get(best) ? i : best);
        IntFunction<String> when =
                i -> Spoken.of(chances.calendar(), chances.times().first() + i);
        String atEnd = percent(chances.get(last)) + " for " + when.apply(last);
        if (last == 0) {
            return "The chance is " + atEnd + ".";
        }
        return "The chance is highest for " + when.apply(top) + ", at " + percent(chances.get(top))
                + (top == last ? "." : ", and is " + atEnd + ".");
    }
}
