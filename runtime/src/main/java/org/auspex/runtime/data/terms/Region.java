package org.auspex.runtime.data.terms;

import de.focus_shift.jollyday.core.CalendarHierarchy;
import de.focus_shift.jollyday.core.Holiday;
import de.focus_shift.jollyday.core.HolidayManager;
import de.focus_shift.jollyday.core.HolidayType;
import de.focus_shift.jollyday.core.ManagerParameters;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Year;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;

/** A country or a part of one, with Jollyday's days off and our {@link Corrections}. Both are loaded with the first region. */
public final class Region {
    static final String BRIDGE_DAY = "bridge_day";

    /** Countries that Jollyday lacks, whose days are all among the corrections. */
    private static final Set<String> ADDED = Set.of("CN");

    private static final Map<String, Region> KNOWN = new ConcurrentHashMap<>();

    private final String code;
    private final Optional<HolidayManager> manager;
    private final Corrections corrections;
    private final String[] parts;
    private final Map<Integer, List<DayOff>> years = new ConcurrentHashMap<>();

    /** @param observed differs from the date where a weekend moves the day off */
    record DayOff(String name, LocalDate date, LocalDate observed) {}

    private Region(String code) {
        List<String> path = Arrays.asList(code.toLowerCase(Locale.ROOT).split("-", -1));
        if (!countries().contains(upper(path.get(0)))) {
            throw unknownCountry(code);
        }
        this.code = code;
        this.manager = ADDED.contains(upper(path.get(0)))
                ? Optional.empty()
                : Optional.of(HolidayManager.getInstance(ManagerParameters.create(path.get(0))));
        this.parts = path.subList(1, path.size()).toArray(String[]::new);
        // Jollyday itself passes over a region that it does not know.
        Map<String, CalendarHierarchy> within =
                manager.map(own -> partsOf(own.getCalendarHierarchy())).orElse(Map.of());
        for (int depth = 1; depth < path.size(); depth++) {
            CalendarHierarchy next = within.get(path.get(depth));
            if (next == null) {
                throw unknownPart(upper(String.join("-", path.subList(0, depth))), path.get(depth), within);
            }
            within = partsOf(next);
        }
        this.corrections = new Corrections(code);
    }

    /** Jollyday writes some codes in capitals. */
    private static Map<String, CalendarHierarchy> partsOf(CalendarHierarchy whole) {
        Map<String, CalendarHierarchy> parts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        parts.putAll(whole.getChildren());
        return parts;
    }

    private static Set<String> countries() {
        Set<String> codes = new TreeSet<>(HolidayManager.getSupportedCalendarCodes());
        codes.addAll(ADDED);
        return codes;
    }

    /** By its ISO 3166 code, such as {@code US} or {@code DE-BY}, in either case. */
    public static Region of(String code) {
        return KNOWN.computeIfAbsent(upper(code), Region::new);
    }

    String code() {
        return code;
    }

    /** False for a name that Jollyday lists though the day is worked. A spec may still ask for it. */
    boolean isDayOff(String name) {
        return !corrections.hides(name);
    }

    /** Whether a day of the weekend is worked in exchange for a bridge day. */
    boolean isWorked(LocalDate day) {
        return corrections.isWorked(day);
    }

    /**
     * Says where some years reach beyond those that the holidays are known for.
     *
     * @param bridged whether bridge days count
     */
    List<Note> warnings(int first, int last, boolean bridged) {
        List<Note> warnings = new ArrayList<>();
        corrections.covered().ifPresent(known -> {
            String finding = "The holidays of " + code + " are known for " + known.first() + " to " + known.last()
                    + ", so those ";
            if (first < known.first()) {
                warnings.add(Note.warn(
                        finding + "before " + known.first() + " may be missing or wrong.",
                        "Begin later, with `from:` in `read`, or list the days in a file."));
            }
            if (last > known.last()) {
                warnings.add(Note.warn(
                        finding + "after " + known.last() + " may be missing or wrong.",
                        "End sooner, or list the days in a file."));
            }
        });
        corrections.decreed().ifPresent(year -> {
            if (bridged && last > year) {
                warnings.add(Note.warn(
                        "The bridge days of " + code + " are decreed year by year, and those after " + year
                                + " are missing.",
                        "Once they are announced, list them in a file; or name the other holidays with `only:`."));
            }
        });
        return warnings;
    }

    /** In order of date. Days that Jollyday has as only commemorated are left out. */
    List<DayOff> daysOff(int year) {
        return years.computeIfAbsent(year, this::load);
    }

    private List<DayOff> load(int year) {
        return corrections.applied(year, manager.map(own -> original(own, year)).orElse(List.of())).stream()
                .sorted(Comparator.comparing(DayOff::date).thenComparing(DayOff::name))
                .toList();
    }

    private List<DayOff> original(HolidayManager source, int year) {
        List<Holiday> all;
        try {
            // Regions of one country share a manager, which promises nothing about threads.
            synchronized (source) {
                all = new ArrayList<>(source.getHolidays(Year.of(year), parts));
            }
        } catch (DateTimeException outOfRange) {
            throw Problem.inData("the holidays of " + code + " are not known for the year " + year)
                    .failure();
        }
        return all.stream()
                .filter(holiday -> holiday.getType() != HolidayType.OBSERVANCE)
                .map(holiday -> new DayOff(nameOf(holiday), holiday.getActualDate(), holiday.getDate()))
                .toList();
    }

    /** {@code christian.GOOD_FRIDAY} is {@code good_friday}. */
    private static String nameOf(Holiday holiday) {
        String key = Objects.requireNonNullElse(holiday.getPropertiesKey(), "");
        return key.isEmpty() ? "holiday" : key.replaceFirst(".*\\.", "").toLowerCase(Locale.ROOT);
    }

    private static Failure unknownCountry(String code) {
        String country = code.replaceFirst("-.*", "");
        Map<String, String> byName = new TreeMap<>(Map.of("UK", "GB"));
        Set<String> codes = countries();
        for (String iso : Locale.getISOCountries()) {
            if (codes.contains(iso)) {
                Locale locale = new Locale.Builder().setRegion(iso).build();
                byName.put(locale.getISO3Country(), iso);
                byName.put(upper(locale.getDisplayCountry(Locale.ENGLISH)), iso);
            }
        }
        return unknown(
                "no holidays are known for `" + Wording.shortened(country) + "`",
                meant(country, byName).orElse("list its days in a file, or choose among " + String.join(", ", codes)));
    }

    private static Failure unknownPart(String whole, String part, Map<String, CalendarHierarchy> within) {
        Map<String, String> byName = new TreeMap<>();
        within.forEach((id, child) -> byName.put(upper(child.getDescription(Locale.ROOT)), whole + "-" + upper(id)));
        List<String> codes =
                within.keySet().stream().map(Region::upper).sorted().toList();
        return unknown(
                "`" + whole + "` has no region `" + Wording.shortened(upper(part)) + "` with holidays of its own",
                meant(upper(part), byName)
                        .orElse("write `" + whole + "`"
                                + (codes.isEmpty() ? "" : ", or choose among " + String.join(", ", codes))));
    }

    /** The code of a place that is written by its name. A slip in three letters could be any country's. */
    private static Optional<String> meant(String written, Map<String, String> byName) {
        return Optional.ofNullable(byName.get(written))
                .or(() -> byName.keySet().stream()
                        .filter(name -> written.length() > 3
                                && Wording.didYouMean(written, List.of(name)).isPresent())
                        .findFirst()
                        .map(byName::get))
                .map(code -> "did you mean `" + code + "`?");
    }

    private static Failure unknown(String message, String hint) {
        return Problem.inSpec(message).hint(hint).about("region").failure();
    }

    private static String upper(String text) {
        return text.toUpperCase(Locale.ROOT);
    }
}
