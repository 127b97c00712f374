package org.auspex.runtime.numerics.selection;

/**
 * Least squares that gains one term at a time, from the cross products alone. It keeps the inverse of the Cholesky factor,
 * so a new term costs O(k²), and going back to fewer terms costs nothing.
 */
final class GrowingFit {
    private static final double INDEPENDENCE = 1e-10;

    private final double[][] gram;
    private final double[] response;
    private final double[][] basis;
    private final double[][] coefficients;
    private final double[] products;

    /** The last row and column of {@code gram} are those of the response. */
    GrowingFit(double[][] gram, int mostTerms) {
        this.gram = gram;
        this.response = gram[gram.length - 1];
        this.basis = new double[mostTerms][mostTerms];
        this.coefficients = new double[mostTerms][mostTerms];
        this.products = new double[mostTerms];
    }

    /** Adds {@code terms[k]} to the fit of those before it; false if they already explain it. */
    boolean add(int[] terms, int k) {
        double[] row = gram[terms[k]];
        double[] fresh = basis[k];
        for (int p = 0; p < k; p++) {
            products[p] = row[terms[p]];
            fresh[p] = 0;
        }
        fresh[k] = 1;
        double rest = row[terms[k]];
        for (int i = 0; i < k; i++) {
            double[] earlier = basis[i];
            double overlap = 0;
            for (int p = 0; p <= i; p++) {
                overlap += earlier[p] * products[p];
            }
            for (int p = 0; p <= i; p++) {
                fresh[p] -= overlap * earlier[p];
            }
            rest -= overlap * overlap;
        }
        if (!(rest > INDEPENDENCE * row[terms[k]])) {
            return false;
        }
        double scale = 1 / Math.sqrt(rest);
        double gain = 0;
        for (int p = 0; p <= k; p++) {
            fresh[p] *= scale;
            gain += fresh[p] * response[terms[p]];
        }
        for (int p = 0; p <= k; p++) {
            coefficients[k][p] = (p < k ? coefficients[k - 1][p] : 0) + gain * fresh[p];
        }
        return true;
    }

    /** Those of the fit of {@code terms[0..k]}. */
    double[] coefficients(int k) {
        return coefficients[k];
    }
}
