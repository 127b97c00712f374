package org.auspex.runtime.data.cell;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.auspex.runtime.data.file.Row;
import org.jspecify.annotations.Nullable;

/**
 * A cell read as a number, as far as it can be without its neighbours.
 *
 * @param value for a doubtful form, with its mark taken to part thousands
 * @param sign the position of its percent or currency sign in {@link #SIGNS}
 */
public record NumberText(Form form, double value, int sign) {
    /** How a number is written. The forms that occur in a column settle its doubtful cells. */
    public enum Form {
        MISSING,
        BAD,
        /** Whole and below 100, or stored as a number: it says nothing. */
        PLAIN,
        /** Whole, with three digits. */
        HUNDREDS,
        /** Whole and above 999, with no point or comma between thousands. */
        LONG,
        /** Makes sense only with a decimal point. */
        POINT,
        /** Makes sense only with a decimal comma. */
        COMMA,
        /** Doubtful, as 1.234 is. */
        UNITS_POINT,
        /** Doubtful, as 12.345 is. */
        MORE_POINT,
        UNITS_COMMA,
        MORE_COMMA;

        private static Form ofWhole(int digits) {
            if (digits < 3) {
                return PLAIN;
            }
            return digits == 3 ? HUNDREDS : LONG;
        }

        private static Form ofDoubtful(int digitsBefore, char mark) {
            if (mark == '.') {
                return digitsBefore == 1 ? UNITS_POINT : MORE_POINT;
            }
            return digitsBefore == 1 ? UNITS_COMMA : MORE_COMMA;
        }

        boolean isDoubtful() {
            return compareTo(UNITS_POINT) >= 0;
        }

        char mark() {
            return this == POINT || this == UNITS_POINT || this == MORE_POINT ? '.' : ',';
        }
    }

    static final List<String> SIGNS =
            List.of("", "%", "$", "€", "£", "₽", "¥", "₴", "₹", "chf", "zł", "kč", "kr", "‰", "[h]:mm");
    static final int PERCENT = 1;

    /** A duration, which only a workbook's format makes of a number. */
    static final int HOURS = SIGNS.size() - 1;

    /** Nearly all end in ! or ?; those for "not available" mostly do not. LibreOffice also has numbered ones. */
    private static final Pattern ERROR = Pattern.compile(
            "#[¡¿]?\\p{L}[\\p{L}\\p{M}_./0 ]{1,24}(?<! )[!?？]|#\\p{L}[/.]\\p{L}"
                    + "|#(na|nv|nb|yok|saknas|hiányzik|není_k_dispozici|nedostupný|getting_data|error|div/0|name)"
                    + "|(err|fehler|errore|ошибка) ?:5\\d\\d",
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);

    private static final Map<String, String> SPELLED = Map.of(
            "usd", "$", "us$", "$", "eur", "€", "gbp", "£", "руб", "₽", "руб.", "₽", "р.", "₽", "р", "₽", "rub", "₽",
            "грн", "₴");
    private static final Set<String> ABSENT = Set.of(
            "",
            "na",
            "n/a",
            "n.a.",
            "n.a",
            "<na>",
            "nan",
            "null",
            "\\n",
            "none",
            "nil",
            "missing",
            "nd",
            "n/d",
            "n.d.",
            "no data",
            "k.a.",
            "-",
            "--",
            "–",
            "—",
            "−",
            ".",
            "..",
            "...",
            "…",
            ":",
            "?",
            "н/д",
            "н.д.",
            "нд",
            "нет данных");
    private static final NumberText MISSING = new NumberText(Form.MISSING, Double.NaN, 0);
    private static final NumberText BAD = new NumberText(Form.BAD, Double.NaN, 0);
    private static final int LONGEST = 400;
    private static final double[] POWERS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8};

    /** Reads a cell that has no space around it. */
    public static NumberText of(String cell) {
        if (cell.isEmpty()) {
            return MISSING;
        } else if (cell.length() > LONGEST) {
            return BAD;
        } else if (cell.charAt(0) == Row.TYPED) {
            return stored(cell);
        }
        NumberText bare = signed(cell);
        return bare.isNumber() ? bare : dressed(narrowed(cell.toLowerCase(Locale.ROOT)));
    }

    /** East Asian keyboards type full-width forms, which lie at a fixed distance from ASCII's. */
    private static String narrowed(String text) {
        char[] narrow = text.toCharArray();
        for (int i = 0; i < narrow.length; i++) {
            if (narrow[i] >= '！' && narrow[i] <= '９') {
                narrow[i] = (char) (narrow[i] - '！' + '!');
            }
        }
        return new String(narrow);
    }

    private static NumberText stored(String cell) {
        if (cell.startsWith(Row.UNCALCULATED) || cell.endsWith("y")) {
            return BAD;
        } else if (cell.indexOf(':') > 0) {
            String[] parts = cell.substring(1).split(":", -1);
            double seconds = 3600 * Math.abs(Double.parseDouble(parts[0]))
                    + 60 * Double.parseDouble(parts[1])
                    + (parts.length > 2 ? Double.parseDouble(parts[2]) : 0);
            return new NumberText(Form.PLAIN, (cell.charAt(1) == '-' ? 0 - seconds : seconds) / 3600, HOURS);
        }
        boolean percent = cell.endsWith("%");
        return new NumberText(
                Form.PLAIN,
                NumberInput.parseDouble(cell.substring(1, cell.length() - (percent ? 1 : 0)), true),
                percent ? PERCENT : 0);
    }

    /** Whether a cell is what a spreadsheet shows where a formula fails, in any of its languages. */
    public static boolean isError(String cell) {
        return (cell.startsWith("#") || cell.indexOf(':') == cell.length() - 4)
                && ERROR.matcher(cell).matches();
    }

    public boolean isNumber() {
        return form != Form.MISSING && form != Form.BAD;
    }

    private static NumberText signed(String text) {
        boolean negative = isMinus(text.charAt(0));
        NumberText size = unsigned(negative || text.charAt(0) == '+' ? text.substring(1) : text);
        return negative ? new NumberText(size.form, 0 - size.value, 0) : size;
    }

    private static boolean isMinus(char c) {
        return c == '-' || c == '−' || c == '–' || c == '‐' || c == '‑' || c == '‒';
    }

    /** A number with a currency or percent sign on either side, and a minus before, after or as brackets. */
    private static NumberText dressed(String text) {
        if (ABSENT.contains(text) || isError(text)) {
            return MISSING;
        } else if (text.equals("true") || text.equals("false")) {
            return new NumberText(Form.PLAIN, text.equals("true") ? 1 : 0, 0);
        }
        String inner = unquoted(text);
        int start = 0;
        int end = inner.length();
        while (start < end && !isDigit(inner.charAt(start))) {
            start++;
        }
        while (end > start && !isDigit(inner.charAt(end - 1))) {
            end--;
        }
        if (start == end) {
            return BAD;
        }
        boolean bareFraction = start > 0
                && inner.charAt(start - 1) == '.'
                && (start == 1 || !Character.isLetter(inner.charAt(start - 2)));
        start -= bareFraction ? 1 : 0;
        boolean brackets = inner.lastIndexOf('(', start) >= 0 && inner.indexOf(')', end) >= 0;
        int minuses = brackets ? 1 : 0;
        StringBuilder around = new StringBuilder();
        for (char c : (inner.substring(0, start).replace("+", "") + inner.substring(end)).toCharArray()) {
            if (isMinus(c)) {
                minuses++;
            } else if (!Character.isSpaceChar(c) && !(brackets && (c == '(' || c == ')'))) {
                around.append(c);
            }
        }
        int sign = SIGNS.indexOf(SPELLED.getOrDefault(around.toString(), around.toString()));
        NumberText size = unsigned(inner.substring(start, end));
        if (sign < 0 || sign == HOURS || minuses > 1 || !size.isNumber()) {
            return BAD;
        }
        return new NumberText(size.form, minuses == 1 ? 0 - size.value : size.value, sign);
    }

    /** Spreadsheets keep a number as text in these two ways. */
    private static String unquoted(String text) {
        if (text.startsWith("=\"") && text.endsWith("\"") && text.length() > 3) {
            return text.substring(2, text.length() - 1);
        }
        return text.startsWith("'") ? text.substring(1) : text;
    }

    private static NumberText unsigned(String text) {
        int digits = digitsEnd(text, 0);
        if (digits == text.length() && digits > 0) {
            return finite(Form.ofWhole(digits), text);
        }
        char mark = digits < text.length() ? text.charAt(digits) : ' ';
        if (digits >= 1
                && digits <= 3
                && text.charAt(0) != '0'
                && text.length() == digits + 4
                && digitsEnd(text, digits + 1) == text.length()
                && (mark == '.' || mark == ',')) {
            Form form = Form.ofDoubtful(digits, mark);
            return new NumberText(form, 1000.0 * whole(text, 0, digits) + whole(text, digits + 1, text.length()), 0);
        }
        if (digits > 0
                && text.length() <= 10
                && (mark == '.' || mark == ',')
                && digitsEnd(text, digits + 1) == text.length()) {
            // Both sides of the division are exact, so it rounds as a full parser would.
            double scale = POWERS[text.length() - digits - 1];
            return new NumberText(
                    mark == '.' ? Form.POINT : Form.COMMA,
                    (whole(text, 0, digits) * scale + whole(text, digits + 1, text.length())) / scale,
                    0);
        }
        String withPoint = normalised(text, '.', ',');
        if (withPoint != null) {
            if (text.indexOf('.') >= 0 || text.indexOf(',') >= 0) {
                return finite(Form.POINT, withPoint);
            }
            return finite(digitsEnd(withPoint, 0) > 3 ? Form.LONG : Form.PLAIN, withPoint);
        }
        String withComma = normalised(text, ',', '.');
        return withComma == null ? BAD : finite(Form.COMMA, withComma);
    }

    private static NumberText finite(Form form, String text) {
        double value = NumberInput.parseDouble(text, true);
        return Double.isFinite(value) ? new NumberText(form, value, 0) : BAD;
    }

    /** The number as Java writes it; null if it is none. Stricter than Java, which takes "1d" and "0x1p3". */
    private static @Nullable String normalised(String text, char decimal, char thousands) {
        int lead = digitsEnd(text, 0);
        int end = lead;
        char between = lead < text.length() ? text.charAt(lead) : decimal;
        boolean grouped = lead >= 1
                && lead <= 3
                && text.charAt(0) != '0'
                && (between == thousands || between == '\'' || between == '’' || Character.isSpaceChar(between));
        while (grouped && end < text.length() && text.charAt(end) == between) {
            int next = digitsEnd(text, end + 1);
            // In India, groups before the last have two digits.
            if (next - end != 4
                    && !(next - end == 3
                            && between == ','
                            && end <= lead + 6
                            && lead < 3
                            && text.startsWith(",", next))) {
                return null;
            }
            end = next;
        }
        int digits = lead;
        if (end < text.length() && text.charAt(end) == decimal) {
            int fraction = end + 1;
            end = digitsEnd(text, fraction);
            digits += end - fraction;
        }
        if (end + 1 < text.length() && (text.charAt(end) | 0x20) == 'e') {
            int exponent = end + (text.charAt(end + 1) == '+' || isMinus(text.charAt(end + 1)) ? 2 : 1);
            end = exponent < text.length() ? digitsEnd(text, exponent) : end;
        }
        if (digits == 0 || end < text.length()) {
            return null;
        }
        String number = (grouped ? text.replace(String.valueOf(between), "") : text).replace(decimal, '.');
        return number.replace('−', '-')
                .replace('–', '-')
                .replace('‐', '-')
                .replace('‑', '-')
                .replace('‒', '-');
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    static int digitsEnd(String text, int from) {
        int at = from;
        while (at < text.length() && isDigit(text.charAt(at))) {
            at++;
        }
        return at;
    }

    /** The value of a short run of digits. */
    static int whole(String text, int from, int to) {
        int value = 0;
        for (int i = from; i < to; i++) {
            value = 10 * value + text.charAt(i) - '0';
        }
        return value;
    }
}
