package org.auspex.runtime.methods.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Classes;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.Cholesky;
import org.auspex.runtime.numerics.Criteria;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * Maximises a {@link ClassLikelihood}, which is concave, by Newton's method. It works on orthogonal columns of unit variance, so
 * that neither the units of the terms nor their likeness to each other can spoil a step or the test of convergence.
 */
final class ClassSearch {
    private static final int MOST_ROUNDS = 100;
    private static final int MOST_HALVINGS = 40;
    private static final double SETTLED = 1e-8;

    /** On such columns, only a coefficient that is running off to infinity has so large a variance. */
    private static final double LARGEST_VARIANCE = 1e8;

    /** The estimates, with what the report says of them. */
    record Result(Estimates estimates, Fields figures, List<Note> notes) {}

    private final ClassLikelihood likelihood;
    private final String label;
    private final double[] classes;
    private final int[] observed;
    private final LeastSquares design;
    private final double[][] factor;
    private final double[][] rows;

    ClassSearch(ClassLikelihood likelihood, LinearEquation data, double[] classes) {
        this.likelihood = likelihood;
        this.label = data.variable();
        this.classes = classes;
        observed = Arrays.stream(data.response())
                .mapToInt(value -> Arrays.binarySearch(classes, value + 0.0))
                .toArray();
        design = new LeastSquares(data.columns());
        double[][] inverse = design.inverseFactor();
        factor = Matrices.scaled(inverse, 1 / inverse[0][0]);
        rows = Matrices.times(Matrices.transpose(data.columns()), factor);
    }

    Result run(List<Column> columns) {
        double[] counts = new double[classes.length];
        Arrays.stream(observed).forEach(k -> counts[k]++);
        double[] point = likelihood.start(counts, design.rank());
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double[] step = new double[point.length];
            double[][] lower = new double[point.length][point.length];
            for (int i = 0; i < rows.length; i++) {
                likelihood.accumulate(point, rows[i], classes.length, observed[i], step, lower);
            }
            Cholesky.factor(lower, step.length, (rest, whole) -> rest);
            Cholesky.solve(lower, step.length, step);
            if (!Arrays.stream(step).allMatch(Double::isFinite)) {
                break;
            } else if (Statistics.magnitude(step) < SETTLED) {
                return result(point, lower, columns);
            }
            point = advanced(point, step);
        }
        throw separated();
    }

    private double[] advanced(double[] point, double[] step) {
        double before = logLikelihood(point);
        double[] next = point;
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            next = point.clone();
            Rows.add(next, Math.pow(0.5, halving), step);
            // The last steps gain less than the rounding error of the sum.
            if (logLikelihood(next) >= before - 1e-10 * (1 - before)) {
                break;
            }
        }
        return next;
    }

    private double logLikelihood(double[] point) {
        return Statistics.sum(Statistics.tabulate(
                rows.length, i -> Math.log(likelihood.chances(point, rows[i], classes.length)[observed[i]])));
    }

    private Failure separated() {
        return Problem.inData(
                        "the terms separate some classes of `" + label + "` perfectly, so a coefficient is infinite")
                .hint(
                        "leave out a term under which some class never or always occurs, or merge a rare class with another")
                .failure();
    }

    private double[][] restated(double[][] each) {
        return Arrays.stream(each)
                .map(row -> likelihood.restated(row, factor, classes.length))
                .toArray(double[][]::new);
    }

    private Result result(double[] point, double[][] lower, List<Column> columns) {
        double[][] covariance = Matrices.identity(point.length);
        for (int j = 0; j < point.length; j++) {
            Cholesky.solve(lower, point.length, covariance[j]);
            if (!(covariance[j][j] < LARGEST_VARIANCE)) {
                throw separated();
            }
        }
        double loglik = logLikelihood(point);
        return new Result(
                Estimates.withCovariance(
                        likelihood.names(Classes.labels(classes), columns),
                        likelihood.restated(point, factor, classes.length),
                        restated(Matrices.transpose(restated(covariance)))),
                Fields.builder()
                        .put("n", rows.length)
                        .put("df", rows.length - point.length)
                        .put("deviance", -2 * loglik)
                        .put("loglik", loglik)
                        .put("aicc", Criteria.aicc(loglik, point.length, rows.length))
                        .build(),
                IntStream.range(0, columns.size())
                        .filter(j -> !design.isKept(j))
                        .mapToObj(j -> Regression.dropped(columns.get(j).name()))
                        .toList());
    }
}
