package org.auspex.runtime.systems.stability;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.kernel.Kernel;
import org.auspex.runtime.systems.kernel.KernelCompiler;
import org.auspex.runtime.systems.kernel.Tangents;
import org.auspex.runtime.systems.solve.Motion;
import org.auspex.runtime.systems.solve.Solver;
import org.auspex.runtime.systems.solve.Switches;

/**
 * Differential equations with their compiled tangent model.
 */
public final class Flow implements Evolution {
    /**
     * Where things are among the registers.
     *
     * @param states the register of each state
     * @param rates the register of each state's rate
     * @param firstParam the params follow it in order
     */
    public record Layout(List<String> names, int[] states, int[] rates, int firstParam) {}

    private static final double NUDGE = 1e-5;

    private final Layout layout;
    private final List<Assignment> assignments;
    private final Optional<Switches> switches;
    private final Forcing forcing;
    private final double[] values;
    private final Solver solver;
    private final Calendar calendar;
    private final Kernel tangent;
    private final Memo<Kernel> plain;

    /** {@code values} holds every register at the start. */
    public Flow(
            Layout layout,
            List<Assignment> assignments,
            Optional<Switches> switches,
            double[] values,
            Forcing forcing,
            Solver solver,
            Calendar calendar) {
        this.forcing = forcing;
        this.plain = new Memo<>(() -> KernelCompiler.compile(assignments));
        this.layout = layout;
        this.assignments = assignments;
        this.switches = switches;
        this.values = values;
        this.solver = solver;
        this.calendar = calendar;
        this.tangent = Tangents.compile(
                assignments, Arrays.stream(layout.states).boxed().toList(), values.length);
    }

    private Flow(Flow same, double[] values) {
        this.layout = same.layout;
        this.assignments = same.assignments;
        this.switches = same.switches;
        this.values = values;
        this.solver = same.solver;
        this.calendar = same.calendar;
        this.tangent = same.tangent;
        this.plain = same.plain;
        this.forcing = same.forcing;
    }

    private int twin(int register) {
        return values.length + register;
    }

    @Override
    public List<String> names() {
        return layout.names;
    }

    @Override
    public double period() {
        return calendar.stepLength();
    }

    @Override
    public double[] start() {
        return Statistics.tabulate(size(), s -> values[layout.states[s]]);
    }

    /** The same equations, from where the solution is after some time; they must not be forced. */
    Flow after(double interval) {
        return from(carryEach(new double[][] {start()}, interval)[0]);
    }

    /** The same equations from another state. */
    public Flow from(double[] state) {
        double[] later = values.clone();
        IntStream.range(0, size()).forEach(s -> later[layout.states[s]] = state[s]);
        return new Flow(this, later);
    }

    /** The rates at a state, and their derivatives by rate, then state. */
    record Slope(double[] rates, double[][] jacobian) {}

    Slope slopeAt(double[] state, double[] params) {
        double[][] registers = Lanes.ofVectors(values, layout.states, state, Matrices.identity(size()))
                .registers();
        for (int j = 0; j < params.length; j++) {
            Arrays.fill(registers[layout.firstParam + j], params[j]);
        }
        tangent.run(registers, size());
        return new Slope(
                Statistics.tabulate(size(), s -> registers[layout.rates[s]][0]),
                Arrays.stream(layout.rates)
                        .mapToObj(rate -> registers[twin(rate)])
                        .toArray(double[][]::new));
    }

    /** The tangent model does not stop at a switch, so it could also miss a short pulse of forcing. */
    @Override
    public Bundle carry(Bundle from, double interval) {
        if (switches.filter(found -> found.jumpWithState() || (!forcing.isEmpty() && !found.isEmpty()))
                .isPresent()) {
            return carryNeighbours(from, interval);
        }
        Lanes lanes = Lanes.ofVectors(values, layout.states, from.state(), from.vectors());
        int[] moving = lanes.withTwins(layout.states);
        advance(Motion.of(tangent, lanes.registers(), moving, lanes.withTwins(layout.rates)), from.elapsed(), interval);
        lanes.requireFinite(moving);
        return lanes.bundle(from.elapsed() + interval);
    }

    /** A perturbation also moves the time of a jump, which the tangent model cannot see; central differences do. */
    private Bundle carryNeighbours(Bundle from, double interval) {
        double size = Statistics.magnitude(from.state());
        double[] nudges = Arrays.stream(from.vectors())
                .mapToDouble(vector -> NUDGE * (size > 0 ? size : 1) / Statistics.magnitude(vector))
                .toArray();
        double[][] starts = new double[1 + 2 * nudges.length][];
        starts[0] = from.state();
        for (int k = 0; k < nudges.length; k++) {
            double[] vector = from.vectors()[k];
            double nudge = nudges[k];
            starts[2 * k + 1] = Statistics.tabulate(size(), s -> from.state()[s] + nudge * vector[s]);
            starts[2 * k + 2] = Statistics.tabulate(size(), s -> from.state()[s] - nudge * vector[s]);
        }
        double[][] ends = carryEach(starts, from.elapsed(), interval);
        double[][] vectors = new double[nudges.length][];
        Arrays.setAll(
                vectors,
                k -> Statistics.tabulate(size(), s -> (ends[2 * k + 1][s] - ends[2 * k + 2][s]) / (2 * nudges[k])));
        return new Bundle(ends[0], vectors, from.elapsed() + interval);
    }

    @Override
    public double[][] carryEach(double[][] states, double interval) {
        return carryEach(states, 0, interval);
    }

    private double[][] carryEach(double[][] states, double elapsed, double interval) {
        Lanes lanes = Lanes.ofStates(values, layout.states, states);
        Motion motion = Motion.of(plain.get(), lanes.registers(), layout.states, layout.rates);
        advance(switches.map(motion::switching).orElse(motion), elapsed, interval);
        lanes.requireFinite(layout.states);
        return lanes.each();
    }

    @Override
    public double[] exponents(double span, Optional<Double> interval, Optional<Integer> count) {
        requireAffordable(span);
        return Lyapunov.exponents(this, span, interval.orElse(period() / 10), count.orElse(size()), bundle -> {});
    }

    /** Refuses an analysis that would follow the equations for too long. */
    void requireAffordable(double span) {
        if (span / period() * solver.stepsPerPeriod(calendar) > 1e8) {
            throw Problem.inSpec("following the system for this long would take more than 100 million solver steps")
                    .failure();
        }
    }

    private void advance(Motion motion, double elapsed, double interval) {
        requireAffordable(interval);
        forcing.advance(solver.integrator(motion, calendar), motion.registers(), period(), elapsed, interval);
    }
}
