package org.auspex.runtime.numerics.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * What holds on average over all vectors of shares that lie on a grid and meet some conditions.
 *
 * @param parts the grid's step is one over this
 * @param count the number of such vectors; NaN when they were sampled
 * @param error the standard error of each mean; zero when they were counted
 * @param above the share of vectors in which the row's share is greater than the column's
 */
public record Admissible(
        Polytope polytope, int parts, double count, double[] mean, double[] sd, double[] error, double[][] above) {
    /** About a third of a second. */
    private static final long COUNTING_BUDGET = 120_000_000;

    private static final long FINDING_BUDGET = 20_000_000;
    private static final int BATCHES = 40;
    private static final int DRAWS_A_BATCH = 1000;

    /** Counts if that is feasible, and otherwise samples. Empty if no vector is found. */
    public static Optional<Admissible> of(Polytope polytope, int parts, Seed seed) {
        return anyVector(polytope, parts)
                .map(start -> counted(polytope, parts).orElseGet(() -> sampled(polytope, parts, start, seed)));
    }

    public static Optional<long[]> anyVector(Polytope polytope, int parts) {
        List<long[]> found = new ArrayList<>();
        polytope.inside()
                .ifPresent(guide -> new GridSearch(polytope, parts, guide, FINDING_BUDGET)
                        .visit((first, length) -> !found.add(first.clone())));
        return found.stream().findFirst();
    }

    private static GridSearch everyVector(Polytope polytope, int parts) {
        return new GridSearch(polytope, parts, new double[polytope.size()], COUNTING_BUDGET);
    }

    static Optional<Admissible> counted(Polytope polytope, int parts) {
        Sums sums = new Sums(polytope.size());
        return everyVector(polytope, parts).visit(sums::add)
                ? Optional.of(sums.result(polytope, parts, sums.count, new double[polytope.size()]))
                : Optional.empty();
    }

    /** The error comes from the scatter of long batches, which allows for the dependence between one draw and the next. */
    static Admissible sampled(Polytope polytope, int parts, long[] start, Seed seed) {
        int size = polytope.size();
        int spacing = Math.min(60, 4 * size);
        GridWalk walk = new GridWalk(polytope, parts, start, seed);
        walk.after(2 * DRAWS_A_BATCH * spacing);
        Sums sums = new Sums(size);
        double[][] means = new double[size][BATCHES];
        for (int draw = 0; draw < BATCHES * DRAWS_A_BATCH; draw++) {
            long[] x = walk.after(spacing);
            sums.add(x, 1);
            for (int i = 0; i < size; i++) {
                means[i][draw / DRAWS_A_BATCH] += (double) x[i] / parts / DRAWS_A_BATCH;
            }
        }
        return sums.result(
                polytope,
                parts,
                Double.NaN,
                Statistics.tabulate(size, i -> Statistics.sd(means[i]) / Math.sqrt(BATCHES)));
    }

    public boolean isExact() {
        return !Double.isNaN(count);
    }

    /** The greatest of {@code values . p} for each row of values. Where the vectors are too many, a linear programme bounds it. */
    public double[] greatest(double[][] values) {
        if (!(count * values.length < 1e8)) {
            return Arrays.stream(values)
                    .mapToDouble(row -> Statistics.sd(row) > 0 ? polytope.greatest(row, parts) : row[0])
                    .toArray();
        }
        int last = mean.length - 1;
        double[] best = Statistics.filled(values.length, Double.NEGATIVE_INFINITY);
        everyVector(polytope, parts).visit((first, length) -> {
            for (int row = 0; row < best.length; row++) {
                double sum = Math.max(0, (double) (length - 1) * (values[row][last - 1] - values[row][last]));
                for (int i = 0; i <= last; i++) {
                    sum += values[row][i] * (double) first[i];
                }
                best[row] = Math.max(best[row], sum / parts);
            }
            return true;
        });
        return best;
    }

    private static final class Sums {
        private final double[] first;
        private final double[] second;
        private final double[][] above;
        private double count;

        Sums(int size) {
            first = new double[size];
            second = new double[size];
            above = new double[size][size];
        }

        private int slope(int share) {
            if (share == first.length - 2) {
                return 1;
            }
            return share == first.length - 1 ? -1 : 0;
        }

        /** Adds a run in closed form. */
        boolean add(long[] x, long length) {
            double n = (double) length;
            count += n;
            for (int i = 0; i < x.length; i++) {
                double middle = (double) x[i] + slope(i) * (n - 1) / 2;
                first[i] += n * middle;
                second[i] += n * (middle * middle + Math.abs(slope(i)) * (n * n - 1) / 12);
                for (int j = 0; j < x.length; j++) {
                    int gain = slope(i) - slope(j);
                    long lead = x[i] - x[j] + Math.max(0, gain) * (length - 1);
                    above[i][j] += pointsAhead(lead, gain, n);
                }
            }
            return true;
        }

        /** At how many of a run's n points one share exceeds another, given its greatest lead and its gain at each step. */
        private static double pointsAhead(long lead, int gain, double n) {
            if (lead <= 0) {
                return 0;
            }
            if (gain == 0) {
                return n;
            }
            return Math.min(n, (double) (Math.abs(gain) == 1 ? lead : (lead + 1) >> 1));
        }

        Admissible result(Polytope polytope, int parts, double known, double[] error) {
            return new Admissible(
                    polytope,
                    parts,
                    known,
                    Statistics.tabulate(first.length, i -> first[i] / count / parts),
                    Statistics.tabulate(
                            first.length,
                            i -> Math.sqrt(Math.max(0, second[i] / count - Math.pow(first[i] / count, 2))) / parts),
                    error,
                    Arrays.stream(above)
                            .map(row -> Arrays.stream(row)
                                    .map(times -> times / count)
                                    .toArray())
                            .toArray(double[][]::new));
        }
    }
}
