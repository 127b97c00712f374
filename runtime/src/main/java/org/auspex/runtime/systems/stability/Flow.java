package org.auspex.runtime.systems.stability;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.kernel.Kernel;
import org.auspex.runtime.systems.kernel.KernelCompiler;
import org.auspex.runtime.systems.kernel.Tangents;
import org.auspex.runtime.systems.solve.Drive;
import org.auspex.runtime.systems.solve.Motion;
import org.auspex.runtime.systems.solve.Solver;
import org.auspex.runtime.systems.solve.Switches;

/**
 * Differential equations that do not depend on time, with their compiled tangent model. Each register has a twin that
 * holds its perturbation, and each lane carries one perturbation.
 */
public final class Flow {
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
    private final Switches switches;
    private final double[] values;
    private final Solver solver;
    private final Calendar calendar;
    private final Kernel tangent;

    /** {@code values} holds every register at the start. */
    public Flow(
            Layout layout,
            List<Assignment> assignments,
            Switches switches,
            double[] values,
            Solver solver,
            Calendar calendar) {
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
    }

    private int twin(int register) {
        return values.length + register;
    }

    public List<String> names() {
        return layout.names;
    }

    public int size() {
        return layout.states.length;
    }

    /** The spacing of the system's times. */
    public double period() {
        return calendar.stepLength();
    }

    double[] start() {
        return Statistics.tabulate(size(), s -> values[layout.states[s]]);
    }

    /** The same equations, from where the solution is after some time. */
    Flow after(double interval) {
        return from(carryEach(new double[][] {start()}, interval)[0]);
    }

    /** The same equations from another state. */
    public Flow from(double[] state) {
        double[] later = values.clone();
        IntStream.range(0, size()).forEach(s -> later[layout.states[s]] = state[s]);
        return new Flow(this, later);
    }

    /** The error of each state, from errors by name. */
    public double[] inOrder(Map<String, Double> errors, String option) {
        for (String name : errors.keySet()) {
            if (!names().contains(name)) {
                throw Problem.inSpec("`error:` names `" + name + "`, which has no differential equation here")
                        .hint(Wording.suggest(name, names(), "the states are"))
                        .about(option)
                        .failure();
            }
        }
        return names().stream()
                .mapToDouble(name -> Optional.ofNullable(errors.get(name))
                        .orElseThrow(() -> Problem.inSpec("`error:` has no value for `" + name + "`")
                                .hint("the energy norm needs one for every state")
                                .about(option)
                                .failure()))
                .toArray();
    }

    /** The rates at a state, and their derivatives by rate, then state. */
    record Slope(double[] rates, double[][] jacobian) {}

    Slope slopeAt(double[] state, double[] params) {
        double[][] registers = registers(state, Matrices.identity(size()));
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

    /** A state, and perturbations of it by vector, then state. */
    record Bundle(double[] state, double[][] vectors) {}

    /** Carries a state by the equations, and its perturbations by the tangent model. */
    Bundle carry(Bundle from, double interval) {
        if (switches.jumpWithState()) {
            return carryNeighbours(from, interval);
        }
        double[][] registers = registers(from.state, from.vectors);
        advance(Motion.of(tangent, registers, withTwins(layout.states), withTwins(layout.rates)), interval);
        return new Bundle(
                Statistics.tabulate(size(), s -> registers[layout.states[s]][0]),
                Matrices.transpose(Arrays.stream(layout.states)
                        .mapToObj(state -> registers[twin(state)])
                        .toArray(double[][]::new)));
    }

    /** A perturbation also moves the time of a jump, which the tangent model cannot see; central differences do. */
    private Bundle carryNeighbours(Bundle from, double interval) {
        double size = Statistics.magnitude(from.state);
        double[] nudges = Arrays.stream(from.vectors)
                .mapToDouble(vector -> NUDGE * (size > 0 ? size : 1) / Statistics.magnitude(vector))
                .toArray();
        double[][] starts = new double[1 + 2 * nudges.length][];
        starts[0] = from.state;
        for (int k = 0; k < nudges.length; k++) {
            double[] vector = from.vectors[k];
            double nudge = nudges[k];
            starts[2 * k + 1] = Statistics.tabulate(size(), s -> from.state[s] + nudge * vector[s]);
            starts[2 * k + 2] = Statistics.tabulate(size(), s -> from.state[s] - nudge * vector[s]);
        }
        double[][] ends = carryEach(starts, interval);
        double[][] vectors = new double[nudges.length][];
        Arrays.setAll(
                vectors,
                k -> Statistics.tabulate(size(), s -> (ends[2 * k + 1][s] - ends[2 * k + 2][s]) / (2 * nudges[k])));
        return new Bundle(ends[0], vectors);
    }

    /** Carries several states, each by the equations themselves. */
    double[][] carryEach(double[][] states, double interval) {
        double[][] registers = Arrays.copyOf(registers(start(), new double[states.length][size()]), values.length);
        double[][] byState = Matrices.transpose(states);
        for (int s = 0; s < size(); s++) {
            registers[layout.states[s]] = byState[s];
        }
        advance(
                Motion.of(KernelCompiler.compile(assignments), registers, layout.states, layout.rates)
                        .switching(switches),
                interval);
        return Matrices.transpose(byState);
    }

    /** Refuses an analysis that would follow the equations for too long. */
    void requireAffordable(double span) {
        if (span / period() * solver.stepsPerPeriod(calendar) > 1e8) {
            throw Problem.inSpec("following the system for this long would take more than 100 million solver steps")
                    .failure();
        }
    }

    private void advance(Motion motion, double interval) {
        requireAffordable(interval);
        solver.integrator(motion, calendar).advance(interval, Drive.NONE);
        if (!Arrays.stream(motion.states()).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            throw Problem.inData(
                            "the solution, or a perturbation of it, cannot be followed that far: it blows up or is too stiff")
                    .hint("use a shorter `interval:` or `span:`")
                    .failure();
        }
    }

    private int[] withTwins(int[] registers) {
        return IntStream.concat(
                        Arrays.stream(registers), Arrays.stream(registers).map(this::twin))
                .toArray();
    }

    private double[][] registers(double[] state, double[][] vectors) {
        double[][] registers = new double[2 * values.length][];
        Arrays.setAll(registers, r -> Statistics.filled(vectors.length, r < values.length ? values[r] : 0));
        for (int s = 0; s < size(); s++) {
            Arrays.fill(registers[layout.states[s]], state[s]);
            for (int lane = 0; lane < vectors.length; lane++) {
                registers[twin(layout.states[s])][lane] = vectors[lane][s];
            }
        }
        return registers;
    }
}
