package org.auspex.runtime.systems.solve;

import java.util.Arrays;
import java.util.Optional;
import org.auspex.runtime.systems.kernel.Kernel;

/** Classical fourth-order steps of equal length. */
final class RungeKutta implements Integrator {
    private final Motion motion;
    private final double longestStep;
    private final double[][] before;
    private final double[][] weighted;
    private double fusedStep = Double.NaN;
    private Optional<Kernel> fused = Optional.empty();

    RungeKutta(Motion motion, double longestStep) {
        this.motion = motion;
        this.longestStep = longestStep;
        this.before = new double[motion.states().length][motion.lanes()];
        this.weighted = new double[motion.states().length][motion.lanes()];
    }

    static int stepsIn(double period, double longestStep) {
        return (int) Math.ceil(period / longestStep * (1 - 2e-6));
    }

    @Override
    public void advance(double period, Drive drive) {
        int steps = stepsIn(period, longestStep);
        double h = period / steps;
        if (h != fusedStep) {
            fusedStep = h;
            fused = FusedStep.of(motion, h);
        }
        if (fused.isPresent()) {
            for (int step = 0; step < steps; step++) {
                fused.get().run(motion.registers(), motion.lanes());
            }
            return;
        }
        double[][] states = motion.states();
        for (int step = 0; step < steps && states.length > 0; step++) {
            for (int s = 0; s < states.length; s++) {
                System.arraycopy(states[s], 0, before[s], 0, motion.lanes());
                Arrays.fill(weighted[s], 0);
            }
            drive.moveTo((double) step / steps);
            stage(1, h / 2);
            drive.moveTo((step + 0.5) / steps);
            stage(2, h / 2);
            stage(2, h);
            drive.moveTo((step + 1.0) / steps);
            motion.computeRates();
            for (int s = 0; s < states.length; s++) {
                close(states[s], before[s], weighted[s], motion.rates()[s], h / 6);
            }
        }
    }

    private void stage(double weight, double reach) {
        motion.computeRates();
        for (int s = 0; s < before.length; s++) {
            probe(motion.states()[s], before[s], weighted[s], motion.rates()[s], weight, reach);
        }
    }

    private static void probe(
            double[] state, double[] start, double[] sum, double[] rate, double weight, double reach) {
        for (int i = 0; i < state.length; i++) {
            sum[i] += weight * rate[i];
            state[i] = start[i] + reach * rate[i];
        }
    }

    private static void close(double[] state, double[] start, double[] sum, double[] rate, double sixth) {
        for (int i = 0; i < state.length; i++) {
            state[i] = start[i] + sixth * (sum[i] + rate[i]);
        }
    }
}
