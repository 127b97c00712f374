package org.auspex.runtime.numerics;

import java.util.Arrays;

/** Polynomials through Chebyshev's points, which run from 0 to 1 here. There is one more point than the degree. */
public record Chebyshev(int degree) {
    public double point(int k) {
        return (1 - StrictMath.cos(Math.PI * k / degree)) / 2;
    }

    private double weight(int k) {
        return (k % 2 == 0 ? 1 : -1) * (k == 0 || k == degree ? 0.5 : 1);
    }

    /** The factor of each point's value in the polynomial's value at x. */
    public double[] valueAt(double x) {
        for (int k = 0; k <= degree; k++) {
            if (Math.abs(x - point(k)) < 1e-14) {
                return Matrices.identity(degree + 1)[k];
            }
        }
        double[] terms = Statistics.tabulate(degree + 1, k -> weight(k) / (x - point(k)));
        double sum = Statistics.sum(terms);
        return Arrays.stream(terms).map(term -> term / sum).toArray();
    }

    /** The same for the derivative at one of the points. */
    public double[] slopeAt(int at) {
        double[] factors =
                Statistics.tabulate(degree + 1, k -> k == at ? 0 : weight(k) / weight(at) / (point(at) - point(k)));
        factors[at] = -Statistics.sum(factors);
        return factors;
    }

    /** The size of the two highest terms of the polynomial through some values, which is about its error. */
    public double tail(double[] values) {
        return (Math.abs(Statistics.sum(Statistics.tabulate(degree + 1, k -> weight(k) * values[k])))
                        + 2
                                * Math.abs(Statistics.sum(Statistics.tabulate(
                                        degree + 1, k -> weight(k) * (1 - 2 * point(k)) * values[k]))))
                / degree;
    }
}
