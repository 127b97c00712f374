package org.auspex.runtime.perturbation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * Standard normal draws that go with those of other keys as some past errors did. Each is a weighted sum of the panel's common
 * draws, one for each past time, with a key's own errors as the weights: a wild bootstrap (Wu, 1986). So no matrix of all pairs of
 * keys is needed, and a key needs to know nothing of the others.
 */
public final class PanelDraws {
    /** This many errors give the sd of a sum to about 5% at the first lead, and are still recent. */
    static final int LONGEST = 240;

    /** Shocks are joined across this many steps. More would have to be made independent at the cost of the keys' correlation. */
    private static final int STRETCH = 24;

    private PanelDraws() {}

    /**
     * Shocks by {@code step * equations + equation}, then member. That at the time T is the sum over t of e(t) g(T - t), so one
     * key's shock also goes with another's earlier and later ones as their errors did. Keys that share a level but not their noise
     * show it only so.
     *
     * @param errors by equation and time, uncorrelated at any one time; 0 where one is missing
     */
    static double[][] shocks(double[][] errors, int steps, Draws draws) {
        int times = errors[0].length;
        int stretch = Math.max(1, STRETCH / errors.length);
        List<double[]> shocks = new ArrayList<>();
        for (int first = 0; first < steps; first += stretch) {
            int length = Math.min(stretch, steps - first);
            double[][] loadings = new double[length * errors.length][times + length];
            for (int row = 0; row < loadings.length; row++) {
                for (int t = 0; t < times; t++) {
                    loadings[row][row / errors.length + times - 1 - t] = errors[row % errors.length][t];
                }
            }
            shocks.addAll(List.of(normals(
                    loadings,
                    LongStream.range(0, times + length).toArray(),
                    "shocks " + first,
                    draws,
                    draws.joint().orElseThrow())));
        }
        return shocks.toArray(double[][]::new);
    }

    /**
     * Independent draws by row, then member, whose loadings on some named common draws are as near as can be to those given:
     * (B B')^-1/2 B (Löwdin, 1950). Where the rows span too little, the key's own stream makes up the rest.
     */
    static double[][] normals(double[][] loadings, long[] names, String kind, Draws draws, int members) {

        double[][] products = Matrices.timesTransposed(loadings, loadings);
        double[] values = Matrices.eigenvalues(products);
        double[][] vectors = Matrices.transpose(Matrices.eigenvectors(products));
        double[][] weights = new double[loadings.length][names.length];
        double[][] normals = new double[loadings.length][members];
        for (int k = 0; k < values.length; k++) {
            boolean spanned = values[k] > 1e-8 * Statistics.magnitude(values);
            double[] along = spanned
                    ? new double[names.length]
                    : draws.errors().child(kind).child("rest").child(k).normals(members);
            if (spanned) {
                Rows.add(along, 1 / Math.sqrt(values[k]), vectors[k], loadings);
            }
            for (int row = 0; row < loadings.length; row++) {
                Rows.add((spanned ? weights : normals)[row], vectors[k][row], along);
            }
        }
        Seed common = (draws.joint().isPresent() ? draws.panel() : draws.errors()).child(kind);
        for (int j = 0; j < names.length; j++) {
            double[] draw = common.child(names[j]).normals(members);
            for (int row = 0; row < normals.length; row++) {
                Rows.add(normals[row], weights[row][j], draw);
            }
        }
        return normals;
    }

    /** Independent shocks of one series by step, then member. Drawn jointly, they go with other keys' as its past errors did. */
    public static double[][] goingWith(double[] errors, int steps, Draws draws, int members) {
        if (draws.joint().isEmpty() || !Draws.telling(errors)) {
            return IntStream.range(0, steps)
                    .mapToObj(step -> draws.errors().child(step).normals(members))
                    .toArray(double[][]::new);
        }
        return shocks(
                new double[][] {
                    Arrays.stream(errors)
                            .skip(Math.max(0, errors.length - LONGEST))
                            .map(error -> Double.isNaN(error) ? 0 : error)
                            .toArray()
                },
                steps,
                draws);
    }

    /** The columns X with {@code root} X equal to some others, as nearly as may be. */
    public static double[][] standardised(double[][] root, Stream<double[]> columns) {
        double[] sd = Statistics.tabulate(
                root.length, i -> Math.max(Double.MIN_NORMAL, Math.sqrt(Statistics.dot(root[i], root[i]))));
        LeastSquares solver = new LeastSquares(Arrays.stream(Matrices.transpose(root))
                .map(column -> Statistics.tabulate(sd.length, i -> column[i] / sd[i]))
                .toArray(double[][]::new));
        return Matrices.transpose(columns.map(column -> solver.solve(Statistics.tabulate(
                        sd.length,
                        i -> sd[i] > Double.MIN_NORMAL && Double.isFinite(column[i]) ? column[i] / sd[i] : 0)))
                .toArray(double[][]::new));
    }
}
