package org.auspex.runtime.statespace.arma;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.auspex.runtime.numerics.Polynomials;

/** Chooses the invertible one among moving averages that have the same autocorrelations. */
public final class MovingAverages {
    private static final int MOST_SWEEPS = 500;

    private MovingAverages() {}

    /** Reflects each root of 1 + sum a[i] z^i that is inside the unit circle to the outside, in place. */
    public static void makeInvertible(double[] values, int offset, int order) {
        if (Polynomials.rootsBeyond(values, offset, order, 1, 1)) {
            return;
        }
        Complex[] product = new Complex[order + 1];
        Arrays.fill(product, Complex.ZERO);
        product[0] = Complex.ONE;
        for (Complex inverse : inverseRoots(Arrays.copyOfRange(values, offset, offset + order))) {
            Complex inside = inverse.abs() > 1 ? inverse.conjugate().reciprocal() : inverse;
            for (int i = order; i > 0; i--) {
                product[i] = product[i].subtract(product[i - 1].multiply(inside));
            }
        }
        for (int i = 0; i < order; i++) {
            values[offset + i] = product[i + 1].getReal();
        }
    }

    /**
     * The roots of z^q + a[1] z^(q-1) + ... + a[q], by the Durand-Kerner iteration. Commons Math's Laguerre solver has no
     * bound on its iterations for complex roots, and can cycle.
     */
    private static Complex[] inverseRoots(double[] coefficients) {
        Complex[] roots = new Complex[coefficients.length];
        Complex seed = new Complex(0.4, 0.9);
        Arrays.setAll(roots, i -> i == 0 ? seed : roots[i - 1].multiply(seed));
        double largestMove = 1;
        for (int sweep = 0; sweep < MOST_SWEEPS && largestMove > 1e-13; sweep++) {
            largestMove = 0;
            for (int i = 0; i < roots.length; i++) {
                Complex value = Complex.ONE;
                Complex others = Complex.ONE;
                for (int j = 0; j < roots.length; j++) {
                    value = value.multiply(roots[i]).add(coefficients[j]);
                    others = j == i ? others : others.multiply(roots[i].subtract(roots[j]));
                }
                Complex move = value.divide(others);
                roots[i] = roots[i].subtract(move);
                largestMove = Math.max(largestMove, move.abs());
            }
        }
        return roots;
    }
}
