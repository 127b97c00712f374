package org.auspex.runtime.systems.kernel;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;

/** The tangent model of some assignments: each register has a twin that holds its perturbation, and each lane carries one. */
public final class Tangents {
    private Tangents() {}

    /** The twin of a register is {@code offset} further on. Those of the states are given, and the rest follow. */
    public static Kernel compile(List<Assignment> assignments, Collection<Integer> states, int offset) {
        Set<Integer> moving = new HashSet<>(states);
        List<Assignment> both = new ArrayList<>(assignments);
        for (Assignment assignment : assignments) {
            Formula change = Calculus.ZERO;
            for (Formula.Slot slot : assignment.formula().find(Formula.Slot.class)) {
                if (moving.contains(slot.number())) {
                    change = Calculus.plus(
                            change,
                            Calculus.times(
                                    Calculus.derivative(assignment.formula(), slot),
                                    new Formula.Slot(offset + slot.number())));
                }
            }
            both.add(new Assignment(offset + assignment.register(), change));
            moving.add(assignment.register());
        }
        return KernelCompiler.compile(both);
    }
}
