package org.auspex.runtime.data.value;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.auspex.runtime.data.Numbers;

/** Fitted equations, one a line, in the user's own names. */
public record Equations(List<String> lines) implements Block {
    /** One with decimals; a whole one may be a lag or a power. */
    private static final Pattern NUMBER = Pattern.compile("(?<![\\w.])\\d+\\.\\d+(e-?\\d+)?");

    public static Equations of(String... lines) {
        return new Equations(List.of(lines));
    }

    /** A number as the next term of a sum, such as " - 0.3". */
    public static String signed(double number) {
        return (number < 0 ? " - " : " + ") + Numbers.brief(Math.abs(number));
    }

    /** For example "2.5 - 0.3 * x"; an empty term is the constant, and one with no weight is left out. */
    public static String linear(double[] coefficients, List<String> terms) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < coefficients.length; i++) {
            boolean negative = coefficients[i] < 0;
            if (coefficients[i] == 0) {
                continue;
            } else if (!text.isEmpty()) {
                text.append(negative ? " - " : " + ");
            } else if (negative) {
                text.append("-");
            }
            String size = Numbers.brief(Math.abs(coefficients[i]));
            if (terms.get(i).isEmpty()) {
                text.append(size);
            } else {
                text.append(Math.abs(coefficients[i]) == 1 ? "" : size + " * ").append(terms.get(i));
            }
        }
        return text.isEmpty() ? "0" : text.toString();
    }

    /** With some of its numbers written another way; {@code others} goes by their text, without a sign. */
    public Equations rewritten(Map<String, String> others) {
        return new Equations(lines.stream()
                .map(line ->
                        NUMBER.matcher(line).replaceAll(number -> others.getOrDefault(number.group(), number.group())))
                .toList());
    }
}
