package org.auspex.runtime.distribution;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Seed;

/** Student's distribution of an observation, by its centre, its scale and its degrees of freedom. */
final class Student {
    private Student() {}

    /** The part of the log-density that the degrees of freedom alone decide. */
    static double constant(double df) {
        return df > 0 ? -Beta.logBeta(df / 2, 0.5) - Math.log(df) / 2 : Double.NaN;
    }

    static double kernel(double y, double centre, double scale, double df) {
        double z = (y - centre) / scale;
        return -Math.log(scale) - (df + 1) / 2 * Math.log(1 + z * z / df);
    }

    /** The score, and then the rows of the expected information (Lange, Little and Taylor, 1989). */
    static double[][] local(double y, double centre, double scale, double df) {
        double z = (y - centre) / scale;
        double weight = (df + 1) / (df + z * z);
        double cross = -2 / ((df + 1) * (df + 3) * scale);
        // For many degrees of freedom the exact form is a difference of nearly equal terms.
        double ofDf = df > 50
                ? 3.5 / Math.pow(df + 1, 4)
                : (Gamma.trigamma(df / 2) - Gamma.trigamma((df + 1) / 2)) / 4
                        - (df + 5) / (2 * df * (df + 1) * (df + 3));
        return new double[][] {
            {
                weight * z / scale,
                (weight * z * z - 1) / scale,
                (Family.digamma((df + 1) / 2)
                                - Family.digamma(df / 2)
                                - Math.log1p(z * z / df)
                                + (weight * z * z - 1) / df)
                        / 2
            },
            {(df + 1) / ((df + 3) * scale * scale), 0, 0},
            {0, 2 * df / ((df + 3) * scale * scale), cross},
            {0, cross, ofDf}
        };
    }

    /** A normal draw over the root of a chi-squared one from the generator. */
    static double draw(double centre, double scale, double df, double u, UniformRandomProvider random) {
        return df > 0
                ? centre + scale * Gaussian.quantile(u) * new Seed(random.nextLong()).studentScale(df)
                : Double.NaN;
    }
}
