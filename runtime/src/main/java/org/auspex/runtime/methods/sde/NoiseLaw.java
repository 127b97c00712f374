package org.auspex.runtime.methods.sde;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Ovsyannikov's noise, dx = -reversion x dt + sqrt(diffusion t^growth) dW. Time is the position {@code t}. */
record NoiseLaw(double reversion, double diffusion, double growth) {
    static final double MOST_REVERSION = 10;
    static final double MOST_GROWTH = 4;

    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(12, 0, 1);

    /** The law with its parameters moved into their ranges. */
    static NoiseLaw within(double reversion, double diffusion, double growth) {
        return new NoiseLaw(
                Math.max(0, Math.min(MOST_REVERSION, reversion)),
                diffusion,
                Math.max(0, Math.min(MOST_GROWTH, growth)));
    }

    /** The share of a deviation that is left after some time. */
    double persistence(double elapsed) {
        return Math.exp(-reversion * elapsed);
    }

    /** D = diffusion times the integral of s^growth exp(-2 reversion (to - s)) from {@code from} to {@code to}, a period at a time. */
    double variance(double from, double to) {
        double variance = 0;
        for (double start = from; start < to; start++) {
            double length = Math.min(1, to - start);
            double added = 0;
            for (int node = 0; node < RULE.getNumberOfPoints(); node++) {
                // The substitution s = u^3 smooths a fractional power at zero.
                double u = RULE.getPoint(node);
                double along = start == 0 ? u * u * u : u;
                added += RULE.getWeight(node)
                        * (start == 0 ? 3 * u * u : 1)
                        * Math.exp(growth * Math.log(start + length * along) - 2 * reversion * length * (1 - along));
            }
            variance = variance * persistence(2 * length) + diffusion * length * added;
        }
        return variance;
    }
}
