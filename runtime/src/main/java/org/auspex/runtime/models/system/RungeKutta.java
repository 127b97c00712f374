package org.auspex.runtime.models.system;

import java.util.Arrays;
import org.auspex.runtime.models.system.kernel.Kernel;
import org.auspex.runtime.models.system.kernel.KernelCompiler;

/** Classical fourth-order steps for members that lie side by side in registers. */
final class RungeKutta {
    private final double[][] registers;
    private final Kernel kernel;
    private final double[][] states;
    private final double[][] rates;
    private final double[][] before;
    private final double[][] weighted;
    private final int lanes;

    RungeKutta(Dynamics dynamics, double[][] registers, int lanes) {
        this.registers = registers;
        this.lanes = lanes;
        this.kernel = KernelCompiler.compile(dynamics.rates());
        this.states = dynamics.states().stream().map(state -> registers[state]).toArray(double[][]::new);
        this.rates = dynamics.states().stream()
                .map(state -> registers[dynamics.rate(state)])
                .toArray(double[][]::new);
        this.before = new double[states.length][lanes];
        this.weighted = new double[states.length][lanes];
    }

    /**
     * Carries the state across one period.
     *
     * @param setDrivers sets the drivers to their values at a fraction of the period
     */
    void advance(double period, int steps, java.util.function.DoubleConsumer setDrivers) {
        double h = period / steps;
        for (int step = 0; step < steps && states.length > 0; step++) {
            for (int s = 0; s < states.length; s++) {
                System.arraycopy(states[s], 0, before[s], 0, lanes);
                Arrays.fill(weighted[s], 0);
            }
            setDrivers.accept((double) step / steps);
            stage(1, h / 2);
            setDrivers.accept((step + 0.5) / steps);
            stage(2, h / 2);
            stage(2, h);
            setDrivers.accept((step + 1.0) / steps);
            kernel.run(registers, lanes);
            for (int s = 0; s < states.length; s++) {
                close(states[s], before[s], weighted[s], rates[s], h / 6);
            }
        }
    }

    private void stage(double weight, double reach) {
        kernel.run(registers, lanes);
        for (int s = 0; s < states.length; s++) {
            probe(states[s], before[s], weighted[s], rates[s], weight, reach);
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
