package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.simulation.Simulation;

/** A filter whose updates are normal. Its subclasses say how a belief is carried forward. */
abstract class KalmanFilter extends Filter {
    /** A count that a filter predicts with less spread than this size gives is Poisson's. */
    private static final double LARGEST_SIZE = 1e7;

    KalmanFilter(HiddenModel model) {
        super(model);
    }

    /** At the onset, before any observation. */
    abstract Simulation open(double[] point);

    abstract Belief read(Simulation simulation, int step, boolean observed);

    abstract void write(Belief belief, Simulation simulation, int step);

    /** The readings that it conditions on. */
    abstract List<HiddenModel.Reading> used();

    /** A count's spread in the state adds to its own, so it is predicted by a wider family with the same two moments. */
    @Override
    public Family familyOf(int observation) {
        Family own = model.observations.get(observation).family();
        return switch (own) {
            case POISSON -> Family.NEGATIVE_BINOMIAL;
            case BINOMIAL, STUDENT -> Family.NORMAL;
            default -> own;
        };
    }

    @Override
    public List<double[][]> slopes(double[] point, int[] coordinates) {
        return differences(point, coordinates, model.unknowns.scoring);
    }

    /** What a smoother keeps of the past, in the terms of the present belief, so that each observation corrects that too. */
    interface Memory {
        Memory NONE = new Memory() {};

        /** Before a step's observations. Its rows repeat the states in order, if they stand for any. */
        default Belief open() {
            return new Belief(new double[0], new double[0][]);
        }

        default void close(Belief present, Belief past) {}
    }

    /** By variable, the share of an observation's correction that it takes. */
    IntToDoubleFunction taper(int observation) {
        return variable -> 1;
    }

    @Override
    Pass run(double[] point, int lastStep) {
        return run(point, lastStep, Memory.NONE);
    }

    Pass run(double[] point, int lastStep, Memory memory) {
        double[][] table = new double[model.dynamics.variableCount()][lastStep + 1];
        double[][] sd = new double[model.stateCount()][lastStep + 1];
        List<HiddenModel.Reading> readings = used();
        Simulation simulation = open(point);
        int next = 0;
        for (int step = 0; ; step++) {
            simulation.runTo(step);
            Belief belief = read(
                    simulation,
                    step,
                    next < readings.size() && readings.get(next).step() == step);
            Belief past = memory.open();
            for (int k = 0; k < model.observations.size(); k++) {
                boolean seen = next < readings.size()
                        && readings.get(next).step() == step
                        && readings.get(next).observation() == k;
                observe(belief, past, k, seen ? readings.get(next++).value() : Double.NaN, table, step);
            }
            write(belief, simulation, step);
            memory.close(belief, past);
            for (int v = 0; v < sd.length; v++) {
                table[v][step] = belief.mean()[v];
                sd[v][step] = Math.sqrt(belief.variance(v));
            }
            if (step == lastStep) {
                return new Pass(table, sd, belief);
            }
            simulation.resume(step);
        }
    }

    /** Enters what is expected of an observation in the table, and then conditions on its value if it has one. */
    private void observe(Belief belief, Belief past, int observation, double value, double[][] table, int step) {
        Family family = model.observations.get(observation).family();
        int first = model.firstOf(observation);
        double a = belief.mean()[first];
        double b = belief.mean()[first + 1];
        double[] seen = belief.deviations()[first].clone();
        if (family == Family.BINOMIAL) {
            Arrays.setAll(seen, i -> b * seen[i] + a * belief.deviations()[first + 1][i]);
        }
        double mean = family.counts() ? Math.max(Family.LEAST, family.mean(a, b)) : a;
        double noise = family.variance(a, b);
        double total = Statistics.dot(seen, seen) + noise;
        table[first][step] = mean;
        // Rounding to a count adds a twelfth.
        double sd = Math.sqrt(family == Family.BINOMIAL ? total + 1.0 / 12 : total);
        table[first + 1][step] = familyOf(observation) == Family.NEGATIVE_BINOMIAL
                ? mean * mean / Math.max(total - mean, mean * mean / LARGEST_SIZE)
                : sd;
        if (!Double.isNaN(value)) {
            double miss = family.scaled(value) - family.mean(a, b);
            IntToDoubleFunction taper = taper(observation);
            belief.observe(
                    seen,
                    miss,
                    noise,
                    cell -> taper.applyAsDouble(cells.get(cell).variable()));
            past.observe(seen, miss, noise, row -> taper.applyAsDouble(row % model.stateCount()));
        }
    }
}
