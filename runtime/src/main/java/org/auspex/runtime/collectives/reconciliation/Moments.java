package org.auspex.runtime.collectives.reconciliation;

import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Uncovered;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Statistics;

/** One key's forecast as it is summed or reconciled: a number of each kind for each lead. */
record Moments(double[] means, double[] sds, double[] controls, boolean bellShaped, List<Note> notes) {
    static final Moments NONE = new Moments(new double[0], new double[0], new double[0], true, List.of());

    static Moments of(Forecast forecast) {
        SeriesForecast single = forecast.single();
        Uncovered.among(single.marginals()).ifPresent(gap -> {
            throw gap.problem().failure();
        });
        double[] means = single.each(Marginal::mean);
        if (!Double.isFinite(Statistics.sum(means))) {
            throw Problem.inData("the forecast of `" + single.variable() + "` has no finite mean")
                    .failure();
        }
        return new Moments(
                means,
                single.each(Marginal::sd),
                single.control(),
                single.marginals().stream().allMatch(Marginal::isBellShaped),
                forecast.notes());
    }
}
