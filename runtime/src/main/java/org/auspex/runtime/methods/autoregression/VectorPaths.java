package org.auspex.runtime.methods.autoregression;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.methods.univariate.Multivariate;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * The series of an optimal autoregression together: one solution for all, and errors about it that the autoregression carries
 * on. They come from new shocks, from the coefficients, and from the gap between the data's last state and the one that the
 * solution starts from. Past deviations from the trend would understate them, since the trend was fitted to make those small.
 */
final class VectorPaths implements Multivariate.Joint {
    private static final double SHARE_OF_PRESENT_GAP = 0.1;

    final OptimalAr.Solution solution;
    private final List<OptimalArFit> fits;
    private final int order;
    private final int width;

    /** The errors one step ahead, by series and time. */
    private final double[][] errors;

    private final double df;
    private final double[] sd;
    private final Estimates estimates;
    private final Recurrence unbiased;

    /** The data's last state; the solution's own stands in for what is missing. */
    private final double[][] last;

    private final double[][] rootOfGap;

    VectorPaths(OptimalAr.Solution solution, List<OptimalArFit> fits, boolean startsFromData) {
        this.solution = solution;
        this.fits = fits;
        double[][] data = solution.data();
        double[][] coefficients = solution.recurrence().coefficients();
        order = solution.recurrence().order();
        width = fits.size();
        errors = IntStream.range(0, width)
                .mapToObj(v -> Statistics.present(Statistics.tabulate(
                        data.length - order,
                        t -> 0 * Statistics.sum(data[t + order])
                                + data[t + order][v]
                                - Statistics.dot(coefficients[v], Recurrence.terms(data, t + order, order)))))
                .toArray(double[][]::new);
        df = errors[0].length - coefficients[0].length;
        sd = Statistics.tabulate(width, v -> Math.sqrt(Statistics.dot(errors[v], errors[v]) / df));
        double[][] covariance = covariance();
        estimates = Estimates.withCovariance(
                fits.stream().flatMap(fit -> fit.estimates().names().stream()).toList(),
                flat(coefficients),
                covariance);
        unbiased = solution.recurrence().withoutBias(covariance, errors[0].length);
        last = Rows.copy(solution.state());
        for (int i = 0; i < order * width; i++) {
            double seen = data[data.length - order + i / width][i % width];
            last[i / width][i % width] = Double.isNaN(seen) ? last[i / width][i % width] : seen;
        }
        rootOfGap = startsFromData ? new double[order * width][0] : Matrices.root(meanSquareOfGap());
    }

    private static double[] flat(double[][] rows) {
        return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    }

    private static double[][] inRows(double[] flat, int count) {
        int length = flat.length / count;
        return IntStream.range(0, count)
                .mapToObj(row -> Arrays.copyOfRange(flat, row * length, (row + 1) * length))
                .toArray(double[][]::new);
    }

    /** The equations have the same terms, so the covariance of two's coefficients is that of either, scaled by their errors. */
    private double[][] covariance() {
        int terms = 1 + order * width;
        double[][] products = Matrices.timesTransposed(errors, errors);
        double[][] covariance = new double[width * terms][];
        Arrays.setAll(
                covariance,
                a -> Statistics.tabulate(
                        covariance.length,
                        b -> solution.covariances()[a / terms][a % terms][b % terms]
                                * products[a / terms][b / terms]
                                / Math.max(Double.MIN_NORMAL, products[a / terms][a / terms])));
        return covariance;
    }

    /** From the gaps of all the states. One at the end tends to be larger than they, so the present one has a share of its own. */
    private double[][] meanSquareOfGap() {
        double[] present = flat(last);
        Rows.add(present, -1, flat(solution.state()));
        double[] deviations = flat(solution.data());
        Rows.add(deviations, -1, flat(solution.trend()));
        double[][] past = Matrices.transpose(IntStream.rangeClosed(order, solution.data().length)
                .mapToObj(end -> Arrays.copyOfRange(deviations, (end - order) * width, end * width))
                .filter(gap -> !Double.isNaN(Statistics.sum(gap)))
                .toArray(double[][]::new));
        double[][] squares =
                Matrices.scaled(Matrices.timesTransposed(past, past), (1 - SHARE_OF_PRESENT_GAP) / past[0].length);
        IntStream.range(0, present.length)
                .forEach(i -> Rows.add(squares[i], SHARE_OF_PRESENT_GAP * present[i], present));
        return squares;
    }

    @Override
    public Estimates estimates() {
        return estimates;
    }

    @Override
    public double[][] errors() {
        return errors;
    }

    /**
     * In the usual bands the coefficients' errors act to first order, about the path that the data's last state leads to, so that
     * no member explodes; and each member draws its own variance, which makes the errors Student's t.
     */
    @Override
    public void simulate(
            List<Trajectory> paths,
            double[] coefficients,
            IntFunction<double[]> shocks,
            Optional<Seed> noise,
            boolean usual) {
        int steps = fits.get(0).overhang() + paths.get(0).length();
        double[][] rows = (usual ? solution.recurrence() : new Recurrence(inRows(coefficients, width)))
                .solve(solution.state(), order + steps, true);
        if (noise.isPresent()) {
            double[] standard = shocks.apply(steps);
            double[][] impulses = inRows(Statistics.tabulate(standard.length, i -> sd[i % width] * standard[i]), steps);
            if (usual) {
                double[] doubts = coefficients.clone();
                Rows.add(doubts, -1, estimates.values());
                double[][] byEquation = inRows(doubts, width);
                double[][] expected = solution.recurrence().solve(last, order + steps, true);
                for (int step = 0; step < steps; step++) {
                    Rows.add(
                            impulses[step],
                            1,
                            Matrices.times(byEquation, Recurrence.terms(expected, order + step, order)));
                }
            }
            double scale = usual ? noise.get().child("variance").studentScale(df) : 1;
            double[] gap = Matrices.times(rootOfGap, noise.get().normals(rootOfGap[0].length));
            double[][] off = unbiased.driven(inRows(gap, order), Matrices.scaled(impulses, scale));
            IntStream.range(order, rows.length).forEach(time -> Rows.add(rows[time], 1, off[time]));
        }
        for (int v = 0; v < width; v++) {
            for (int step = 0; step < paths.get(v).length(); step++) {
                paths.get(v).set(step, rows[order + fits.get(v).overhang() + step][v]);
            }
        }
    }
}
