package org.auspex.runtime.numerics.optimise;

import java.util.Arrays;
import org.auspex.runtime.numerics.Cholesky;
import org.auspex.runtime.numerics.Statistics;

/**
 * Minimises the logarithm of a sum of squares within a box: BFGS with an active set, started from the Gauss-Newton
 * matrix. That start makes the first steps as good as a least-squares method's whatever the scale of the unknowns, and
 * the updates then learn the curvature that Gauss-Newton misses. It allocates nothing while it iterates. Commons Math
 * has no gradient method with bounds.
 */
public final class QuasiNewton {
    /** A sum this small for each residual of standardised data is an exact fit. */
    public static final double EXACT = 1e-26;

    private static final double DIFFERENCE = 1e-7;
    private static final double SUFFICIENT_DECREASE = 1e-4;
    private static final int MOST_BACKTRACKS = 20;

    private final SumOfSquares problem;
    private final double[] lower;
    private final double[] upper;
    private final int size;
    private final double[] residuals;
    private final double[][] jacobian;
    private final double[][] hessian;
    private final double[][] factor;
    private final double[] point;
    private final double[] trial;
    private final double[] gradient;
    private final double[] change;
    private final double[] direction;
    private final double[] image;
    private final int[] free;
    private double sum;
    private double longestStep = Double.POSITIVE_INFINITY;

    /** The best point, and the sum of squares there: infinite if even the start was rejected. */
    public record Minimum(double[] point, double sum) {
        public Minimum better(Minimum other) {
            return other.sum < sum * (1 - 1e-9) ? other : this;
        }
    }

    public QuasiNewton(SumOfSquares problem, double[] lower, double[] upper) {
        this.problem = problem;
        this.lower = lower;
        this.upper = upper;
        this.size = lower.length;
        this.residuals = new double[problem.residualCount()];
        this.jacobian = new double[size][residuals.length];
        this.hessian = new double[size][size];
        this.factor = new double[size][size];
        this.point = new double[size];
        this.trial = new double[size];
        this.gradient = new double[size];
        this.change = new double[size];
        this.direction = new double[size];
        this.image = new double[size];
        this.free = new int[size];
    }

    /** Limits how far one step may move any unknown, which keeps the search in the valley where it starts. */
    public QuasiNewton withLongestStep(double length) {
        longestStep = length;
        return this;
    }

    /**
     * Searches from a start.
     *
     * @param tolerance stop when a step promises less than this gain in the log-likelihood -n/2 log(sum)
     */
    public Minimum minimise(double[] start, double tolerance, int mostIterations) {
        for (int i = 0; i < size; i++) {
            point[i] = Math.max(lower[i], Math.min(upper[i], start[i]));
        }
        sum = problem.evaluate(point, residuals);
        if (!Double.isFinite(sum)) {
            return new Minimum(point.clone(), Double.POSITIVE_INFINITY);
        }
        double least = 2 * tolerance / residuals.length;
        boolean fresh = true;
        if (size > 0 && !isExact()) {
            gaussNewton();
        }
        for (int iteration = 0; iteration < mostIterations && size > 0 && !isExact(); iteration++) {
            double promised = chooseDirection();
            double before = sum;
            boolean moved = promised > least && search();
            if (moved && !isExact()) {
                update();
                fresh = false;
            }
            if (!moved || Math.log(before / sum) < least / 10) {
                // A stale matrix can stall the search short of the minimum, so it is confirmed once with a fresh one.
                if (fresh || promised <= least / 10) {
                    break;
                }
                sum = problem.evaluate(point, residuals);
                gaussNewton();
                fresh = true;
            }
        }
        return new Minimum(point.clone(), sum);
    }

    private boolean isExact() {
        return sum <= EXACT * residuals.length;
    }

    /** Sets the gradient and 2 J'J / sum; the residuals must be those of the current point. */
    private void gaussNewton() {
        boolean analytic = problem.gradient(point, gradient);
        for (int i = 0; i < size; i++) {
            double[] column = jacobian[i];
            double step = probe(i, column);
            for (int t = 0; t < column.length; t++) {
                column[t] = step == 0 ? 0 : (column[t] - residuals[t]) / step;
            }
            if (!analytic) {
                gradient[i] = 2 * Statistics.dot(column, residuals) / sum;
            }
            for (int j = 0; j <= i; j++) {
                hessian[i][j] = 2 * Statistics.dot(column, jacobian[j]) / sum;
                hessian[j][i] = hessian[i][j];
            }
        }
    }

    /** Evaluates a little way along one axis, and returns how far; 0 if both sides are rejected. */
    private double probe(int axis, double[] into) {
        double centre = point[axis];
        double step = DIFFERENCE * Math.max(1, Math.abs(centre)) * (centre + DIFFERENCE > upper[axis] ? -1 : 1);
        for (int side = 0; side < 2; side++, step = -step) {
            point[axis] = centre + step;
            boolean accepted = Double.isFinite(problem.evaluate(point, into));
            point[axis] = centre;
            if (accepted) {
                return step;
            }
        }
        return 0;
    }

    /** The Newton step in the unknowns that are not held at a bound; returns the decrease that it promises. */
    private double chooseDirection() {
        int count = 0;
        for (int i = 0; i < size; i++) {
            if (!isBlocked(i, -gradient[i])) {
                free[count++] = i;
            }
        }
        while (true) {
            solve(count);
            int kept = 0;
            for (int k = 0; k < count; k++) {
                if (!isBlocked(free[k], direction[free[k]])) {
                    free[kept++] = free[k];
                }
            }
            if (kept == count) {
                return -Statistics.dot(gradient, direction);
            }
            count = kept;
        }
    }

    private boolean isBlocked(int i, double heading) {
        return (point[i] <= lower[i] && heading < 0) || (point[i] >= upper[i] && heading > 0);
    }

    /** A little is added to the diagonal, for unknowns that the data hardly determine. */
    private void solve(int count) {
        for (int a = 0; a < count; a++) {
            image[a] = -gradient[free[a]];
            for (int b = 0; b <= a; b++) {
                factor[a][b] = hessian[free[a]][free[b]];
            }
        }
        Cholesky.factor(factor, count, (rest, whole) -> Math.max(rest, 0) + 1e-8 * Math.abs(whole) + 1e-10);
        Cholesky.solve(factor, count, image);
        Arrays.fill(direction, 0);
        for (int a = 0; a < count; a++) {
            direction[free[a]] = image[a];
        }
    }

    /** Backtracks along the direction, projected onto the box; on success {@code direction} is the step taken. */
    private boolean search() {
        double length = Math.min(1, longestStep / Statistics.magnitude(direction));
        for (int attempt = 0; attempt < MOST_BACKTRACKS; attempt++) {
            double slope = 0;
            for (int i = 0; i < size; i++) {
                trial[i] = Math.max(lower[i], Math.min(upper[i], point[i] + length * direction[i]));
                slope += gradient[i] * (trial[i] - point[i]);
            }
            double tried = slope < 0 ? problem.evaluate(trial, residuals) : Double.NaN;
            double rise = Math.log(tried / sum);
            if (rise <= SUFFICIENT_DECREASE * slope) {
                for (int i = 0; i < size; i++) {
                    direction[i] = trial[i] - point[i];
                    point[i] = trial[i];
                }
                sum = tried;
                return true;
            }
            // The minimum of the parabola through what is known, kept within a safe range.
            length *= Double.isFinite(rise) ? Math.max(0.1, Math.min(0.5, -slope / (2 * (rise - slope)))) : 0.3;
        }
        return false;
    }

    /** The BFGS update, damped as Powell (1978) proposed so that the matrix stays positive definite. */
    private void update() {
        System.arraycopy(gradient, 0, change, 0, size);
        if (!problem.gradient(point, gradient)) {
            for (int i = 0; i < size; i++) {
                double[] shifted = jacobian[i];
                double step = probe(i, shifted);
                double slope = 0;
                for (int t = 0; t < shifted.length; t++) {
                    slope += (shifted[t] - residuals[t]) * residuals[t];
                }
                gradient[i] = step == 0 ? 0 : 2 * slope / (step * sum);
            }
        }
        for (int i = 0; i < size; i++) {
            change[i] = gradient[i] - change[i];
            image[i] = Statistics.dot(hessian[i], direction);
        }
        double expected = Statistics.dot(direction, image);
        double seen = Statistics.dot(direction, change);
        if (!(expected > 0)) {
            return;
        }
        if (seen < 0.2 * expected) {
            double share = 0.8 * expected / (expected - seen);
            for (int i = 0; i < size; i++) {
                change[i] = share * change[i] + (1 - share) * image[i];
            }
            seen = 0.2 * expected;
        }
        for (int i = 0; i < size; i++) {
            double gain = change[i] / seen;
            double loss = image[i] / expected;
            double[] row = hessian[i];
            for (int j = 0; j < size; j++) {
                row[j] += gain * change[j] - loss * image[j];
            }
        }
    }
}
