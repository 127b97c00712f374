package org.auspex.runtime.models.system;

import java.util.Arrays;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.models.input.Scenario;
import org.auspex.runtime.models.system.kernel.Kernel;
import org.auspex.runtime.models.system.kernel.KernelCompiler;
import org.auspex.runtime.numerics.Statistics;

/** Carries a block of members from the last observed state to the end of a scenario. */
final class Simulation {
    private final Dynamics dynamics;
    private final Scenario scenario;
    private final Calendar calendar;
    private final int firstMember;
    private final int lanes;
    private final double[][] registers;

    /** By variable, step and lane. */
    private final double[][][] results;

    /** {@code firstMember} is {@link Scenario#CONTROL} for the one lane of the control. */
    Simulation(Dynamics dynamics, Scenario scenario, int variables, int firstMember, int lanes) {
        this.dynamics = dynamics;
        this.scenario = scenario;
        this.calendar = dynamics.inputs().series(0).calendar();
        this.firstMember = firstMember;
        this.lanes = lanes;
        this.registers = new double[dynamics.registerCount()][lanes];
        this.results = new double[variables][scenario.steps()][];
    }

    /**
     * Runs the block and returns its values by variable, step and lane.
     *
     * @param coefficients by lane
     * @param noise by lane, then at {@code step * equations + equation}; it is held through its period
     */
    double[][][] run(double[][] coefficients, double[][] noise, int stepsPerPeriod) {
        for (int lane = 0; lane < lanes; lane++) {
            for (int j = 0; j < coefficients[lane].length; j++) {
                registers[dynamics.param(j)][lane] = coefficients[lane][j];
            }
        }
        for (int state : dynamics.states()) {
            Arrays.fill(registers[state], scenario.value(state, scenario.start(), Scenario.CONTROL));
        }
        RungeKutta solver = new RungeKutta(dynamics, registers, lanes);
        Kernel levels = KernelCompiler.compile(dynamics.levels());
        double[][] opening = driversAt(scenario.start());
        for (int step = 0; step < scenario.steps(); step++) {
            for (int equation = 0; equation < results.length; equation++) {
                for (int lane = 0; lane < lanes; lane++) {
                    registers[dynamics.noise(equation)][lane] = noise[lane][step * results.length + equation];
                }
            }
            double[][] from = opening;
            double[][] to = driversAt(scenario.start() + step + 1);
            solver.advance(calendar.stepLength(), stepsPerPeriod, fraction -> setDrivers(from, to, fraction));
            setDrivers(to, to, 1);
            levels.run(registers, lanes);
            for (int variable = 0; variable < results.length; variable++) {
                results[variable][step] = registers[variable].clone();
            }
            opening = to;
        }
        return results;
    }

    /** Between the data's times a driver moves in a straight line. */
    private void setDrivers(double[][] from, double[][] to, double fraction) {
        for (int driver = 0; driver < from.length; driver++) {
            double[] register = registers[dynamics.driver(driver)];
            for (int lane = 0; lane < lanes; lane++) {
                register[lane] = from[driver][lane] + fraction * (to[driver][lane] - from[driver][lane]);
            }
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
        return new Interpreter(
                calendar,
                (slot, index) -> dynamics.inputs().isOwn(slot) && index > scenario.start()
                        ? results[slot][(int) (index - scenario.start() - 1)][lane]
                        : scenario.value(slot, index, firstMember + lane));
    }
}
