package org.auspex.runtime.distribution;

import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.auspex.runtime.numerics.Gaussian;

/** A distribution of an observation, given two arguments; one that has a single argument ignores the second. */
public enum Family {
    /** Mean and sd. */
    NORMAL,
    /** Mean and sd of the logarithm. */
    LOGNORMAL,
    /** Mean. */
    POISSON,
    /** Mean and size; the variance is mean + mean² / size. */
    NEGATIVE_BINOMIAL,
    /** Trials and probability. */
    BINOMIAL,
    /** Centre and scale; the methods that take a third argument take its degrees of freedom, and the others treat it as normal. */
    STUDENT;

    private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

    /** A count's mean may lie this far below zero by the solver's error alone. */
    private static final double SLACK = 1e-6;

    private static final double TINY = 1e-200;

    /** A mean or a probability is taken to be at least this, so that a search can leave a point where it is zero. */
    public static final double LEAST = 1e-10;

    /** From this variance on, a quantile of a count comes from the Cornish-Fisher expansion, which is then off by under 0.1. */
    private static final double WIDE = 100;

    /**
     * The derivatives of a log-density by the two arguments, and the expected information of each. The arguments of these
     * families are orthogonal, or taken to be.
     */
    public record Score(double first, double second, double firstInformation, double secondInformation) {}

    public static Family named(String word) {
        return valueOf(word.toUpperCase(Locale.ROOT));
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean counts() {
        return this != NORMAL && this != LOGNORMAL && this != STUDENT;
    }

    /** Whether the second argument is a spread, which must be positive. */
    public boolean hasDispersion() {
        return this != POISSON && this != BINOMIAL;
    }

    /** Whether it can give a value at all. */
    public boolean supports(double y) {
        return counts() ? y >= 0 && y == Math.rint(y) : this != LOGNORMAL || y > 0;
    }

    /** A value on the scale where {@link #mean} and {@link #variance} are. */
    public double scaled(double y) {
        return this == LOGNORMAL ? Math.log(y) : y;
    }

    public double unscaled(double x) {
        return this == LOGNORMAL ? Math.exp(x) : x;
    }

    public double mean(double a, double b) {
        return this == BINOMIAL ? a * b : a;
    }

    public double variance(double a, double b) {
        return switch (this) {
            case NORMAL, LOGNORMAL, STUDENT -> b * b;
            case POISSON -> Math.max(0, a);
            case NEGATIVE_BINOMIAL -> Math.max(0, a) + a * a / b;
            case BINOMIAL -> Math.max(0, a * b * (1 - b));
        };
    }

    /** NaN where the arguments are impossible. */
    public double logDensity(double y, double a, double b) {
        return switch (this) {
            case NORMAL, STUDENT -> -LOG_ROOT_TWO_PI - Math.log(b) - 0.5 * (y - a) * (y - a) / (b * b);
            case LOGNORMAL -> NORMAL.logDensity(Math.log(y), a, b) - Math.log(y);
            case POISSON -> timesLog(y, rate(a)) - rate(a) - Gamma.logGamma(y + 1);
            case NEGATIVE_BINOMIAL ->
                timesLog(y, rate(a) / (rate(a) + b))
                        - b * Math.log1p(rate(a) / b)
                        - (y > 0 ? Math.log(y) + Beta.logBeta(y, b) : 0);
            case BINOMIAL ->
                y > a + SLACK
                        ? Double.NEGATIVE_INFINITY
                        : timesLog(y, share(b))
                                + timesLog(Math.max(0, a - y), 1 - share(b))
                                - Math.log(a + 1)
                                - Beta.logBeta(y + 1, a - y + 1);
        };
    }

    /** Adds the log-density of one value to a sum for each lane of the three arguments. What rests on the value alone is computed once. */
    public void addLogDensities(double y, double[] a, double[] b, double[] c, double[] sums) {
        double seen = scaled(y);
        double ofCount = counts() ? LogFactorials.of(y) : 0;
        double ofValue = this == LOGNORMAL ? seen : ofCount;
        double last = Double.NaN;
        double ofLast = Double.NaN;
        for (int lane = 0; lane < sums.length; lane++) {
            // The lanes of a filter have one spread, and the lanes of a search each their own.
            double spread = this == STUDENT ? c[lane] : b[lane];
            if (spread != last && hasDispersion()) {
                last = spread;
                ofLast = ofSpread(y, spread);
            }
            sums[lane] += switch (this) {
                case NORMAL, LOGNORMAL ->
                    ofLast - ofValue - 0.5 * (seen - a[lane]) * (seen - a[lane]) / (spread * spread);
                case STUDENT -> ofLast + Student.kernel(y, a[lane], b[lane], spread);
                case POISSON -> timesLog(y, rate(a[lane])) - rate(a[lane]) - ofValue;
                case NEGATIVE_BINOMIAL ->
                    ofLast + timesLog(y, rate(a[lane]) / spread) - (y + spread) * Math.log(1 + rate(a[lane]) / spread);
                case BINOMIAL ->
                    y > a[lane] + SLACK
                            ? Double.NEGATIVE_INFINITY
                            : timesLog(y, share(b[lane]))
                                    + timesLog(Math.max(0, a[lane] - y), 1 - share(b[lane]))
                                    + LogFactorials.of(a[lane])
                                    - LogFactorials.of(a[lane] - y)
                                    - ofValue;
            };
        }
    }

    private double ofSpread(double y, double spread) {
        return switch (this) {
            case STUDENT -> Student.constant(spread);
            case NEGATIVE_BINOMIAL -> y > 0 ? -Math.log(y) - Beta.logBeta(y, spread) : 0;
            default -> -LOG_ROOT_TWO_PI - Math.log(spread);
        };
    }

    /** They are made when a count first needs them. */
    private static final class LogFactorials {
        private static final double[] TABLE = new double[1024];

        static {
            for (int n = 1; n < TABLE.length; n++) {
                TABLE[n] = TABLE[n - 1] + Math.log(n);
            }
        }

        static double of(double n) {
            return n >= 0 && n < TABLE.length && n == Math.rint(n) ? TABLE[(int) n] : Gamma.logGamma(n + 1);
        }
    }

    public double logDensity(double y, double a, double b, double c) {
        return this == STUDENT ? Student.constant(c) + Student.kernel(y, a, b, c) : logDensity(y, a, b);
    }

    /** The derivatives of the log-density by the arguments, and then the rows of their expected information. */
    public double[][] local(double y, double a, double b, double c) {
        if (this == STUDENT) {
            return Student.local(y, a, b, c);
        }
        Score score = score(y, a, b);
        return new double[][] {{score.first, score.second}, {score.firstInformation, 0}, {0, score.secondInformation}};
    }

    /** At the probability u, or if that is NaN at one from the generator. */
    public double draw(double a, double b, double c, double u, UniformRandomProvider random) {
        double at = Double.isNaN(u) ? uniform(random) : u;
        return this == STUDENT ? Student.draw(a, b, c, at, random) : draw(a, b, at, random);
    }

    /** Never 0 or 1. */
    public static double uniform(UniformRandomProvider random) {
        return (random.nextLong() >>> 11) * 0x1p-53 + 0x1p-54;
    }

    private static double rate(double mean) {
        return mean < -SLACK ? Double.NaN : Math.max(LEAST, mean);
    }

    private static double share(double probability) {
        return probability > 1 + SLACK ? Double.NaN : Math.min(1 - LEAST, rate(probability));
    }

    private static double timesLog(double count, double of) {
        return count == 0 ? 0 * of : count * Math.log(of);
    }

    public Score score(double y, double a, double b) {
        double mean = Math.max(LEAST, a);
        return switch (this) {
            case NORMAL, LOGNORMAL, STUDENT -> {
                double z = (scaled(y) - a) / b;
                yield new Score(z / b, (z * z - 1) / b, 1 / (b * b), 2 / (b * b));
            }
            case POISSON -> new Score(a > LEAST ? y / mean - 1 : 0, 0, 1 / mean, 0);
            case NEGATIVE_BINOMIAL ->
                new Score(
                        a > LEAST ? (y / mean - 1) * b / (mean + b) : 0,
                        scoreOfSize(y, mean, b),
                        b / (mean * (mean + b)),
                        informationOfSize(mean, b));
            case BINOMIAL -> {
                double p = share(Math.max(0, b));
                yield new Score(
                        digamma(a + 1) - digamma(a - y + 1) + Math.log1p(-p),
                        y / p - (a - y) / (1 - p),
                        p / (1 - p) / Math.max(1, a),
                        a / (p * (1 - p)));
            }
        };
    }

    /** The derivative of a negative binomial's log-density by its size. */
    public static double scoreOfSize(double y, double mean, double size) {
        return digamma(y + size) - digamma(size) - Math.log1p(mean / size) + (mean - y) / (mean + size);
    }

    /** Fisher's (1941) series: the sum over j from 2 of x^j (j - 1)! / (j k (k + 1) ... (k + j - 1)), with x = mean / (mean + k). */
    private static double informationOfSize(double mean, double size) {
        double x = mean / (mean + size);
        double term = x / size;
        double sum = 0;
        for (int j = 2; j < 400 && term > 1e-4 * sum; j++) {
            term *= x * (j - 1) / (size + j - 1);
            sum += term / j;
        }
        return sum;
    }

    /** By recurrence up to 10 and the asymptotic series; that of Commons Math holds only eight digits. */
    static double digamma(double of) {
        double sum = 0;
        double x = of;
        for (; x < 10 && x > 0; x++) {
            sum -= 1 / x;
        }
        double r = 1 / (x * x);
        return sum
                + Math.log(x)
                - 0.5 / x
                - r * (1.0 / 12 - r * (1.0 / 120 - r * (1.0 / 252 - r * (1.0 / 240 - r / 132))));
    }

    /** A draw that rises with the mean for the same random numbers, so that paired forecasts differ by their cause alone. */
    public double draw(double a, double b, UniformRandomProvider random) {
        return draw(a, b, uniform(random), random);
    }

    /** P(Y &lt;= count), for the families of counts. */
    public double cdf(double count, double a, double b) {
        if (count < 0) {
            return 0;
        }
        return switch (this) {
            case POISSON -> Gamma.regularizedGammaQ(count + 1, a);
            case NEGATIVE_BINOMIAL -> Beta.regularizedBeta(b / (a + b), b, count + 1);
            case BINOMIAL -> count >= a ? 1 : Beta.regularizedBeta(1 - b, a - count, count + 1);
            default -> throw new IllegalStateException(this + " is not of counts");
        };
    }

    /** At the probability u; a negative binomial draws its rate from the generator. */
    public double draw(double a, double b, double u, UniformRandomProvider random) {
        if (Double.isNaN(a + b)) {
            return Double.NaN;
        }
        return switch (this) {
            case NORMAL, LOGNORMAL, STUDENT -> unscaled(a + Math.abs(b) * Gaussian.quantile(u));
            case POISSON -> poisson(Math.max(0, a), u);
            case NEGATIVE_BINOMIAL ->
                b > 0
                        ? poisson(
                                Math.max(0, a)
                                        * AhrensDieterMarsagliaTsangGammaSampler.of(random, b, 1 / b)
                                                .sample(),
                                u)
                        : Double.NaN;
            case BINOMIAL -> binomial(Math.rint(Math.max(0, a)), Math.max(0, Math.min(1, b)), u);
        };
    }

    private static double poisson(double mean, double u) {
        return mean > WIDE ? expansion(mean, mean, 1, u) : search(Math.exp(-mean), k -> mean / (k + 1), u);
    }

    private static double binomial(double n, double p, double u) {
        if (p > 0.5) {
            return n - binomial(n, 1 - p, 1 - u);
        }
        return n * p * (1 - p) > WIDE
                ? expansion(n * p, n * p * (1 - p), 1 - 2 * p, u)
                : search(Math.exp(n * Math.log1p(-p)), k -> (n - k) / (k + 1) * p / (1 - p), u);
    }

    /** {@code skew} is the third cumulant over the variance. */
    private static double expansion(double mean, double variance, double skew, double u) {
        double z = Gaussian.quantile(u);
        return Math.rint(mean + Math.sqrt(variance) * z + skew * (z * z - 1) / 6);
    }

    /** The least count whose cumulative probability reaches u. */
    private static double search(double atZero, IntToDoubleFunction nextOverThis, double u) {
        int count = 0;
        double mass = atZero;
        for (double left = u - mass; left > 0 && mass > TINY; left -= mass) {
            mass *= nextOverThis.applyAsDouble(count++);
        }
        return count;
    }
}
