package org.auspex.runtime.systems.hidden;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.numerics.Seed;

/** The {@link Predictor} of a system with process noise, which corrects the states at each observation. */
abstract class Filter implements Predictor {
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

    @Override
    public HiddenModel model() {
        return model;
    }

    abstract Pass run(double[] point, int lastStep);

    /** The cells of one member of a forecast. */
    abstract double[] draw(Belief belief, int member, Seed seed);

    /** About so many whole paths of the states, given all the data: by state, step and member. */
    abstract double[][][] paths(double[] point, int count, Seed seed);

    abstract String title();

    /** Whether a state with this sd has been placed by the data, and is no longer diffuse. */
    boolean isPlaced(double sd) {
        return true;
    }

    @Override
    public List<double[][]> tables(List<double[]> points) {
        return model.options.workers().map(points.size(), i -> run(points.get(i), model.steps()).table);
    }
}
