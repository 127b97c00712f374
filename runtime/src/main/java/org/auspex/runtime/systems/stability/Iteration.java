package org.auspex.runtime.systems.stability;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.kernel.Kernel;
import org.auspex.runtime.systems.kernel.KernelCompiler;
import org.auspex.runtime.systems.kernel.Tangents;

/** Difference equations with their compiled tangent model. The states are the variables' lags, as in a companion matrix. */
public final class Iteration implements Evolution {
    private static final double MOST_STEPS = 2e6;

    private final Flow.Layout layout;
    private final List<String> variables;
    private final double[] values;
    private final Forcing forcing;
    private final double period;
    private final Kernel plain;
    private final Kernel tangent;

    /** The layout's rates are the registers of each state's next value. {@code values} holds every register at the start. */
    public Iteration(
            Flow.Layout layout,
            List<String> variables,
            List<Assignment> assignments,
            double[] values,
            Forcing forcing,
            double period) {
        this.layout = layout;
        this.variables = variables;
        this.values = values;
        this.forcing = forcing;
        this.period = period;
        this.plain = KernelCompiler.compile(assignments);
        this.tangent = Tangents.compile(
                assignments, Arrays.stream(layout.states()).boxed().toList(), values.length);
    }

    @Override
    public List<String> names() {
        return layout.names();
    }

    @Override
    public List<String> variables() {
        return variables;
    }

    @Override
    public double period() {
        return period;
    }

    @Override
    public double[] start() {
        return Matrices.select(values, layout.states());
    }

    @Override
    public Bundle carry(Bundle from, double interval) {
        Lanes lanes = Lanes.ofVectors(values, layout.states(), from.state(), from.vectors());
        iterate(
                tangent,
                lanes,
                lanes.withTwins(layout.states()),
                lanes.withTwins(layout.rates()),
                from.elapsed(),
                interval);
        return lanes.bundle(from.elapsed() + interval);
    }

    @Override
    public double[][] carryEach(double[][] states, double interval) {
        Lanes lanes = Lanes.ofStates(values, layout.states(), states);
        iterate(plain, lanes, layout.states(), layout.rates(), 0, interval);
        return lanes.each();
    }

    /** Each step is orthogonalised, since a map can shrink a direction below rounding error in a few. */
    @Override
    public double[] exponents(double span, Optional<Double> interval, Optional<Integer> count) {
        interval.ifPresent(given -> steps(given, "interval"));
        return Lyapunov.exponents(this, steps(span, "span") * period, period, count.orElse(size()), bundle -> {});
    }

    private int steps(double time, String option) {
        double steps = Math.rint(time / period);
        if (steps < 1 || steps > MOST_STEPS || Math.abs(time / period - steps) > 1e-6) {
            throw Problem.inSpec("difference equations move in whole periods, so `" + option
                            + ":` must be from 1 to 2 million times " + Numbers.brief(period))
                    .about(option)
                    .failure();
        }
        return (int) steps;
    }

    private void iterate(Kernel kernel, Lanes lanes, int[] states, int[] next, double elapsed, double interval) {
        double[][] registers = lanes.registers();
        long first = Math.round(elapsed / period);
        int steps = steps(interval, "interval");
        for (int step = 0; step < steps; step++) {
            forcing.across(first + step, registers).moveTo(1);
            kernel.run(registers, registers[0].length);
            for (int s = 0; s < states.length; s++) {
                System.arraycopy(registers[next[s]], 0, registers[states[s]], 0, registers[0].length);
            }
            lanes.requireFinite(states);
        }
    }
}
