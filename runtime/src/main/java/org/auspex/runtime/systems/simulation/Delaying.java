package org.auspex.runtime.systems.simulation;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.systems.equations.Equation;

/**
 * Moves the lags that the rates read down to the states, where the solver can look them up in its own past. In a system with
 * {@code state} lines such a lag counts units of time; in one with data it counts their steps.
 */
final class Delaying {
    private final EquationSet structure;
    private final Inputs inputs;
    private final List<Formula> solved;
    private final Set<Integer> readByRates = new HashSet<>();

    /** {@code solved} has each variable's formula, over the slots of the inputs. */
    Delaying(EquationSet structure, Inputs inputs, List<Formula> solved) {
        this.structure = structure;
        this.inputs = inputs;
        this.solved = solved;
        IntStream.range(0, solved.size()).filter(this::isState).forEach(this::markRead);
    }

    private boolean isState(int variable) {
        return structure.roles().get(variable).isRate();
    }

    private void markRead(int variable) {
        if (readByRates.add(variable)) {
            Inputs.uses(solved.get(variable)).stream()
                    .filter(use -> inputs.isOwn(use.slot()) && use.lag() == 0)
                    .forEach(use -> markRead(use.slot()));
        }
    }

    Formula of(int variable) {
        return converted(
                solved.get(variable),
                readByRates.contains(variable),
                structure.roles().get(variable).equation());
    }

    private Formula converted(Formula formula, boolean ofRates, Equation written) {
        if (formula instanceof Formula.Delay delay) {
            if (!isContinuous(delay.operand(), new HashSet<>())
                    || delay.length().has(Formula.Slot.class)) {
                throw written.refusal(
                        "only what follows from states with differential equations can be delayed by a fraction or a param",
                        "the delay itself is made of numbers and params");
            }
            return shifted(delay.operand(), delay.length(), written);
        } else if (formula instanceof Formula.Lag lag
                && ofRates
                && isContinuous(lag.operand(), new HashSet<>())
                && own(lag).findAny().isPresent()) {
            return shifted(lag.operand(), Calculus.constant(lag.steps() * unit()), written);
        }
        return formula.mapParts(part -> converted(part, ofRates, written));
    }

    /** The length of a lag of 1. */
    private double unit() {
        return structure.onset().isPresent() ? 1 : structure.times().calendar().stepLength();
    }

    private Stream<Integer> own(Formula formula) {
        return formula.find(Formula.Slot.class).stream()
                .map(Formula.Slot::number)
                .filter(inputs::isOwn);
    }

    /** Whether it has a value at every moment. With data, the past of a computed variable is in the data, not in its formula. */
    private boolean isContinuous(Formula formula, Set<Integer> within) {
        return !formula.has(Formula.Rate.class)
                && own(formula).allMatch(variable -> {
                    Set<Integer> deeper = new HashSet<>(within);
                    return isState(variable)
                            || (structure.onset().isPresent()
                                    && deeper.add(variable)
                                    && isContinuous(solved.get(variable), deeper));
                });
    }

    private Formula shifted(Formula formula, Formula length, Equation written) {
        Calendar calendar = structure.times().calendar();
        if (formula instanceof Formula.Slot slot && inputs.isOwn(slot.number())) {
            return isState(slot.number())
                    ? new Formula.Delay(slot, length)
                    : shifted(solved.get(slot.number()), length, written);
        } else if (formula instanceof Formula.Lag lag) {
            return shifted(lag.operand(), Calculus.plus(length, Calculus.constant(lag.steps() * unit())), written);
        } else if (formula instanceof Formula.Delay delay) {
            return shifted(delay.operand(), Calculus.plus(length, delay.length()), written);
        } else if (!formula.parts().isEmpty()) {
            return formula.mapParts(part -> shifted(part, length, written));
        } else if (formula.isTimeless() || formula instanceof Formula.Date) {
            return formula;
        } else if (formula instanceof Formula.Time && calendar.isNumeric()) {
            return Calculus.minus(formula, length);
        }
        double steps = length instanceof Formula.Constant known && !calendar.isUneven()
                ? known.value() / calendar.stepLength()
                : Double.NaN;
        if (steps != Math.rint(steps)) {
            throw written.refusal(
                    "a regressor can be delayed only by whole steps of its calendar", "move it out of the `lag`");
        }
        return new Formula.Lag(formula, (int) steps);
    }
}
