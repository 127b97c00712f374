package org.auspex.runtime.systems.equations;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.time.Moment;

/**
 * An instant change of a state, such as a dose or a cull. At its time, the state already has the new value.
 *
 * @param times none for a jump at every time of the calendar, whose size is then a series
 */
public record Jump(Formula.Variable state, Formula size, List<Moment> times) {
    /** The function on the left of such an equation; its arguments are the state and the times. */
    public static final String NAME = "jump";

    public static boolean isOne(Equation equation) {
        return equation.left() instanceof Formula.Special left
                && left.function().equals(NAME);
    }

    public static Jump of(Equation equation, List<Role> roles, Optional<Moment> onset) {
        List<Formula> parts = equation.left().parts();
        if (onset.isEmpty()
                || !(parts.get(0) instanceof Formula.Variable state)
                || roles.stream()
                        .noneMatch(role -> role.isRate() && role.series().isSameAs(state.series()))) {
            throw equation.refusal(
                    "only a `state` with a differential equation can jump",
                    "elsewhere, add a term such as `100 * pulse(5)`");
        } else if (equation.estimated()) {
            throw equation.refusal("a jump has no noise", "write `=`; its size may hold params");
        }
        List<Moment> times = parts.stream()
                .skip(1)
                .map(time -> Moment.of(onset.get().calendar(), ((Formula.Date) time).period()))
                .toList();
        if (times.stream().anyMatch(time -> time.isBefore(onset.get()))) {
            throw equation.refusal("this jump comes before the system's start", "give an earlier `start:`");
        } else if (times.isEmpty()) {
            requireSchedule(equation, roles);
        }
        return new Jump(state, equation.right(), times);
    }

    private static void requireSchedule(Equation equation, List<Role> roles) {
        List<Formula.Variable> read = equation.right().find(Formula.Variable.class).stream()
                .filter(one -> roles.stream().noneMatch(role -> role.series().isSameAs(one.series())))
                .toList();
        if (read.isEmpty() && !equation.right().readsTime()) {
            throw equation.refusal(
                    "this jump has no times",
                    "give them, as in `at: [0, 12]`, or make its size a series that is 0 at other times");
        }
        for (Formula.Variable sizes : read) {
            if (sizes.series().present().length < sizes.series().length()) {
                throw equation.refusal(
                        "`" + sizes.name() + "` has missing values, so the size of the jump is not known",
                        "if there was none then, use `fill(" + sizes.name() + ", 0)`");
            }
        }
    }

    /** How often it comes at a moment. */
    public int countAt(long index, double fraction) {
        if (times.isEmpty()) {
            return fraction == 0 ? 1 : 0;
        }
        int count = 0;
        for (Moment time : times) {
            count += time.index() == index && time.fraction() == fraction ? 1 : 0;
        }
        return count;
    }
}
