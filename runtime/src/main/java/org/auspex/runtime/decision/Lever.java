package org.auspex.runtime.decision;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Value;

/** One number that a decision chooses. A search moves its coordinate, which is the number itself or a position among listed ones.
 * @param position in a param that is a list, from 1; otherwise 0
 * @param among the only values that it may take, if they are listed */
public record Lever(
        String param, int position, double start, double lower, double upper, boolean whole, List<Double> among)
        implements Value {
    /** The limits of one that are written, each of which may be excluded. */
    public record Limits(List<Double> from, List<Double> above, List<Double> to, List<Double> below) {}

    public static String nameOf(String param, int position) {
        return position == 0 ? param : param + "[" + position + "]";
    }

    public static Lever of(
            String param,
            int position,
            OptionalDouble start,
            Limits limits,
            boolean whole,
            Optional<List<Double>> among) {
        DoubleUnaryOperator past =
                limit -> whole ? Math.floor(limit) + 1 : limit + 1e-9 * Math.max(1e-3, Math.abs(limit));
        ToDoubleBiFunction<Stream<Double>, Stream<Double>> greatest = (closed, open) -> Stream.concat(
                        closed.map(limit -> whole ? Math.ceil(limit) : limit), open.map(past::applyAsDouble))
                .mapToDouble(limit -> limit)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
        double lower = greatest.applyAsDouble(limits.from.stream(), limits.above.stream());
        double upper = 0
                - greatest.applyAsDouble(
                        limits.to.stream().map(limit -> -limit),
                        limits.below.stream().map(limit -> -limit));
        List<Double> listed = among.orElse(List.of()).stream()
                .filter(value -> value >= lower && value <= upper)
                .sorted()
                .distinct()
                .toList();
        if (!(lower <= upper) || (among.isPresent() && listed.isEmpty())) {
            throw Problem.inData("no value of `" + nameOf(param, position) + "` lies within its limits")
                    .hint("they run from " + Numbers.brief(lower) + " to " + Numbers.brief(upper))
                    .failure();
        }
        if (among.isPresent()) {
            return new Lever(
                    param,
                    position,
                    Math.max(0, listed.indexOf(start.orElse(Double.NaN))),
                    0,
                    listed.size() - 1,
                    true,
                    listed);
        }
        Lever lever = new Lever(param, position, 0, lower, upper, whole, List.of());
        return new Lever(
                param,
                position,
                lever.within(start.orElse(Double.isFinite(lower + upper) ? (lower + upper) / 2 : 0)),
                lower,
                upper,
                whole,
                List.of());
    }

    String name() {
        return nameOf(param, position);
    }

    double valueAt(double coordinate) {
        return among.isEmpty() ? coordinate : among.get((int) coordinate);
    }
    /** The nearest coordinate that is allowed. */
    double within(double coordinate) {
        return 0.0 + Math.max(lower, Math.min(upper, whole ? Math.rint(coordinate) : coordinate));
    }

    double width() {
        return upper - lower;
    }
    /** The coordinate at a share of the way between the limits. */
    double at(double share) {
        return within(share >= 1 ? upper : lower + share * width());
    }
    /** With the limits that it lacks at some multiple of its start's size from the start. */
    Lever closed(double reach) {
        double distance = Math.ceil(reach * Math.max(1, Math.abs(start)));
        return new Lever(
                param,
                position,
                start,
                Double.isFinite(lower) ? lower : start - distance,
                Double.isFinite(upper) ? upper : start + distance,
                whole,
                among);
    }
}
