package org.auspex.runtime.numerics.optimise;

/**
 * A sum of squared residuals to be minimised. A Gaussian likelihood with its variance concentrated out has this form
 * once each residual is scaled by the geometric mean of the relative standard deviations.
 */
public interface SumOfSquares {
    int residualCount();

    /** Fills in the residuals and returns their sum of squares; anything not finite rejects the point. */
    double evaluate(double[] point, double[] residuals);

    /**
     * The gradient of the logarithm of the sum, at the point evaluated last.
     *
     * @return false if there is no formula for it, and finite differences must do
     */
    default boolean gradient(double[] point, double[] gradient) {
        return false;
    }
}
