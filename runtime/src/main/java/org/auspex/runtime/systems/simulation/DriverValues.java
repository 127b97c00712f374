package org.auspex.runtime.systems.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.numerics.Statistics;

/** The drivers of a block of members at the times of a scenario. */
final class DriverValues {

    /** A variable's values by lane at a step from the start. */
    @FunctionalInterface
    interface Own {
        double[] row(int variable, int step);
    }

    private final List<IntFunction<double[]>> drivers = new ArrayList<>();

    /** {@code firstMember} is {@link Scenario#CONTROL} when every lane is to read the control's regressors. */
    DriverValues(Dynamics dynamics, Scenario scenario, int firstMember, int lanes, Own own) {
        Inputs inputs = dynamics.inputs();
        long start = scenario.start();
        IntFunction<Interpreter> ofLane = lane -> new Interpreter(
                inputs.series(0).calendar(),
                (slot, index) -> inputs.isOwn(slot)
                        ? own.row(slot, (int) (index - start))[lane]
                        : scenario.value(slot, index, memberOf(firstMember, lane)));
        for (Formula driver : dynamics.drivers()) {
            if (driver instanceof Formula.Lag lag
                    && lag.operand() instanceof Formula.Slot slot
                    && inputs.isOwn(slot.number())) {
                drivers.add(step -> own.row(slot.number(), step - lag.steps()));
            } else if (driver.find(Formula.Slot.class).stream().anyMatch(slot -> scenario.varies(slot.number()))) {
                drivers.add(step ->
                        Statistics.tabulate(lanes, lane -> ofLane.apply(lane).at(driver, start + step)));
            } else {
                drivers.add(step -> Statistics.filled(lanes, ofLane.apply(0).at(driver, start + step)));
            }
        }
    }

    private static int memberOf(int firstMember, int lane) {
        return firstMember == Scenario.CONTROL ? firstMember : firstMember + lane;
    }

    /** By driver, then lane. */
    double[][] at(int step) {
        double[][] values = new double[drivers.size()][];
        for (int k = 0; k < values.length; k++) {
            values[k] = drivers.get(k).apply(step);
        }
        return values;
    }
}
