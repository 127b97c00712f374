package org.auspex.runtime.systems.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.systems.kernel.Kernel;

/** The modes of a system's switches in a block of lanes: it computes rates under them, and finds the times to stop at. */
final class Regimes {
    private final Motion motion;
    private final Switches switches;
    private final Trial trial;
    private final Kernel kernel;

    /** The system's own, then the modes. */
    private final double[][] registers;

    /** The registers of a single lane, for rates that are not computed side by side. */
    private final double[][] single;

    private final int[] stateIn;
    private final int[] rateRegisters;
    private final List<Switch> ofTime;
    private final int[] readByTime;
    private final List<Regime> lanes;

    /** The next switch in time, by all that it depends on. Most ensembles' members agree on that. */
    private final Map<List<Double>, OptionalDouble> timetable = new HashMap<>();

    Regimes(Motion motion, Switches switches, Trial trial) {
        this.motion = motion;
        this.switches = switches;
        this.trial = trial;
        this.kernel = switches.kernel();
        List<double[]> own = List.of(motion.registers());
        this.registers = new double[own.size() + switches.all().size()][];
        Arrays.setAll(registers, r -> r < own.size() ? own.get(r) : new double[motion.lanes()]);
        this.single = new double[registers.length][1];
        this.stateIn = Arrays.stream(registers)
                .mapToInt(List.of(motion.states())::indexOf)
                .toArray();
        this.rateRegisters = motion.numbersOf(motion.rates());
        this.ofTime = switches.all().stream().filter(one -> !one.ofState()).toList();
        this.readByTime = ofTime.stream()
                .flatMap(one -> one.guard().find(Formula.Slot.class).stream())
                .mapToInt(Formula.Slot::number)
                .distinct()
                .toArray();
        this.lanes = IntStream.range(0, motion.lanes())
                .mapToObj(lane -> new Regime(this, trial, lane))
                .toList();
    }

    List<Switch> switches() {
        return switches.all();
    }

    double[][] registers() {
        return registers;
    }

    /** The number of the state that a register holds, or -1. */
    int stateIn(int register) {
        return stateIn[register];
    }

    /** The number of the drive's input that a register holds, or -1. */
    int inputIn(int register) {
        int input = register - switches.firstInput();
        return input >= 0 && input < trial.drive().registers().length ? input : -1;
    }

    Regime of(int lane) {
        return lanes.get(lane);
    }

    void open() {
        timetable.clear();
        lanes.forEach(Regime::settle);
    }

    OptionalDouble nextSwitchOfTime(Course course, double from) {
        if (ofTime.isEmpty()) {
            return OptionalDouble.empty();
        }
        List<Double> key = new ArrayList<>(List.of(from));
        for (int register : readByTime) {
            key.add(course.at(register, 0));
            key.add(course.at(register, 1));
        }
        return timetable.computeIfAbsent(key, unused -> {
            OptionalDouble first = OptionalDouble.empty();
            for (Switch one : ofTime) {
                OptionalDouble change = one.firstChange(course, from, first.orElse(1));
                first = change.isPresent() ? change : first;
            }
            return first;
        });
    }

    void computeRates() {
        kernel.run(registers, motion.lanes());
        for (int lane = 0; lane < motion.lanes(); lane++) {
            if (lanes.get(lane).isSliding()) {
                setRates(lane, lanes.get(lane).slidingRates(pointOf(lane)));
            } else if (!areFinite(motion.rates(), lane) && areFinite(motion.states(), lane)) {
                // A held branch can leave its domain past the switch, as in sqrt(max(x, 0)); the formula as written
                // cannot.
                setRates(lane, rates(motion.kernel(), pointOf(lane)));
            }
        }
    }

    /** The rates for one value of each register, modes included. */
    double[] ratesAt(double[] point) {
        return rates(kernel, point);
    }

    private double[] rates(Kernel formulas, double[] point) {
        for (int r = 0; r < point.length; r++) {
            single[r][0] = point[r];
        }
        formulas.run(single, 1);
        double[] rates = new double[rateRegisters.length];
        Arrays.setAll(rates, s -> single[rateRegisters[s]][0]);
        return rates;
    }

    private double[] pointOf(int lane) {
        double[] point = new double[registers.length];
        Arrays.setAll(point, r -> registers[r][lane]);
        return point;
    }

    private void setRates(int lane, double[] rates) {
        for (int s = 0; s < rates.length; s++) {
            motion.rates()[s][lane] = rates[s];
        }
    }

    private static boolean areFinite(double[][] rows, int lane) {
        double sum = 0;
        for (double[] row : rows) {
            sum += row[lane];
        }
        return Double.isFinite(sum);
    }
}
