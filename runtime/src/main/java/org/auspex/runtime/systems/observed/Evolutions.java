package org.auspex.runtime.systems.observed;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Moment;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Between;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.simulation.Dynamics;
import org.auspex.runtime.systems.solve.Solver;
import org.auspex.runtime.systems.stability.DelayedFlow;
import org.auspex.runtime.systems.stability.Evolution;
import org.auspex.runtime.systems.stability.Flow;
import org.auspex.runtime.systems.stability.Forcing;
import org.auspex.runtime.systems.stability.Iteration;

/** Writes a system as the kind of {@link Evolution} that its equations need. */
final class Evolutions {
    private final SystemStability system;
    private final Dynamics dynamics;
    private final Calendar calendar;
    private final boolean knownRegressors;

    Evolutions(SystemStability system, boolean knownRegressors) {
        this.system = system;
        this.dynamics = system.recipe().dynamics(Assumptions.NONE);
        this.calendar = system.recipe().times().calendar();
        this.knownRegressors = knownRegressors;
    }

    Evolution evolution() {
        if (dynamics.states().isEmpty()) {
            return iteration();
        }
        if (dynamics.isAutonomous() && !knownRegressors) {
            return system.flow();
        }
        List<Integer> read = dynamics.driversOfRatesByNumber();
        Forcing forcing = new Forcing(
                read.stream().mapToInt(dynamics::driver).toArray(),
                period -> read.stream()
                        .map(driver -> across(driver, system.now() + period))
                        .toArray(double[][]::new),
                dynamics.structure()
                        .onset()
                        .filter(onset -> onset.index() == system.now())
                        .map(Moment::fraction)
                        .orElse(0.0));
        double[] values = system.registers(dynamics);
        if (dynamics.delays().isEmpty()) {
            return new Flow(
                    dynamics.layout(),
                    dynamics.rates().assignments(),
                    Optional.of(dynamics.switches()),
                    values,
                    forcing,
                    system.recipe().solver(),
                    calendar);
        }
        // The past's points are too stiff for steps that were chosen for the system alone.
        return new DelayedFlow(
                dynamics.layout(),
                dynamics.rates().assignments(),
                values,
                IntStream.range(0, dynamics.delays().size())
                        .mapToObj(this::term)
                        .toList(),
                (layout, assignments, all) ->
                        new Flow(layout, assignments, Optional.empty(), all, forcing, Solver.Adaptive.USUAL, calendar));
    }

    /** A driver as a period opens and closes. */
    private double[] across(int driver, long index) {
        if (Math.abs(calendar.length(index, index + 1) / calendar.stepLength() - 1) > 1e-6) {
            throw Problem.inData("a forced system's stability needs periods of one length, and that of "
                            + calendar.at(index) + " differs")
                    .failure();
        }
        Formula formula = dynamics.drivers().get(driver);
        if (dynamics.heldDrivers().contains(driver)) {
            return Statistics.filled(
                    2, valueOf(formula, dynamics.structure().between() == Between.PERIODS ? index + 1 : index));
        }
        return new double[] {valueOf(formula, index), valueOf(formula, index + 1)};
    }

    private double valueOf(Formula outside, long index) {
        Inputs inputs = dynamics.inputs();
        double value = new Interpreter(
                        calendar,
                        (slot, at) -> read(inputs.series(slot), knownRegressors ? at : Math.min(at, system.now())))
                .at(outside, index);
        if (Double.isNaN(value)) {
            List<String> names = Inputs.uses(outside).stream()
                    .map(use -> inputs.series(use.slot()).label())
                    .distinct()
                    .toList();
            throw Problem.inData("the equations need " + Wording.quoted(names, "and") + " for " + calendar.at(index)
                            + ", and the data have no value there")
                    .hint(
                            knownRegressors
                                    ? "use a shorter `interval:` or `span:`, or leave `regressors:` out"
                                    : "fill the gap")
                    .failure();
        }
        return value;
    }

    /** In a system with {@code state} lines, a series holds its first value before it begins. */
    private double read(Series series, long index) {
        return series.atIndex(
                system.recipe().hasData()
                        ? index
                        : Math.max(index, series.times().first()));
    }

    /** A variable some periods before the start. */
    private double past(int variable, long back) {
        Series own = system.history().get(variable);
        long index = system.now() - back;
        double value = back == 0 ? system.start()[variable] : read(own, index);
        if (Double.isNaN(value)) {
            throw Problem.inData("the system's state includes `" + own.label() + "` at " + calendar.at(index)
                            + ", which is missing")
                    .hint("fill the gap")
                    .failure();
        }
        return value;
    }

    private DelayedFlow.Term term(int number) {
        Formula.Delay delay = dynamics.delays().get(number);
        int variable = ((Formula.Slot) delay.operand()).number();
        double length = Interpreter.valueOf(
                delay.length(), name -> system.params()[system.recipe().params().indexOf(name)]);
        if (!(length >= 0)) {
            throw Problem.inSpec("a delay of " + Numbers.brief(length) + " reads the future")
                    .failure();
        }
        return new DelayedFlow.Term(dynamics.states().indexOf(variable), dynamics.delayed(number), length, time -> {
            double steps = time / calendar.stepLength();
            long whole = (long) Math.floor(steps + 1e-9);
            double later = past(variable, whole);
            double share = steps - (double) whole;
            return share < 1e-9 ? later : later + share * (past(variable, whole + 1) - later);
        });
    }

    private Iteration iteration() {
        Companion map = new Companion(dynamics, system.start());
        List<Formula> outside = new ArrayList<>();
        List<Assignment> assignments = map.assignments(
                lag -> {
                    outside.add(lag);
                    return new Formula.Slot(map.registerCount() + outside.size() - 1);
                },
                (next, present) -> next);
        double[] values = new double[map.registerCount() + outside.size()];
        System.arraycopy(system.params(), 0, values, dynamics.param(0), system.params().length);
        IntStream.range(0, map.size()).forEach(k -> values[map.state(k)] = past(map.variable(k), map.back(k)));
        List<String> labels = system.labels();
        return new Iteration(
                map.layout(labels),
                IntStream.range(0, map.size())
                        .mapToObj(k -> labels.get(map.variable(k)))
                        .toList(),
                assignments,
                values,
                new Forcing(
                        IntStream.range(map.registerCount(), values.length).toArray(),
                        period -> outside.stream()
                                .map(input -> Statistics.filled(2, valueOf(input, system.now() + period + 1)))
                                .toArray(double[][]::new),
                        0),
                calendar.stepLength());
    }
}
