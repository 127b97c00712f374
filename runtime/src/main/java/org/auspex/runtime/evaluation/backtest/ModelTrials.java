package org.auspex.runtime.evaluation.backtest;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;
import org.auspex.runtime.numerics.series.Autocorrelation;

/** All trials of one model for one variable, and those of the model's members on the same values.
 *
 * @param rule its method, if that is a naive one; otherwise empty
 */
record ModelTrials(String model, String rule, String variable, List<Trial> trials, Map<String, List<Trial>> members) {
    List<Trial> atLead(int lead) {
        return trials.stream().filter(trial -> trial.lead() == lead).toList();
    }

    /** The share of outcomes inside a band, among the trials that have one. */
    static double coverage(List<Trial> trials, int band) {
        return Statistics.mean(trials.stream()
                .flatMap(trial -> trial.spread().stream())
                .mapToDouble(spread -> spread.inside()[band] ? 1 : 0)
                .toArray());
    }

    static Fields scores(List<Trial> trials, List<Double> levels) {
        Fields.Builder fields = Fields.builder().putAll(Score.all(trials));
        for (int i = 0; i < levels.size(); i++) {
            fields.put("coverage" + Numbers.exact(levels.get(i)), coverage(trials, i));
        }
        return fields.build();
    }

    /** The mean absolute error from each origin, oldest first. */
    private double[] lossByOrigin() {
        return trials.stream()
                .collect(Collectors.groupingBy(
                        Trial::origin,
                        LinkedHashMap::new,
                        Collectors.averagingDouble(trial -> Math.abs(trial.error()))))
                .values()
                .stream()
                .mapToDouble(loss -> loss)
                .toArray();
    }

    /**
     * Diebold and Mariano's test of equal mean absolute errors, with the correction of Harvey, Leybourne and Newbold
     * (1997). If the estimate of the variance is not positive, Bartlett's weights are used.
     *
     * @param overlap how many consecutive origins share outcomes
     * @return the statistic, positive when this entry is worse, and its two-sided p-value
     */
    double[] against(ModelTrials other, int overlap) {
        double[] own = lossByOrigin();
        double[] theirs = other.lossByOrigin();
        int n = own.length;
        double[] excess = Statistics.tabulate(n, i -> own[i] - theirs[i]);
        IntToDoubleFunction covariance = Autocorrelation.crossCovariance(excess, excess);
        double plain = covariance.applyAsDouble(0);
        double tapered = plain;
        for (int lag = 1; lag < Math.min(n, overlap); lag++) {
            plain += 2 * covariance.applyAsDouble(lag);
            tapered += 2 * (1 - (double) lag / overlap) * covariance.applyAsDouble(lag);
        }
        double statistic = Statistics.mean(excess)
                * Math.sqrt((n + 1.0 - 2 * overlap + overlap * (overlap - 1.0) / n) / (plain > 0 ? plain : tapered));
        return n > overlap && Double.isFinite(statistic)
                ? new double[] {statistic, Tails.studentTwoSided(statistic, n - 1)}
                : new double[] {Double.NaN, Double.NaN};
    }
}
