package org.auspex.runtime.data.cell;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.auspex.runtime.data.cell.TimeStyle.Reading;
import org.auspex.runtime.data.file.EpochCounts;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.SpreadsheetDates;
import org.auspex.runtime.data.time.Unit;
import org.jspecify.annotations.Nullable;

/**
 * A cell taken apart as a time. Its shape has a letter for each part: {@code Y} four digits, {@code n} one or two,
 * {@code M} a month's name, {@code R} a Roman numeral, {@code q m w h} a word for quarter, month, week or half-year,
 * {@code 6} and {@code 8} that many digits. What the figures mean is left to a {@link Reading}.
 */
public final class TimeText {
    /** Two-digit years from 40 are taken for 19xx until the whole column has been seen. */
    static final int USUAL_FIRST_YEAR = 1940;

    private static final int MOST_PARTS = 4;
    private static final Pattern SPAN = Pattern.compile("\\d{4}-\\d\\d-\\d\\d/\\d{4}-\\d\\d-\\d\\d");
    private static final Map<String, Character> MARKERS = markers();
    private static final List<Reading> TRIED =
            List.of(Reading.DAY_FIRST, Reading.NUMBERS, Reading.MONTH_FIRST, Reading.YEAR_FIRST, Reading.SPLIT_YEARS);

    private final String text;
    private final int[] values = new int[MOST_PARTS];
    private final int[] lengths = new int[MOST_PARTS];
    private final @Nullable Clock clock;
    private final String shape;
    private int shortYear = -1;

    public TimeText(String cell) {
        this.text = cell.startsWith("'") ? cell.substring(1) : startOfWeek(cell);
        int colon = text.indexOf(':');
        this.clock = colon < 0 ? null : Clock.around(text, colon);
        int dateEnd = clock == null ? text.length() : clock.start();
        this.shape = text.length() > 80 || (colon >= 0 && clock == null) ? "" : parts(text, dateEnd, values, lengths);
    }

    /** pandas prints a week as its first day and its last. */
    private static String startOfWeek(String cell) {
        return cell.length() == 21 && SPAN.matcher(cell).matches() ? cell.substring(0, 10) : cell;
    }

    private static Map<String, Character> markers() {
        Map<String, Character> markers = new HashMap<>();
        Map.of(
                        'q',
                        "q qtr quarter quartal кв квартал",
                        'm',
                        "m м",
                        'w',
                        "w wk week kw нед неделя",
                        'h',
                        "h s полугодие",
                        ' ',
                        "t d г год года de of st nd rd th mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday пн вт ср чт пт сб вс")
                .forEach((marker, words) -> List.of(words.split(" ", -1)).forEach(word -> markers.put(word, marker)));
        return markers;
    }

    private static String parts(String text, int end, int[] values, int[] lengths) {
        char[] shape = new char[MOST_PARTS];
        int count = 0;
        int at = 0;
        while (at < end) {
            int next = Math.min(end, NumberText.digitsEnd(text, at));
            int length = next - at;
            int value = 0;
            char kind;
            if (length > 0) {
                kind = kindOfDigits(length);
                value = length <= 8 ? NumberText.whole(text, at, next) : 0;
            } else if (Character.isLetter(text.charAt(at))) {
                while (next < end && Character.isLetter(text.charAt(next))) {
                    next++;
                }
                String word = text.substring(at, next).toLowerCase(Locale.ROOT);
                value = Math.max(MonthNames.numberOf(word), MonthNames.roman(word));
                kind = kindOfWord(word);
            } else {
                char c = text.charAt(next++);
                kind = (count > 0 || at > 0)
                                && (c == '-' || c == ' ' || "./,'’*–−‑_".indexOf(c) >= 0 || Character.isSpaceChar(c))
                        ? ' '
                        : '?';
            }
            if (kind == '?' || (kind != ' ' && count == MOST_PARTS)) {
                return "";
            } else if (kind != ' ') {
                values[count] = value;
                lengths[count] = length;
                shape[count++] = kind;
            }
            at = next;
        }
        return new String(shape, 0, count);
    }

    private static char kindOfDigits(int count) {
        return switch (count) {
            case 1, 2 -> 'n';
            case 4 -> 'Y';
            case 6 -> '6';
            case 8 -> '8';
            default -> '?';
        };
    }

    private static char kindOfWord(String word) {
        if (MonthNames.numberOf(word) > 0) {
            return 'M';
        }
        return MonthNames.roman(word) > 0 ? 'R' : MARKERS.getOrDefault(word, '?');
    }

    /** Whether it is a time under some reading. */
    public boolean isTime() {
        for (Reading reading : TRIED) {
            if (under(reading, USUAL_FIRST_YEAR) != null) {
                return true;
            }
        }
        return false;
    }

    /** The same for a cell of a time column, where fiscal years, any numbering of weeks and counts from 1970 count too. */
    public boolean isTimeInColumn() {
        return isTime()
                || FiscalYears.isLabel(text)
                || (shape.contains("w") && week().isPresent())
                || EpochCounts.isNumber(text);
    }

    /** Whether it names a fiscal year, and no part of it. */
    public boolean isYear() {
        return FiscalYears.isYear(text);
    }

    public boolean mayBeWeek() {
        return week().isPresent();
    }

    /** The year and the week that it may name. */
    Optional<WeekLabels.Label> week() {
        Optional<WeekLabels.Label> label = switch (shape) {
            case "Ywn" -> Optional.of(new WeekLabels.Label(values[0], values[2]));
            case "wnY" -> Optional.of(new WeekLabels.Label(values[2], values[1]));
            case "Yn" -> number() == null ? Optional.of(new WeekLabels.Label(values[0], values[1])) : Optional.empty();
            case "6" -> Optional.of(new WeekLabels.Label(values[0] / 100, values[0] % 100));
            default -> Optional.empty();
        };
        return label.filter(one -> clock == null && isLikelyYear(one.year()) && one.week() >= 1 && one.week() <= 53);
    }

    /** Whether a word or a letter in it says that it is a week. */
    boolean namesWeek() {
        return shape.contains("w");
    }

    int second() {
        return clock == null ? 0 : clock.second();
    }

    /** Whether it is a date or a year, and not just any number. */
    public boolean isCalendarTime() {
        return shape.equals("Y")
                ? values[0] >= 1500 && values[0] <= 2200
                : isTime()
                        && (number() == null
                                || (shape.length() == 1 && under(Reading.YEAR_FIRST, USUAL_FIRST_YEAR) != null));
    }

    /** Whether it names a month or a quarter without its year. */
    public boolean isPartOfYear() {
        return List.of("M", "R", "mn", "qn", "nq", "Rq").contains(shape);
    }

    /** Whether all readings that take it agree, so that no more than one need be tried. */
    boolean isPlain() {
        return switch (shape) {
            case "Ynn", "Y" -> true;
            default -> false;
        };
    }

    int offset() {
        return clock == null ? Clock.LOCAL : clock.offset();
    }

    boolean isFromMoscow() {
        return clock != null && clock.fromMoscow();
    }

    /** The two digits of the year in the last reading, or -1 if it had four. */
    int shortYear() {
        return shortYear;
    }

    private @Nullable Period number() {
        int start = text.startsWith("-") || text.startsWith("+") || text.startsWith("−") ? 1 : 0;
        int whole = NumberText.digitsEnd(text, start);
        int end = text.startsWith(".", whole) || text.startsWith(",", whole)
                ? NumberText.digitsEnd(text, whole + 1)
                : whole;
        if (end < text.length() || (whole == start && end <= whole + 1) || end > 40) {
            return null;
        }
        return Period.of(
                        end == whole && start == 0 && end < 15
                                ? (double) Long.parseLong(text)
                                : Double.parseDouble(text.replace(',', '.').replace('−', '-')))
                .orElse(null);
    }

    /** The local period; null if it is none. Two-digit years fall in the hundred from {@code firstYear}. */
    @Nullable
    Period under(Reading reading, int firstYear) {
        if (reading == Reading.EPOCH && !shape.equals("Ynn")) {
            // Only a whole column shows their unit, so counts come here as ISO times.
            return null;
        }
        if (reading == Reading.NUMBERS || shape.equals("Y")) {
            Period number = number();
            if (reading != Reading.EXCEL) {
                if (clock != null) {
                    return null;
                }
                return number == null && shape.equals("Y")
                        ? Period.of(values[0]).orElse(null)
                        : number;
            }
        }
        if (reading == Reading.EXCEL) {
            return number() == null
                    ? null
                    : SpreadsheetDates.of(
                                    Double.parseDouble(text.replace(',', '.').replace('−', '-')))
                            .map(time -> Period.containing(Unit.MINUTE, time.plusSeconds(30)))
                            .orElse(null);
        }
        if (reading == Reading.SPLIT_YEARS) {
            boolean split = (shape.equals("YY") || (shape.equals("Yn") && lengths[1] == 2))
                    && values[1] == (shape.equals("YY") ? values[0] + 1 : (values[0] + 1) % 100);
            return split && clock == null && number() == null
                    ? Period.of(values[0]).orElse(null)
                    : null;
        }
        Period date = date(reading, firstYear);
        if (date == null || clock == null) {
            return date;
        }
        return date.unit() == Unit.DAY ? new Period(Unit.MINUTE, 1440 * date.tick() + clock.minuteOfDay()) : null;
    }

    private @Nullable Period date(Reading reading, int firstYear) {
        int a = values[0];
        int b = values[1];
        int c = values[2];
        boolean yearFirst = reading == Reading.YEAR_FIRST;
        return switch (shape) {
            case "Ynn", "YMn", "YRn" -> day(a, b, c);
            case "Ymnn" -> day(a, c, values[3]);
            case "8" -> isLikelyYear(a / 10_000) ? day(a / 10_000, a / 100 % 100, a % 100) : null;
            case "6" -> isLikelyYear(a / 100) ? month(a / 100, a % 100) : null;
            case "nMY", "nRY" -> day(c, b, a);
            case "MnY" -> day(c, a, b);
            case "nnY" -> yearFirst ? null : dayAndMonth(reading, c);
            case "nnn" -> yearFirst ? day(year(0, firstYear), b, c) : dayAndMonth(reading, year(2, firstYear));
            case "nMn", "nRn" -> yearFirst ? day(year(0, firstYear), b, c) : day(year(2, firstYear), b, a);
            case "Mnn" -> day(year(2, firstYear), a, b);
            case "Yn" -> lengths[1] == 2 || number() == null ? month(a, b) : null;
            case "YM", "YR" -> month(a, b);
            case "Ymn" -> month(a, c);
            case "nY" -> isLikelyYear(b) ? month(b, a) : null;
            case "MY", "RY" -> month(b, a);
            case "mnY" -> month(c, b);
            case "Mn" -> month(year(1, firstYear), a);
            case "nM" -> month(year(0, firstYear), b);
            case "nn" -> {
                if (number() != null) {
                    yield null;
                }
                yield yearFirst ? month(year(0, firstYear), b) : month(year(1, firstYear), a);
            }
            case "Yqn" -> quarter(a, c);
            case "Ynq", "YRq" -> quarter(a, b);
            case "qnY" -> quarter(c, b);
            case "nqY", "RqY" -> quarter(c, a);
            case "qnn" -> quarter(year(2, firstYear), b);
            case "nqn" -> lengths[0] == 2 ? quarter(year(0, firstYear), c) : quarter(year(2, firstYear), a);
            case "Yhn" -> month(a, 6 * c - 5);
            case "Ywn" -> week(a, c);
            case "wnY" -> week(c, b);
            case "Ywnn" -> dayOfWeek(week(a, c), values[3]);
            default -> yearWithThousands();
        };
    }

    /** The day that the first two parts name in a year. */
    private @Nullable Period dayAndMonth(Reading reading, int year) {
        return reading == Reading.DAY_FIRST ? day(year, values[1], values[0]) : day(year, values[0], values[1]);
    }

    /** A spreadsheet's number format turns the year 1949 into 1,949. */
    private @Nullable Period yearWithThousands() {
        boolean fits = text.length() == 5
                && NumberText.digitsEnd(text, 0) == 1
                && NumberText.digitsEnd(text, 2) == 5
                && (".,".indexOf(text.charAt(1)) >= 0 || Character.isSpaceChar(text.charAt(1)));
        int year = fits ? Integer.parseInt(text.charAt(0) + text.substring(2)) : 0;
        return isLikelyYear(year) ? Period.of(year).orElse(null) : null;
    }

    private static boolean isLikelyYear(int year) {
        return year >= 1700 && year <= 2200;
    }

    private int year(int part, int firstYear) {
        shortYear = values[part];
        return lengths[part] == 2 ? firstYear + Math.floorMod(shortYear - firstYear, 100) : -1;
    }

    private static @Nullable Period day(int year, int month, int day) {
        boolean real =
                month(year, month) != null && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
        return real ? new Period(Unit.DAY, LocalDate.of(year, month, day).toEpochDay()) : null;
    }

    private static @Nullable Period month(int year, int month) {
        return year >= 0 && month >= 1 && month <= 12 ? new Period(Unit.MONTH, 12L * year + month - 1) : null;
    }

    private static @Nullable Period quarter(int year, int quarter) {
        return year >= 0 && quarter >= 1 && quarter <= 4 ? new Period(Unit.QUARTER, 4L * year + quarter - 1) : null;
    }

    private static @Nullable Period week(int year, int week) {
        return Period.parse(String.format(Locale.ROOT, "%04d-W%02d", year, week))
                .orElse(null);
    }

    private static @Nullable Period dayOfWeek(@Nullable Period week, int day) {
        return week == null || day < 1 || day > 7
                ? null
                : new Period(Unit.DAY, week.firstTick(Unit.DAY).orElseThrow() + day - 1);
    }
}
