package org.auspex.runtime.data.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Pattern;
import org.auspex.runtime.data.Numbers;

/** Writes numbers for a reader: to the digits that their uncertainty supports, and with thousands marked. */
public record Rounding(double uncertainty) {
    /** For a number whose uncertainty is not known. */
    public static final Rounding NONE = new Rounding(Double.NaN);

    private static final Pattern LONG = Pattern.compile("-?\\d{4,}(\\.\\d+)?");
    private static final Pattern WRITTEN = Pattern.compile("-?(\\d+|\\d{1,3}(,\\d{3})+)(\\.\\d+)?(e-?\\d+)?");
    private static final int MOST_DECIMALS = 8;

    /** To the second digit of the uncertainty. */
    public String of(double value) {
        double decimals = 1 - Math.floor(Math.log10(uncertainty));
        if (!(Math.abs(decimals) <= MOST_DECIMALS && Math.abs(value) < Math.min(1e15, 1e9 * uncertainty))) {
            return marked(Numbers.brief(value));
        }
        return marked(BigDecimal.valueOf(value)
                .setScale((int) decimals, RoundingMode.HALF_EVEN)
                .toPlainString());
    }

    /** For a table, where a missing number has its own sign. */
    public Scalar cell(double value) {
        return Double.isNaN(value) ? Scalar.of(value) : Scalar.of(of(value));
    }

    /** A number as it is written, with commas between its thousands. */
    public static String marked(String number) {
        return LONG.matcher(number).matches()
                ? String.format(Locale.ROOT, "%,." + new BigDecimal(number).scale() + "f", new BigDecimal(number))
                : number;
    }

    /** Whether a text looks like one of these numbers, and so lines up on the right. */
    public static boolean isNumber(String text) {
        return WRITTEN.matcher(text).matches();
    }
}
