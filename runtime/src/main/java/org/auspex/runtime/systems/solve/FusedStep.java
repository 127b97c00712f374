package org.auspex.runtime.systems.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.kernel.Kernel;
import org.auspex.runtime.systems.kernel.VectorCompiler;

/** A whole Runge-Kutta step as one vector kernel. Its arithmetic is that of {@link RungeKutta}, in the same order. */
final class FusedStep {
    private record Key(List<Assignment> rates, int registers, int lanes, double step) {}

    private static final Map<Key, Optional<Kernel>> COMPILED = new ConcurrentHashMap<>();

    private FusedStep() {}

    static Optional<Kernel> of(Motion motion, double h) {
        if (motion.lanes() % VectorCompiler.WIDTH != 0) {
            return Optional.empty();
        }
        return motion.formulas()
                .flatMap(formulas -> COMPILED.computeIfAbsent(
                        new Key(formulas.assignments(), motion.registers().length, motion.lanes(), h),
                        key -> VectorCompiler.compile(
                                assignments(formulas, key.registers, h), formulas.states(), key.lanes)));
    }

    private static List<Assignment> assignments(Motion.Formulas formulas, int firstSpare, double h) {
        int[] states = formulas.states();
        List<Assignment> all = new ArrayList<>();
        for (int s = 0; s < states.length; s++) {
            all.add(new Assignment(firstSpare + 2 * s, new Formula.Slot(states[s])));
        }
        for (int stage = 0; stage < 4; stage++) {
            all.addAll(formulas.assignments());
            for (int s = 0; s < states.length; s++) {
                Formula before = new Formula.Slot(firstSpare + 2 * s);
                Formula.Slot sum = new Formula.Slot(firstSpare + 2 * s + 1);
                Formula rate = new Formula.Slot(formulas.rates()[s]);
                int weight = stage == 3 ? 1 : 2;
                double reach = stage == 2 ? h : h / 2;
                all.add(new Assignment(sum.number(), stage == 0 ? rate : plusMultiple(sum, weight, rate)));
                all.add(new Assignment(
                        states[s], stage == 3 ? plusMultiple(before, h / 6, sum) : plusMultiple(before, reach, rate)));
            }
        }
        return all;
    }

    private static Formula plusMultiple(Formula base, double factor, Formula term) {
        return Calculus.plus(base, Calculus.times(Calculus.constant(factor), term));
    }
}
