package org.auspex.runtime.methods.boosting;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.methods.univariate.Uncounted;
import org.auspex.runtime.numerics.Statistics;

/**
 * How far the regressors' effects may be off, which trees have no formula for. Each regressor has the error of a slope, and all
 * together that by which the trees depart from the ridge regression.
 *
 * @param ahead the situation of each step
 */
record EffectErrors(Learner learner, Features features, List<Situation> ahead) {
    private static final int MOST_TIMES = 240;

    /** A forecast on the learning scale. */
    private record Centred(Situation at, double median, double sd) {}

    private Centred centred(Situation at) {
        double[] quantiles = learner.quantiles(features, at);
        return new Centred(at, quantiles[Learner.MEDIAN], Learner.sdOf(quantiles));
    }

    List<Uncounted> of(int[] regressors) {
        Timeline all = features.baseline.past.times();
        int first = Math.max(all.length() - MOST_TIMES, Math.max(1, all.length() / 6));
        Timeline times = all.between(all.first() + first, all.last());
        List<Centred> past = IntStream.range(first, all.length())
                .mapToObj(target -> {
                    int lead = Math.min(target % ahead.size(), target - first);
                    return centred(features.past(target - 1 - lead, lead));
                })
                .toList();
        double[] scores = past.stream()
                .mapToDouble(one -> Filters.orZero((features.baseline.observed[one.at.target] - one.median) / one.sd))
                .map(score -> Math.max(-4, Math.min(4, score)))
                .toArray();
        List<Centred> future = ahead.stream().map(this::centred).toList();
        List<Uncounted> errors = new ArrayList<>();
        for (int regressor : regressors) {
            ToDoubleFunction<Centred> surprise = one -> Filters.orZero(features.surprise(regressor, one.at) / one.sd);
            double[] surprises = past.stream().mapToDouble(surprise).toArray();
            double[] products = Statistics.tabulate(scores.length, t -> surprises[t] * scores[t]);
            // The held-out errors' slope on the regressor is what shrinking has left unlearned; White's variance is
            // added.
            double error = Math.hypot(Statistics.sum(products), Math.sqrt(Statistics.dot(products, products)))
                    / Statistics.dot(surprises, surprises);
            errors.add(new Uncounted(
                    step -> error * surprise.applyAsDouble(future.get(step)), Series.of("", times, products)));
        }
        errors.add(new Uncounted(
                step -> (future.get(step).median - learner.linear(features, ahead.get(step))) / future.get(step).sd,
                Series.of("", times, scores)));
        return errors;
    }
}
