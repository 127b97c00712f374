package org.auspex.runtime.systems.observed;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.simulation.Dynamics;
import org.auspex.runtime.systems.solve.UnrolledNewton;
import org.auspex.runtime.systems.stability.Flow;

/** A difference system as a map of its variables' lags. The lags' registers follow all the others, and one more for each follows those. */
final class Companion {
    private final Dynamics dynamics;
    private final List<Formula.Lag> lags;
    private final UnrolledNewton levels;

    /** Newton's method starts from each variable's {@code start}. */
    Companion(Dynamics dynamics, double[] start) {
        this.dynamics = dynamics;
        this.lags = dynamics.memory().stream()
                .flatMap(v -> IntStream.rangeClosed(1, dynamics.depth(v))
                        .mapToObj(back -> new Formula.Lag(new Formula.Slot(v), back)))
                .toList();
        this.levels = new UnrolledNewton(dynamics.levels(), state(2 * lags.size()), variable -> start[variable]);
    }

    int size() {
        return lags.size();
    }

    int registerCount() {
        return levels.registerCount();
    }

    int state(int k) {
        return dynamics.registerCount() + k;
    }

    int variable(int k) {
        return ((Formula.Slot) lags.get(k).operand()).number();
    }

    /** How many periods before the latest a state's value lies. */
    int back(int k) {
        return lags.get(k).steps() - 1;
    }

    Flow.Layout layout(List<String> labels) {
        return new Flow.Layout(
                IntStream.range(0, size())
                        .mapToObj(k -> labels.get(variable(k)) + (back(k) == 0 ? "" : "_lag" + back(k)))
                        .toList(),
                IntStream.range(state(0), state(size())).toArray(),
                IntStream.range(state(size()), state(2 * size())).toArray(),
                dynamics.param(0));
    }

    /**
     * One period.
     *
     * @param outside what stands for a lag of a regressor or of the time
     * @param result what is computed from a state's next value and its present one
     */
    List<Assignment> assignments(Function<Formula.Lag, Formula> outside, BinaryOperator<Formula> result) {
        List<Assignment> assignments = new ArrayList<>();
        for (int i = 0; i < dynamics.drivers().size(); i++) {
            assignments.add(new Assignment(
                    dynamics.driver(i),
                    inStates(Dynamics.lagged(dynamics.drivers().get(i), 0), outside)));
        }
        assignments.addAll(levels.assignments());
        for (int k = 0; k < size(); k++) {
            assignments.add(new Assignment(
                    state(size() + k),
                    result.apply(
                            new Formula.Slot(back(k) == 0 ? variable(k) : state(k - 1)), new Formula.Slot(state(k)))));
        }
        return assignments;
    }

    /** For a driver whose lags stand at its leaves. */
    private Formula inStates(Formula driver, Function<Formula.Lag, Formula> outside) {
        if (driver instanceof Formula.Lag lag) {
            return lags.contains(lag) ? new Formula.Slot(state(lags.indexOf(lag))) : outside.apply(lag);
        }
        return driver.mapParts(part -> inStates(part, outside));
    }
}
