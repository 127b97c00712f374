package org.auspex.runtime.forecast;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.distribution.Uncovered;
import org.auspex.runtime.numerics.Statistics;

/** The paths of a forecast over some times. Those before the forecast count with their observed values. */
public record Stretch(SeriesForecast forecast, Timeline times) {
    /** One that a spec names, which must have all its values. */
    public static Stretch of(Forecast forecast, Optional<Period> from, Optional<Period> to) {
        Stretch stretch = new Stretch(forecast.single(), Outline.of(forecast).stretch(from, to));
        if (!stretch.isObservedBefore()) {
            throw Problem.inData("`" + forecast.single().variable() + "` has a missing value between "
                            + stretch.times.label(0) + " and the forecast")
                    .about("from")
                    .failure();
        }
        stretch.gap().ifPresent(gap -> {
            throw gap.problem().failure();
        });
        return stretch;
    }

    private double[] observed() {
        return forecast.history()
                .over(times.between(times.first(), forecast.times().first() - 1));
    }

    public boolean isObservedBefore() {
        return !Double.isNaN(Statistics.sum(observed()));
    }

    private int firstLead() {
        return (int) Math.max(0, times.first() - forecast.times().first());
    }

    private int endLead() {
        return (int) (times.last() - forecast.times().first()) + 1;
    }

    public Optional<Uncovered> gap() {
        return Uncovered.among(forecast.marginals().subList(firstLead(), endLead()));
    }

    private double[] following(double[] observed, IntToDoubleFunction byLead) {
        double[] values = Arrays.copyOf(observed, times.length());
        int shift = firstLead() - observed.length;
        for (int i = observed.length; i < values.length; i++) {
            values[i] = byLead.applyAsDouble(i + shift);
        }
        return values;
    }

    public double[] control() {
        return following(observed(), lead -> forecast.control()[lead]);
    }

    public double[] means() {
        return following(observed(), lead -> forecast.marginals().get(lead).mean());
    }

    /** One number of each member's values; NaN for a member that has diverged. */
    public double[] each(ToDoubleFunction<double[]> summary) {
        double[] observed = observed();
        double[][] paths = forecast.paths().get();
        return Statistics.tabulate(paths[0].length, member -> {
            double[] values = following(observed, lead -> paths[lead][member]);
            return Double.isNaN(values[values.length - 1]) ? Double.NaN : summary.applyAsDouble(values);
        });
    }
}
