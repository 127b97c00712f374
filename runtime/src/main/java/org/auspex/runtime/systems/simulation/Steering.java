package org.auspex.runtime.systems.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.Adjustment;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Futures;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Role;

/**
 * What is assumed of a system's own variables and params, step by step. Each assumption about a variable gets two registers after
 * the params', its value and whether it holds, so the equations keep their noise and every member its draws.
 */
public final class Steering {
    public static final Steering NONE = new Steering(List.of(), List.of(), List.of());

    /**
     * One assumption.
     *
     * @param target the number of the variable or the param
     * @param values for each step from the start; NaN where it does not hold
     */
    private record Change(int target, Adjustment assumed, double[] values) {
        boolean adds() {
            return assumed.adds();
        }

        boolean holdsAt(int step) {
            return step >= 0 && !Double.isNaN(values[step]);
        }

        /** Names that no spec can write. */
        Formula.Param value() {
            return new Formula.Param((adds() ? "addition " : "value ") + target);
        }

        Formula.Param holding() {
            return new Formula.Param((adds() ? "adding " : "holding ") + target);
        }
    }

    private final List<Change> ofVariables;
    private final List<Change> ofParams;
    private final List<Note> notes;

    private Steering(List<Change> ofVariables, List<Change> ofParams, List<Note> notes) {
        this.ofVariables = ofVariables;
        this.ofParams = ofParams;
        this.notes = notes;
    }

    public static Steering of(EquationSet structure, LongSupplier start, Request request) {
        Steering steering = new Steering(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        request.assumptions().steering().forEach((name, assumed) -> {
            List<Adjustment> layers = assumed.layers();
            for (int i = 0; i < layers.size(); i++) {
                steering.add(name, layers.get(i), i == layers.size() - 1, structure, start, request.times());
            }
        });
        return steering;
    }

    /** A rate acts between two times, so what bears on one is read at the earlier, and stops when its stretch ends. */
    private void add(
            String name,
            Adjustment assumed,
            boolean latest,
            EquationSet structure,
            LongSupplier start,
            Timeline times) {
        if (assumed.value() instanceof Model) {
            throw Problem.inSpec("`" + name + "` is part of the system, so it cannot follow another model")
                    .hint("assume a number, a list or a series, such as a forecast's `.median`")
                    .about("assume")
                    .failure();
        }
        int variable = structure.roles().stream()
                .map(role -> role.series().label())
                .toList()
                .indexOf(name);
        boolean onRate = variable < 0
                ? structure.roles().stream().anyMatch(Role::isRate)
                : assumed.adds() && structure.roles().get(variable).isRate();
        if (onRate) {
            Stream.concat(assumed.from().stream(), assumed.to().stream())
                    .forEach(end -> requireOnGrid(name, end, times.calendar()));
        }
        Timeline read = onRate ? times.between(times.first() - 1, times.last() - 1) : times;
        double[] values = Futures.of(assumed, structure.roles().get(0).series(), read);
        if (onRate) {
            long end = assumed.within(times).last();
            Arrays.setAll(values, lead -> read.first() + lead < end ? values[lead] : Double.NaN);
        }
        if (!latest && Statistics.present(values).length == 0) {
            // It was meant for a longer forecast.
            return;
        }
        assumed.requireFelt(name, values, times);
        Series byEnd = Series.of(name, times, values);
        Change change = new Change(
                variable < 0 ? structure.params().indexOf(name) : variable,
                assumed,
                byEnd.over(times.between(start.getAsLong() + 1, times.last())));
        if (variable < 0) {
            ofParams.add(change);
        } else {
            addOfVariable(name, change);
        }
        Timeline felt = byEnd.observedTimes();
        notes.add(Note.of(describe(name, change, variable >= 0) + ", "
                + times.between(felt.first() - (onRate ? 1 : 0), felt.last()).span() + "."));
    }

    /** A variable has at most one change that adds and one that fixes, so a later one is laid over the earlier of its kind. */
    private void addOfVariable(String name, Change change) {
        int steps = change.values.length;
        if (change.adds()
                && IntStream.range(0, steps).anyMatch(step -> change.holdsAt(step) && fixes(change.target, step))) {
            throw Problem.inSpec("`added` falls on times at which the forecast that this is like fixes `" + name
                            + "`, so its equation is set aside")
                    .hint("give the new value with `during`")
                    .about("assume")
                    .failure();
        }
        Optional<Change> earlier = of(change.target, change.adds());
        if (earlier.isEmpty()) {
            ofVariables.add(change);
            return;
        }
        double[] values = earlier.get().values;
        Arrays.setAll(
                values,
                step -> Double.isNaN(values[step])
                        ? change.values[step]
                        : change.assumed.applied(change.values[step], values[step]));
    }

    /** Moving an end to the next result would make the answer depend on their spacing. */
    private static void requireOnGrid(String name, Period end, Calendar calendar) {
        if (calendar.unit() == Unit.NUMBER && calendar.firstIndexFrom(end) != calendar.lastIndexUpTo(end)) {
            throw Problem.inSpec("what is assumed for `" + name + "` begins or ends at " + end
                            + ", between two times of the forecast")
                    .hint("choose an `every:` that meets it, or write the change into the equation, as in `(time > "
                            + end + ")`")
                    .about("assume")
                    .failure();
        }
    }

    private static String describe(String name, Change change, boolean isVariable) {
        DoubleSummaryStatistics range =
                Arrays.stream(Statistics.present(change.values)).summaryStatistics();
        String size = Numbers.brief(range.getMin())
                + (range.getMax() > range.getMin() ? " to " + Numbers.brief(range.getMax()) : "");
        if (change.adds()) {
            return size + " is added to " + (isVariable ? "the equation for " : "the param ") + name;
        }
        return isVariable
                ? name + " is fixed at " + size + " in place of its equation"
                : "The param " + name + " is fixed at " + size;
    }

    public List<Note> notes() {
        return notes;
    }

    boolean isEmpty() {
        return notes.isEmpty();
    }

    /** The names of its registers, in order. */
    List<String> params() {
        return ofVariables.stream()
                .flatMap(change ->
                        Stream.of(change.value().name(), change.holding().name()))
                .toList();
    }

    private Optional<Change> of(int variable, boolean adds) {
        return ofVariables.stream()
                .filter(change -> change.target == variable && change.adds() == adds)
                .findFirst();
    }

    /** The right side of a variable's equation, with what is added to it. */
    Formula right(int variable, Formula written) {
        return of(variable, true)
                .map(change -> Calculus.plus(written, change.value()))
                .orElse(written);
    }

    /** A variable or its rate. An equation that is set aside throughout is dropped, so its regressors need no future. */
    Formula solved(int variable, Formula own) {
        return of(variable, false)
                .map(change -> Double.isNaN(Statistics.sum(change.values))
                        ? Calculus.either(change.holding(), change.value(), own)
                        : change.value())
                .orElse(own);
    }

    public boolean fixes(int variable, int step) {
        return of(variable, false).filter(change -> change.holdsAt(step)).isPresent();
    }

    /**
     * Sets the registers for a step. A fixed state moves in a line between two fixed values, and jumps to the first of them.
     *
     * @param coefficients by lane
     */
    void before(int step, double length, Dynamics dynamics, double[][] registers, double[][] coefficients) {
        for (Change change : ofParams) {
            Arrays.setAll(registers[dynamics.param(change.target)], lane -> coefficients[lane][change.target]);
        }
        for (Change change : ofParams) {
            double[] lanes = registers[dynamics.param(change.target)];
            Arrays.setAll(lanes, lane -> change.assumed.applied(change.values[step], lanes[lane]));
        }
        for (Change change : ofVariables) {
            boolean holds = change.holdsAt(step);
            double value = change.values[step];
            if (holds && !change.adds() && dynamics.states().contains(change.target)) {
                double opening = change.values[Math.max(0, step - 1)];
                holds = !Double.isNaN(opening);
                if (holds) {
                    Arrays.fill(registers[change.target], opening);
                }
                value = (value - opening) / length;
            }
            Arrays.fill(registers[dynamics.param(change.value())], holds ? value : 0);
            Arrays.fill(registers[dynamics.param(change.holding())], holds ? 1 : 0);
        }
    }

    /** Puts each fixed variable at its value, once the rates have been followed to the end of a step. */
    void after(int step, double[][] registers) {
        for (Change change : ofVariables) {
            if (!change.adds() && change.holdsAt(step)) {
                Arrays.fill(registers[change.target], change.values[step]);
            }
        }
    }
}
