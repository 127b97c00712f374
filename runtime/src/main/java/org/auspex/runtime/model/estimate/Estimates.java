package org.auspex.runtime.model.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;

/**
 * A model's coefficients and their sampling covariance.
 *
 * @param covariance empty when the method gives none; it may cover just the first coefficients, and the rest are then held
 * @param equations the regressions that the coefficients come from; empty for other methods
 * @param freedom the degrees of freedom of coefficients that do not have those of their equations
 */
public record Estimates(
        List<String> names,
        double[] values,
        Optional<Supplier<double[][]>> covariance,
        List<EquationFit> equations,
        Map<Integer, Double> freedom) {

    public Estimates(
            List<String> names,
            double[] values,
            Optional<Supplier<double[][]>> covariance,
            List<EquationFit> equations) {
        this(names, values, covariance, equations, Map.of());
    }

    public Estimates having(Supplier<double[][]> other) {
        return new Estimates(names, values, Optional.of(new Memo<>(other)), equations, freedom);
    }

    public static final Estimates NONE = withCovariance(List.of(), new double[0], new double[0][0]);

    public static Estimates withCovariance(List<String> names, double[] values, double[][] covariance) {
        return withLazyCovariance(names, values, () -> covariance);
    }

    /** For a covariance that is costly, and that a plain forecast does not need. */
    public static Estimates withLazyCovariance(List<String> names, double[] values, Supplier<double[][]> covariance) {
        return new Estimates(names, values, Optional.of(new Memo<>(covariance)), List.of());
    }

    /** The coefficients of one equation, with the covariance s² (X'X)^-1. */
    public static Estimates ofEquation(List<String> names, double[] values, EquationFit fit) {
        Memo<double[][]> covariance = new Memo<>(
                () -> Matrices.scaled(Matrices.timesTransposed(fit.factor(), fit.factor()), fit.sigma() * fit.sigma()));
        return new Estimates(names, values, Optional.of(covariance), List.of(fit));
    }

    /** Coefficients that were estimated together. A free direction that moves several equations is paid for equally. */
    public static Estimates ofEquations(
            List<String> names,
            double[] values,
            double[][] covariance,
            List<LinearEquation> equations,
            double[][] directions) {
        boolean linked =
                Arrays.stream(directions).anyMatch(direction -> LinearEquation.movedCount(direction, equations) > 1);
        List<EquationFit> fits = new ArrayList<>();
        for (LinearEquation equation : equations) {
            double free = Arrays.stream(directions)
                    .filter(equation::isMovedBy)
                    .mapToDouble(direction -> 1.0 / LinearEquation.movedCount(direction, equations))
                    .sum();
            double[] residuals = equation.cleanResiduals(values);
            double sigma = Math.sqrt(Statistics.dot(residuals, residuals) / (residuals.length - free));
            double[][] root = Matrices.root(Matrices.select(covariance, equation.coefficients()));
            fits.add(new EquationFit(
                    equation,
                    residuals,
                    free,
                    Matrices.scaled(root, sigma > 0 ? 1 / sigma : 0),
                    linked ? 0 : fits.size(),
                    equation.interceptColumn() >= 0));
        }
        return new Estimates(names, values, Optional.of(() -> covariance), fits);
    }

    public static Estimates withoutCovariance(List<String> names, double[] values) {
        return new Estimates(names, values, Optional.empty(), List.of());
    }

    /**
     * For each past time, how far its errors moved the coefficients: V x e / s². Two keys' coefficients err together as the sum of the
     * products of these says (Driscoll and Kraay, 1998). None if the estimates come from no equation.
     */
    public SortedMap<Long, double[]> influences() {
        SortedMap<Long, double[]> all = new TreeMap<>();
        for (EquationFit fit : covariance.isPresent() ? equations : List.<EquationFit>of()) {
            LinearEquation equation = fit.equation();
            double[][] matrix = covariance.get().get();
            for (int i = 0; i < equation.rows().length && fit.sigma() > 0; i++) {
                double[] moved = all.computeIfAbsent(
                        equation.times().first() + equation.rows()[i], time -> new double[values.length]);
                for (int j = 0; j < equation.columns().length; j++) {
                    if (equation.coefficients()[j] < matrix.length) {
                        Rows.add(
                                moved,
                                equation.columns()[j][i] * fit.residuals()[i] / fit.sigma() / fit.sigma(),
                                matrix[equation.coefficients()[j]]);
                    }
                }
            }
        }
        return all;
    }

    public double[] standardErrors() {
        return Statistics.tabulate(
                values.length,
                i -> covariance
                        .map(Supplier::get)
                        .filter(matrix -> i < matrix.length)
                        .map(matrix -> Math.sqrt(matrix[i][i]))
                        .orElse(Double.NaN));
    }

    /** The residual degrees of freedom behind a coefficient; infinite where the theory is asymptotic. */
    public double df(int coefficient) {
        if (freedom.containsKey(coefficient)) {
            return freedom.get(coefficient);
        }
        return equations.stream()
                .filter(equation -> equation.uses(coefficient))
                .mapToDouble(EquationFit::df)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Estimate over standard error; NaN for a coefficient that was not free to vary. */
    public double[] tValues() {
        double[] errors = standardErrors();
        return Statistics.tabulate(values.length, i -> errors[i] > 0 ? values[i] / errors[i] : Double.NaN);
    }

    public double[] pValues() {
        double[] t = tValues();
        return Statistics.tabulate(t.length, i -> twoSided(t[i], df(i)));
    }

    private static double twoSided(double t, double df) {
        if (Double.isNaN(t)) {
            return t;
        }
        return Double.isInfinite(df) ? 2 * Gaussian.cdf(-Math.abs(t)) : Tails.studentTwoSided(t, df);
    }

    /** The 95% confidence limits on one side, -1 or 1. */
    private double[] limits(int side) {
        double[] errors = standardErrors();
        return Statistics.tabulate(
                values.length, i -> df(i) > 0 ? values[i] + side * errors[i] * criticalValue(df(i)) : Double.NaN);
    }

    /** For a 95% interval. */
    private static double criticalValue(double df) {
        return Double.isInfinite(df) ? Gaussian.quantile(0.975) : Tails.studentQuantile(0.975, df);
    }

    public Fields fields() {
        Fields.Builder fields = Fields.builder()
                .lazy("coef", () -> Fields.of(names, values))
                .lazy("se", () -> Fields.of(names, standardErrors()));
        if (covariance.isPresent() && values.length > 0) {
            fields.lazy("t", () -> Fields.of(names, tValues()))
                    .lazy("p", () -> Fields.of(names, pValues()))
                    .lazy("lower", () -> Fields.of(names, limits(-1)))
                    .lazy("upper", () -> Fields.of(names, limits(1)));
        }
        return fields.build();
    }

    /** With each estimate rounded as in the table of {@link #describe}. */
    public Equations rounded(Equations written) {
        double[] errors = covariance.isPresent() ? standardErrors() : Statistics.filled(values.length, Double.NaN);
        Map<String, String> others = new HashMap<>();
        for (int i = 0; i < values.length; i++) {
            others.putIfAbsent(
                    Numbers.brief(Math.abs(values[i])),
                    Rounding.ofEstimate(errors[i]).of(Math.abs(values[i])));
        }
        return written.rewritten(others);
    }

    public List<Block> describe() {
        if (names.isEmpty()) {
            return List.of();
        }
        if (covariance.isEmpty()) {
            Table.Builder table = Table.titled("Coefficients", "name", "estimate");
            for (int i = 0; i < values.length; i++) {
                table.add(names.get(i)).add(values[i]);
            }
            return List.of(table.build());
        }
        Table.Builder table =
                Table.titled("Coefficients", "name", "estimate", "std. error", "t", "p", "95% from", "to");
        double[] errors = standardErrors();
        double[] t = tValues();
        double[] p = pValues();
        double[] lower = limits(-1);
        double[] upper = limits(1);
        for (int i = 0; i < values.length; i++) {
            Rounding rounding = Rounding.ofEstimate(errors[i]);
            table.add(names.get(i))
                    .add(rounding, values[i], errors[i])
                    .add(Rounding.toDecimals(2), t[i])
                    .add(Rounding.p(p[i]))
                    .add(rounding, lower[i], upper[i]);
        }
        return List.of(table.build());
    }
}
