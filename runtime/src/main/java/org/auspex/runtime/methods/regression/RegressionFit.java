package org.auspex.runtime.methods.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.inference.LinearEstimator;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.ForecastParts;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.model.estimate.Sandwich;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;

/**
 * A model that is linear in its coefficients, or a curve made so at its estimates. A new value at x is Student's t with
 * scale s sqrt(1 + x'(X'X)^-1 x). The methods that choose their own terms all end in one of these, and add to its
 * description.
 */
public final class RegressionFit implements Fit {
    private final String form;
    private final History history;
    private final List<Column> columns;
    private Estimates estimates;
    private final EquationFit equation;
    private final Column offset;
    private double sigma;
    private final Fields.Builder fields = Fields.builder();
    private final List<Supplier<Block>> blocks = new ArrayList<>();
    private final List<Note> notes = new ArrayList<>();
    private int period = 1;
    private List<String> lines = List.of();
    private boolean watched;
    private Optional<Weights> weights = Optional.empty();

    /** Whether the estimates have another covariance than that of least squares. */
    private boolean ownCovariance;

    private Optional<Sandwich> robust = Optional.empty();
    private Supplier<SortedMap<Long, double[]>> influences = () -> estimates.influences();
    private Optional<Formula> formula = Optional.empty();
    private Optional<Function<History, Fit>> updater = Optional.empty();

    private RegressionFit(String form, History history, List<Column> columns, Estimates estimates, Column offset) {
        this.form = form;
        this.history = history;
        this.columns = columns;
        this.estimates = estimates;
        this.equation = estimates.equations().get(0);
        this.offset = offset;
        this.sigma = equation.sigma();
    }

    public static RegressionFit of(String form, History history, List<Column> columns) {
        return onRows(form, history, columns, new double[history.length()], 0);
    }

    /**
     * Fits some of the rows.
     *
     * @param rows 0 for each row to use, NaN for the others
     * @param spent coefficients that were already fitted inside the columns
     */
    public static RegressionFit onRows(String form, History history, List<Column> columns, double[] rows, int spent) {
        List<String> names = columns.stream().map(Column::name).toList();
        LinearEstimator.Result result = LinearEstimator.estimate(
                names, List.of(Column.equation(history, rows, columns)), new AffineSpace(names.size()));
        EquationFit plain = result.estimates().equations().get(0);
        Estimates estimates = spent == 0
                ? result.estimates()
                : Estimates.ofEquation(
                        names,
                        result.estimates().values(),
                        new EquationFit(
                                plain.equation(),
                                plain.residuals(),
                                plain.free() + spent,
                                plain.factor(),
                                0,
                                plain.centred()));
        return new RegressionFit(form, history, columns, estimates, Column.ofTime(history, "", "", t -> 0))
                .noting(result.dropped().stream()
                        .map(names::get)
                        .map(Regression::dropped)
                        .toList());
    }

    /** Its equation has each row times the root of its weight, so that tests and resampling see errors that are alike. */
    static RegressionFit weighted(History history, List<Column> columns, Weights weights) {
        List<String> names = columns.stream().map(Column::name).toList();
        LinearEquation plain = Column.equation(history, new double[history.length()], columns);
        double[] roots = weights.rootsOn(plain);
        LinearEstimator.Result result =
                LinearEstimator.estimate(names, List.of(plain.scaledBy(roots)), new AffineSpace(names.size()));
        EquationFit equation = result.estimates().equations().get(0).weighted(roots, plain.interceptColumn() >= 0);
        RegressionFit fit = new RegressionFit(
                "weighted linear regression",
                history,
                columns,
                Estimates.ofEquation(names, result.estimates().values(), equation),
                Column.ofTime(history, "", "", t -> 0));
        fit.weights = Optional.of(weights);
        return fit.noting(result.dropped().stream()
                .map(names::get)
                .map(Regression::dropped)
                .toList());
    }

    /** A curve at its estimates; the columns are its derivatives, so its bands are those of the delta method. */
    public static RegressionFit ofCurve(String form, History history, Curve curve, double[] values) {
        int size = values.length;
        List<Column> columns = IntStream.range(0, size)
                .mapToObj(j -> Column.ofTime(history, curve.names().get(j), "", t -> curve.gradient(values, t)[j]))
                .toList();
        Column rest = Column.ofTime(
                history,
                "",
                "",
                t -> curve.at(values, t, new double[size]) - Statistics.dot(values, curve.gradient(values, t)));
        LinearEquation equation = Column.equation(history, rest.values(), columns);
        LeastSquares design = new LeastSquares(equation.columns());
        EquationFit fit = new EquationFit(
                equation, equation.cleanResiduals(values), design.rank(), design.inverseFactor(), 0, true);
        return new RegressionFit(form, history, columns, Estimates.ofEquation(curve.names(), values, fit), rest)
                .written(List.of(history.label() + " = " + curve.text(values) + " + e"));
    }

    /** With estimates that were made elsewhere, of one equation. */
    static RegressionFit given(String form, History history, List<Column> columns, Estimates estimates, double sigma) {
        RegressionFit fit =
                new RegressionFit(form, history, columns, estimates, Column.ofTime(history, "", "", t -> 0));
        fit.ownCovariance = true;
        fit.sigma = sigma;
        return fit;
    }

    @Override
    public Optional<Sandwich> sandwich() {
        return robust;
    }

    RegressionFit influencedBy(Supplier<SortedMap<Long, double[]>> own) {
        influences = own;
        return this;
    }

    @Override
    public SortedMap<Long, double[]> influences() {
        return influences.get();
    }

    @Override
    public Optional<Fit> observe(History longer) {
        RegressionFit fit =
                new RegressionFit(form, longer, Column.continued(columns, longer), estimates, offset.continued(longer));
        fit.sigma = sigma;
        fit.ownCovariance = ownCovariance;
        fit.robust = robust;
        fit.weights = weights.map(own -> own.continued(longer));
        fit.influences = influences;
        fit.formula = formula;
        fit.updater = updater;
        fit.fields.putAll(fields.build());
        fit.blocks.addAll(blocks);
        return Optional.of(fit.noting(notes).written(lines).watched(watched));
    }

    void robust(Sandwich sandwich) {
        robust = Optional.of(sandwich);
        estimates = estimates.having(() -> sandwich.covariance(List.of(equation), Matrices.identity(columns.size())));
        ownCovariance = true;
        showing(() -> Facts.titled("").with("Standard errors", sandwich.summary(estimates)));
    }

    /** Tells the formula of each column, so that the residuals can be carried into the future by another model. */
    RegressionFit ofFormulas(List<Formula> terms) {
        formula = IntStream.range(0, terms.size())
                .mapToObj(j -> Calculus.times(Calculus.constant(estimates.values()[j]), terms.get(j)))
                .reduce(Calculus::plus);
        return this;
    }

    @Override
    public Optional<Formula> formula() {
        return formula;
    }

    /** Those that the fit adds to its equation's. */
    Fields ownFields() {
        return fields.build();
    }

    public EquationFit equation() {
        return equation;
    }

    public RegressionFit with(String field, Value value) {
        fields.put(field, value);
        return this;
    }

    public RegressionFit with(String field, double number) {
        return with(field, Scalar.of(number));
    }

    /** Gives the fields {@code terms} and {@code factors}; {@code sources} are the regressors behind the terms. */
    public RegressionFit withTerms(List<Column> terms, List<Term> sources) {
        fields.putAll(Regression.termsAndFactors(terms, sources));
        return this;
    }

    public RegressionFit showing(Supplier<Block> block) {
        blocks.add(block);
        return this;
    }

    public RegressionFit noting(List<Note> more) {
        notes.addAll(more);
        return this;
    }

    /** Replaces the plain sum of terms by other lines. */
    public RegressionFit written(List<String> equations) {
        lines = equations;
        return this;
    }

    /** Makes forecasts warn when they run wild. */
    public RegressionFit watched(boolean watch) {
        watched = watch;
        return this;
    }

    /** Says how the chosen structure is fitted to another history. */
    public RegressionFit updatedBy(Function<History, Fit> fitter) {
        updater = Optional.of(fitter);
        return this;
    }

    @Override
    public Optional<Fit> updated(History other) {
        return updater.map(fitter -> fitter.apply(other));
    }

    /** The fitted equation as a sum of terms. */
    public String line() {
        return history.label() + " = "
                + Equations.linear(
                        estimates.values(), columns.stream().map(Column::label).toList()) + " + e";
    }

    private double[] row(Trajectory path, int step) {
        return Statistics.tabulate(columns.size(), j -> columns.get(j).future().at(path, step));
    }

    @Override
    public String form() {
        return form;
    }

    @Override
    public Estimates estimates() {
        return estimates;
    }

    @Override
    public double[] fitted() {
        double[] own = equation.equation().spread(equation.equation().predicted(estimates.values()));
        return Statistics.tabulate(
                history.length(),
                t -> t < own.length && weights.isEmpty()
                        ? own[t]
                        : offset.values()[t] + Column.sum(columns, estimates.values(), t));
    }

    @Override
    public double[] innovations(double[] values) {
        double[] errors = Fit.super.innovations(values);
        return weights.map(own -> Statistics.tabulate(
                        errors.length, t -> errors[t] * Math.sqrt(own.column().values()[t])))
                .orElse(errors);
    }

    /** The sd of a step's error, as a multiple of sigma. */
    private double noise(Trajectory path, int step) {
        return weights.isPresent() ? 1 / weights.get().rootAt(history, path, step) : 1;
    }

    private double scale(Trajectory control, int step) {
        double[] row = row(control, step);
        double noise = noise(control, step);
        return ownCovariance
                ? Math.sqrt(sigma * sigma * noise * noise
                        + Statistics.dot(
                                row,
                                Matrices.times(
                                        estimates.covariance().orElseThrow().get(), row)))
                : sigma * Math.sqrt(noise * noise + equation.leverage(row));
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return IntStream.range(0, steps)
                .mapToObj(step -> Marginal.student(
                        control.get(step), scale(control, step), ownCovariance ? estimates.df(0) : equation.df()))
                .toList();
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        for (int step = 0; step < path.length(); step++) {
            path.set(
                    step,
                    offset.future().at(path, step)
                            + Statistics.dot(coefficients, row(path, step))
                            + (shocks[step] == 0 ? 0 : sigma * noise(path, step) * shocks[step]));
        }
    }

    /** Wild is further outside the data than their whole range, or as uncertain as that. */
    @Override
    public List<Note> cautions(Trajectory control) {
        double[] sorted = Statistics.sorted(Statistics.present(history.values()));
        double range = sorted[sorted.length - 1] - sorted[0];
        for (int step = 0; watched && range > 0 && step < control.length(); step++) {
            if (Math.abs(control.get(step) - sorted[0] - range / 2) > 1.5 * range || scale(control, step) > range) {
                return List.of(Note.warn("The extrapolation of the " + form + " runs wild from "
                        + history.times().label(history.length() + step)
                        + ": it leaves the range of the data far behind. Use a simpler curve or a shorter horizon."));
            }
        }
        return List.of();
    }

    @Override
    public boolean countsCoefficientError() {
        return true;
    }

    @Override
    public Fields fields() {
        return Fields.builder().putAll(equation.fields()).putAll(fields.build()).build();
    }

    /** Each term's sum of squares is what it adds to the terms before it. */
    Table analysisOfVariance() {
        LeastSquares design = new LeastSquares(equation.equation().columns());
        double[] gains = Matrices.times(design.basis(), equation.equation().response());
        Table.Builder table = Table.titled(
                "Analysis of variance, term by term", "source", "df", "sum of squares", "mean square", "F", "p");
        for (int j = 0, k = 0; j < columns.size(); j++) {
            double squares = design.isKept(j) ? Math.pow(gains[k++], 2) : Double.NaN;
            double f = squares / (sigma * sigma);
            if (design.isKept(j) && !columns.get(j).label().isEmpty()) {
                table.add(columns.get(j).name())
                        .add(1, squares, squares, f)
                        .add(Rounding.p(f >= 0 ? Tails.fisher(f, 1, equation.df()) : Double.NaN));
            }
        }
        double explained = equation.totalSquares() - equation.residualSquares();
        return table.add("all terms")
                .add(equation.slopes(), explained, explained / equation.slopes(), equation.f())
                .add(Rounding.p(equation.p()))
                .add("residual")
                .add(equation.df(), equation.residualSquares(), sigma * sigma, Double.NaN, Double.NaN)
                .add("total")
                .add(equation.slopes() + equation.df(), equation.totalSquares(), Double.NaN, Double.NaN, Double.NaN)
                .build();
    }

    @Override
    public List<Block> describe() {
        List<Block> all = new ArrayList<>(List.of(
                new Equations(lines.isEmpty() ? List.of(line()) : lines), EquationFit.table(List.of(equation))));
        blocks.forEach(block -> all.add(block.get()));
        return all;
    }

    @Override
    public List<Note> notes() {
        return notes;
    }

    @Override
    public double[] slopes() {
        return Column.slopes(history, columns, estimates.values());
    }

    @Override
    public Map<String, double[]> effects(Trajectory control) {
        return ForecastParts.seasonIn(history, slopes(), control, period);
    }

    /** For a curve that has a season of some period within it. */
    public RegressionFit seasonal(int steps) {
        period = steps;
        return this;
    }
}
