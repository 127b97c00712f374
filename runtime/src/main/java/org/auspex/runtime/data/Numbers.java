package org.auspex.runtime.data;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as text, the same in every locale and Java version. */
public final class Numbers {
    private Numbers() {}

    /** The shortest text that reads back as the same number; empty for a missing one. */
    public static String exact(double value) {
        if (!Double.isFinite(value)) {
            return "";
        }
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            return Long.toString((long) value);
        }
        return NumberOutput.toString(value, true).replace('E', 'e');
    }

    /** Five significant digits, for people. */
    public static String brief(double value) {
        return rounded(value, 5);
    }

    public static String rounded(double value, int digits) {
        if (Double.isNaN(value)) {
            return "missing";
        }
        if (Double.isInfinite(value)) {
            return value > 0 ? "infinite" : "-infinite";
        }
        double size = Math.abs(value);
        if (size < 1e12 && (value == Math.rint(value) || size >= Math.pow(10, digits))) {
            return Long.toString(Math.round(value));
        }
        BigDecimal kept = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        if (size >= 1e-4 && size < 1e12) {
            return kept.toPlainString();
        }
        int exponent = kept.precision() - kept.scale() - 1;
        return kept.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }

    public static String percent(double share) {
        return rounded(100 * share, 3) + "%";
    }
}
