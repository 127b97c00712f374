package org.auspex.runtime.collectives.reconciliation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.SparseCholesky;
import org.auspex.runtime.numerics.Statistics;

/**
 * The values that add up and lie nearest to the base forecasts y, as the covariance W measures distance:
 *
 * <pre>  y - W C' K⁻¹ C y,   K = C W C'</pre>
 *
 * C has a row for each constraint, such as a total less its parts. This equals the usual S (S' W⁻¹ S)⁻¹ S' W⁻¹ y
 * (Wickramasuriya, Athanasopoulos and Hyndman, 2019), but solves for the totals, which are fewer than the bottom keys.
 *
 * <p>With W = D + F F' and U = C F, K is the sparse K₀ = C D C' plus U U'. Where there are more constraints than columns of F,
 * Woodbury's identity gives K⁻¹ = K₀⁻¹ - V (I + U' V)⁻¹ V' with V = K₀⁻¹ U, so no dense matrix is as large as K.
 */
final class LeastSquaresProjection implements Projection {
    /** After this many rounds no key is released from zero any more, so that the search must end. */
    private static final int MOST_EXCHANGES = 30;

    private final SummingMatrix structure;
    private final ErrorCovariance covariance;

    /** Bottom keys that are held at zero come first, as totals of nothing. */
    private final List<SummingMatrix.Total> constraints;

    /** For each key, the constraints that it is a part in. */
    private final int[][] partIn;

    private final double[][] u;
    private final UnaryOperator<double[][]> solver;
    private final Memo<Projected> factors;

    LeastSquaresProjection(SummingMatrix structure, ErrorCovariance covariance) {
        this(structure, covariance, new int[0]);
    }

    private LeastSquaresProjection(SummingMatrix structure, ErrorCovariance covariance, int[] zeros) {
        this.structure = structure;
        this.covariance = covariance;
        this.constraints = Stream.concat(
                        Arrays.stream(zeros).mapToObj(key -> new SummingMatrix.Total(key, new int[0])),
                        structure.totals().stream())
                .toList();
        this.partIn = partIn(structure.size(), constraints);
        this.u = violations(covariance.factors());
        this.solver = solver();
        this.factors = new Memo<>(this::latestFactors);
    }

    private static int[][] partIn(int keys, List<SummingMatrix.Total> constraints) {
        List<IntStream.Builder> found =
                Stream.generate(IntStream::builder).limit(keys).toList();
        for (int c = 0; c < constraints.size(); c++) {
            for (int part : constraints.get(c).parts()) {
                found.get(part).add(c);
            }
        }
        return found.stream().map(own -> own.build().toArray()).toArray(int[][]::new);
    }

    /** C X. */
    private double[][] violations(double[][] x) {
        double[][] result = new double[constraints.size()][];
        Arrays.setAll(result, c -> {
            double[] row = x[constraints.get(c).key()].clone();
            for (int part : constraints.get(c).parts()) {
                Rows.add(row, -1, x[part]);
            }
            return row;
        });
        return result;
    }

    /** A column of K₀, from the diagonal down. */
    private void sparseColumn(int column, SparseCholesky.Entries entries) {
        double[] d = covariance.diagonal();
        int head = constraints.get(column).key();
        entries.add(column, d[head]);
        for (int row : partIn[head]) {
            entries.add(row, -d[head]);
        }
        for (int part : constraints.get(column).parts()) {
            for (int row : partIn[part]) {
                entries.add(row, d[part]);
            }
        }
    }

    /** Multiplies by K⁻¹. */
    private UnaryOperator<double[][]> solver() {
        int size = constraints.size();
        int rank = covariance.rank();
        if (size <= rank) {
            return new SparseCholesky(size, (column, entries) -> {
                sparseColumn(column, entries);
                IntStream.range(column, size).forEach(row -> entries.add(row, Statistics.dot(u[row], u[column])));
            })::solve;
        }
        SparseCholesky sparse = new SparseCholesky(size, this::sparseColumn);
        if (rank == 0) {
            return sparse::solve;
        }
        double[][] v = sparse.solve(u);
        double[][] inner = Rows.crossProduct(u, v);
        SparseCholesky small = new SparseCholesky(rank, (column, entries) -> {
            entries.add(column, 1);
            IntStream.range(column, rank).forEach(row -> entries.add(row, inner[row][column]));
        });
        return b -> {
            double[][] x = sparse.solve(b);
            double[][] correction = small.solve(Rows.crossProduct(v, b));
            IntStream.range(0, size).forEach(c -> Rows.add(x[c], -1, v[c], correction));
            return x;
        };
    }

    /**
     * What a table X is projected to.
     *
     * @param multipliers K⁻¹ C X
     * @param alongFactors U' K⁻¹ C X
     */
    private record Projected(double[][] values, double[][] multipliers, double[][] alongFactors) {}

    /** Only the bottom keys are corrected; the totals are then their sums, so that they add up to the last digits. */
    private Projected project(double[][] x) {
        double[][] multipliers = solver.apply(violations(x));
        double[][] alongFactors = Rows.crossProduct(u, multipliers);
        double[][] values = new double[x.length][];
        for (int key : structure.bottoms()) {
            values[key] = x[key].clone();
            for (int c : partIn[key]) {
                Rows.add(values[key], covariance.diagonal()[key], multipliers[c]);
            }
            Rows.add(values[key], -1, covariance.factors()[key], alongFactors);
        }
        for (int c = 0; c < constraints.size() - structure.totals().size(); c++) {
            Arrays.fill(values[constraints.get(c).key()], 0);
        }
        return new Projected(structure.summed(values), multipliers, alongFactors);
    }

    @Override
    public double[][] means(double[][] base) {
        return project(base).values;
    }

    private Projected latestFactors() {
        int rank = covariance.rank();
        return project(Arrays.stream(covariance.factors())
                .map(row -> Arrays.copyOfRange(row, Math.max(0, rank - BaseForecasts.LATEST), rank))
                .toArray(double[][]::new));
    }

    /**
     * W was estimated from these same times, so the projection P cancels their errors better than it will cancel new ones. Each
     * time's column x is therefore projected as if its own factor f had been left out of W. With u = C f, the formula of Sherman
     * and Morrison makes that P x + P f (u' K⁻¹ C x) / (1 - u' K⁻¹ u).
     */
    @Override
    public double[][] heldOutErrors(double[][] base, double[] forecasts) {
        Projected plain = project(base);
        int rank = covariance.rank();
        if (rank == 0) {
            return plain.values;
        }
        Projected own = factors.get();
        int first = rank - base[0].length;
        double[] weights = Statistics.tabulate(
                base[0].length,
                t -> plain.alongFactors[first + t][t] / Math.max(1e-9, 1 - own.alongFactors[first + t][t]));
        for (int key = 0; key < base.length; key++) {
            for (int t = 0; t < weights.length; t++) {
                plain.values[key][t] += weights[t] * own.values[key][t];
            }
        }
        return plain.values;
    }

    @Override
    public double[][] nonnegativeMeans(double[][] base, SummingMatrix unused) {
        double[][] means = means(base);
        for (int lead = 0; lead < means[0].length; lead++) {
            int column = lead;
            if (Arrays.stream(structure.bottoms()).anyMatch(key -> means[key][column] < 0)) {
                double[][] solution = nearestNonnegative(Arrays.stream(base)
                        .map(row -> new double[] {row[column]})
                        .toArray(double[][]::new));
                IntStream.range(0, means.length).forEach(key -> means[key][column] = solution[key][0]);
            }
        }
        return means;
    }

    /**
     * Block principal pivoting (Wickramasuriya, Turlach and Hyndman, 2020). Each round holds at zero the keys that fell below it,
     * and releases those whose multiplier shows that they would rise.
     */
    private double[][] nearestNonnegative(double[][] base) {
        int[] zeros = new int[0];
        for (int round = 0; ; round++) {
            Projected found =
                    (round == 0 ? this : new LeastSquaresProjection(structure, covariance, zeros)).project(base);
            BitSet held = new BitSet();
            for (int c = 0; c < zeros.length; c++) {
                held.set(zeros[c], found.multipliers[c][0] <= 0 || round >= MOST_EXCHANGES);
            }
            Arrays.stream(structure.bottoms())
                    .filter(key -> found.values[key][0] < 0)
                    .forEach(held::set);
            int[] next = held.stream().toArray();
            if (Arrays.equals(next, zeros)) {
                return found.values;
            }
            zeros = next;
        }
    }
}
