package org.auspex.runtime.data.file.parquet;

import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.LongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes pandas' periods as times. They are stored as counts, in which period 0 holds 1970-01-01. */
final class PandasPeriods {
    /** A multiple, as in {@code 15min}, does not change what is counted. The last part is where a period ends. */
    private static final Pattern FREQUENCY = Pattern.compile("\\d*([A-Za-z]+)(?:-([A-Z]{3}))?");

    private static final List<String> WEEKDAYS = List.of("SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT");
    private static final List<String> MONTHS_BACKWARD =
            List.of("DEC", "NOV", "OCT", "SEP", "AUG", "JUL", "JUN", "MAY", "APR", "MAR", "FEB", "JAN");

    private PandasPeriods() {}

    /** A period that is none of the calendar's is given by its first month or day. */
    static LongFunction<String> spelling(String frequency) {
        Matcher parts = FREQUENCY.matcher(frequency);
        String unit = parts.matches() ? parts.group(1) : "";
        String end = unit.isEmpty() || parts.group(2) == null ? "" : parts.group(2);
        // Fiscal years are named by their ends, and so begin this many months before their namesakes.
        int early = Math.max(0, MONTHS_BACKWARD.indexOf(end));
        return switch (unit) {
            case "Y", "A" -> count -> early == 0 ? Long.toString(1970 + count) : month(12 * count - early);
            case "Q" -> count -> early % 3 == 0 ? quarter(count - early / 3) : month(3 * count - early);
            case "M" -> PandasPeriods::month;
            // Week 0 of W-SUN begins ten days before 1970.
            case "W" -> count -> day(7 * count - 10 + Math.max(0, WEEKDAYS.indexOf(end)));
            // Business day 0 is a Thursday, the fourth of its week.
            case "B" -> count -> day(7 * Math.floorDiv(count + 3, 5) + Math.floorMod(count + 3, 5) - 3);
            case "D" -> PandasPeriods::day;
            case "h", "H" -> clock(ChronoUnit.HOURS);
            case "min", "T" -> clock(ChronoUnit.MINUTES);
            case "s", "S" -> clock(ChronoUnit.SECONDS);
            default -> count -> "period[" + frequency + "]: use to_timestamp()";
        };
    }

    private static String quarter(long count) {
        return (1970 + Math.floorDiv(count, 4)) + "-Q" + (1 + Math.floorMod(count, 4));
    }

    private static String month(long count) {
        return YearMonth.of(1970, 1).plusMonths(count).toString();
    }

    private static String day(long count) {
        return LocalDate.ofEpochDay(count).toString();
    }

    private static LongFunction<String> clock(ChronoUnit unit) {
        return count -> LocalDate.EPOCH.atStartOfDay().plus(count, unit).toString();
    }
}
