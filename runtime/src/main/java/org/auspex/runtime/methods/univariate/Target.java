package org.auspex.runtime.methods.univariate;

import java.util.List;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Inversion;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.numerics.Statistics;

/**
 * The series that a model forecasts, and the transformation under which the model sees it. {@code log(y)} has the
 * variable {@code y}. An expression that cannot be solved for one named series is forecast as it stands. So is
 * {@code units * price} with a price for each key, as it would be with a price for each time.
 */
final class Target {
    /** In the inverse formula, the slot of the working value; slot 0 is the variable itself. */
    static final int WORKING = -1;

    /** Where an inverse has a pole, results stop at this multiple of the largest observation. */
    private static final double POLE_LIMIT = 1e3;

    private final Series working;
    private final Series variable;
    private final Formula inverse;
    private final List<Formula> margins;
    private final double limit;

    private Target(Series working, Series variable, Inversion inversion) {
        this.working = working;
        this.variable = variable;
        this.inverse = inversion.solution();
        this.margins = inversion.margins(new Formula.Slot(WORKING));
        // No working value reaches the pole of 1 / (1 + exp(w)).
        long last = working.observedTimes().last();
        boolean reached = inversion.hasPole()
                && (isOutOfRange(Double.MAX_VALUE, last, variable::atIndex)
                        || isOutOfRange(-Double.MAX_VALUE, last, variable::atIndex));
        this.limit = reached ? POLE_LIMIT * Statistics.magnitude(variable.values()) : Double.POSITIVE_INFINITY;
    }

    static Target of(Series working) {
        Formula formula = working.formula();
        if (hasFact(formula) && isLinear(formula)) {
            Series asWritten = working.named(withFactsNamed(formula));
            return new Target(asWritten, asWritten, new Inversion(new Formula.Slot(WORKING), false));
        }
        List<Formula.Variable> named = formula.find(Formula.Variable.class);
        Optional<Inversion> inversion = named.size() == 1 && !formula.has(Formula.Rate.class)
                ? Inversion.solve(
                        formula, named.get(0), new Formula.Slot(WORKING), Inversion.signsOver(working.times()))
                : Optional.empty();
        if (inversion.isEmpty()) {
            return new Target(working, working, new Inversion(new Formula.Slot(WORKING), false));
        }
        Series variable = named.get(0).series().named(named.get(0).name());
        Formula solution = inversion
                .get()
                .solution()
                .mapLeaves(leaf -> leaf instanceof Formula.Variable ? new Formula.Slot(0) : leaf);
        return new Target(
                working, variable, new Inversion(solution, inversion.get().hasPole()));
    }

    /** The same variable, on a working scale that is lower by some amount. */
    Target lowered(double by) {
        if (by == 0) {
            return this;
        }
        Formula slot = new Formula.Slot(WORKING);
        Formula undone =
                inverse.mapLeaves(leaf -> leaf.equals(slot) ? Calculus.plus(slot, Calculus.constant(by)) : leaf);
        return new Target(
                Series.of(
                        working.label(),
                        working.times(),
                        Statistics.tabulate(working.length(), t -> working.get(t) - by)),
                variable,
                new Inversion(undone, Double.isFinite(limit)));
    }

    /** The same variable, but for the seasons that {@code adjusted} took out, which are not put back. */
    Target withoutSeasons() {
        return new Target(
                working,
                variable,
                new Inversion(
                        inverse.mapLeaves(leaf -> leaf instanceof Formula.Cycle ? Calculus.ZERO : leaf),
                        Double.isFinite(limit)));
    }

    private static boolean hasFact(Formula formula) {
        return formula.find(Formula.Constant.class).stream()
                .anyMatch(number -> !number.fact().isEmpty());
    }

    private static String withFactsNamed(Formula formula) {
        return formula.mapLeaves(leaf -> leaf instanceof Formula.Constant number
                                && !number.fact().isEmpty()
                        ? new Formula.Titled(number.fact(), number)
                        : leaf)
                .text();
    }

    /** Whether it only scales and shifts one series by numbers. */
    private static boolean isLinear(Formula formula) {
        if (formula instanceof Formula.Binary binary) {
            boolean onLeft = binary.right().isTimeless() && isLinear(binary.left());
            return switch (binary.operator()) {
                case ADD, SUBTRACT, MULTIPLY -> onLeft || (binary.left().isTimeless() && isLinear(binary.right()));
                case DIVIDE -> onLeft;
                default -> false;
            };
        }
        return formula instanceof Formula.Variable
                || (formula instanceof Formula.Unary unary
                        && unary.operator() == Operator.NEGATE
                        && isLinear(unary.operand()));
    }

    /** A change of unit does nothing for a model, so whoever writes one most likely wants the forecast in that unit. */
    Optional<Note> warningOfScale() {
        Formula formula = working.formula();
        if (!isTransformed()) {
            return Optional.empty();
        }
        return formula.find(Formula.Binary.class).stream()
                .filter(part -> part.operator() == Operator.MULTIPLY || part.operator() == Operator.DIVIDE)
                .filter(part -> isLinear(formula) || (hasFact(part) && isLinear(part)))
                .findFirst()
                .map(part -> withFactsNamed(isLinear(formula) ? formula : part))
                .map(scaled -> Note.warn(
                        "The scaling in " + scaled + " is undone, so the forecast is of " + variable.label() + ".",
                        "To forecast the scaled series, name it first with `series`."));
    }

    Series working() {
        return working;
    }

    Series variable() {
        return variable;
    }

    Formula inverse() {
        return inverse;
    }

    boolean isTransformed() {
        return !(inverse instanceof Formula.Slot);
    }

    /** Whether the expression is made from one series but could not be solved for it. */
    boolean isStuck() {
        return !isTransformed()
                && !(working.formula() instanceof Formula.Variable)
                && working.formula().find(Formula.Variable.class).size() == 1;
    }

    /** Where working values within some bounds end up; unbounded unless that is the same at all times. */
    Bounds image(Bounds allowed) {
        if (!inverse.find(Formula.class).stream()
                .allMatch(part -> part instanceof Formula.Constant
                        || part.equals(new Formula.Slot(WORKING))
                        || !part.parts().isEmpty())) {
            return Bounds.NONE;
        }
        double[] ends = DoubleStream.of(allowed.lower(), allowed.upper())
                .map(end -> undo(end, 0, index -> Double.NaN))
                .sorted()
                .toArray();
        return ends[0] < ends[1] ? new Bounds(ends[0], ends[1]) : Bounds.NONE;
    }

    /** The variable's value at an index, from a working value and the variable's own past. */
    double undo(double value, long index, LongToDoubleFunction past) {
        if (!isTransformed()) {
            return value;
        }
        return Math.max(-limit, Math.min(limit, reading(value, past).at(inverse, index)));
    }

    /** Whether no value of the variable gives a working value, so that {@link #undo} clamps it. */
    boolean isOutOfRange(double value, long index, LongToDoubleFunction past) {
        return margins.stream().anyMatch(margin -> reading(value, past).at(margin, index) < 0);
    }

    /** Whether a result of {@link #undo} only stands for one at or near a pole. */
    boolean isAtPole(double result) {
        return Double.isFinite(limit) && Math.abs(result) >= limit;
    }

    double limit() {
        return limit;
    }

    private Interpreter reading(double value, LongToDoubleFunction past) {
        return new Interpreter(working.calendar(), (slot, at) -> slot == WORKING ? value : past.applyAsDouble(at));
    }
}
