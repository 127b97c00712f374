package org.auspex.runtime.collectives.reconciliation;

import java.util.Arrays;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * The covariance W = diag(d) + F F' of the keys' errors. F has a column for each past time, so W is never written out.
 *
 * @param factors F, with a row for each key; it has no columns if the errors count as independent
 * @param shrinkage the weight of the diagonal
 */
record ErrorCovariance(double[] diagonal, double[][] factors, double shrinkage) {
    /** Without any weight on the diagonal, W is singular whenever there are more keys than times. */
    private static final double LEAST_SHRINKAGE = 1e-6;

    /** A key that was fitted exactly gets this share of the least variance, so that it all but stays as it is. */
    private static final double EXACT = 1e-8;

    static ErrorCovariance independent(double[] variances) {
        return new ErrorCovariance(positive(variances), new double[variances.length][0], 1);
    }

    /** Rounding leaves an exact fit with variances of about 1e-30 of the largest, which count as none. */
    private static double[] positive(double[] variances) {
        double negligible = 1e-24 * Statistics.magnitude(variances);
        double least =
                Arrays.stream(variances).filter(v -> v > negligible).min().orElse(1);
        return Statistics.tabulate(variances.length, i -> variances[i] > negligible ? variances[i] : EXACT * least);
    }

    /**
     * The estimate of Schäfer and Strimmer (2005), as Wickramasuriya, Athanasopoulos and Hyndman (2019) use it. With r the
     * correlations, the shrinkage is the sum of var(r) over the sum of r², both over all pairs of keys.
     *
     * @param directions each key's errors as a vector of length 1, or zeros; it is used up
     */
    static ErrorCovariance shrunk(double[] variances, double[][] directions) {
        int times = directions[0].length;
        // With z the directions, r(i, j) = z(i) . z(j), and var(r) = (n sum_t z(i, t)² z(j, t)² - r²) / (n - 1).
        double[] squaresAt = new double[times];
        double fourths = 0;
        double ownSquares = 0;
        for (double[] z : directions) {
            for (int t = 0; t < times; t++) {
                squaresAt[t] += z[t] * z[t];
                fourths += z[t] * z[t] * z[t] * z[t];
            }
            ownSquares += Math.pow(Statistics.dot(z, z), 2);
        }
        double squares = squaredInnerProducts(directions) - ownSquares;
        if (times < 2 || !(squares > 1e-12)) {
            return independent(variances);
        }
        double noise = (times * (Statistics.dot(squaresAt, squaresAt) - fourths) - squares) / (times - 1);
        double shrinkage = Math.max(LEAST_SHRINKAGE, Math.min(1, noise / squares));
        double[] diagonal = positive(variances);
        for (int i = 0; i < directions.length; i++) {
            double scale = Math.sqrt((1 - shrinkage) * variances[i]);
            double[] z = directions[i];
            diagonal[i] *= Statistics.magnitude(z) > 0 ? shrinkage : 1;
            Arrays.setAll(z, t -> scale * z[t]);
        }
        return new ErrorCovariance(diagonal, directions, shrinkage);
    }

    /** The squares of Z Z' and of Z' Z have the same sum, so the smaller is made. */
    private static double squaredInnerProducts(double[][] z) {
        double[][] tall = z.length < z[0].length ? Matrices.transpose(z) : z;
        return Arrays.stream(Rows.crossProduct(tall, tall))
                .mapToDouble(row -> Statistics.dot(row, row))
                .sum();
    }

    int rank() {
        return factors[0].length;
    }
}
