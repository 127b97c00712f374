package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.simulation.Simulation;

/** The {@link Predictor} of a system with process noise: a Kalman filter, whose subclasses say how a belief is carried forward. */
abstract class Filter implements Predictor {
    /** A count that a filter predicts with less spread than this size gives is Poisson's. */
    private static final double LARGEST_SIZE = 1e7;

    /**
     * One run through the data.
     *
     * @param table with the states as known at each step
     * @param sd of those states
     * @param last at the step where the run ended
     */
    record Pass(double[][] table, double[][] sd, Belief last) {}

    final HiddenModel model;

    /** Every variable now, in order, and then the lags that the next step will read. */
    final List<Belief.Cell> cells;

    Filter(HiddenModel model) {
        this.model = model;
        int count = model.dynamics.variableCount();
        cells = Stream.concat(
                        IntStream.range(0, count).mapToObj(v -> new Belief.Cell(v, 0)),
                        model.dynamics.memory().stream()
                                .flatMap(v -> IntStream.range(1, model.dynamics.depth(v))
                                        .mapToObj(back -> new Belief.Cell(v, back))))
                .toList();
    }

    /** At the onset, before any observation. */
    abstract Simulation open(double[] point);

    abstract Belief read(Simulation simulation, int step, boolean observed);

    abstract void write(Belief belief, Simulation simulation, int step);

    /** The cells of one member of a forecast. */
    abstract double[] draw(Belief belief, int member, Seed seed);

    /** The readings that it conditions on. */
    abstract List<HiddenModel.Reading> used();

    abstract String title();

    /** Whether a state with this sd has been placed by the data, and is no longer diffuse. */
    boolean isPlaced(double sd) {
        return true;
    }

    /** A count's spread in the state adds to its own, so it is predicted by a wider family with the same two moments. */
    @Override
    public Family familyOf(int observation) {
        Family own = model.observations.get(observation).family();
        return switch (own) {
            case POISSON -> Family.NEGATIVE_BINOMIAL;
            case BINOMIAL -> Family.NORMAL;
            default -> own;
        };
    }

    @Override
    public List<double[][]> tables(List<double[]> points) {
        return points.stream().map(point -> run(point, model.steps()).table).toList();
    }

    @Override
    public List<double[][]> slopes(double[] point, int[] coordinates) {
        return differences(point, coordinates, model.unknowns.scoring);
    }

    Pass run(double[] point, int lastStep) {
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
            for (int k = 0; k < model.observations.size(); k++) {
                boolean seen = next < readings.size()
                        && readings.get(next).step() == step
                        && readings.get(next).observation() == k;
                observe(belief, k, seen ? readings.get(next++).value() : Double.NaN, table, step);
            }
            write(belief, simulation, step);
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
    private void observe(Belief belief, int observation, double value, double[][] table, int step) {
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
            belief.observe(seen, family.scaled(value) - family.mean(a, b), noise);
        }
    }
}
