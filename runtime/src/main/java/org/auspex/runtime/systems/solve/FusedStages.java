package org.auspex.runtime.systems.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.kernel.Kernel;
import org.auspex.runtime.systems.kernel.KernelCompiler;

/**
 * The stages of a {@link Trial} as one kernel, with the same arithmetic in the same order. A fit solves one to a few lanes
 * thousands of times, and then the many short loops of the separate stages cost far more than their sums.
 */
final class FusedStages {
    private static final int MOST_LANES = 16;

    private final Kernel kernel;

    /** The motion's own, the states at the step's start, each stage's slopes, the steps, and the period. */
    private final double[][] registers;

    private FusedStages(Kernel kernel, double[][] registers) {
        this.kernel = kernel;
        this.registers = registers;
    }

    static Optional<FusedStages> of(
            Motion motion, Tableau tableau, double[][] before, double[][][] slopes, double[] steps) {
        return motion.lanes() <= MOST_LANES && motion.delays().isEmpty()
                ? motion.switches()
                        .flatMap(switches -> switches.fused(tableau, rates -> compile(motion, tableau, rates)))
                        .map(kernel -> new FusedStages(
                                kernel,
                                Stream.of(
                                                Stream.of(motion.registers()),
                                                Stream.of(before),
                                                Stream.of(slopes).flatMap(Stream::of),
                                                Stream.<double[]>of(steps, new double[steps.length]))
                                        .flatMap(rows -> rows)
                                        .toArray(double[][]::new)))
                : Optional.empty();
    }

    private static Optional<Kernel> compile(Motion motion, Tableau tableau, List<Assignment> rates) {
        int[] states = motion.numbersOf(motion.states());
        int[] computed = motion.numbersOf(motion.rates());
        int before = motion.registers().length;
        int slopes = before + states.length;
        int step = slopes + tableau.nodes().length * states.length;
        List<Assignment> all = new ArrayList<>();
        for (int stage = 1; stage <= tableau.last(); stage++) {
            for (int s = 0; s < states.length; s++) {
                Formula sum = Calculus.ZERO;
                for (int earlier = 0; earlier < stage; earlier++) {
                    Formula weight = Calculus.times(
                            new Formula.Slot(step + 1), Calculus.constant(tableau.weights()[stage][earlier]));
                    sum = Calculus.plus(
                            sum, Calculus.times(weight, new Formula.Slot(slopes + earlier * states.length + s)));
                }
                all.add(new Assignment(
                        states[s],
                        Calculus.plus(new Formula.Slot(before + s), Calculus.times(new Formula.Slot(step), sum))));
            }
            all.addAll(rates);
            for (int s = 0; s < states.length; s++) {
                all.add(new Assignment(slopes + stage * states.length + s, new Formula.Slot(computed[s])));
            }
        }
        return KernelCompiler.fuse(
                all,
                IntStream.concat(Arrays.stream(states), IntStream.range(slopes + states.length, step))
                        .toArray());
    }

    /** Takes every stage after the first. */
    void run(double period) {
        Arrays.fill(registers[registers.length - 1], period);
        kernel.run(registers, registers[0].length);
    }
}
