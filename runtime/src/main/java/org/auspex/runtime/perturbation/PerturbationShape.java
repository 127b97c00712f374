package org.auspex.runtime.perturbation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.model.scheme.ParameterPerturbation;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** Builds the matrix L that turns standard normal draws z into perturbations L z of all the coefficients. */
final class PerturbationShape {
    private final Estimates estimates;
    private final ParameterPerturbation form;
    private final List<EquationFit> chosen;
    private final List<Note> notes;

    /** {@code chosen} are the equations to perturb; a model that is no regression has none and is perturbed whole. */
    PerturbationShape(Estimates estimates, ParameterPerturbation form, List<EquationFit> chosen, List<Note> notes) {
        this.estimates = estimates;
        this.form = form;
        this.notes = notes;
        // Equations tied by a restriction move together, or members would break it.
        this.chosen = estimates.equations().stream()
                .filter(fit -> chosen.stream().anyMatch(other -> other.group() == fit.group()))
                .toList();
        if (this.chosen.size() > chosen.size()) {
            notes.add(Note.of("Equations that share a param or a constraint with a perturbed one are perturbed too."));
        }
    }

    double[][] root() {
        boolean tied = form.intercepts() == ParameterPerturbation.Intercepts.TIED;
        if (tied && chosen.isEmpty()) {
            throw refusal("`intercepts: tied` needs a model estimated by least squares");
        }
        double[][] covariance = covariance();
        int[] drawn = IntStream.range(0, covariance.length)
                .filter(j -> chosen.isEmpty() || chosen.stream().anyMatch(fit -> fit.uses(j)))
                .filter(j -> !tied || chosen.stream().noneMatch(fit -> intercept(fit) == j))
                .toArray();
        double[][] selected = Matrices.select(covariance, drawn);
        if (!Arrays.stream(selected).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            throw Problem.inData("the data are too few to say how uncertain the parameters are")
                    .failure();
        }
        double[][] small = Matrices.root(selected);
        double[][] root = new double[estimates.values().length][small.length == 0 ? 0 : small[0].length];
        for (int i = 0; i < drawn.length; i++) {
            root[drawn[i]] = small[i];
        }
        if (tied) {
            chosen.forEach(fit -> tie(fit, root));
        }
        return root;
    }

    private static int intercept(EquationFit fit) {
        int column = fit.equation().interceptColumn();
        return column < 0 ? -1 : fit.equation().coefficients()[column];
    }

    /** Equation 19: the intercept moves so that the fitted line still passes through the means. */
    private void tie(EquationFit fit, double[][] root) {
        LinearEquation equation = fit.equation();
        int intercept = intercept(fit);
        if (intercept < 0) {
            return;
        }
        double scale = equation.columns()[equation.interceptColumn()][0];
        boolean shared = estimates.equations().stream()
                        .filter(other -> other.uses(intercept))
                        .count()
                > 1;
        if (shared || Math.abs(Statistics.mean(fit.residuals())) > 1e-8 * Statistics.magnitude(equation.response())) {
            throw refusal("`intercepts: tied` cannot move `" + estimates.names().get(intercept)
                    + "`, which is shared or constrained");
        }
        for (int column = 0; column < equation.columns().length; column++) {
            double mean = Statistics.mean(equation.columns()[column]) / scale;
            int coefficient = equation.coefficients()[column];
            for (int k = 0; coefficient != intercept && k < root[intercept].length; k++) {
                root[intercept][k] -= mean * root[coefficient][k];
            }
        }
    }

    private double[][] covariance() {
        double[][] full = estimates
                .covariance()
                .map(Supplier::get)
                .orElseThrow(() ->
                        refusal("this method gives no covariance for its parameters, so they cannot be perturbed"));
        if (form.covariance() == ParameterPerturbation.Covariance.FULL || chosen.size() < 2) {
            return full;
        }
        if (form.covariance() == ParameterPerturbation.Covariance.ROTATED) {
            Optional<int[][]> matching = matchRegressors();
            if (matching.isPresent()) {
                return rotated(matching.get());
            }
            notes.add(
                    Note.of("The perturbed equations differ in their regressors or are constrained, so the rotation is"
                            + " the identity and their parameters are drawn independently."));
        }
        double[][] blocks = new double[full.length][];
        Arrays.setAll(blocks, a -> Statistics.tabulate(full.length, b -> groupOf(a) == groupOf(b) ? full[a][b] : 0));
        return blocks;
    }

    private int groupOf(int coefficient) {
        return chosen.stream()
                .filter(fit -> fit.uses(coefficient))
                .mapToInt(EquationFit::group)
                .findFirst()
                .orElse(-1);
    }

    /** For each equation, its coefficient of each of the first equation's regressors; empty if they differ. */
    private Optional<int[][]> matchRegressors() {
        LinearEquation first = chosen.get(0).equation();
        int[][] matching = new int[chosen.size()][];
        for (int i = 0; i < matching.length; i++) {
            LinearEquation equation = chosen.get(i).equation();
            matching[i] = Arrays.stream(first.columns())
                    .flatMapToInt(column -> IntStream.range(0, equation.columns().length)
                            .filter(j -> Arrays.equals(column, equation.columns()[j]))
                            .map(j -> equation.coefficients()[j]))
                    .toArray();
            int size = first.columns().length;
            if (matching[i].length != size
                    || equation.columns().length != size
                    || chosen.get(i).free() != size
                    || !Arrays.equals(equation.rows(), first.rows())) {
                return Optional.empty();
            }
        }
        return Optional.of(matching);
    }

    /**
     * Equations 7 to 16: with R the eigenvectors of the centred Y'Y and S the residual covariance, the covariance is
     * R diag(R'SR) R' times (X'X)^-1.
     */
    private double[][] rotated(int[][] matching) {
        int m = chosen.size();
        double[][] centred = chosen.stream()
                .map(fit -> {
                    LinearEquation equation = fit.equation();
                    double[] y = Statistics.tabulate(
                            equation.rows().length, i -> equation.response()[i] - equation.offset()[i]);
                    double mean = Statistics.mean(y);
                    return Statistics.tabulate(y.length, i -> y[i] - mean);
                })
                .toArray(double[][]::new);
        double[][] axes = Matrices.transpose(Matrices.eigenvectors(Matrices.timesTransposed(centred, centred)));
        double[][] errors = new double[m][];
        Arrays.setAll(errors, i -> Statistics.tabulate(m, j -> chosen.get(i).errorCovariance(chosen.get(j))));
        double[][] unscaled =
                Matrices.timesTransposed(chosen.get(0).factor(), chosen.get(0).factor());
        int size = estimates.values().length;
        double[][] covariance = new double[size][size];
        for (double[] axis : axes) {
            double variance = Statistics.dot(axis, Matrices.times(errors, axis));
            for (int i = 0; i < m; i++) {
                for (int j = 0; j < m; j++) {
                    addBlock(
                            covariance,
                            matching[i],
                            matching[j],
                            Matrices.scaled(unscaled, variance * axis[i] * axis[j]));
                }
            }
        }
        return covariance;
    }

    private static void addBlock(double[][] target, int[] rows, int[] columns, double[][] block) {
        for (int a = 0; a < rows.length; a++) {
            for (int b = 0; b < columns.length; b++) {
                target[rows[a]][columns[b]] += block[a][b];
            }
        }
    }

    private static Failure refusal(String message) {
        return Problem.inSpec(message).about("under").failure();
    }
}
