package org.auspex.runtime.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * Restricted least squares for equations over one set of times.
 *
 * <p>Equations that share a coefficient or a restriction are stacked and solved together; the others are solved alone.
 * Each estimate is then a linear function of the responses, b = b0 + sum of A_i y_i, and its covariance is the sum of
 * s_ij A_i A_j' over pairs of equations. Without restrictions, that is s_ij (Xi'Xi)^-1 Xi'Xj (Xj'Xj)^-1.
 */
public final class LinearEstimator {
    private final List<String> names;
    private final List<LinearEquation> equations;
    private final double[] values;
    private final double[][] directions;
    private final Map<Integer, EquationFit> fits = new TreeMap<>();

    /** For each equation, A_i: a row for each coefficient and a column for each time. */
    private final Map<Integer, double[][]> influence = new TreeMap<>();

    private final List<Integer> dropped = new ArrayList<>();

    /**
     * The estimates, and the coefficients that the data could not tell from earlier ones, which were left out.
     */
    public record Result(Estimates estimates, List<Integer> dropped) {}

    private LinearEstimator(List<String> names, List<LinearEquation> equations, AffineSpace allowed) {
        this.names = names;
        this.equations = equations;
        this.values = allowed.origin();
        this.directions = allowed.directions();
    }

    /** Estimates the coefficients within the space that the restrictions leave. */
    public static Result estimate(List<String> names, List<LinearEquation> equations, AffineSpace allowed) {
        return new LinearEstimator(names, equations, allowed).solve();
    }

    private Result solve() {
        int[] group = IntStream.range(0, equations.size()).toArray();
        for (double[] direction : directions) {
            int[] linked = IntStream.range(0, group.length)
                    .filter(i -> moves(direction, i))
                    .map(i -> group[i])
                    .toArray();
            Arrays.setAll(group, i -> Arrays.stream(linked).anyMatch(g -> g == group[i]) ? linked[0] : group[i]);
        }
        Arrays.stream(group)
                .distinct()
                .forEach(g -> solveGroup(IntStream.range(0, group.length)
                        .filter(i -> group[i] == g)
                        .toArray()));
        Estimates estimates =
                new Estimates(names, values, Optional.of(new Memo<>(this::covariance)), List.copyOf(fits.values()));
        return new Result(estimates, List.copyOf(dropped));
    }

    private boolean moves(double[] direction, int equation) {
        return equations.get(equation).isMovedBy(direction);
    }

    private void solveGroup(int[] members) {
        double[][] free = Arrays.stream(directions)
                .filter(direction -> Arrays.stream(members).anyMatch(i -> moves(direction, i)))
                .toArray(double[][]::new);
        double[] response = stack(members, equation -> equation.residuals(values));
        requireRows(members, response.length, free.length);
        double[][] design = Arrays.stream(free)
                .map(direction -> stack(members, equation -> equation.along(direction)))
                .toArray(double[][]::new);
        LeastSquares qr = new LeastSquares(design);
        move(free, qr.solve(response));
        // One step of iterative refinement recovers the digits that an ill-conditioned design loses.
        move(free, qr.solve(stack(members, equation -> equation.residuals(values))));
        for (int k = 0; k < free.length; k++) {
            double[] direction = free[k];
            if (!qr.isKept(k)) {
                dropped.add(IntStream.range(0, values.length)
                        .filter(j -> direction[j] == 1)
                        .findFirst()
                        .orElseThrow());
            }
        }
        double[][] factor = qr.rank() == 0
                ? new double[values.length][0]
                : Matrices.times(Matrices.transpose(free), qr.inverseFactor());
        double[][] basis = qr.basis();
        int firstRow = 0;
        for (int member : members) {
            int from = firstRow;
            firstRow += equations.get(member).rows().length;
            int to = firstRow;
            double[][] own = Arrays.stream(basis)
                    .map(q -> Arrays.copyOfRange(q, from, to))
                    .toArray(double[][]::new);
            record(member, members, factor, own);
        }
    }

    private void record(int member, int[] group, double[][] factor, double[][] basis) {
        LinearEquation equation = equations.get(member);
        double[] residuals = equation.cleanResiduals(values);
        // The trace of this equation's block of the hat matrix.
        double free = group.length == 1
                ? basis.length
                : Arrays.stream(basis).mapToDouble(q -> Statistics.dot(q, q)).sum();
        double[][] ownFactor =
                Arrays.stream(equation.coefficients()).mapToObj(j -> factor[j]).toArray(double[][]::new);
        fits.put(
                member,
                new EquationFit(equation, residuals, free, ownFactor, group[0], equation.interceptColumn() >= 0));
        double[][] weights = new double[values.length][equation.times().length()];
        for (int j = 0; j < values.length; j++) {
            for (int k = 0; k < basis.length; k++) {
                for (int i = 0; factor[j][k] != 0 && i < basis[k].length; i++) {
                    weights[j][equation.rows()[i]] += factor[j][k] * basis[k][i];
                }
            }
        }
        influence.put(member, weights);
    }

    private double[][] covariance() {
        double[][] covariance = new double[values.length][values.length];
        influence.forEach((i, left) -> influence.forEach((j, right) -> {
            double errors = Objects.requireNonNull(fits.get(i)).errorCovariance(Objects.requireNonNull(fits.get(j)));
            int[] columns = movedBy(right);
            for (int a : movedBy(left)) {
                for (int b : columns) {
                    covariance[a][b] += errors * Statistics.dot(left[a], right[b]);
                }
            }
        }));
        return covariance;
    }

    private static int[] movedBy(double[][] weights) {
        return IntStream.range(0, weights.length)
                .filter(j -> Statistics.magnitude(weights[j]) > 0)
                .toArray();
    }

    private void requireRows(int[] members, int rows, int unknowns) {
        for (int member : members) {
            if (rows < unknowns || equations.get(member).rows().length == 0) {
                throw Problem.inData(
                                "the equation for `" + equations.get(member).variable() + "` has "
                                        + Wording.count(unknowns, "coefficient") + " to estimate, but only "
                                        + Wording.count(equations.get(member).rows().length, "complete row"))
                        .hint("a row is complete when none of its values, lags included, is missing")
                        .failure();
            }
        }
    }

    private void move(double[][] free, double[] distances) {
        for (int k = 0; k < free.length; k++) {
            for (int j = 0; j < values.length; j++) {
                values[j] += distances[k] * free[k][j];
            }
        }
    }

    private double[] stack(int[] members, Function<LinearEquation, double[]> part) {
        return Arrays.stream(members)
                .mapToObj(i -> part.apply(equations.get(i)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
