package org.auspex.runtime.numerics;

/**
 * Logarithms and exponentials of whole arrays, four times as fast as {@link Math}'s and within three units in their last place.
 * The work is split into loops on bits and loops of plain arithmetic, since the JIT compiler vectorises only the latter.
 */
public final class Elementary {
    /** log 2 in two parts, of which the first has so few bits that its product with an exponent is exact. */
    private static final double LOG_TWO_HIGH = 0x1.62e42feep-1;

    private static final double LOG_TWO_LOW = 0x1.a39ef35793c76p-33;
    private static final double LOG2_E = 1.4426950408889634;
    private static final long BITS_OF_ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));

    /** Adding this rounds a number to a whole one, which then stands in the sum's low bits. */
    private static final double ROUNDER = 0x1.8p52;

    /** Up to here, a power of two is a normal number. */
    private static final double LARGEST_EXPONENT = 700;

    private Elementary() {}

    /**
     * With x = m 2^k and s = (m - 1) / (m + 1), log x = k log 2 + 2 (s + s^3 / 3 + ...).
     *
     * @param spare room for as many values; the three arrays must differ
     */
    public static void log(double[] values, double[] into, double[] spare) {
        boolean ordinary = split(values, into, spare);
        ratios(values, into);
        logSeries(into, spare);
        for (int i = 0; !ordinary && i < values.length; i++) {
            into[i] = isExtreme(values[i]) ? Math.log(values[i]) : into[i];
        }
    }

    /** Whether no value is extreme. */
    private static boolean split(double[] values, double[] m, double[] k) {
        int extreme = 0;
        for (int i = 0; i < values.length; i++) {
            long bits = Double.doubleToRawLongBits(values[i]);
            long exponent = (bits - BITS_OF_ROOT_HALF) >> 52;
            m[i] = Double.longBitsToDouble(bits - (exponent << 52));
            k[i] = (int) exponent;
            if (isExtreme(values[i])) {
                extreme++;
            }
        }
        return extreme == 0;
    }

    private static boolean isExtreme(double value) {
        return value < Double.MIN_NORMAL || value > Double.MAX_VALUE;
    }

    /** The last term keeps NaN, which splitting loses. */
    private static void ratios(double[] values, double[] m) {
        for (int i = 0; i < m.length; i++) {
            m[i] = (m[i] - 1) / (m[i] + 1) + 0 * values[i];
        }
    }

    private static void logSeries(double[] s, double[] k) {
        for (int i = 0; i < s.length; i++) {
            double z = s[i] * s[i];
            double tail = 2.0 / 11 + z * (2.0 / 13 + z * (2.0 / 15 + z * (2.0 / 17 + z * (2.0 / 19))));
            double rest = s[i] * z * (2.0 / 3 + z * (2.0 / 5 + z * (2.0 / 7 + z * (2.0 / 9 + z * tail))));
            s[i] = k[i] * LOG_TWO_HIGH + (2 * s[i] + (k[i] * LOG_TWO_LOW + rest));
        }
    }

    /** With x = k log 2 + r, exp x = 2^k (1 + r + r^2 / 2 + ...). The arguments are those of {@link #log}. */
    public static void exp(double[] values, double[] into, double[] spare) {
        reduce(values, into, spare);
        expSeries(into);
        for (int i = 0; i < values.length; i++) {
            into[i] = Math.abs(values[i]) < LARGEST_EXPONENT
                    ? into[i]
                            * Double.longBitsToDouble(
                                    (Double.doubleToRawLongBits(spare[i]) + Double.MAX_EXPONENT) << 52)
                    : Math.exp(values[i]);
        }
    }

    private static void reduce(double[] values, double[] r, double[] rounded) {
        for (int i = 0; i < values.length; i++) {
            double x = values[i];
            double sum = x * LOG2_E + ROUNDER;
            rounded[i] = sum;
            r[i] = x - (sum - ROUNDER) * LOG_TWO_HIGH - (sum - ROUNDER) * LOG_TWO_LOW;
        }
    }

    private static void expSeries(double[] values) {
        for (int i = 0; i < values.length; i++) {
            double r = values[i];
            double tail = 1.0 / 362_880 + r * (1.0 / 3_628_800 + r * (1.0 / 39_916_800 + r * (1.0 / 479_001_600)));
            double middle = 1.0 / 120 + r * (1.0 / 720 + r * (1.0 / 5040 + r * (1.0 / 40_320 + r * tail)));
            values[i] = 1 + r * (1 + r * (0.5 + r * (1.0 / 6 + r * (1.0 / 24 + r * middle))));
        }
    }
}
