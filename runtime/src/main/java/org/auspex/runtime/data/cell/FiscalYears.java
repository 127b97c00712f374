package org.auspex.runtime.data.cell;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Unit;

/**
 * Puts the months and quarters of years that do not begin in January on the calendar. Such a year shows in its name, as in
 * {@code FY2018} or {@code 2019/20}, or in the order of its rows.
 */
final class FiscalYears {
    private static final String YEAR =
            "(?<fy>fy ?'?)?(?<year>\\d{4}|(?<=fy|fy |fy')\\d\\d)(?:[-/–](?<next>\\d{4}|\\d\\d))?";
    private static final String PART =
            "(?:q(?<quarter>[1-4])|(?<before>[1-4]) ?q|[pm](?<period>\\d\\d?)|(?<month>\\d\\d?|\\p{L}{3,}))";
    private static final List<Pattern> FORMS = List.of(
            Pattern.compile(YEAR + "(?:[-_/ .]*+(?<=\\D|(?=\\D))" + PART + ")?"),
            Pattern.compile(PART + "[-_ .]+" + YEAR));

    /** A year whose months wrap round from December must have this many for their order to be no accident. */
    private static final int EVIDENCE = 8;

    private enum Part {
        NONE,
        /** Of the calendar. */
        MONTH,
        /** These two are counted from the year's own start. */
        QUARTER,
        PERIOD
    }

    /**
     * One text.
     *
     * @param year the first, if it names two
     * @param number of the part, from 1
     */
    private record Label(int year, boolean split, boolean marked, Part part, int number) {}

    private final TimeTexts texts;
    private final TimeStyle style;
    private final Findings findings;
    private final List<Label> labels;

    private FiscalYears(TimeTexts texts, TimeStyle style, Findings findings, List<Label> labels) {
        this.texts = texts;
        this.style = style;
        this.findings = findings;
        this.labels = labels;
    }

    static boolean isLabel(String text) {
        return label(text).isPresent();
    }

    static boolean isYear(String text) {
        return label(text).filter(label -> label.part == Part.NONE).isPresent();
    }

    private static Optional<Label> label(String text) {
        if (text.length() > 30 || text.chars().noneMatch(Character::isDigit)) {
            return Optional.empty();
        }
        return FORMS.stream()
                .map(form -> form.matcher(text.toLowerCase(Locale.ROOT)))
                .filter(Matcher::matches)
                .flatMap(match -> label(match).stream())
                .findFirst();
    }

    private static Optional<Label> label(Matcher match) {
        int written = Integer.parseInt(match.group("year"));
        int year = written >= 100 ? written : 1940 + Math.floorMod(written - 1940, 100);
        boolean split = match.group("next") != null;
        if (split ? Integer.parseInt(match.group("next")) % 100 != (year + 1) % 100 : match.group("fy") == null) {
            return Optional.empty();
        }
        String quarter =
                Objects.requireNonNullElse(match.group("quarter"), Objects.toString(match.group("before"), ""));
        if (!quarter.isEmpty()) {
            return Optional.of(new Label(year, split, true, Part.QUARTER, Integer.parseInt(quarter)));
        } else if (match.group("period") == null && match.group("month") == null) {
            return Optional.of(new Label(year, split, true, Part.NONE, 1));
        }
        String month = Objects.requireNonNullElseGet(match.group("month"), () -> match.group("period"));
        int number = Character.isDigit(month.charAt(0)) ? Integer.parseInt(month) : MonthNames.numberOf(month);
        Part part = match.group("month") == null ? Part.PERIOD : Part.MONTH;
        int most = part == Part.PERIOD ? 13 : 12;
        return number >= 1 && number <= most
                ? Optional.of(new Label(year, split, true, part, number))
                : Optional.empty();
    }

    /** A column whose years are fiscal by their names; empty if it is another, or can be read in the usual way. */
    static Optional<Stamps> read(TimeTexts texts, TimeStyle style, Findings findings) {
        List<Label> labels = new ArrayList<>();
        for (int i = 0; i < texts.size() && labels.size() == i; i++) {
            label(texts.get(i))
                    .filter(label -> labels.isEmpty() || label.part == labels.get(0).part)
                    .ifPresent(labels::add);
        }
        if (labels.size() < texts.size()
                || IntStream.range(0, texts.size()).allMatch(i -> new TimeText(texts.get(i)).isTime())) {
            return Optional.empty();
        }
        return Optional.of(new FiscalYears(texts, style, findings, labels).stamps(false));
    }

    /** Months or quarters that were read in the usual way, moved if the spec or their order says that their years are fiscal. */
    static Stamps moved(Stamps usual, TimeTexts texts, TimeStyle style, boolean isPanel, Findings findings) {
        if (usual.unit() != Unit.MONTH && usual.unit() != Unit.QUARTER) {
            if (style.yearStarts().isPresent()) {
                throw Problem.inSpec("`year_starts` applies to times that are a year and its month or quarter")
                        .about("year_starts")
                        .failure();
            }
            return usual;
        }
        int parts = usual.unit() == Unit.MONTH ? 12 : 4;
        Part part = parts == 12 ? Part.MONTH : Part.QUARTER;
        List<Label> labels = Arrays.stream(usual.ticks())
                .mapToObj(tick -> new Label((int) (tick / parts), false, false, part, (int) (tick % parts) + 1))
                .toList();
        return new FiscalYears(texts, style, findings, labels).stamps(isPanel);
    }

    private Stamps stamps(boolean isPanel) {
        Label first = labels.get(0);
        if (first.part == Part.NONE) {
            return ticks(Unit.YEAR, Label::year);
        }
        for (int i = 0; i < labels.size(); i++) {
            if (labels.get(i).number > 12) {
                throw texts.wrong(
                        i,
                        "is in a year of thirteen periods, which its name does not date",
                        "write each period's last day, or leave `time:` out and add `period: 13`");
            }
        }
        Unit unit = first.part == Part.QUARTER ? Unit.QUARTER : Unit.MONTH;
        int parts = unit == Unit.QUARTER ? 4 : 12;
        Optional<Integer> shown = first.part == Part.PERIOD ? Optional.empty() : startInOrder(parts, isPanel);
        if (style.yearStarts().isEmpty() && shown.isEmpty()) {
            return unmoved(unit, parts);
        }
        // Quarters whose numbers wrap round within a year are those of the calendar, as named months are.
        boolean ofCalendar = first.part == Part.MONTH || shown.isPresent();
        int start = style.yearStarts().orElseGet(() -> (shown.orElseThrow() - 1) * 12 / parts + 1);
        boolean byEnd = start > 1 && !first.split && style.namedByEnd().orElse(first.marked);
        Stamps months = ticks(Unit.MONTH, label -> {
            int offset = (label.number - 1) * 12 / parts;
            return 12L * (label.year - (byEnd ? 1 : 0))
                    + start
                    - 1
                    + (ofCalendar ? Math.floorMod(offset - start + 1, 12) : offset);
        });
        Stamps stamps = unit == Unit.QUARTER && months.ticks()[0] % 3 == 0 ? months.in(unit) : months;
        report(stamps, start, byEnd);
        return stamps;
    }

    private Stamps ticks(Unit unit, ToLongFunction<Label> tick) {
        return new Stamps(unit, labels.stream().mapToLong(tick).toArray());
    }

    /** Without a start, quarters and periods can still be counted under their own numbers, but months cannot be put in order. */
    private Stamps unmoved(Unit unit, int parts) {
        Label first = labels.get(0);
        String ask = "name the month that the year begins with, as in `year_starts: 4` for April";
        if (first.marked && first.part == Part.MONTH) {
            throw texts.wrong(0, "is in a fiscal year, and the rows do not show when that begins", ask);
        } else if (first.marked) {
            findings.warn("`" + texts.get(0) + "` is in a fiscal year, so the times are its own " + unit.noun()
                    + "s and not the calendar's; to date them, " + ask);
        }
        return ticks(unit, label -> (long) parts * label.year + label.number - 1);
    }

    private void report(Stamps stamps, int start, boolean byEnd) {
        int last = labels.size() - 1;
        String reading = "the years begin in " + Month.of(start).getDisplayName(TextStyle.FULL, Locale.ENGLISH)
                + ", and `" + texts.get(last) + "` is read as " + stamps.period(last);
        if (start == 1 || labels.get(0).split || style.namedByEnd().isPresent()) {
            findings.detected(reading);
        } else {
            findings.warn(reading + "; `year_named: " + (byEnd ? "end" : "start") + "` says so, and `year_named: "
                    + (byEnd ? "start" : "end") + "` moves it by a year");
        }
    }

    /** The part, other than the first, from which the rows of every year run in order, forward or backward. */
    private Optional<Integer> startInOrder(int parts, boolean isPanel) {
        Map<Integer, Set<Integer>> byYear = new HashMap<>();
        labels.forEach(label -> byYear.computeIfAbsent(label.year, unused -> new LinkedHashSet<>())
                .add(label.number));
        for (boolean backward : List.of(false, true)) {
            List<List<Integer>> years =
                    byYear.values().stream().<List<Integer>>map(ArrayList::new).toList();
            if (backward) {
                years.forEach(Collections::reverse);
            }
            List<List<Integer>> wrapping = years.stream()
                    .filter(year -> !runsFrom(1, year, parts) && year.size() >= Math.min(parts, EVIDENCE))
                    .sorted(Comparator.comparingInt(year -> -year.size()))
                    .toList();
            // In a panel, a first key that begins in mid-year looks like one such year.
            boolean enough = wrapping.size() >= (labels.get(0).marked || (!isPanel && parts == 12) ? 1 : 2);
            if (enough
                    && years.stream().allMatch(year -> runsFrom(wrapping.get(0).get(0), year, parts))) {
                return Optional.of(wrapping.get(0).get(0));
            }
        }
        return Optional.empty();
    }

    private static boolean runsFrom(int start, List<Integer> numbers, int parts) {
        return IntStream.range(1, numbers.size())
                .allMatch(i -> Math.floorMod(numbers.get(i) - start, parts)
                        > Math.floorMod(numbers.get(i - 1) - start, parts));
    }
}
