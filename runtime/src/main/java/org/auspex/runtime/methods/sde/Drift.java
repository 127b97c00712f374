package org.auspex.runtime.methods.sde;

import org.auspex.runtime.data.Numbers;

/** A pull towards the trend that is not proportional to the deviation: Ovsyannikov's a(x). With no bend, it is. */
public enum Drift {
    CUBIC,
    SATURATING;

    double pull(double reversion, double bend, double x) {
        return this == CUBIC ? x * (reversion + bend * x * x) : reversion * x / Math.sqrt(1 + bend * x * x);
    }

    /** The derivative of the pull. */
    double slope(double reversion, double bend, double x) {
        double square = 1 + bend * x * x;
        return this == CUBIC ? reversion + 3 * bend * x * x : reversion / (square * Math.sqrt(square));
    }

    /** A cubic pull holds the noise even if it is pushed away from zero. */
    double leastReversion(double bend) {
        return this == CUBIC && bend > 0 ? -NoiseLaw.MOST_REVERSION : 0;
    }

    String text(double reversion, double bend) {
        return this == CUBIC
                ? "(" + Numbers.brief(reversion) + " * noise + " + Numbers.brief(bend) + " * noise^3)"
                : Numbers.brief(reversion) + " * noise / sqrt(1 + " + Numbers.brief(bend) + " * noise^2)";
    }
}
