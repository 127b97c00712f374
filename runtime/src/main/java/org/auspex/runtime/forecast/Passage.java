package org.auspex.runtime.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.numerics.Statistics;

/** When an event first comes to pass in each path. A path that dips below a limit and recovers has still been there. */
public final class Passage {
    private Passage() {}

    public static Finding of(Event event, List<Double> levels) {
        SeriesForecast forecast = event.seriesForecast();
        Timeline times = forecast.times();
        int members = forecast.paths().get()[0].length;
        double[] firsts = new double[times.length()];
        int lost = 0;
        for (int member = 0; member < members; member++) {
            int lead = 0;
            while (lead < firsts.length && event.holds(lead, member) == 0) {
                lead++;
            }
            if (lead < firsts.length && event.holds(lead, member) == 1) {
                firsts[lead]++;
            } else if (lead < firsts.length) {
                lost++;
            }
        }
        int counted = members - lost;
        double[] byThen =
                Statistics.tabulate(firsts.length, lead -> Statistics.sum(Arrays.copyOf(firsts, lead + 1)) / counted);
        DoubleFunction<Scalar> quantile = p -> IntStream.range(0, byThen.length)
                .filter(lead -> byThen[lead] >= p)
                .mapToObj(lead -> Peak.timeAt(times, lead))
                .findFirst()
                .orElse(Scalar.of(Double.NaN));
        Fields.Builder time = Fields.builder().put("median", quantile.apply(0.5));
        levels.forEach(level -> time.put("lo" + Numbers.exact(level), quantile.apply((100 - level) / 200))
                .put("hi" + Numbers.exact(level), quantile.apply((100 + level) / 200)));
        double ever = byThen[byThen.length - 1];
        Series series = Series.of("chance of " + event.label() + " by then", times, byThen);
        String half = ever < 0.5
                ? ""
                : " It is as likely as not by " + quantile.apply(0.5).exact() + ".";
        return Finding.of(
                        Fields.builder()
                                .put("probability", ever)
                                .put("by", series)
                                .put(
                                        "chance",
                                        Series.of(
                                                "chance of the first " + event.label(),
                                                times,
                                                Statistics.tabulate(firsts.length, lead -> firsts[lead] / counted)))
                                .put("time", time.build())
                                .build(),
                        List.of(
                                Sentence.finding((ever == 0
                                                ? "None of " + Wording.count(counted, "path") + " has "
                                                : "The chance is " + Chances.percent(ever) + " that ")
                                        + event.label() + " at some time up to " + times.label(times.length() - 1) + "."
                                        + half),
                                Facts.titled("").with("Chance", Chances.percent(ever)),
                                Chart.overTime("The chance that it has happened by each time", times)
                                        .with(
                                                Chart.Mark.LINE,
                                                "chance, %",
                                                Statistics.tabulate(byThen.length, lead -> 100 * byThen[lead]))))
                .withRows(series.rows().orElseThrow())
                .withNotes(
                        lost == 0
                                ? List.of()
                                : List.of(Note.warn(
                                        Wording.count(lost, "path") + " blew up before it happened, and are left out.",
                                        "If they were falling, the true chance is higher.")));
    }
}
