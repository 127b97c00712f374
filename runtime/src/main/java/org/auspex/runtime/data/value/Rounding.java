package org.auspex.runtime.data.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;

/** Writes numbers for a reader: to the digits that their uncertainty supports, and with thousands marked. */
public record Rounding(double uncertainty) {
    /** For a number whose uncertainty is not known. */
    public static final Rounding NONE = new Rounding(Double.NaN);

    private static final int USUAL_DIGITS = 4;
    private static final Pattern OF_TIME = Pattern.compile("(?i)\\b(year|time|origin|seed)\\b");
    private static final Pattern WRITTEN =
            Pattern.compile("–|(< |under |over )?-?(\\d+|\\d{1,3}(,\\d{3})+)(\\.\\d+)?(e-?\\d+)?%?");
    private static final int MOST_DECIMALS = 8;
    private static final double LONGEST = 1e12;
    private static final double LEAST_P = 0.001;

    /** To three digits of a size, for the figures that are compared with it. */
    public static Rounding beside(double size) {
        return new Rounding(Math.abs(size) / 10);
    }

    public static Rounding toDecimals(int decimals) {
        return new Rounding(2 * Math.pow(10, 1.0 - decimals));
    }

    /** For an estimate and its interval: one digit more than a forecast gets, since it is put into further sums. */
    public static Rounding ofEstimate(double standardError) {
        return beside(standardError);
    }

    /** For a forecast's median and the edges of its narrowest band: by half that band's width. Counts are never given decimals. */
    public static Rounding ofForecast(double median, double lower, double upper) {
        double half = (upper - lower) / 2;
        boolean whole = median == Math.rint(median) && lower == Math.rint(lower) && upper == Math.rint(upper);
        return new Rounding(whole ? Math.max(10, half) : half);
    }

    /** The p-value of a test, whose far tail means nothing. */
    public static Scalar p(double p) {
        return p < LEAST_P ? Scalar.of("< " + LEAST_P) : toDecimals(3).cell(p);
    }

    /** A cell or a fact that was given no rounding of its own. A time is no amount, and is left as it is. */
    public static String shown(String label, Scalar value) {
        return value instanceof NumberValue number
                        && !Double.isNaN(number.number())
                        && !OF_TIME.matcher(label).find()
                ? NONE.of(number.number())
                : value.brief();
    }

    /** For a number in a list, where marked thousands would read as further items. */
    static String unmarked(Scalar value) {
        return value instanceof NumberValue number && !Double.isNaN(number.number())
                ? Numbers.rounded(number.number(), USUAL_DIGITS)
                : value.brief();
    }

    /** To the second digit of the uncertainty; to four digits if that is not known, and five if there is none. */
    public String of(double value) {
        double decimals = 1 - Math.floor(Math.log10(uncertainty));
        if (!(Double.isFinite(decimals) && Math.abs(value) < 1e9 * uncertainty)) {
            return Wording.marked(
                    Double.isNaN(uncertainty) ? Numbers.rounded(value, USUAL_DIGITS) : Numbers.brief(value));
        }
        BigDecimal rounded = BigDecimal.valueOf(value).setScale((int) decimals, RoundingMode.HALF_EVEN);
        if (decimals <= MOST_DECIMALS && Math.abs(value) < LONGEST) {
            return Wording.marked(rounded.toPlainString());
        }
        int exponent = rounded.precision() - rounded.scale() - 1;
        return rounded.signum() == 0
                ? "0"
                : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }

    /** For a table, where a missing number has its own sign. */
    public Scalar cell(double value) {
        return Double.isNaN(value) ? Scalar.of(value) : Scalar.of(of(value));
    }

    /** Whether a text looks like one of these numbers, and so lines up on the right. */
    public static boolean isNumber(String text) {
        return WRITTEN.matcher(text).matches();
    }
}
