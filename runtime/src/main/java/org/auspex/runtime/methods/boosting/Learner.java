package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.numerics.Statistics;

/**
 * What is learned from a panel for one horizon; a single series is a panel of one. It gives the quantiles of the base forecast's
 * error, in units of the scale: a {@link Ridge} regression, the quantiles of what that leaves, and trees that refine both. There is a
 * set of trees for each fold that is left out, and a forecast takes their mean.
 *
 * @param names of the series that were learned from
 * @param ridgeShare of the ridge regression's forecast, from which the trees start
 * @param offsets for each group of leads, the quantiles of the ridge regression's errors
 * @param widenings for each level, the factor by which its distance from the median is best out of fold
 * @param meanFactor where zeros are common, the sum of the outcomes over that of the means, out of fold; otherwise 1
 * @param longestLead the last that any row had
 */
record Learner(
        Design design,
        Map<String, Integer> names,
        int rows,
        Folds folds,
        Ridge ridge,
        double ridgeShare,
        double[][] offsets,
        List<List<Tree>> forests,
        double[] widenings,
        double meanFactor,
        Dependence dependence,
        int longestLead) {
    static final int LEVELS = QuantileGrid.LEVELS.size();
    static final int MEDIAN = LEVELS / 2;

    /** One series as this learner sees it. */
    Features featuresOf(Past past) {
        Past kept = past.latest(Past.kept(design.keys(), design.horizon()));
        return new Features(new Baseline(kept, design.seasons(), design.horizon()), design);
    }

    private double[] coefficients(Features features, Situation at, int fold) {
        return ridge.coefficients(design.groupOf(at.lead), names.getOrDefault(features.baseline.past.name(), -1), fold);
    }

    private float[] rowOf(Features features, Situation at, int fold) {
        float[] row = features.row(at);
        row[row.length - 1] = (float) Ridge.dot(Ridge.termsOf(row, ridge.terms()), coefficients(features, at, fold));
        return row;
    }

    private List<List<Tree>> forestsWithout(int fold) {
        return fold == Folds.NONE || forests.isEmpty() ? forests : List.of(forests.get(fold));
    }

    /** On the learning scale. A target within the history is forecast by the models that did not see its fold. */
    double[] quantiles(Features features, Situation at) {
        int last = features.baseline.past.length() - 1;
        int fold = at.target > last ? Folds.NONE : folds.of(last - at.target);
        float[] row = rowOf(features, at, fold);
        double[] quantiles = start(offsets[design.groupOf(at.lead)], row, ridgeShare);
        List<List<Tree>> used = forestsWithout(fold);
        for (List<Tree> forest : used) {
            for (Tree tree : forest) {
                tree.addTo(quantiles, row, 1.0 / used.size());
            }
        }
        Arrays.sort(quantiles);
        // Beyond the leads that were seen, errors are taken to grow as a random walk's do.
        double beyond = Math.sqrt(Math.max(1, (at.lead + 1.0) / (longestLead + 1)));
        double median = quantiles[MEDIAN];
        // A leaf mixes leads, and may hand a far one's tail to a near one. So without zeros, no tail is longer than
        // three normal ones.
        double sd = sdOf(quantiles);
        return Statistics.sorted(Statistics.tabulate(LEVELS, q -> {
            double limit = design.hasZeros() ? Double.POSITIVE_INFINITY : 3 * sd * Math.abs(QuantileGrid.score(q));
            return at.base
                    + at.scale
                            * (median
                                    + beyond * widenings[q] * Math.max(-limit, Math.min(limit, quantiles[q] - median)));
        }));
    }

    /** That of a normal distribution with the same outer deciles. */
    static double sdOf(double[] quantiles) {
        return (quantiles[LEVELS - 3] - quantiles[2]) / (2 * QuantileGrid.score(LEVELS - 3));
    }

    /** The forecast of the ridge regression alone, of a future situation. */
    double linear(Features features, Situation at) {
        float[] row = rowOf(features, at, Folds.NONE);
        return at.base + at.scale * row[row.length - 1];
    }

    static double[] start(double[] offsets, float[] row, double ridgeShare) {
        double centre = ridgeShare * row[row.length - 1];
        return Statistics.tabulate(LEVELS, q -> centre + offsets[q]);
    }

    /** What each {@link Feature#driver} but the level adds to the median of a future situation, on the learning scale. */
    double[] effects(Features features, Situation at) {
        float[] row = rowOf(features, at, Folds.NONE);
        double[] credits = new double[row.length];
        forests.forEach(forest -> forest.forEach(tree -> tree.credit(credits, row, 1.0 / forests.size())));
        // What the trees draw from the ridge regression's forecast is owed to its terms, as far as it scales that
        // forecast.
        double forecast = row[row.length - 1];
        double share = ridgeShare + credits[row.length - 1] * forecast / (forecast * forecast + 0.01);
        float[] terms = Ridge.termsOf(row, ridge.terms());
        double[] coefficients = coefficients(features, at, Folds.NONE);
        double[] effects = new double[Feature.REGRESSORS + at.regressors.length];
        int linear = features.linear.size();
        for (int j = 0; j < row.length - 1; j++) {
            Feature feature = j < linear ? features.linear.get(j) : features.extra.get(j - linear);
            effects[feature.driver()] +=
                    at.scale * (credits[j] + (j < linear ? share * terms[j] * coefficients[j] : 0));
        }
        effects[Feature.SEASON] += Filters.orZero(Filters.at(features.baseline.profile.first, at.seasonBack));
        effects[Feature.LONG_SEASON] += Filters.orZero(Filters.at(features.baseline.profile.second, at.longSeasonBack));
        effects[Feature.LEVEL] = 0;
        return effects;
    }
}
