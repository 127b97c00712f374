package org.auspex.runtime.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.library.data.Syntax;

/**
 * Finds comparisons of {@code time} or {@code t} with a year or a date that, on the data's calendar, do not mean what they
 * seem to: {@code time >= 2010} holds on every day since July 1975.
 */
final class TimeComparisons {
    private static final Map<String, String> MIRRORED =
            Map.of("<", ">", "<=", ">=", ">", "<", ">=", "<=", "==", "==", "!=", "!=");

    /** 2010, 201006 and 20100615. */
    private static final Pattern DATE_IN_DIGITS = Pattern.compile("(1[6-9]|2[01])\\d\\d(\\d\\d){0,2}");

    /** {@code clock operator limit}, whichever way round it was written. */
    private record Comparison(String clock, String operator, Scalar limit) {}

    private TimeComparisons() {}

    /** {@code spans} gives the times of the files that a node is computed with. */
    static List<Problem> warnings(Program program, Function<Node, List<Timeline>> spans) {
        List<Problem> warnings = new ArrayList<>();
        for (Node node : program.nodes()) {
            comparison(node).ifPresent(comparison -> {
                List<Optional<Problem>> doubts = spans.apply(node).stream()
                        .map(times -> doubt(comparison, times))
                        .toList();
                if (!doubts.isEmpty() && doubts.stream().allMatch(Optional::isPresent)) {
                    warnings.add(program.locate(doubts.get(0).orElseThrow(), node));
                }
            });
        }
        return warnings;
    }

    private static Optional<Comparison> comparison(Node node) {
        String mirrored = MIRRORED.get(node.operation());
        if (mirrored == null) {
            return Optional.empty();
        }
        List<Node> sides = List.copyOf(node.inputs().values());
        return comparison(sides.get(0), node.operation(), sides.get(1))
                .or(() -> comparison(sides.get(1), mirrored, sides.get(0)));
    }

    private static Optional<Comparison> comparison(Node clock, String operator, Node limit) {
        if (clock.operation().equals(Syntax.NAME)) {
            return comparison(Objects.requireNonNull(clock.inputs().get("of")), operator, limit);
        }
        if (!List.of("time", "t").contains(clock.operation())) {
            return Optional.empty();
        }
        return limit.value().map(value -> new Comparison(clock.operation(), operator, value));
    }

    private static Optional<Problem> doubt(Comparison comparison, Timeline times) {
        Calendar calendar = times.calendar();
        return meant(comparison.limit)
                .filter(period -> period.firstTick(calendar.unit()).isPresent())
                .flatMap(period -> reason(comparison, period, times)
                        .map(reason -> Problem.warning(reason)
                                .hint("write `" + rewritten(comparison.operator, period, calendar) + "`")));
    }

    private static Optional<Period> meant(Scalar limit) {
        String text = limit.exact();
        if (limit instanceof TextValue) {
            return Period.parse(text);
        } else if (limit instanceof NumberValue number && number.number() == Math.rint(number.number())) {
            String digits = Long.toString((long) number.number());
            return DATE_IN_DIGITS.matcher(digits).matches()
                    ? Period.parse(digits.replaceAll("(?<=\\d{4})(\\d\\d)", "-$1"))
                    : Optional.empty();
        }
        return Optional.empty();
    }

    private static Optional<String> reason(Comparison comparison, Period meant, Timeline times) {
        Calendar calendar = times.calendar();
        String limit = comparison.limit.exact();
        boolean quoted = comparison.limit instanceof TextValue;
        if (comparison.clock.equals("t")) {
            boolean beyondRows = comparison.limit instanceof NumberValue number && number.number() > times.length();
            boolean isDate =
                    quoted ? meant.unit() != Unit.NUMBER : beyondRows && times.contains(calendar.lastIndexUpTo(meant));
            if (!isDate) {
                return Optional.empty();
            }
            return Optional.of("`t` counts the rows from 1, so this does not compare it with the time " + limit);
        } else if (quoted || calendar.isNumeric()) {
            return Optional.empty();
        }
        String opening = "on " + calendar.describe() + " data `time` ";
        if (calendar.unit() != Unit.MONTH && calendar.unit() != Unit.QUARTER) {
            String unit = calendar.unit().isTimeOfDay() ? "hours" : "days";
            return Optional.of(opening + "counts " + unit + " since 1970, so " + limit + " is not read as a date");
        } else if (meant.unit() != Unit.NUMBER) {
            return Optional.of(opening + "is the decimal year, so " + limit + " is not read as a date");
        }
        if (List.of("<", ">=").contains(comparison.operator)) {
            return Optional.empty();
        }
        return Optional.of(opening + "is the decimal year, so " + limit + " is only the start of that year");
    }

    /** The comparison with the whole of a period. */
    private static String rewritten(String operator, Period meant, Calendar calendar) {
        String first = calendar.literal(calendar.firstIndexFrom(meant));
        String last = calendar.literal(calendar.lastIndexUpTo(meant));
        String within = first + " <= time <= " + last;
        return switch (operator) {
            case "<", ">=" -> "time " + operator + " " + first;
            case ">", "<=" -> "time " + operator + " " + last;
            case "==" -> first.equals(last) ? "time == " + first : within;
            default -> first.equals(last) ? "time != " + first : "not (" + within + ")";
        };
    }
}
