package org.auspex.compiler.cli;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.layout.Roles;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.Spacing;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.numerics.Statistics;

/**
 * Tells a log of events from a series, and either from samples at uneven times, for a file whose user has not said. A wrong guess
 * would be costly, so each is said aloud, and one that is doubtful is left to the warnings of {@code read}.
 */
final class RowHabits {
    /** Options of {@code read}, and why they were chosen. */
    record Choice(Map<String, String> options, String reason) {
        /** The reason, and the flags that overrule it. */
        String warning() {
            return reason
                    + (options.containsKey("duplicates")
                            ? " `--aggregate sum --duplicates keep` adds them up instead."
                            : " --calendar, --aggregate and --absent change that.");
        }

        /** With a reason that is still true when some options are given. */
        Choice around(Map<String, String> given) {
            Map<String, String> all = new LinkedHashMap<>(options);
            Stream.of("calendar", "absent")
                    .filter(given::containsKey)
                    .forEach(name -> all.put(name, Objects.requireNonNull(given.get(name))));
            return all.equals(options)
                    ? this
                    : new Choice(
                            all,
                            "The rows are read with "
                                    + Wording.quoted(
                                            all.entrySet().stream()
                                                    .map(option -> option.getKey() + ": " + option.getValue())
                                                    .toList(),
                                            "and")
                                    + ".");
        }
    }

    static final Choice OVERLAP = new Choice(
            Map.of("duplicates", "drop"),
            "Some rows stand twice and are identical, as when two exports overlap, so each is taken once.");

    private static final int MOST_KEYS = 50;

    /** With fewer different values, two events at one time could well be equal. */
    private static final int FEWEST_DIFFERENT = 10;

    /** Measurements follow on from one another by about this much or more; the sizes of orders do not. */
    private static final double PERSISTENT = 0.5;

    private record Length(Unit unit, double days) {}

    private static final List<Length> LENGTHS = List.of(
            new Length(Unit.HOUR, 1 / 24.0),
            new Length(Unit.DAY, 1),
            new Length(Unit.WEEK, 7),
            new Length(Unit.MONTH, 30.4),
            new Length(Unit.QUARTER, 91.3),
            new Length(Unit.YEAR, 365.2));

    private final Dataset data;
    private final Spacing spacing;
    private final Calendar calendar;

    /** The values of some keys, each in order of time and without gaps. */
    private final List<double[]> values;

    /** {@code joined} is the same file with the mean of each time's rows. */
    private RowHabits(Dataset data, Dataset joined, String column) {
        this.data = data;
        this.spacing = data.spacing();
        this.calendar = data.times().calendar();
        this.values = joined.keys().stream()
                .limit(MOST_KEYS)
                .flatMap(key ->
                        Failure.attempt(() -> joined.frame(key, Optional.empty())
                                        .column(column)
                                        .present())
                                .stream())
                .toList();
    }

    /** Whether a file has so many repeated or absent times that a choice may be needed. */
    static boolean isIrregular(Dataset data) {
        Spacing spacing = data.spacing();
        Calendar calendar = data.times().calendar();
        // Rows that are as many at every time are a panel whose key was not found, and a few repeats are a mistake.
        boolean repeats = 10 * spacing.rows() > 11 * spacing.times() + 10
                && (spacing.rows() % spacing.times() != 0 || data.absentShare() > 0);
        return calendar.unit() != Unit.NUMBER
                && !data.listsEvents()
                && (repeats || calendar.isUneven() || data.absentShare() > 0.15);
    }

    /** Whether a file, without the copies of its rows, is a plain series. */
    static boolean isOneRowEach(Dataset once, String column) {
        return once.spacing().rows() == once.spacing().times()
                && !isIrregular(once)
                && new RowHabits(once, once, column)
                                .values.stream()
                                        .flatMapToDouble(Arrays::stream)
                                        .distinct()
                                        .count()
                        >= FEWEST_DIFFERENT;
    }

    /** {@code aggregate} is how the rows are to be joined, if that is known. */
    static Optional<Choice> choose(Dataset data, Dataset joined, String column, Optional<String> aggregate) {
        return new RowHabits(data, joined, column).choose(aggregate, Roles.isNamedAsTakings(column));
    }

    private Optional<Choice> choose(Optional<String> aggregate, boolean namedAsTakings) {
        boolean counts = aggregate.equals(Optional.of("count"));
        boolean repeats = 10 * spacing.rows() > 11 * spacing.times();
        boolean scattered = calendar.isUneven() || data.absentShare() > 0.7;
        boolean stamped = calendar.unit().isTimeOfDay() && scattered;
        boolean looksLikeLog = (namedAsTakings && (repeats || scattered))
                || (persistence() < PERSISTENT
                        && (repeats || ((stamped || !calendar.isUneven()) && variesLikeSales())));
        if (aggregate.map(given -> counts || given.equals("sum")).orElse(looksLikeLog)) {
            Unit unit = repeats || scattered || counts ? periodOfLog() : calendar.unit();
            return Optional.of(new Choice(
                    options(unit, counts ? "count" : "sum", "zero"),
                    "The rows look like a log of events, so they are " + (counts ? "counted" : "summed") + " by "
                            + unit.noun() + ", and a period without any is 0."));
        } else if (calendar.isUneven() || data.absentShare() > 0.6) {
            Unit unit = finestOver(0.8 * days() / (double) Math.max(1, spacing.times() - spacing.keys()));
            return Optional.of(new Choice(
                    options(unit, aggregate.orElse("mean"), "missing"),
                    "The rows look like samples at uneven times, so their " + aggregate.orElse("mean") + " is taken by "
                            + unit.noun() + "."));
        }
        return Optional.empty();
    }

    /** Where the rows are in the chosen unit already, their own calendar is kept, with its weeks or its closed days. */
    private Map<String, String> options(Unit unit, String aggregate, String absent) {
        Map<String, String> options = new LinkedHashMap<>();
        if (unit != calendar.unit() || calendar.isUneven()) {
            options.put("calendar", unit.noun());
        }
        if (unit != calendar.unit() || spacing.rows() > spacing.times() || aggregate.equals("count")) {
            options.put("aggregate", aggregate);
        }
        options.put("absent", absent);
        return options;
    }

    /** The days from each key's first row to its last, added up. */
    private double days() {
        double tick = switch (calendar.unit()) {
            case SECOND -> 1 / 86_400.0;
            case MINUTE -> 1 / 1440.0;
            default ->
                LENGTHS.stream()
                        .filter(length -> length.unit == calendar.unit())
                        .findFirst()
                        .orElseThrow()
                        .days;
        };
        return spacing.covered() * tick;
    }

    /** Days, as most plans go; hours for a log of under two weeks, and longer periods where most would be empty. */
    private Unit periodOfLog() {
        boolean brief = days() / (double) spacing.keys() < 14;
        double betweenRows = days() / (double) spacing.rows();
        return finestOver(Math.max(brief ? 0 : 1, betweenRows / 5));
    }

    private Unit finestOver(double days) {
        return LENGTHS.stream()
                .filter(length -> length.days >= days && length.unit.compareTo(calendar.unit()) <= 0)
                .map(Length::unit)
                .findFirst()
                .orElse(Unit.YEAR);
    }

    /** The median over the keys of the correlation between one value and the next. */
    private double persistence() {
        double[] each = Statistics.present(values.stream()
                .filter(own -> own.length > 5)
                .mapToDouble(own -> Statistics.correlation(
                        Arrays.copyOf(own, own.length - 1), Arrays.copyOfRange(own, 1, own.length)))
                .toArray());
        return each.length == 0 ? 0 : Statistics.median(each);
    }

    /** A log has no zeros, since those are its absent rows; and its sizes are small counts, or differ widely. */
    private boolean variesLikeSales() {
        long like = values.stream()
                .filter(own -> (Arrays.stream(own).allMatch(value -> value == Math.rint(value))
                                && Statistics.median(own) <= 12)
                        || Statistics.sd(own) > 0.3 * Statistics.mean(own))
                .count();
        double[] all = values.stream().flatMapToDouble(Arrays::stream).toArray();
        return 2 * like > values.size()
                && 50 * Arrays.stream(all).filter(value -> value <= 0).count() <= all.length;
    }
}
