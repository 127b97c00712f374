package org.auspex.runtime.numerics;

/** Information criteria; smaller is better. */
public final class Criteria {
    private Criteria() {}

    /** -2 loglik + 2k + 2k(k + 1) / (n - k - 1), where k counts the variance too; infinite when n is too small. */
    public static double aicc(double logLikelihood, double parameters, int observations) {
        double room = observations - parameters - 1;
        return room > 0
                ? -2 * logLikelihood + 2 * parameters + 2 * parameters * (parameters + 1) / room
                : Double.POSITIVE_INFINITY;
    }
}
