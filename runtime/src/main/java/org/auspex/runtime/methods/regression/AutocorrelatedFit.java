package org.auspex.runtime.methods.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.inference.MomentEstimator;
import org.auspex.runtime.inference.ResidualTests;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.model.estimate.Sandwich;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * A regression y = b'x + u whose errors follow u = a_1 u_1 + ... + a_p u_p + e. All the coefficients minimise the squares of e
 * together, given the first p rows; that is where Cochrane and Orcutt's iteration ends.
 */
final class AutocorrelatedFit implements Fit {
    private final History history;
    private final List<Column> columns;
    private final RegressionFit plain;
    private final ErrorModel errors;
    private final Estimates estimates;
    private final EquationFit equation;

    /** {@code plain} is the fit by least squares, where the search starts. */
    AutocorrelatedFit(History history, List<Column> columns, RegressionFit plain, ErrorModel errors) {
        this.history = history;
        this.columns = columns;
        this.plain = plain;
        this.errors = errors;
        List<String> names = Model.distinctNames(Stream.concat(
                        columns.stream().map(Column::name),
                        IntStream.rangeClosed(1, errors.order()).mapToObj(k -> "ar" + k))
                .toList());
        AffineSpace allowed = new AffineSpace(names.size());
        LeastSquares design = new LeastSquares(plain.equation().equation().columns());
        IntStream.range(0, columns.size())
                .filter(j -> !design.isKept(j))
                .forEach(j -> allowed.restrict(Matrices.identity(names.size())[j], 0));
        MomentEstimator estimator = new MomentEstimator(
                new MomentEstimator.Model(names, values -> List.of(tangentAt(values)), false, allowed),
                Optional.empty());
        Estimates classical = estimator.estimate(Arrays.copyOf(plain.estimates().values(), names.size()), false);
        estimates = errors.sandwich()
                .map(sandwich -> classical.having(() -> estimator.covariance(classical, sandwich)))
                .orElse(classical);
        EquationFit fit = classical.equations().get(0);
        equation = new EquationFit(
                fit.equation(),
                fit.residuals(),
                fit.free(),
                fit.factor(),
                0,
                plain.equation().centred());
    }

    private AutocorrelatedFit(AutocorrelatedFit earlier, History longer) {
        history = longer;
        columns = Column.continued(earlier.columns, longer);
        plain = earlier.plain;
        errors = earlier.errors;
        estimates = earlier.estimates;
        equation = earlier.equation;
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return Optional.of(new AutocorrelatedFit(this, longer));
    }

    private double errorAt(double[] values, int t) {
        double error = t < 0 ? Double.NaN : history.values()[t];
        for (int j = 0; j < columns.size() && t >= 0; j++) {
            error -= values[j] * columns.get(j).values()[t];
        }
        return error;
    }

    private double[] memory(double[] values) {
        return Arrays.copyOfRange(values, columns.size(), values.length);
    }

    /** A series less its autoregression. */
    private static double[] filtered(double[] series, double[] memory) {
        return Statistics.tabulate(
                series.length,
                t -> t < memory.length
                        ? Double.NaN
                        : series[t]
                                - Statistics.dot(memory, Statistics.tabulate(memory.length, k -> series[t - 1 - k])));
    }

    private LinearEquation tangentAt(double[] values) {
        double[] memory = memory(values);
        double[] own = Statistics.tabulate(history.length(), t -> errorAt(values, t));
        double[][] slopes = Stream.concat(
                        columns.stream().map(column -> filtered(column.values(), memory)),
                        IntStream.rangeClosed(1, memory.length)
                                .mapToObj(k -> Statistics.tabulate(own.length, t -> t < k ? Double.NaN : own[t - k])))
                .toArray(double[][]::new);
        double[] offset = history.values().clone();
        Rows.add(offset, -1, filtered(own, memory));
        Rows.add(offset, -1, values, slopes);
        return LinearEquation.ofCompleteRows(
                history.label(),
                history.times(),
                history.values(),
                offset,
                IntStream.range(0, values.length).toArray(),
                slopes);
    }

    @Override
    public String form() {
        return "linear regression with AR(" + errors.order() + ") errors";
    }

    @Override
    public Estimates estimates() {
        return estimates;
    }

    @Override
    public Optional<Sandwich> sandwich() {
        return errors.sandwich();
    }

    @Override
    public double[] fitted() {
        LinearEquation tangent = tangentAt(estimates.values());
        return tangent.spread(tangent.predicted(estimates.values()));
    }

    /** The bands count the errors of all the coefficients, for which there is no formula. */
    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return List.of();
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        double[] own =
                Arrays.stream(shocks).map(shock -> shock * equation.sigma()).toArray();
        double[] last = IntStream.range(0, errors.order())
                .mapToDouble(k -> errorAt(coefficients, history.length() - 1 - k))
                .map(error -> Double.isNaN(error) ? 0 : error)
                .toArray();
        ErrorModel.accumulate(ErrorModel.stationary(memory(coefficients), memory(estimates.values())), last, own, 0, 1);
        for (int step = 0; step < path.length(); step++) {
            double value = own[step];
            for (int j = 0; j < columns.size(); j++) {
                value += coefficients[j] * columns.get(j).future().at(path, step);
            }
            path.set(step, value);
        }
    }

    @Override
    public boolean countsCoefficientError() {
        return true;
    }

    @Override
    public int dynamicTerms() {
        return errors.order();
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .putAll(equation.fields())
                .putAll(plain.ownFields())
                .build();
    }

    @Override
    public List<Block> describe() {
        List<Block> blocks = new ArrayList<>(List.of(
                Equations.of(
                        history.label() + " = "
                                + Equations.linear(
                                        Arrays.copyOf(estimates.values(), columns.size()),
                                        columns.stream().map(Column::label).toList())
                                + " + u",
                        "u = "
                                + Equations.linear(
                                        memory(estimates.values()),
                                        IntStream.rangeClosed(1, errors.order())
                                                .mapToObj(k -> "lag(u, " + k + ")")
                                                .toList())
                                + " + e"),
                EquationFit.table(List.of(equation))));
        errors.sandwich()
                .ifPresent(
                        sandwich -> blocks.add(Facts.titled("").with("Standard errors", sandwich.summary(estimates))));
        return blocks;
    }

    @Override
    public List<Note> notes() {
        Stream<Note> wandering = ErrorModel.isStationary(memory(estimates.values()))
                ? Stream.empty()
                : Stream.of(ErrorModel.unitRoot(history.label()));
        return Stream.of(plain.notes().stream(), wandering, ResidualTests.warnings(List.of(equation), errors).stream())
                .flatMap(notes -> notes)
                .toList();
    }

    @Override
    public double[] slopes() {
        return Column.slopes(history, columns, estimates.values());
    }
}
