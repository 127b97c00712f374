package org.auspex.runtime.data.file.xlsx;

import com.fasterxml.jackson.core.io.NumberInput;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.time.SpreadsheetDates;

/** Turns what a workbook stores in a cell into the text of a {@link Row}. */
final class CellText {
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
    private static final Pattern ISO =
            Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)?[T ]?(?:(\\d\\d):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?)?Z?");

    /** Literal text, colours and locales in a number format, whose letters say nothing of dates. */
    private static final Pattern DECORATION =
            Pattern.compile("\"[^\"]*\"|\\[(?!(?:h+|m+|s+)])[^\\]]*]|[\\\\_*].|general|standard|(?<=s|s])[.,]0+");

    /** Beside a place for a digit, as in {@code 0.0 kWh}, letters are a unit unless they clearly spell a date. */
    private static final Pattern DATE_LETTERS =
            Pattern.compile("yy|h:m|m[-/.]d|d[-/.]m|(^|;)[^0#?;ymdh]*+[ymdh][^0#?;]*+($|;)");

    /** What a number format makes of a number. */
    enum Shown {
        NUMBER,
        DATE,
        DURATION,
        PERCENT;

        /** A format that a workbook names by its number alone; those from 27 on, but 45 to 47, are East Asian or Thai. */
        static Shown builtIn(int id) {
            if (id == 46 || id == 79) {
                return DURATION;
            } else if (id == 9 || id == 10 || id == 67 || id == 68) {
                return PERCENT;
            }
            boolean date = (id >= 14 && id <= 22)
                    || (id >= 27 && id <= 36)
                    || (id >= 45 && id <= 47)
                    || (id >= 50 && id <= 58)
                    || (id >= 71 && id <= 81);
            return date ? DATE : NUMBER;
        }

        static Shown of(String code) {
            String bare = DECORATION.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
            if (bare.contains("[")) {
                return DURATION;
            } else if (DATE_LETTERS.matcher(bare).find()) {
                return DATE;
            }
            return bare.contains("%") ? PERCENT : NUMBER;
        }
    }

    private CellText() {}

    /** The format writes a character that XML cannot hold as {@code _x000D_}. */
    static String unescaped(String text) {
        return text.contains("_x")
                ? ESCAPE.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))))
                        .replace(Row.TYPED, ' ')
                : text;
    }

    /** What is no number after all stays text, which is an error only in a column that is used. */
    static String ofNumber(String stored, Shown shown, boolean from1904) {
        try {
            double number = NumberInput.parseDouble(stored, true);
            if (!Double.isFinite(number)) {
                return Row.typed(number);
            }
            return switch (shown) {
                case NUMBER -> Row.typed(number);
                case PERCENT ->
                    Row.typed(new BigDecimal(stored).scaleByPowerOfTen(2).doubleValue()) + "%";
                case DURATION -> duration(number);
                case DATE -> date(number, from1904);
            };
        } catch (NumberFormatException | ArithmeticException e) {
            return stored;
        }
    }

    /** A date, a time of day or a duration in the notation of ISO 8601. */
    static String ofIso(String stored, Shown shown, boolean from1904) {
        try {
            if (stored.startsWith("P") || stored.startsWith("-P")) {
                return duration(Duration.parse(stored).toMillis() / 86_400_000.0);
            }
            Matcher iso = ISO.matcher(stored);
            if (!iso.matches()) {
                return stored;
            }
            double seconds = 3600 * figure(iso, 2) + 60 * figure(iso, 3) + figure(iso, 4);
            LocalDate day = iso.group(1) == null ? null : LocalDate.parse(iso.group(1));
            if (shown == Shown.DURATION) {
                long days = day == null ? 0 : SpreadsheetDates.serialOf(day) - startOf(from1904);
                return duration(days + seconds / 86_400);
            }
            // A time of day may come with the day before the count begins.
            return day == null || (iso.group(2) != null && SpreadsheetDates.serialOf(day) == 0)
                    ? date(seconds / 86_400, from1904)
                    : written(day.atStartOfDay().plusSeconds(Math.round(seconds)));
        } catch (DateTimeException | ArithmeticException e) {
            return stored;
        }
    }

    private static double figure(Matcher iso, int group) {
        return Double.parseDouble(Objects.toString(iso.group(group), "0"));
    }

    private static int startOf(boolean from1904) {
        return from1904 ? SpreadsheetDates.SERIAL_OF_1904 : 0;
    }

    private static String date(double serial, boolean from1904) {
        if (serial >= 0 && serial < 1) {
            return LocalTime.MIDNIGHT.plusSeconds(Math.round(serial * 86_400)).toString();
        }
        return SpreadsheetDates.of(serial + startOf(from1904))
                .map(CellText::written)
                .orElseGet(() -> Row.typed(serial));
    }

    private static String written(LocalDateTime time) {
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.toLocalDate().toString()
                : time.toString();
    }

    private static String duration(double days) {
        long millis = Math.round(Math.abs(days) * 86_400_000);
        return Row.typed(Duration.ofMillis(days < 0 ? -millis : millis));
    }
}
