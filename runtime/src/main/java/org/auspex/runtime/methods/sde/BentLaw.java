package org.auspex.runtime.methods.sde;

/**
 * Noise with dx = -a(x) dt + sqrt(diffusion t^growth) dW. A step has the mean m and the variance v that solve m' = -E a(x) and
 * v' = -2 v E a'(x) + diffusion t^growth, for x normal. Euler's step, which the paper takes, explodes under a strong pull.
 */
record BentLaw(Drift drift, double reversion, double diffusion, double growth, double bend) {
    private static final int PIECES = 8;

    /** A pull that is stronger than this over a piece, and changes, needs shorter pieces. */
    private static final double GENTLE = 0.25;

    record Moments(double mean, double variance) {}

    BentLaw withDiffusion(double other) {
        return new BentLaw(drift, reversion, other, growth, bend);
    }

    /** At a later position, given the noise at an earlier one. */
    Moments step(double x, double from, double to) {
        Moments now = new Moments(x, 0);
        for (double t = from; t < to - 1e-9 && Double.isFinite(now.mean); ) {
            double excess = Math.abs(drift.slope(reversion, bend, now.mean) - reversion);
            double length = Math.min(to - t, Math.max(1e-6, Math.min(1.0 / PIECES, GENTLE / excess)));
            double rate = diffusion * Math.pow(t + length / 2, growth);
            now = along(now, along(now, now, rate, length / 2), rate, length);
            t += length;
        }
        return now;
    }

    /** The exact step for the line that fits the pull best about some moments, by Gauss and Hermite's three points. */
    private Moments along(Moments start, Moments about, double rate, double length) {
        double reach = Math.sqrt(3 * about.variance);
        double pull = 0;
        double slope = 0;
        for (int side = -1; side <= 1; side++) {
            double weight = side == 0 ? 2.0 / 3 : 1.0 / 6;
            pull += weight * drift.pull(reversion, bend, about.mean + side * reach);
            slope += weight * drift.slope(reversion, bend, about.mean + side * reach);
        }
        double lost = -Math.expm1(-slope * length);
        double span = lost == 0 ? length : lost / slope;
        return new Moments(
                start.mean - (pull + slope * (start.mean - about.mean)) * span,
                start.variance * (1 - lost) * (1 - lost) + rate * span * (1 - lost / 2));
    }
}
