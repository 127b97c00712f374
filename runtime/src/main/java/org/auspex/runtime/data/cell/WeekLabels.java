package org.auspex.runtime.data.cell;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.time.Unit;

/** Reads a column of years and weeks that are not plain ISO weeks: {@code 202352}, or those of another numbering. */
final class WeekLabels {
    record Label(int year, int week) {}

    private WeekLabels() {}

    /** Empty if the column is something else, or can be read in the usual way. */
    static Optional<Stamps> read(TimeTexts texts, TimeStyle style, Findings findings) {
        if (style.dates().isPresent() || style.calendar().equals(Optional.of(Unit.NUMBER))) {
            return Optional.empty();
        }
        List<Label> labels = new ArrayList<>();
        for (int i = 0; i < texts.size(); i++) {
            Optional<Label> label = new TimeText(texts.get(i)).week();
            if (label.isEmpty()) {
                return Optional.empty();
            }
            labels.add(label.get());
        }
        boolean named = new TimeText(texts.get(0)).namesWeek();
        boolean asked = style.weeks().isPresent() || style.calendar().equals(Optional.of(Unit.WEEK));
        boolean splitYears = labels.stream().allMatch(label -> label.week == (label.year + 1) % 100);
        if (!named && !asked && (splitYears || labels.stream().allMatch(label -> label.week <= 12))) {
            return Optional.empty();
        }
        if (!named && !asked && !looksWeekly(labels)) {
            return Optional.empty();
        }
        TimeStyle.Weeks weeks = style.weeks().orElseGet(() -> likeliest(labels, findings));
        if (named && weeks == TimeStyle.Weeks.ISO && fit(labels, weeks)) {
            return Optional.empty();
        }
        long[] days = new long[labels.size()];
        for (int i = 0; i < days.length; i++) {
            Label label = labels.get(i);
            if (!has(weeks, label)) {
                throw texts.wrong(
                        i,
                        "is no week: the " + weeks + " year " + label.year + " has 52",
                        "add `weeks: cdc` for weeks from Sunday, or `weeks: january` for those that are counted from 1 January");
            }
            days[i] = firstDay(weeks, label.year) + 7L * (label.week - 1);
        }
        Stamps dates = new Stamps(Unit.DAY, days);
        Stamps stamps = weeks == TimeStyle.Weeks.ISO ? dates.in(Unit.WEEK) : dates;
        findings.detected("`" + texts.get(days.length - 1) + "` is read as the week " + stamps.period(days.length - 1));
        return Optional.of(stamps);
    }

    /** One mistyped month among many does not make them weeks. */
    private static boolean looksWeekly(List<Label> labels) {
        return labels.stream().filter(label -> label.week > 12).distinct().count() >= Math.min(3, labels.size());
    }

    private static TimeStyle.Weeks likeliest(List<Label> labels, Findings findings) {
        if (fit(labels, TimeStyle.Weeks.ISO) || !fit(labels, TimeStyle.Weeks.CDC)) {
            return TimeStyle.Weeks.ISO;
        }
        int year = labels.stream()
                .filter(label -> !has(TimeStyle.Weeks.ISO, label))
                .findFirst()
                .orElseThrow()
                .year;
        findings.warn(
                "the ISO year " + year + " has 52 weeks, so these are read as CDC weeks, each dated by its Sunday;"
                        + " `weeks: cdc` says so, and `weeks: january` counts them from 1 January");
        return TimeStyle.Weeks.CDC;
    }

    private static boolean fit(List<Label> labels, TimeStyle.Weeks weeks) {
        return labels.stream().allMatch(label -> has(weeks, label));
    }

    private static boolean has(TimeStyle.Weeks weeks, Label label) {
        return firstDay(weeks, label.year) + 7L * (label.week - 1) < firstDay(weeks, label.year + 1);
    }

    private static long firstDay(TimeStyle.Weeks weeks, int year) {
        LocalDate fourth = LocalDate.of(year, 1, 4);
        LocalDate first = switch (weeks) {
            case ISO -> fourth.with(TemporalAdjusters.previousOrSame(DayOfWeek.MONDAY));
            case CDC -> fourth.with(TemporalAdjusters.previousOrSame(DayOfWeek.SUNDAY));
            case JANUARY -> LocalDate.of(year, 1, 1);
        };
        return first.toEpochDay();
    }
}
