package org.auspex.runtime.methods.regression;

import java.util.List;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.model.forecast.ErrorPattern;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * The error that all the keys of a pooled regression have in common. In an {@link ErrorPattern} each of its independent directions
 * takes a time after the panel's last, where no key has a residual.
 *
 * @param covariance of the slopes
 * @param means of one key's terms
 * @param variance of that key's errors, of which it has seen {@code rows}
 * @param last the index of the panel's last row
 */
record SharedSlopes(double[][] covariance, double[] means, double variance, int rows, long last) {
    /** {@code terms} has a row for each lead, with the intercept first. */
    ErrorPattern pattern(Series residuals, List<double[]> terms, Scheme scheme) {
        ErrorPattern past = ErrorPattern.of(residuals);
        double[][] directions = Matrices.transpose(Matrices.root(covariance));
        Timeline times = past.times().between(past.times().first(), last + directions.length);
        double noise = scheme.hasNoise() ? variance : 0;
        double doubt = scheme.parameters().isPresent() ? 1 : 0;
        return new ErrorPattern(
                times,
                terms.stream()
                        .map(row -> {
                            double[] shared = Matrices.times(
                                    directions,
                                    Statistics.tabulate(means.length, j -> doubt * (row[j + 1] - means[j])));
                            double sd = Math.sqrt(noise + doubt * variance / rows + Statistics.dot(shared, shared));
                            double[] parts = new double[times.length()];
                            for (int t = 0; past.isKnown() && t < past.times().length(); t++) {
                                parts[t] = Math.sqrt(noise) * past.at(0)[t];
                            }
                            System.arraycopy(shared, 0, parts, parts.length - shared.length, shared.length);
                            return Statistics.tabulate(parts.length, t -> sd > 0 ? parts[t] / sd : 0);
                        })
                        .toList());
    }
}
