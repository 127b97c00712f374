package org.auspex.runtime.numerics;

import java.util.Arrays;

/** Lag polynomials, stored from the constant term up. */
public final class Polynomials {
    private Polynomials() {}

    /**
     * Sets {@code out} to (1 + sign * sum a[i] B^i)(1 + sign * sum b[j] B^(period j)), where the p values of a and then
     * the seasonal values of b stand in {@code coefficients} at the two offsets.
     */
    public static void expand(
            double[] coefficients,
            int offset,
            int order,
            int seasonalOffset,
            int seasonalOrder,
            int period,
            int sign,
            double[] out) {
        Arrays.fill(out, 0);
        for (int j = 0; j <= seasonalOrder; j++) {
            double outer = j == 0 ? 1 : sign * coefficients[seasonalOffset + j - 1];
            for (int i = 0; i <= order; i++) {
                out[i + j * period] += outer * (i == 0 ? 1 : sign * coefficients[offset + i - 1]);
            }
        }
    }

    public static double[] product(double[] a, double[] b) {
        double[] product = new double[a.length + b.length - 1];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < b.length; j++) {
                product[i + j] += a[i] * b[j];
            }
        }
        return product;
    }

    /** (1 - B)^d (1 - B^period)^seasonal. */
    public static double[] differencing(int d, int seasonal, int period) {
        double[] result = {1};
        for (int i = 0; i < d + seasonal; i++) {
            double[] factor = new double[i < d ? 2 : period + 1];
            factor[0] = 1;
            factor[factor.length - 1] = -1;
            result = product(result, factor);
        }
        return result;
    }

    /** The polynomial applied to a series, which comes out shorter by its degree. */
    public static double[] apply(double[] polynomial, double[] values) {
        int degree = polynomial.length - 1;
        double[] result = new double[Math.max(0, values.length - degree)];
        for (int lag = 0; lag <= degree; lag++) {
            for (int t = 0; polynomial[lag] != 0 && t < result.length; t++) {
                result[t] += polynomial[lag] * values[t + degree - lag];
            }
        }
        return result;
    }

    /** The first terms of the power series numerator / denominator. */
    public static double[] ratio(double[] numerator, double[] denominator, int terms) {
        double[] series = new double[terms];
        for (int k = 0; k < terms; k++) {
            double value = k < numerator.length ? numerator[k] : 0;
            for (int j = Math.min(k, denominator.length - 1); j > 0; j--) {
                value -= denominator[j] * series[k - j];
            }
            series[k] = value;
        }
        return series;
    }

    /** Turns partial autocorrelations into the coefficients of 1 - sum a[i] B^i, in place (Durbin and Levinson). */
    public static void fromPartials(double[] values, int offset, int order) {
        for (int k = 1; k < order; k++) {
            double partial = values[offset + k];
            for (int i = offset, j = offset + k - 1; i <= j; i++, j--) {
                double low = values[i];
                double high = values[j];
                values[i] = low - partial * high;
                values[j] = high - partial * low;
            }
        }
    }

    /** The inverse of {@link #fromPartials}; false if a root is not outside the unit circle. */
    public static boolean toPartials(double[] values, int offset, int order) {
        for (int k = order - 1; k >= 0; k--) {
            double partial = values[offset + k];
            double rest = 1 - partial * partial;
            if (!(rest > 0)) {
                return false;
            }
            for (int i = offset, j = offset + k - 1; partial != 0 && i <= j; i++, j--) {
                double low = values[i];
                double high = values[j];
                values[i] = (low + partial * high) / rest;
                values[j] = (high + partial * low) / rest;
            }
        }
        return true;
    }

    /** Whether all roots of 1 + sign * sum a[i] z^i lie outside a circle. */
    public static boolean rootsBeyond(double[] coefficients, int offset, int order, int sign, double radius) {
        return toPartials(
                Statistics.tabulate(order, i -> -sign * coefficients[offset + i] * Math.pow(radius, i + 1.0)),
                0,
                order);
    }
}
