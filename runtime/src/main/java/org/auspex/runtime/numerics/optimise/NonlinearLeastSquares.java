package org.auspex.runtime.numerics.optimise;

import java.util.Arrays;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;
import org.auspex.runtime.numerics.Statistics;

/** Levenberg and Marquardt's method from Commons Math, made to step back from points that are not finite and to keep its best. */
public final class NonlinearLeastSquares {
    /** Stands in for the residuals at a rejected point, so that the trust region shrinks. */
    private static final double REJECTED = 1e100;

    /** Observed minus modelled values, and the derivatives of the modelled ones. */
    @FunctionalInterface
    public interface Residuals {
        /** Fills in the residuals, and a row of the Jacobian for each. */
        void at(double[] point, double[] residuals, double[][] jacobian);
    }

    /** The best point; {@code squares} is infinite if the start was rejected. */
    public record Solution(double[] point, double squares, boolean converged) {}

    private final Residuals problem;
    private final int rows;
    private double[] best;
    private double bestSquares = Double.POSITIVE_INFINITY;

    private NonlinearLeastSquares(Residuals problem, int rows, double[] start) {
        this.problem = problem;
        this.rows = rows;
        this.best = start.clone();
    }

    public static Solution solve(Residuals problem, int rows, double[] start, double tolerance, int mostEvaluations) {
        NonlinearLeastSquares search = new NonlinearLeastSquares(problem, rows, start);
        boolean converged = true;
        try {
            // The ranking threshold keeps rounding noise in a column from being taken for a direction.
            new LevenbergMarquardtOptimizer(100, tolerance, tolerance, 1e-14, 1e-200)
                    .optimize(new LeastSquaresBuilder()
                            .start(start)
                            .model(search::evaluate)
                            .target(new double[rows])
                            .maxEvaluations(mostEvaluations)
                            .maxIterations(mostEvaluations)
                            .build());
        } catch (MathIllegalStateException stopped) {
            // It also stops this way when no further gain is possible in double precision.
            converged = stopped instanceof org.apache.commons.math3.exception.ConvergenceException;
        }
        return new Solution(search.best, search.bestSquares, converged && Double.isFinite(search.bestSquares));
    }

    private Pair<RealVector, RealMatrix> evaluate(RealVector at) {
        double[] point = at.toArray();
        double[] residuals = new double[rows];
        double[][] jacobian = new double[rows][point.length];
        problem.at(point, residuals, jacobian);
        double squares = Statistics.dot(residuals, residuals);
        if (!Double.isFinite(squares)
                || !Arrays.stream(jacobian).allMatch(row -> Double.isFinite(Statistics.sum(row)))) {
            return new Pair<>(new ArrayRealVector(rows, REJECTED), new Array2DRowRealMatrix(rows, point.length));
        }
        if (squares < bestSquares) {
            bestSquares = squares;
            best = point;
        }
        return new Pair<>(
                new ArrayRealVector(residuals, false).mapMultiplyToSelf(-1), new Array2DRowRealMatrix(jacobian, false));
    }
}
