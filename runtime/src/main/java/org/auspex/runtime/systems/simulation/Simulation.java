package org.auspex.runtime.systems.simulation;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Moment;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Between;
import org.auspex.runtime.systems.equations.Jump;
import org.auspex.runtime.systems.kernel.Kernel;
import org.auspex.runtime.systems.kernel.Stages;
import org.auspex.runtime.systems.solve.Delays;
import org.auspex.runtime.systems.solve.Drive;
import org.auspex.runtime.systems.solve.Integrator;
import org.auspex.runtime.systems.solve.Motion;
import org.auspex.runtime.systems.solve.Solver;

/** Carries a block of members from a starting state to the end of a scenario, a period at a time. */
public final class Simulation {

    /** The system's own variables before the start. */
    @FunctionalInterface
    public interface Past {
        double at(int variable, long index, int lane);
    }

    /** May change the variables, which are by variable and lane, once a step is done. */
    @FunctionalInterface
    public interface Restart {
        void after(int step, double[][] variables);
    }

    /** Sets the registers of some noise, which are held through one of the equal pieces of a period. */
    @FunctionalInterface
    public interface Shocks {
        Shocks NONE = (step, piece, length, registers) -> {};

        void set(int step, int piece, double length, double[][] registers);
    }

    private static final double[] WHOLE_PERIOD = {1};

    private final Dynamics dynamics;
    private final Scenario scenario;
    private final Calendar calendar;
    private final Optional<Moment> onset;
    private final List<Jump> jumps;
    private final int lanes;
    private final double[][] registers;
    private final double[][] driverRegisters;
    private final DriverValues drivers;
    private final List<Delays.Term> terms;
    private final Optional<Delays> delays;
    private final Integrator integrator;

    /** By variable, step and lane; step 0 is the start. */
    private final double[][][] results;

    /** The same for the steps before the start, once they are read. */
    private final Map<List<Integer>, double[]> earlier = new HashMap<>();

    private final Deque<double[]> spent = new ArrayDeque<>();
    private Past past;
    private Restart restart = (step, variables) -> {};
    private Shocks shocks = Shocks.NONE;
    private Optional<Kernel> levels = Optional.empty();
    private int pieces = 1;
    private double[][] coefficients = new double[0][];
    private double[][] opening = new double[0][];
    private int done;
    private int stepsKept = Integer.MAX_VALUE;

    public Simulation(Dynamics dynamics, Scenario scenario, Solver solver, int lanes) {
        this(dynamics, scenario, solver, Scenario.CONTROL, lanes, Optional.empty());
    }

    /** {@code firstMember} is {@link Scenario#CONTROL} when every lane is to read the control's regressors. */
    public Simulation(
            Dynamics dynamics,
            Scenario scenario,
            Solver solver,
            int firstMember,
            int lanes,
            Optional<Motion.Formulas> plainRates) {
        this.dynamics = dynamics;
        this.scenario = scenario;
        this.lanes = lanes;
        this.calendar = dynamics.inputs().series(0).calendar();
        this.onset = dynamics.structure().onset();
        this.jumps = dynamics.structure().jumps();
        this.past = (variable, index, lane) -> scenario.value(variable, index, Scenario.CONTROL);
        this.registers = new double[dynamics.registerCount()][lanes];
        this.driverRegisters = Arrays.copyOfRange(registers, dynamics.driver(0), registers.length);
        this.drivers = new DriverValues(dynamics, scenario, firstMember, lanes, this::row);
        this.results = new double[dynamics.variableCount()][scenario.steps() + 1][];
        Motion plain = dynamics.motion(registers);
        this.terms = IntStream.range(0, dynamics.delays().size())
                .mapToObj(this::term)
                .toList();
        this.delays = terms.isEmpty() ? Optional.empty() : Optional.of(new Delays(terms, plain.states()));
        Motion motion = delays.map(plain::remembering).orElse(plain);
        this.integrator = solver.integrator(plainRates.map(motion::showing).orElse(motion), calendar);
    }

    /** Before the start, a state moves in lines between its values at the calendar's times. */
    private Delays.Term term(int number) {
        int variable = ((Formula.Slot) dynamics.delays().get(number).operand()).number();
        return new Delays.Term(
                dynamics.states().indexOf(variable),
                registers[dynamics.delayed(number)],
                new double[lanes],
                (time, lane) -> {
                    if (onset.isPresent()) {
                        return past.at(variable, scenario.start(), lane);
                    }
                    double steps = time / calendar.stepLength();
                    int whole = (int) Math.floor(steps + 1e-9);
                    double before = row(variable, whole)[lane];
                    return steps <= whole
                            ? before
                            : before + (steps - whole) * (row(variable, whole + 1)[lane] - before);
                });
    }

    /** Lags read this in place of the data. */
    public Simulation after(Past other) {
        past = other;
        return this;
    }

    /** Its results go into these rows, as far as they are of the right length and last. */
    public Simulation overwriting(double[][] rows) {
        for (double[] row : rows) {
            if (row.length == lanes) {
                spent.add(row);
            }
        }
        return this;
    }

    public Simulation deriving(Stages stages) {
        levels = Optional.of(stages.kernel(lanes));
        return this;
    }

    public Simulation restarting(Restart rule) {
        restart = rule;
        return this;
    }

    /** Of the steps after the start, only the latest few stay readable, so that memory does not grow with their number. */
    public Simulation keeping(int steps) {
        stepsKept = steps;
        return this;
    }

    public Simulation shaken(int piecesOfPeriod, Shocks noise) {
        pieces = piecesOfPeriod;
        shocks = noise;
        return this;
    }

    /** Each variable's value at the scenario's start. */
    public static double[] observedStart(Dynamics dynamics, Scenario scenario) {
        return Statistics.tabulate(
                dynamics.variableCount(), v -> scenario.value(v, scenario.start(), Scenario.CONTROL));
    }

    /**
     * Runs the block and returns its values by variable, step and lane; step 0 is the start.
     *
     * @param initial by lane, then variable
     * @param params by lane
     * @param noise by lane, then at {@code step * equations + equation}; it is held through its period. No lanes stand for none.
     */
    public double[][][] run(double[][] initial, double[][] params, double[][] noise) {
        if (noise.length > 0) {
            shaken(1, (step, piece, length, all) -> {
                for (int equation = 0; equation < results.length; equation++) {
                    for (int lane = 0; lane < noise.length; lane++) {
                        all[dynamics.noise(equation)][lane] = noise[lane][step * results.length + equation];
                    }
                }
            });
        }
        open(initial, params);
        return runTo(scenario.steps());
    }

    /** Puts the block at its start; the arguments are those of {@link #run}. */
    public void open(double[][] initial, double[][] params) {
        coefficients = params;
        done = 0;
        for (int j = 0; j < params[0].length; j++) {
            takeColumn(params, j, registers[dynamics.param(j)]);
        }
        for (int variable = 0; variable < results.length; variable++) {
            takeColumn(initial, variable, registers[variable]);
        }
        keep();
        measureDelays();
        if (onset.isPresent()) {
            holdStart();
            derive();
            holdStart();
            if (onset.get().fraction() == 0 && !jumps.isEmpty()) {
                jump(scenario.start(), 0);
                dynamics.states().forEach(state -> results[state][0] = registers[state].clone());
            }
            derive();
        }
        resume(0);
    }

    private static void takeColumn(double[][] byLane, int column, double[] register) {
        for (int lane = 0; lane < register.length; lane++) {
            register[lane] = byLane[lane][column];
        }
    }

    private void holdStart() {
        double[][] start = Arrays.stream(results).map(path -> path[0]).toArray(double[][]::new);
        past = (variable, index, lane) -> start[variable][lane];
        earlier.clear();
    }

    /** Computes the derived variables at the start, from the rows of the others. */
    public void derive() {
        resume(0);
        new Drive(driverRegisters, opening, opening).moveTo(0);
        delays.ifPresent(Delays::fill);
        dynamics.startKernel().run(registers, lanes);
        keep();
    }

    /** A variable's values by lane at a step, which may be before the start. A change to them counts once they are resumed from. */
    public double[] row(int variable, int step) {
        if (step < 0) {
            return earlier.computeIfAbsent(
                    List.of(variable, step),
                    unused -> Statistics.tabulate(lanes, lane -> past.at(variable, scenario.start() + step, lane)));
        } else if (results[variable][step] == null) {
            results[variable][step] = new double[lanes];
        }
        return results[variable][step];
    }

    /** Goes on from the rows of a step. */
    public void resume(int step) {
        done = step;
        for (int variable = 0; variable < results.length; variable++) {
            System.arraycopy(row(variable, step), 0, registers[variable], 0, lanes);
        }
        opening = drivers.at(step);
    }

    /** Goes on to a step, and returns the values so far. */
    public double[][][] runTo(int step) {
        while (done < step) {
            advance();
        }
        return results;
    }

    private void advance() {
        long index = scenario.start() + done;
        double length = calendar.length(index, index + 1);
        if (!dynamics.steering().isEmpty()) {
            dynamics.steering().before(done, length, dynamics, registers, coefficients);
            measureDelays();
        }
        double[][] closing = drivers.at(done + 1);
        Drive whole = across(closing);
        double from = done == 0 && onset.isPresent() ? onset.get().fraction() : 0;
        for (double cut : cuts(index)) {
            if (cut > from) {
                shocks.set(done, (int) ((from + cut) / 2 * pieces), length / pieces, registers);
                integrator.advance((cut - from) * length, whole.part(from, cut));
                from = cut;
            }
            if (cut < 1 && cut == from && !jumps.isEmpty()) {
                whole.moveTo(cut);
                jump(index, cut);
            }
        }
        new Drive(driverRegisters, opening, closing).moveTo(1);
        jump(index + 1, 0);
        dynamics.steering().after(done, registers);
        delays.ifPresent(Delays::fill);
        levels.orElseGet(dynamics::levelKernel).run(registers, lanes);
        restart.after(++done, registers);
        keep();
        opening = closing;
    }

    /** The fractions of a period at which the solver stops: for a jump, for new noise, and at its end. */
    private double[] cuts(long index) {
        if (pieces == 1 && jumps.isEmpty()) {
            return WHOLE_PERIOD;
        }
        TreeSet<Double> cuts = new TreeSet<>();
        for (int piece = 1; piece <= pieces; piece++) {
            cuts.add((double) piece / pieces);
        }
        jumps.forEach(jump -> jump.times().stream()
                .filter(time -> time.index() == index && time.fraction() > 0)
                .forEach(time -> cuts.add(time.fraction())));
        return cuts.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** All the jumps of one moment are measured before any is made, so that what leaves one state can arrive in another. */
    private void jump(long index, double fraction) {
        boolean measured = false;
        for (int k = 0; k < jumps.size(); k++) {
            int count = jumps.get(k).countAt(index, fraction);
            if (count > 0) {
                if (!measured) {
                    delays.ifPresent(Delays::fill);
                    dynamics.jumpKernel().run(registers, lanes);
                    measured = true;
                }
                Rows.add(
                        registers[dynamics.structure().variableOf(jumps.get(k).state())],
                        count,
                        registers[dynamics.jump(k)]);
            }
        }
    }

    private void measureDelays() {
        for (int k = 0; k < terms.size(); k++) {
            Formula length = dynamics.delays().get(k).length();
            Arrays.setAll(
                    terms.get(k).lengths(),
                    lane -> Interpreter.valueOf(
                            length, name -> registers[dynamics.param(new Formula.Param(name))][lane]));
        }
    }

    /** The drivers from a period's start to just before its end. One that moves in steps keeps one value throughout. */
    private Drive across(double[][] closing) {
        double[][] from = opening.clone();
        double[][] to = closing.clone();
        double[][] kept = dynamics.structure().between() == Between.PERIODS ? closing : opening;
        for (int driver : dynamics.heldDrivers()) {
            from[driver] = kept[driver];
            to[driver] = kept[driver];
        }
        return new Drive(driverRegisters, from, to);
    }

    public Integrator integrator() {
        return integrator;
    }

    private void keep() {
        for (int variable = 0; variable < results.length; variable++) {
            double[] spare = done > stepsKept ? results[variable][done - stepsKept] : spent.poll();
            if (spare == null) {
                results[variable][done] = registers[variable].clone();
            } else {
                System.arraycopy(registers[variable], 0, spare, 0, lanes);
                results[variable][done] = spare;
            }
        }
    }
}
