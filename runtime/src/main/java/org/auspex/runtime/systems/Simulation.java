package org.auspex.runtime.systems;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.solve.Drive;
import org.auspex.runtime.systems.solve.Integrator;
import org.auspex.runtime.systems.solve.Motion;
import org.auspex.runtime.systems.solve.Solver;

/** Carries a block of members from a starting state to the end of a scenario. */
final class Simulation {
    /** The system's own variables before the start. */
    @FunctionalInterface
    interface Past {
        double at(int variable, long index, int lane);
    }

    /** May change the variables, which are by variable and lane, once a step is done. */
    @FunctionalInterface
    interface Restart {
        void after(int step, double[][] variables);
    }

    private final Dynamics dynamics;
    private final Scenario scenario;
    private final Calendar calendar;
    private final IntUnaryOperator memberOfLane;
    private final int lanes;
    private final double[][] registers;
    private final Integrator integrator;

    /** By variable, step and lane; step 0 is the start. */
    private final double[][][] results;

    private Past past;
    private Restart restart = (step, variables) -> {};

    Simulation(Dynamics dynamics, Scenario scenario, Solver solver) {
        this(dynamics, scenario, solver, Scenario.CONTROL, 1, Optional.empty());
    }

    /** {@code firstMember} is {@link Scenario#CONTROL} when every lane is to read the control's regressors. */
    Simulation(
            Dynamics dynamics,
            Scenario scenario,
            Solver solver,
            int firstMember,
            int lanes,
            Optional<Motion.Formulas> plainRates) {
        this.dynamics = dynamics;
        this.scenario = scenario;
        this.calendar = dynamics.inputs().series(0).calendar();
        this.memberOfLane = lane -> firstMember == Scenario.CONTROL ? firstMember : firstMember + lane;
        this.past = (variable, index, lane) -> scenario.value(variable, index, Scenario.CONTROL);
        this.lanes = lanes;
        this.registers = new double[dynamics.registerCount()][lanes];
        this.results = new double[dynamics.variableCount()][scenario.steps() + 1][];
        Motion motion = dynamics.motion(registers);
        this.integrator = solver.integrator(plainRates.map(motion::showing).orElse(motion), calendar);
    }

    /** Lags read this in place of the data. */
    Simulation after(Past other) {
        past = other;
        return this;
    }

    Simulation restarting(Restart rule) {
        restart = rule;
        return this;
    }

    /** Each variable's value at the scenario's start. */
    static double[] observedStart(Dynamics dynamics, Scenario scenario) {
        return Statistics.tabulate(
                dynamics.variableCount(), v -> scenario.value(v, scenario.start(), Scenario.CONTROL));
    }

    /**
     * Runs the block and returns its values by variable, step and lane; step 0 is the start.
     *
     * @param initial by lane, then variable
     * @param coefficients by lane
     * @param noise by lane, then at {@code step * equations + equation}; it is held through its period. No lanes stand for none.
     */
    double[][][] run(double[][] initial, double[][] coefficients, double[][] noise) {
        for (int lane = 0; lane < lanes; lane++) {
            for (int j = 0; j < coefficients[lane].length; j++) {
                registers[dynamics.param(j)][lane] = coefficients[lane][j];
            }
            for (int variable = 0; variable < results.length; variable++) {
                registers[variable][lane] = initial[lane][variable];
            }
        }
        keep(0);
        double[][] driverRegisters = Arrays.copyOfRange(registers, dynamics.driver(0), registers.length);
        double[][] opening = driversAt(scenario.start());
        for (int step = 0; step < scenario.steps(); step++) {
            for (int equation = 0; equation < results.length; equation++) {
                for (int lane = 0; lane < noise.length; lane++) {
                    registers[dynamics.noise(equation)][lane] = noise[lane][step * results.length + equation];
                }
            }
            dynamics.steering().before(step, calendar.stepLength(), dynamics, registers, coefficients);
            double[][] closing = driversAt(scenario.start() + step + 1);
            integrator.advance(
                    calendar.stepLength(), new Drive(driverRegisters, opening, approached(opening, closing)));
            new Drive(driverRegisters, opening, closing).moveTo(1);
            dynamics.steering().after(step, registers);
            dynamics.levelKernel().run(registers, lanes);
            restart.after(step + 1, registers);
            keep(step + 1);
            opening = closing;
        }
        return results;
    }

    /** The drivers just before the period's end, where one that moves in steps has not yet moved. */
    private double[][] approached(double[][] opening, double[][] closing) {
        double[][] values = closing.clone();
        dynamics.heldDrivers().forEach(driver -> values[driver] = opening[driver]);
        return values;
    }

    Integrator.Trouble trouble() {
        return integrator.trouble();
    }

    private void keep(int step) {
        for (int variable = 0; variable < results.length; variable++) {
            results[variable][step] = registers[variable].clone();
        }
    }

    private double[][] driversAt(long index) {
        return dynamics.drivers().stream()
                .map(driver -> driver.find(Formula.Slot.class).stream().anyMatch(slot -> scenario.varies(slot.number()))
                        ? Statistics.tabulate(lanes, lane -> interpreter(lane).at(driver, index))
                        : Statistics.filled(lanes, interpreter(0).at(driver, index)))
                .toArray(double[][]::new);
    }

    private Interpreter interpreter(int lane) {
        return new Interpreter(calendar, (slot, index) -> {
            if (!dynamics.inputs().isOwn(slot)) {
                return scenario.value(slot, index, memberOfLane.applyAsInt(lane));
            }
            return index >= scenario.start()
                    ? results[slot][(int) (index - scenario.start())][lane]
                    : past.at(slot, index, lane);
        });
    }
}
