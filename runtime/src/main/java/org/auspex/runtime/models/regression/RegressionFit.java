package org.auspex.runtime.models.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.FormulaText;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.models.estimate.EquationFit;
import org.auspex.runtime.models.estimate.Estimates;
import org.auspex.runtime.models.estimate.LinearEquation;
import org.auspex.runtime.models.estimate.LinearEstimator;
import org.auspex.runtime.models.forecast.Marginal;
import org.auspex.runtime.models.univariate.Fit;
import org.auspex.runtime.models.univariate.History;
import org.auspex.runtime.models.univariate.Trajectory;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Statistics;

/** A fitted {@link Regression}. A new value at x is Student's t with scale s sqrt(1 + x'(X'X)^-1 x). */
final class RegressionFit implements Fit {
    private final Regression method;
    private final History history;
    private final LinearEstimator.Result result;
    private final EquationFit equation;
    private final double sigma;

    RegressionFit(Regression method, History history) {
        this.method = method;
        this.history = history;
        List<String> names = new ArrayList<>(method.names());
        List<double[]> columns = new ArrayList<>(Arrays.asList(history.regressors()));
        if (method.intercept()) {
            names.add(0, Regression.INTERCEPT);
            columns.add(0, Statistics.filled(history.length(), 1));
        }
        LinearEquation data = LinearEquation.ofCompleteRows(
                history.label(),
                history.times(),
                history.values(),
                new double[history.length()],
                IntStream.range(0, names.size()).toArray(),
                columns.toArray(double[][]::new));
        this.result = LinearEstimator.estimate(names, List.of(data), new AffineSpace(names.size()));
        this.equation = result.estimates().equations().get(0);
        this.sigma = equation.sigma();
    }

    private double[] row(Trajectory path, int step) {
        int shift = method.intercept() ? 1 : 0;
        return Statistics.tabulate(estimates().values().length, j -> j < shift ? 1 : path.regressor(j - shift, step));
    }

    @Override
    public String form() {
        return method.form();
    }

    @Override
    public Estimates estimates() {
        return result.estimates();
    }

    @Override
    public double[] fitted() {
        return equation.equation()
                .spread(equation.equation().predicted(estimates().values()));
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return IntStream.range(0, steps)
                .mapToObj(step -> Marginal.student(
                        control.get(step), sigma * Math.sqrt(1 + equation.leverage(row(control, step))), equation.df()))
                .toList();
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        for (int step = 0; step < path.length(); step++) {
            path.set(
                    step,
                    Statistics.dot(coefficients, row(path, step)) + (shocks[step] == 0 ? 0 : sigma * shocks[step]));
        }
    }

    @Override
    public boolean countsCoefficientError() {
        return true;
    }

    @Override
    public Fields fields() {
        return equation.fields();
    }

    @Override
    public List<Block> describe() {
        List<String> terms = new ArrayList<>(method.intercept() ? List.of("") : List.of());
        method.regressors().forEach(term -> terms.add(FormulaText.factor(term.formula())));
        return List.of(
                Equations.of(
                        history.label() + " = " + Equations.linear(estimates().values(), terms) + " + e"),
                EquationFit.table(List.of(equation)));
    }

    @Override
    public List<Note> notes() {
        return result.dropped().stream()
                .map(estimates().names()::get)
                .map(Regression::dropped)
                .toList();
    }
}
