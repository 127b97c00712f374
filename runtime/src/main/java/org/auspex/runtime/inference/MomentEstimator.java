package org.auspex.runtime.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.model.estimate.Sandwich;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.NonlinearLeastSquares;

/**
 * Minimises the squares of equations' residuals after two linear maps: a projection on instruments, and a whitening
 * between equations. With neither it is least squares; with the projection, two-stage least squares; with the
 * whitening, Zellner's seemingly unrelated regression; with both, three-stage least squares. The equations may be
 * non-linear in their coefficients.
 */
public final class MomentEstimator {
    private static final int MOST_EVALUATIONS = 5000;

    /**
     * The equations to estimate.
     *
     * @param tangentAt the equations linearised at some coefficients, always on the same rows
     * @param linear whether that is the same at all coefficients
     */
    public record Model(
            List<String> names,
            Function<double[], List<LinearEquation>> tangentAt,
            boolean linear,
            AffineSpace allowed) {}

    private final Model model;
    private final double[][] directions;
    private final Optional<double[][]> instrumentBasis;
    private Optional<double[][]> whitening = Optional.empty();

    /** With instruments or weights, all equations must be on the same rows, as the instruments' columns are. */
    public MomentEstimator(Model model, Optional<double[][]> instruments) {
        this.model = model;
        this.directions = model.allowed.directions();
        this.instrumentBasis = instruments.map(columns -> new LeastSquares(columns).basis());
    }

    /** {@code weighted} adds a second pass, whitened by the covariance of the first one's residuals. */
    public Estimates estimate(double[] start, boolean weighted) {
        List<LinearEquation> opening = model.tangentAt.apply(start);
        opening.forEach(this::requireEnoughInformation);
        double[] values = minimise(start);
        double[][] errors = errorCovariance(values);
        if (weighted) {
            whitening = Optional.of(inverseRoot(errors));
            values = minimise(values);
        }
        List<LinearEquation> tangent = model.tangentAt.apply(values);
        LeastSquares qr = identified(tangent);
        double[][] factor = Matrices.times(Matrices.transpose(directions), qr.inverseFactor());
        double[][] covariance = weighted
                ? Matrices.timesTransposed(factor, factor)
                : Matrices.times(factor, Matrices.timesTransposed(filling(qr.basis(), errors), factor));
        return Estimates.ofEquations(model.names, values, covariance, tangent, directions);
    }

    /** For what {@link #estimate} gave. */
    public double[][] covariance(Estimates estimates, Sandwich sandwich) {
        return sandwich.covariance(
                estimates.equations(),
                directions,
                instrumentBasis,
                whitening.orElse(Matrices.identity(estimates.equations().size())));
    }

    private void requireEnoughInformation(LinearEquation equation) {
        long unknowns = equation.ownDirections(directions, model.tangentAt.apply(model.allowed.origin()));
        if (equation.rows().length <= unknowns) {
            throw Problem.inData("the equation for `" + equation.variable() + "` has "
                            + Wording.count(unknowns, "coefficient") + " to estimate, but only "
                            + Wording.count(equation.rows().length, "complete row"))
                    .failure();
        }
        int instruments = instrumentBasis.map(basis -> basis.length).orElse(Integer.MAX_VALUE);
        if (instruments < unknowns) {
            throw Problem.inSpec("the equation for `" + equation.variable() + "` is not identified: it has "
                            + Wording.count(unknowns, "coefficient") + " but only "
                            + Wording.count(instruments, "instrument") + ", the constant included")
                    .hint("give more `instruments:`, or leave an exogenous term out of this equation")
                    .about("estimate")
                    .failure();
        }
    }

    private double[] minimise(double[] start) {
        if (model.linear) {
            // The second step refines the first.
            return newtonStep(newtonStep(start));
        }
        int rows = stacked(model.tangentAt.apply(start), equation -> equation.residuals(start)).length;
        NonlinearLeastSquares.Solution solution = NonlinearLeastSquares.solve(
                (point, residuals, jacobian) -> {
                    double[] values = model.allowed.at(point);
                    List<LinearEquation> tangent = model.tangentAt.apply(values);
                    System.arraycopy(stacked(tangent, equation -> equation.residuals(values)), 0, residuals, 0, rows);
                    System.arraycopy(Matrices.transpose(design(tangent)), 0, jacobian, 0, rows);
                },
                rows,
                model.allowed.coordinates(start),
                1e-15,
                MOST_EVALUATIONS);
        if (!solution.converged()) {
            throw Problem.inData(
                            Double.isFinite(solution.squares())
                                    ? "the search for the params did not settle in "
                                            + Wording.count(MOST_EVALUATIONS, "step")
                                    : "the equations have no value at the params' starting values")
                    .hint("give other starting values, like `param a = 0.5`")
                    .failure();
        }
        return model.allowed.at(solution.point());
    }

    private double[] newtonStep(double[] values) {
        List<LinearEquation> tangent = model.tangentAt.apply(values);
        double[] move = Matrices.times(
                Matrices.transpose(directions),
                identified(tangent).solve(stacked(tangent, equation -> equation.residuals(values))));
        return Statistics.tabulate(values.length, j -> values[j] + move[j]);
    }

    private LeastSquares identified(List<LinearEquation> tangent) {
        double[][] design = design(tangent);
        LeastSquares qr = new LeastSquares(design);
        for (int k = 0; k < directions.length; k++) {
            if (!qr.isKept(k)) {
                String judge = instrumentBasis.isPresent() ? "the instruments" : "the data";
                String reason = Arrays.stream(design[k]).allMatch(x -> x == 0)
                        ? "its term is zero all through this history"
                        : judge + " cannot tell it from those before it";
                throw Problem.inData("the param `" + model.names.get(model.allowed.freeCoordinate(k))
                                + "` is not identified: " + reason)
                        .hint(
                                model.linear
                                        ? "remove its term, or fix it with `given`"
                                        : "fix it with `given`, or try other starting values, like `param a = 0.5`")
                        .failure();
            }
        }
        return qr;
    }

    private double[][] design(List<LinearEquation> tangent) {
        return Arrays.stream(directions)
                .map(direction -> stacked(tangent, equation -> equation.along(direction)))
                .toArray(double[][]::new);
    }

    private double[] stacked(List<LinearEquation> equations, Function<LinearEquation, double[]> part) {
        double[][] parts = equations.stream()
                .map(part)
                .map(own ->
                        instrumentBasis.map(basis -> Matrices.times(basis, own)).orElse(own))
                .toArray(double[][]::new);
        return Arrays.stream(
                        whitening.map(weights -> Matrices.times(weights, parts)).orElse(parts))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private double[][] errorCovariance(double[] values) {
        List<EquationFit> fits = Estimates.ofEquations(
                        model.names,
                        values,
                        new double[values.length][values.length],
                        model.tangentAt.apply(values),
                        directions)
                .equations();
        return fits.stream()
                .map(fit -> fits.stream().mapToDouble(fit::errorCovariance).toArray())
                .toArray(double[][]::new);
    }

    /** W with W'W the inverse of a covariance. */
    private static double[][] inverseRoot(double[][] covariance) {
        double[][] root = Matrices.root(covariance);
        LeastSquares qr = new LeastSquares(root);
        if (root[0].length < root.length || qr.rank() < root.length) {
            throw Problem.inData(
                            "the equations cannot be weighted: the errors of one are zero, or a combination of the others'")
                    .hint("write an identity with `=`")
                    .about("estimate")
                    .failure();
        }
        return Matrices.transpose(qr.inverseFactor());
    }

    /** Q' V Q, the middle of the sandwich, where V is the covariance of the stacked errors. */
    private double[][] filling(double[][] basis, double[][] errors) {
        List<LinearEquation> equations = model.tangentAt.apply(model.allowed.origin());
        double[][][] parts = new double[equations.size()][][];
        int next = 0;
        for (int i = 0; i < parts.length; i++) {
            LinearEquation equation = equations.get(i);
            int from = next;
            next += instrumentBasis.map(own -> own.length).orElse(equation.rows().length);
            int to = next;
            parts[i] = Arrays.stream(basis)
                    .map(q -> Arrays.copyOfRange(q, from, to))
                    .map(q -> instrumentBasis.isPresent() ? q : zeroWhereMissing(equation.spread(q)))
                    .toArray(double[][]::new);
        }
        double[][] sum = new double[basis.length][basis.length];
        for (int i = 0; i < parts.length; i++) {
            for (int j = 0; j < parts.length; j++) {
                for (int a = 0; a < sum.length; a++) {
                    for (int b = 0; b < sum.length; b++) {
                        sum[a][b] += errors[i][j] * Statistics.dot(parts[i][a], parts[j][b]);
                    }
                }
            }
        }
        return sum;
    }

    private static double[] zeroWhereMissing(double[] values) {
        return Arrays.stream(values).map(x -> Double.isNaN(x) ? 0 : x).toArray();
    }
}
