package org.auspex.runtime.methods.boosting;

import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * How the errors of one forecast go together over its leads. Their normal scores are a part that all share, plus an
 * autoregression: the correlation at a distance d is shared + (1 - shared) * memory^d.
 */
record Dependence(double shared, double memory) {
    /** From the rows of each origin, given the normal score of each outcome within its forecast out of fold. */
    static Dependence of(Examples examples, double[] scores, int horizon) {
        double[] products = new double[horizon];
        double[] squares = new double[horizon];
        for (int i = 0; i < scores.length; i++) {
            Examples.Row row = examples.rows.get(i);
            // Partners at doubling distances cover all scales at little cost.
            for (int back = 1; back <= i; back *= 2) {
                Examples.Row other = examples.rows.get(i - back);
                if (other.series() != row.series() || other.now() != row.now()) {
                    break;
                }
                products[row.lead() - other.lead()] += scores[i] * scores[i - back];
                squares[row.lead() - other.lead()] += (scores[i] * scores[i] + scores[i - back] * scores[i - back]) / 2;
            }
        }
        return IntStream.range(0, 20)
                .boxed()
                .flatMap(i -> IntStream.range(0, 24).mapToObj(j -> new Dependence(i / 20.0, 1 - Math.pow(0.8, j))))
                .min(Comparator.comparingDouble(candidate -> candidate.misfit(products, squares)))
                .orElseThrow();
    }

    /** The weighted squared distance from the correlations that were seen, less a constant. */
    private double misfit(double[] products, double[] squares) {
        double sum = 0;
        double fading = 1;
        for (int distance = 1; distance < products.length; distance++) {
            fading *= memory;
            double correlation = shared + (1 - shared) * fading;
            sum += correlation * (correlation * squares[distance] - 2 * products[distance]);
        }
        return sum;
    }

    /** Turns independent normal draws into such scores, one lead at a time, by Kalman's filter for the shared part. */
    double[] scores(double[] draws) {
        double[] scores = new double[draws.length];
        double mean = 0;
        double variance = shared;
        for (int lead = 0; lead < draws.length; lead++) {
            double loading = lead == 0 ? 1 : 1 - memory;
            double own = (1 - shared) * (lead == 0 ? 1 : 1 - memory * memory);
            double total = loading * loading * variance + own;
            double surprise = Math.sqrt(total) * draws[lead];
            scores[lead] = (lead == 0 ? 0 : memory * scores[lead - 1]) + loading * mean + surprise;
            mean += loading * variance / total * surprise;
            variance *= own / total;
        }
        return scores;
    }
}
