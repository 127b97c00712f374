import de.focus_shift.jollyday.core.CalendarHierarchy;
import de.focus_shift.jollyday.core.Holiday;
import de.focus_shift.jollyday.core.HolidayManager;
import de.focus_shift.jollyday.core.HolidayType;
import de.focus_shift.jollyday.core.ManagerParameters;
import java.time.LocalDate;
import java.time.Year;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.auspex.runtime.data.terms.Region;
import org.auspex.runtime.data.terms.WorkingDays;

/**
 * Prints dates for holiday_tables.py. {@code jollyday FIRST LAST} gives every calendar's holidays before correction, and
 * {@code auspex FIRST LAST CODE...} the days that Auspex takes off.
 */
public final class HolidayDates {
    public static void main(String[] args) {
        int first = Integer.parseInt(args[1]);
        int last = Integer.parseInt(args[2]);
        if (args[0].equals("jollyday")) {
            for (String code : new TreeSet<>(HolidayManager.getSupportedCalendarCodes())) {
                HolidayManager manager = HolidayManager.getInstance(ManagerParameters.create(code.toLowerCase(Locale.ROOT)));
                print(manager, code, manager.getCalendarHierarchy(), first, last);
            }
            return;
        }
        for (String code : Arrays.asList(args).subList(3, args.length)) {
            System.out.println(LocalDate.of(first, 1, 1)
                    .datesUntil(LocalDate.of(last + 1, 1, 1))
                    .filter(WorkingDays.holidaysOff(Region.of(code)))
                    .map(LocalDate::toString)
                    .collect(Collectors.joining(" ", code + " ", "")));
        }
    }

    private static void print(HolidayManager manager, String code, CalendarHierarchy level, int first, int last) {
        String[] path = code.toLowerCase(Locale.ROOT).split("-");
        StringBuilder line = new StringBuilder(code);
        for (int year = first; year <= last; year++) {
            for (Holiday holiday : manager.getHolidays(Year.of(year), Arrays.copyOfRange(path, 1, path.length))) {
                if (holiday.getType() != HolidayType.OBSERVANCE) {
                    String key = Objects.requireNonNullElse(holiday.getPropertiesKey(), "");
                    line.append(" " + key + "," + holiday.getActualDate() + "," + holiday.getDate() + "," + holiday.getType());
                }
            }
        }
        System.out.println(line);
        for (String part : new TreeSet<>(level.getChildren().keySet())) {
            print(manager, code + "-" + part.toUpperCase(Locale.ROOT), level.getChildren().get(part), first, last);
        }
    }
}
