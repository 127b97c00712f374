package org.auspex.runtime.data.terms;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.auspex.runtime.data.Resources;
import org.auspex.runtime.data.terms.Region.DayOff;

/**
 * What {@code holidays.txt} changes in Jollyday's holidays of one region. The file has a section for each calendar that was
 * compared, and a region's acts after its country's. Its lines are:
 *
 * <pre>
 * christmas 5,11 1225+1:5,11   in these years from 2000, the holiday has these dates and no others; +1 moves the day off
 * !hidden NAME...              no days off, so they count only where a spec names them
 * !shown NAME...               days off in this region, though hidden in its country
 * !worked 0204:24              days of a weekend that are worked in exchange for a bridge day
 * !years 1991 2100             the years in which the holidays are known to be right
 * !decreed 2026                the last year whose bridge days have been announced
 * </pre>
 */
final class Corrections {
    private static final int CENTURY = 2000;
    private static final String TABLE = Resources.text(Corrections.class, "holidays.txt");

    /** From the first to the last. */
    record Years(int first, int last) {}

    private final Map<Integer, Map<String, List<DayOff>>> replaced = new HashMap<>();
    private final Set<String> hidden = new HashSet<>();
    private final Set<LocalDate> worked = new HashSet<>();
    private Optional<Years> covered = Optional.empty();
    private OptionalInt decreed = OptionalInt.empty();

    Corrections(String code) {
        String whole = "";
        for (String part : code.split("-", -1)) {
            whole += part;
            int start = TABLE.indexOf("\n[" + whole + "]\n");
            if (start >= 0) {
                int end = TABLE.indexOf("\n[", start + 1);
                String[] lines = TABLE.substring(start + 1, end < 0 ? TABLE.length() - 1 : end)
                        .split("\n", -1);
                for (int i = 1; i < lines.length; i++) {
                    add(Arrays.asList(lines[i].split(" ", -1)));
                }
            }
            whole += "-";
        }
    }

    private void add(List<String> line) {
        String name = line.get(0);
        List<String> rest = line.subList(1, line.size());
        switch (name) {
            case "!hidden" -> hidden.addAll(rest);
            case "!shown" -> hidden.removeAll(rest);
            case "!worked" -> dates(name, rest).forEach(day -> worked.add(day.date()));
            case "!years" ->
                covered = Optional.of(new Years(Integer.parseInt(rest.get(0)), Integer.parseInt(rest.get(1))));
            case "!decreed" -> decreed = OptionalInt.of(Integer.parseInt(rest.get(0)));
            default -> {
                for (int year : years(rest.get(0))) {
                    replacedIn(year).put(name, new ArrayList<>());
                }
                for (DayOff day : dates(name, rest.subList(1, rest.size()))) {
                    Objects.requireNonNull(replacedIn(day.date().getYear()).get(name))
                            .add(day);
                }
            }
        }
    }

    private Map<String, List<DayOff>> replacedIn(int year) {
        return replaced.computeIfAbsent(year, unused -> new HashMap<>());
    }

    private static List<DayOff> dates(String name, List<String> cells) {
        List<DayOff> days = new ArrayList<>();
        for (String cell : cells) {
            int colon = cell.indexOf(':');
            int shift = colon > 4 ? Integer.parseInt(cell, 4, colon, 10) : 0;
            for (int year : years(cell.substring(colon + 1))) {
                LocalDate date = LocalDate.of(year, Integer.parseInt(cell, 0, 2, 10), Integer.parseInt(cell, 2, 4, 10));
                days.add(new DayOff(name, date, date.plusDays(shift)));
            }
        }
        return days;
    }

    /** {@code 0-2,5} is 2000, 2001, 2002 and 2005. */
    private static List<Integer> years(String runs) {
        List<Integer> years = new ArrayList<>();
        for (String run : runs.split(",", -1)) {
            String[] ends = run.split("-", -1);
            for (int year = Integer.parseInt(ends[0]); year <= Integer.parseInt(ends[ends.length - 1]); year++) {
                years.add(CENTURY + year);
            }
        }
        return years;
    }

    /** A year's holidays, given Jollyday's. */
    List<DayOff> applied(int year, List<DayOff> original) {
        Map<String, List<DayOff>> own = replaced.getOrDefault(year, Map.of());
        List<DayOff> days = new ArrayList<>(original);
        days.removeIf(holiday -> own.containsKey(holiday.name()));
        own.values().forEach(days::addAll);
        return days;
    }

    boolean hides(String name) {
        return hidden.contains(name);
    }

    boolean isWorked(LocalDate day) {
        return worked.contains(day);
    }

    /** Empty for a calendar that there was nothing to compare with. */
    Optional<Years> covered() {
        return covered;
    }

    OptionalInt decreed() {
        return decreed;
    }
}
