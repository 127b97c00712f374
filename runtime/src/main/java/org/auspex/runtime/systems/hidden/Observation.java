package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Inversion;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Role;

/**
 * How one series is seen.
 *
 * @param values those of the equation's left side
 * @param undone the series in terms of {@link #SEEN}, which stands for the left side
 * @param first the family's first argument, and the others follow; in all, a state is a param
 */
record Observation(
        Series series,
        Series values,
        Formula undone,
        Family family,
        Formula first,
        Formula second,
        Formula third,
        Equation written) {
    static final Formula SEEN = new Formula.Param("");

    static Observation of(Equation equation, Formula.Special law) {
        Formula left = equation.left();
        List<Formula.Variable> read = left.find(Formula.Variable.class);
        Formula bare = left.mapLeaves(leaf -> leaf instanceof Formula.Variable ? Calculus.ONE : leaf);
        if (read.size() != 1 || !bare.isTimeless()) {
            throw equation.refusal(
                    "in a system with `state` lines, a series on the left is an observation",
                    "write it like `y ~ x` or `log(y) ~ x`, and give its dynamics to a state");
        }
        Role role = Role.assign(List.of(equation)).get(0);
        Series series = role.series();
        Family family = Family.named(law.function());
        Observation made = new Observation(
                series,
                Series.evaluate(left, series.times()),
                role.solve(SEEN, series.times()),
                family,
                law.arguments().get(0),
                law.arguments().size() > 1 ? law.arguments().get(1) : Calculus.ONE,
                law.arguments().size() > 2 ? law.arguments().get(2) : Calculus.ONE,
                equation);
        made.requireSupported();
        return made;
    }

    Observation map(UnaryOperator<Formula> change) {
        return new Observation(
                series,
                values,
                undone,
                family,
                change.apply(first),
                change.apply(second),
                change.apply(third),
                written);
    }

    /** Whether it is seen without error. */
    boolean isExact() {
        return family == Family.NORMAL && Calculus.isZero(second);
    }

    private void requireSupported() {
        for (int row = 0; row < values.length(); row++) {
            if (!Double.isNaN(values.get(row)) && !family.supports(values.get(row))) {
                throw Problem.inData(
                                "`" + family.word() + "` is for " + (family.counts() ? "counts" : "positive values")
                                        + ", but `" + values.label() + "` is " + Numbers.brief(values.get(row)) + " at "
                                        + values.times().label(row))
                        .hint(
                                family.counts()
                                        ? "round it, or use normal errors"
                                        : "use `negative_binomial` for counts, or normal errors")
                        .at(written.place())
                        .failure();
            }
        }
        if (values.present().length == 0) {
            throw Problem.inData("`" + series.label() + "` has no values")
                    .at(written.place())
                    .failure();
        }
    }

    /** A value of the left side as one of the series. */
    double undo(double seen) {
        return undone.equals(SEEN) ? seen : Interpreter.valueOf(undone, unused -> seen);
    }

    /** Whether it shows that what is seen is positive. */
    boolean isOfAmounts() {
        return (family != Family.NORMAL && family != Family.STUDENT) || !undone.equals(SEEN);
    }

    /** The mean that a value suggests; half a count keeps it above zero. */
    double centre(double value) {
        return family.counts() ? value + 0.5 : family.scaled(value);
    }

    /** The values on the family's own scale. */
    double[] scaled() {
        return Arrays.stream(values.present()).map(family::scaled).toArray();
    }

    /** A state in terms of the mean, {@link #SEEN}, if that reads no other state. */
    Optional<Formula> solvedFor(String state, Set<String> states) {
        boolean alone = family != Family.BINOMIAL
                && first.isTimeless()
                && second.isTimeless()
                && first.find(Formula.Param.class).stream()
                        .allMatch(param -> param.name().equals(state) || !states.contains(param.name()))
                && second.find(Formula.Param.class).stream().noneMatch(param -> states.contains(param.name()));
        return alone
                ? Inversion.solve(first, new Formula.Param(state), SEEN, part -> 1)
                        .map(Inversion::solution)
                : Optional.empty();
    }
}
