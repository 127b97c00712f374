package org.auspex.runtime.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Spoken;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.numerics.Statistics;

/** The highest value of each path, and when it comes. The paths peak at different times, so it is above the median's own peak. */
public final class Peak {
    /** With more of the paths than this highest at the last time, the true peak may well come later. */
    private static final double STILL_RISING = 0.1;

    private Peak() {}

    /** With a sign of -1, the lowest value. */
    public static Total of(Forecast forecast, Stretch stretch, int sign) {
        ToDoubleFunction<double[]> position =
                values -> positionIn(Statistics.tabulate(values.length, i -> sign * values[i]));
        ToDoubleFunction<double[]> highest = values -> values[(int) position.applyAsDouble(values)];
        String noun = sign > 0 ? "peak" : "trough";
        double[] heights = stretch.each(highest);
        Total height = Total.of(forecast, stretch, noun, highest, () -> heights, new Sample(heights), Fields.NONE);
        double[] positions = Statistics.sorted(Statistics.present(stretch.each(position)));
        long middle = stretch.times().first() + (long) positions[positions.length / 2];
        return new Total(
                height.sum(),
                height.stretch(),
                timing(stretch, positions, forecast.levels(), height.fields(), noun, (int)
                        position.applyAsDouble(stretch.control())),
                "It is expected around " + Spoken.of(stretch.times().calendar(), middle) + ".");
    }

    /** The first of equals. */
    private static int positionIn(double[] values) {
        return Statistics.leastIndex(Statistics.tabulate(values.length, i -> -values[i]));
    }

    private static Finding timing(
            Stretch stretch, double[] positions, List<Double> levels, Fields height, String noun, int ofControl) {
        Timeline times = stretch.times();
        double[] counts = new double[times.length()];
        Arrays.stream(positions).forEach(position -> counts[(int) position]++);
        double[] chances = Statistics.tabulate(counts.length, i -> counts[i] / positions.length);
        DoubleFunction<Scalar> quantile = p -> timeAt(times, (int) positions[(int) (p * positions.length)]);
        Fields.Builder time = Fields.builder()
                .put("median", quantile.apply(0.5))
                .put("likeliest", timeAt(times, positionIn(chances)))
                .put("control", timeAt(times, ofControl));
        Facts facts = Facts.titled("When it comes")
                .with("Median time", quantile.apply(0.5).exact());
        for (double level : levels) {
            Scalar early = quantile.apply((100 - level) / 200);
            Scalar late = quantile.apply((100 + level) / 200);
            time.put("lo" + Numbers.exact(level), early).put("hi" + Numbers.exact(level), late);
            facts = facts.with(Numbers.exact(level) + "% band", early.exact() + " to " + late.exact());
        }
        double last = chances[chances.length - 1];
        String ending = (noun.equals("peak")
                        ? "highest at the forecast's last time, so they may peak later and higher."
                        : "lowest at the forecast's last time, so they may fall further.")
                + " Lengthen the horizon.";
        return Finding.of(
                        Fields.builder()
                                .put("height", height)
                                .put("time", time.build())
                                .put("chance", Series.of("chance of the " + noun, times, chances))
                                .build(),
                        List.of(
                                facts,
                                Chart.overTime("The chance that the " + noun + " comes at each time", times)
                                        .with(Chart.Mark.BARS, "chance", chances)))
                .withNotes(
                        last > STILL_RISING
                                        && times.last()
                                                == stretch.forecast().times().last()
                                ? List.of(Note.warn(Numbers.percent(last) + " of the paths are " + ending))
                                : List.of());
    }

    /** As a spec would write it, so that it can index a series. */
    static Scalar timeAt(Timeline times, int position) {
        return times.calendar().isNumeric()
                ? Scalar.of(times.calendar().time(times.first() + position))
                : Scalar.of(times.label(position));
    }
}
