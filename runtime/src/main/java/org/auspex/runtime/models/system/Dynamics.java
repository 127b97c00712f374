package org.auspex.runtime.models.system;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.models.input.Inputs;
import org.auspex.runtime.models.system.kernel.Assignment;

/**
 * A system's equations solved for their unknowns and put in order, as assignments to numbered registers.
 *
 * <p>With m variables the registers hold: the variables, their rates, the noise of each equation, the params, and last
 * the drivers. A driver is whatever is known before a period is solved: a regressor, the time, or a lag.
 */
final class Dynamics {
    private final List<Role> roles;
    private final List<String> params;
    private final Inputs inputs;
    private final List<Formula> drivers = new ArrayList<>();
    private final Map<Integer, Formula> formulas = new LinkedHashMap<>();
    private final List<Assignment> rates;
    private final List<Assignment> levels;

    Dynamics(List<Role> roles, List<String> params, Timeline times, Inputs inputs) {
        this.roles = roles;
        this.params = params;
        this.inputs = inputs;
        for (int i = 0; i < roles.size(); i++) {
            Role role = roles.get(i);
            // The noise stands in as a param with a name that no spec can write.
            Formula right = role.equation().estimated()
                    ? new Formula.Binary(Operator.ADD, role.equation().right(), new Formula.Param(""))
                    : role.equation().right();
            formulas.put(
                    target(i), toRegisters(inputs.bind(role.solve(right, times).anchoredAt(times.first())), i));
        }
        this.rates = ordered(Role::isRate);
        this.levels = ordered(role -> !role.isRate());
    }

    private int target(int equation) {
        return roles.get(equation).isRate() ? rate(equation) : equation;
    }

    int rate(int variable) {
        return roles.size() + variable;
    }

    int noise(int equation) {
        return 2 * roles.size() + equation;
    }

    int param(int number) {
        return 3 * roles.size() + number;
    }

    int driver(int number) {
        return param(params.size()) + number;
    }

    int registerCount() {
        return driver(drivers.size());
    }

    /** The variables that have a differential equation. */
    List<Integer> states() {
        return IntStream.range(0, roles.size())
                .filter(i -> roles.get(i).isRate())
                .boxed()
                .toList();
    }

    /** Formulas over the inputs' slots. */
    List<Formula> drivers() {
        return drivers;
    }

    Inputs inputs() {
        return inputs;
    }

    /** Computes the rates from the state. */
    List<Assignment> rates() {
        return rates;
    }

    /** Computes the variables that have no differential equation. */
    List<Assignment> levels() {
        return levels;
    }

    private Formula toRegisters(Formula formula, int equation) {
        if (formula instanceof Formula.Param param) {
            return new Formula.Slot(param.name().isEmpty() ? noise(equation) : param(params.indexOf(param.name())));
        } else if (formula instanceof Formula.Constant
                || (formula instanceof Formula.Slot slot && inputs.isOwn(slot.number()))) {
            return formula;
        } else if (formula instanceof Formula.Titled titled) {
            return toRegisters(titled.operand(), equation);
        } else if (formula instanceof Formula.Unary || formula instanceof Formula.Binary) {
            return formula.mapParts(part -> toRegisters(part, equation));
        } else if (formula instanceof Formula.Rate rate
                && rate.operand() instanceof Formula.Slot slot
                && inputs.isOwn(slot.number())
                && roles.get(slot.number()).isRate()) {
            return new Formula.Slot(rate(slot.number()));
        }
        Equation written = roles.get(equation).equation();
        if (formula.has(Formula.Param.class)) {
            throw written.refusal(
                    "a param stands inside `lag` or `d`", "move it outside: `a * lag(y)`, not `lag(a * y)`");
        }
        if (Inputs.uses(formula).stream().anyMatch(use -> inputs.isOwn(use.slot()) && use.rate())) {
            throw written.refusal(
                    "this equation needs a rate of change that the system does not give",
                    "on the right, `d` takes a regressor or a variable that has a differential equation");
        }
        if (!drivers.contains(formula)) {
            drivers.add(formula);
        }
        return new Formula.Slot(driver(drivers.indexOf(formula)));
    }

    /** The wanted equations, each after those it needs. */
    private List<Assignment> ordered(Predicate<Role> wanted) {
        Map<Integer, Assignment> done = new LinkedHashMap<>();
        for (int i = 0; i < roles.size(); i++) {
            if (wanted.test(roles.get(i))) {
                visit(target(i), new ArrayList<>(), done);
            }
        }
        return List.copyOf(done.values());
    }

    private void visit(int register, List<Integer> waiting, Map<Integer, Assignment> done) {
        Formula formula = formulas.get(register);
        if (formula == null || done.containsKey(register)) {
            return;
        }
        if (waiting.contains(register)) {
            List<String> loop = waiting.subList(waiting.indexOf(register), waiting.size()).stream()
                    .map(member -> roles.get(member % roles.size()).unknown().text())
                    .toList();
            throw roles.get(register % roles.size())
                    .equation()
                    .refusal(
                            Wording.quoted(loop, "and")
                                    + (loop.size() == 1 ? " depends on itself" : " depend on each other")
                                    + " within one period",
                            "equations are solved one after another; break the loop with `lag`");
        }
        waiting.add(register);
        formula.find(Formula.Slot.class).forEach(slot -> visit(slot.number(), waiting, done));
        waiting.remove(waiting.size() - 1);
        done.put(register, new Assignment(register, formula));
    }
}
