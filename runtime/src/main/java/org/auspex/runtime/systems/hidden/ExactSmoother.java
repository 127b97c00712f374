package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * The states of a linear system given all the data. The filter carries its belief as standard normal coordinates w, one for each cell
 * that it remembers. At each step, the states and the previous step's w are written in terms of the present w and of independent noise.
 * Later data bear on the present w alone, so the way back needs no inverse, and copes with exact observations and diffuse starts.
 */
final class ExactSmoother implements KalmanFilter.Memory {
    /** The rows are the states and then the previous w; the columns are the present w and then the noise. */
    private record Step(double[] mean, double[][] loadings) {}

    private final ExactFilter filter;
    private final int size;
    private final int states;
    private final List<Step> steps = new ArrayList<>();

    ExactSmoother(ExactFilter filter, double[] point) {
        this.filter = filter;
        this.size = filter.remembered.length;
        this.states = filter.model.stateCount();
        filter.run(point, filter.model.steps(), this);
    }

    @Override
    public Belief open() {
        return new Belief(new double[size], Arrays.copyOf(Matrices.identity(filter.lanes), size));
    }

    /** The remembered cells come first, so that the first columns are the very coordinates that the filter goes on with. */
    @Override
    public void close(Belief present, Belief past) {
        double[][] rows = Stream.of(
                        Arrays.stream(filter.remembered).mapToObj(cell -> present.deviations()[cell]),
                        Arrays.stream(present.deviations(), 0, states),
                        Arrays.stream(past.deviations()))
                .flatMap(some -> some)
                .map(double[]::clone)
                .toArray(double[][]::new);
        steps.add(new Step(
                DoubleStream.concat(Arrays.stream(present.mean(), 0, states), Arrays.stream(past.mean()))
                        .toArray(),
                Arrays.copyOfRange(Rows.orthogonalise(rows), size, rows.length)));
    }

    /** By state and step. */
    Marginal[][] marginals() {
        Marginal[][] all = new Marginal[states][steps.size()];
        double[] centre = new double[size];
        double[][] root = Matrices.identity(size);
        for (int t = steps.size() - 1; t >= 0; t--) {
            Step step = steps.get(t);
            double[] mean = step.mean.clone();
            double[][] spread = Rows.copy(step.loadings);
            for (int row = 0; row < mean.length; row++) {
                double[] onPresent = Arrays.copyOf(step.loadings[row], size);
                double[] through = new double[size];
                Rows.add(through, 1, onPresent, root);
                mean[row] += Statistics.dot(onPresent, centre);
                System.arraycopy(through, 0, spread[row], 0, size);
            }
            for (int v = 0; v < states; v++) {
                double sd = Math.sqrt(Statistics.dot(spread[v], spread[v]));
                all[v][t] = filter.isPlaced(sd) ? Marginal.normal(mean[v], sd) : Marginal.normal(mean[v], Double.NaN);
            }
            centre = Arrays.copyOfRange(mean, states, mean.length);
            root = ExactFilter.compressed(Arrays.copyOfRange(spread, states, mean.length), size);
        }
        return all;
    }

    /** By state, step and member. */
    double[][][] paths(int count, Seed seed) {
        double[][][] paths = new double[states][steps.size()][];
        double[][] present = IntStream.range(0, size)
                .mapToObj(k -> seed.child("last").child(k).normals(count))
                .toArray(double[][]::new);
        for (int t = steps.size() - 1; t >= 0; t--) {
            Step step = steps.get(t);
            Seed own = seed.child(t);
            double[][] columns = Stream.concat(
                            Arrays.stream(present),
                            IntStream.range(0, states + size)
                                    .mapToObj(k -> own.child(k).normals(count)))
                    .toArray(double[][]::new);
            double[][] values = new double[step.mean.length][];
            for (int row = 0; row < values.length; row++) {
                values[row] = Statistics.filled(count, step.mean[row]);
                Rows.add(values[row], 1, step.loadings[row], columns);
            }
            for (int v = 0; v < states; v++) {
                paths[v][t] = values[v];
            }
            present = Arrays.copyOfRange(values, states, values.length);
        }
        return paths;
    }
}
