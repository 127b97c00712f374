package org.auspex.runtime.perturbation;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** The errors of each member of an ensemble, laid out as {@code step * equations + equation}. */
public final class NoiseDraws {
    private final Scheme.Noise kind;
    private final Seed seed;
    private final int equations;
    private final Draws draws;
    private final Supplier<double[][]> past;
    private final Map<Integer, double[][]> jointShocks = new ConcurrentHashMap<>();

    /** For normal noise, a root of the covariance; for resampled noise, the errors by time, then equation. */
    private final double[][] source;

    /**
     * Prepares the draws.
     *
     * @param covariance of the errors of one period
     * @param past the errors by equation, then time; NaN where one is missing
     */
    public NoiseDraws(Scheme.Noise kind, Draws draws, double[][] covariance, Supplier<double[][]> past) {
        this.kind = kind;
        this.draws = draws;
        this.past = past;
        // Keys that resample jointly pick the same past times.
        this.seed = (draws.joint().isPresent() && kind == Scheme.Noise.RESAMPLED ? draws.panel() : draws.errors())
                .child("noise");
        this.equations = covariance.length;
        this.source = kind == Scheme.Noise.RESAMPLED
                ? pool(past.get(), Statistics.tabulate(equations, i -> Math.sqrt(covariance[i][i])))
                : Matrices.root(covariance);
    }

    /** The times at which every equation has an error, centred and scaled to the given sd. A time is drawn whole. */
    static double[][] pool(double[][] errors, double[] sd) {
        double[][] complete = Arrays.stream(Matrices.transpose(errors))
                .filter(row -> Double.isFinite(Statistics.sum(row)))
                .toArray(double[][]::new);
        if (complete.length < 3) {
            throw Problem.inData("there are only " + Wording.count(complete.length, "past error") + " to resample")
                    .about("under")
                    .failure();
        }
        double[][] columns = Matrices.transpose(complete);
        for (int i = 0; i < columns.length; i++) {
            double[] column = columns[i];
            double mean = Statistics.mean(column);
            double spread = Math.sqrt(Statistics.centredSquares(column) / column.length);
            double factor = spread > 0 ? sd[i] / spread : 0;
            Arrays.setAll(column, row -> factor * (column[row] - mean));
        }
        return Matrices.transpose(columns);
    }

    public double[] errors(int member, int steps) {
        double[] errors = new double[steps * equations];
        if (kind == Scheme.Noise.RESAMPLED) {
            UniformRandomProvider random = seed.child(member).generator();
            for (int at = 0; at < errors.length; at += equations) {
                System.arraycopy(source[random.nextInt(source.length)], 0, errors, at, equations);
            }
        } else if (kind == Scheme.Noise.NORMAL) {
            double[] shocks = shocks(member, steps);
            for (int at = 0; at < errors.length; at += equations) {
                for (int i = 0; i < equations; i++) {
                    for (int k = 0; k < source[i].length; k++) {
                        errors[at + i] += source[i][k] * shocks[at + k];
                    }
                }
            }
        }
        return errors;
    }

    /** Independent and standard normal, in the same layout. */
    private double[] shocks(int member, int steps) {
        int free = source[0].length;
        if (draws.joint().isEmpty() || free == 0) {
            return seed.child(member).normals(steps * equations);
        }
        double[][] joint = jointShocks.computeIfAbsent(steps, count -> {
            double[][] byTime = Matrices.transpose(past.get());
            Stream<double[]> latest = Arrays.stream(byTime).skip(Math.max(0, byTime.length - PanelDraws.LONGEST));
            return PanelDraws.shocks(
                    byTime.length == 0 ? new double[free][0] : PanelDraws.standardised(source, latest), count, draws);
        });
        return Statistics.tabulate(
                steps * equations, i -> i % equations < free ? joint[i / equations * free + i % equations][member] : 0);
    }
}
