package org.auspex.runtime.methods.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.FormulaText;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.CountMixture;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.inference.LinearEstimator;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Criteria;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;

/** A {@link CountRegression} by iteratively reweighted least squares. A negative binomial's size is found in turn with the slopes. */
final class CountFit implements Fit {
    private static final int MOST_ROUNDS = 100;

    /** Beyond this size, a negative binomial is Poisson's to all that data can show. */
    private static final double LARGEST_SIZE = 1e7;

    /** A linear predictor beyond this has run off toward a certainty. */
    private static final double CERTAIN = 25;

    private final CountRegression method;
    private final Family family;
    private final History history;
    private final List<Column> columns;
    private final LinearEquation data;
    private final double[] sizes;
    private final double[] counts;

    /** Whether the series holds shares of the trials, rather than counts of them. */
    private final boolean shares;

    private final List<Note> notes = new ArrayList<>();
    private final int rank;
    private final Estimates estimates;
    private double[] predictor;
    private double size = LARGEST_SIZE;

    CountFit(CountRegression method, History history) {
        this(method, history, Optional.empty());
    }

    private CountFit(CountRegression method, History history, Optional<CountFit> earlier) {
        this.method = method;
        this.family = method.family();
        this.history = history;
        List<Column> terms = Column.ofRegressors(history, method.terms());
        columns = method.intercept() ? Column.withIntercept(history, terms) : terms;
        double[] all =
                method.size().isPresent() ? history.regressors()[terms.size()] : Statistics.filled(history.length(), 1);
        shares = family == Family.BINOMIAL
                && method.size().isPresent()
                && Arrays.stream(history.values()).anyMatch(value -> value > 0 && value < 1);
        // A row with no exposure says nothing.
        data = Column.equation(
                history,
                Statistics.tabulate(all.length, t -> all[t] == 0 && history.values()[t] == 0 ? Double.NaN : all[t]),
                columns);
        sizes = data.offset();
        counts = Statistics.tabulate(
                sizes.length, i -> shares ? Math.rint(data.response()[i] * sizes[i]) : data.response()[i]);
        requireCounts();
        rank = new LeastSquares(data.columns()).rank();
        predictor = Statistics.tabulate(
                counts.length,
                i -> Math.log((counts[i] + 0.5) / (family == Family.BINOMIAL ? sizes[i] - counts[i] + 0.5 : sizes[i])));
        estimates = earlier.map(kept -> kept.estimates).orElseGet(this::estimate);
        if (earlier.isPresent()) {
            size = earlier.get().size;
            predictor =
                    Statistics.tabulate(counts.length, i -> Column.sum(columns, estimates.values(), data.rows()[i]));
        }
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return Optional.of(new CountFit(method, longer, Optional.of(this)));
    }

    @Override
    public SortedMap<Long, double[]> influences() {
        LinearEstimator.Result weighted = step(estimates.names());
        return weighted.estimates().influences();
    }

    private void requireCounts() {
        for (int i = 0; i < counts.length; i++) {
            String where = " at " + history.times().label(data.rows()[i]);
            boolean binomial = family == Family.BINOMIAL;
            if (!(sizes[i] > 0) || (binomial && sizes[i] != Math.rint(sizes[i]))) {
                throw Problem.inData("`" + method.size().orElseThrow().label() + "` must be "
                                + (binomial ? "a whole number" : "a number") + " above 0, but is "
                                + Numbers.brief(sizes[i]) + where)
                        .failure();
            } else if (!family.supports(counts[i]) || (binomial && counts[i] > sizes[i])) {
                throw Problem.inData("`" + family.word() + "` is for counts"
                                + (binomial ? " or shares of its `trials`" : "") + ", but `" + history.label() + "` is "
                                + Numbers.brief(data.response()[i]) + where)
                        .hint(
                                binomial
                                        ? "give the totals, as in `family: binomial(trials: d.tested)`"
                                        : "write the count itself; for a rate, give what it is divided by as `exposure:`")
                        .failure();
            }
        }
        if (Statistics.sum(counts) == 0) {
            throw Problem.inData("`" + history.label() + "` is 0 in every complete row")
                    .failure();
        }
    }

    private Estimates estimate() {
        List<String> names = columns.stream().map(Column::name).toList();
        LinearEstimator.Result result = step(names);
        boolean settled = false;
        for (int round = 0; round < MOST_ROUNDS && !settled; round++) {
            double[] before = predictor;
            double[] values = result.estimates().values();
            // A step of at most 3 keeps a poor start from overshooting.
            double[] target = Statistics.tabulate(
                    before.length,
                    i -> Statistics.dot(values, Statistics.tabulate(values.length, j -> data.columns()[j][i])));
            predictor = Statistics.tabulate(
                    before.length, i -> Math.max(before[i] - 3, Math.min(before[i] + 3, target[i])));
            if (family == Family.NEGATIVE_BINOMIAL) {
                size = likeliestSize();
            }
            settled = IntStream.range(0, before.length)
                    .allMatch(i -> Math.abs(target[i] - before[i]) < 1e-10 || isCertain(i));
            result = step(names);
        }
        result.dropped().forEach(j -> notes.add(Regression.dropped(names.get(j))));
        if (IntStream.range(0, counts.length).anyMatch(this::isCertain)) {
            throw Problem.inData("some term separates the outcomes of `" + history.label() + "` perfectly, as at "
                            + history.times()
                                    .label(data.rows()[
                                            IntStream.range(0, counts.length)
                                                    .filter(this::isCertain)
                                                    .findFirst()
                                                    .orElseThrow()])
                            + ", so its coefficient is infinite")
                    .hint("leave out the term under which the series is always 0"
                            + (family == Family.BINOMIAL ? ", or always complete" : ""))
                    .failure();
        } else if (!settled) {
            throw Problem.inData("the search for the coefficients did not settle")
                    .hint("leave out a term, or rescale one with extreme values")
                    .failure();
        }
        EquationFit working = result.estimates().equations().get(0);
        return Estimates.withLazyCovariance(
                names,
                result.estimates().values(),
                () -> method.errors()
                        .sandwich()
                        .map(sandwich -> sandwich.covariance(List.of(working), Matrices.identity(names.size())))
                        .orElseGet(() -> Matrices.timesTransposed(working.factor(), working.factor())));
    }

    private boolean isCertain(int row) {
        return family == Family.BINOMIAL
                ? Math.abs(predictor[row]) > CERTAIN
                : predictor[row] + Math.log(sizes[row]) < -CERTAIN;
    }

    /** The working response, and every column, times the root of its weight. */
    private LinearEstimator.Result step(List<String> names) {
        double[] roots = new double[counts.length];
        double[] response = new double[counts.length];
        for (int i = 0; i < counts.length; i++) {
            double sd = Math.sqrt(variance(i));
            roots[i] = (family == Family.BINOMIAL ? variance(i) : mean(i)) / sd;
            response[i] = roots[i] * predictor[i] + (counts[i] - mean(i)) / sd;
        }
        double[][] weighted = Arrays.stream(data.columns())
                .map(column -> Statistics.tabulate(column.length, i -> roots[i] * column[i]))
                .toArray(double[][]::new);
        return LinearEstimator.estimate(
                names,
                List.of(new LinearEquation(
                        data.variable(),
                        data.times(),
                        data.rows(),
                        response,
                        new double[counts.length],
                        data.coefficients(),
                        weighted)),
                new AffineSpace(names.size()));
    }

    /** Where the score changes sign, by bisection of the logarithm. */
    private double likeliestSize() {
        double low = Math.log(1 / LARGEST_SIZE);
        double high = Math.log(LARGEST_SIZE);
        double[] means = Statistics.tabulate(counts.length, this::mean);
        while (high - low > 1e-11) {
            double middle = (low + high) / 2;
            if (Statistics.sum(Statistics.tabulate(
                            counts.length, i -> Family.scoreOfSize(counts[i], means[i], Math.exp(middle))))
                    > 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.exp(low);
    }

    /** The family's two arguments. */
    private double[] arguments(double linear, double exposure) {
        return family == Family.BINOMIAL
                ? new double[] {
                    Math.rint(exposure), 1 / (1 + Math.exp(-Math.min(2 * CERTAIN, Math.max(-2 * CERTAIN, linear))))
                }
                : new double[] {exposure * Math.exp(linear), size};
    }

    private double ofRow(int row, DoubleBinaryOperator figure) {
        double[] own = arguments(predictor[row], sizes[row]);
        return figure.applyAsDouble(own[0], own[1]);
    }

    private double mean(int row) {
        return ofRow(row, family::mean);
    }

    private double variance(int row) {
        return Math.max(1e-100, ofRow(row, family::variance));
    }

    private double divisor(double exposure) {
        return shares ? Math.rint(exposure) : 1;
    }

    private double exposure(Trajectory path, int step) {
        return method.size().isPresent() ? path.regressor(method.terms().size(), step) : 1;
    }

    private double[] row(Trajectory path, int step) {
        return Statistics.tabulate(columns.size(), j -> columns.get(j).future().at(path, step));
    }

    @Override
    public String form() {
        return switch (family) {
            case POISSON -> "Poisson regression";
            case BINOMIAL -> "logistic regression";
            default -> "negative binomial regression";
        };
    }

    @Override
    public Estimates estimates() {
        return estimates;
    }

    @Override
    public double[] fitted() {
        return data.spread(Statistics.tabulate(counts.length, i -> mean(i) / divisor(sizes[i])));
    }

    /** Pearson's residuals. */
    @Override
    public double[] innovations(double[] values) {
        return data.spread(Statistics.tabulate(counts.length, i -> (counts[i] - mean(i)) / Math.sqrt(variance(i))));
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return IntStream.range(0, steps)
                .<Marginal>mapToObj(step -> {
                    double[] row = row(control, step);
                    double exposure = exposure(control, step);
                    if (exposure < 0) {
                        throw Problem.inData(
                                        "`" + method.size().orElseThrow().label() + "` is below 0 within the forecast")
                                .failure();
                    }
                    double sd = Math.sqrt(Math.max(
                            0,
                            Statistics.dot(
                                    row,
                                    Matrices.times(
                                            estimates.covariance().orElseThrow().get(), row))));
                    return exposure == 0
                            ? Marginal.normal(0, 0)
                            : CountMixture.over(
                                    family,
                                    z -> arguments(Statistics.dot(estimates.values(), row) + sd * z, exposure),
                                    divisor(exposure));
                })
                .toList();
    }

    /** A shock picks the count by its probability; without one, a step is at its mean. */
    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        for (int step = 0; step < path.length(); step++) {
            double exposure = exposure(path, step);
            double[] own = arguments(Statistics.dot(coefficients, row(path, step)), exposure);
            double count = shocks[step] == 0
                    ? family.mean(own[0], own[1])
                    : family.draw(
                            own[0],
                            own[1],
                            Gaussian.cdf(shocks[step]),
                            new Seed(Double.doubleToLongBits(shocks[step])).generator());
            path.set(step, exposure == 0 ? 0 : count / divisor(exposure));
        }
    }

    @Override
    public boolean countsCoefficientError() {
        return true;
    }

    @Override
    public boolean drawsCounts() {
        return !shares;
    }

    @Override
    public boolean addsShocks() {
        return false;
    }

    @Override
    public boolean mayBeExact() {
        return false;
    }

    private double logLikelihood() {
        return Statistics.sum(Statistics.tabulate(
                counts.length, i -> ofRow(i, (a, b) -> family.logDensity(counts[i], a, b))));
    }

    private double dispersion() {
        double[] errors = Statistics.present(innovations(counts));
        return Statistics.dot(errors, errors) / (counts.length - rank);
    }

    private Fields figures() {
        double saturated = Statistics.sum(Statistics.tabulate(
                counts.length,
                i -> family == Family.BINOMIAL
                        ? family.logDensity(counts[i], sizes[i], counts[i] / sizes[i])
                        : family.logDensity(counts[i], counts[i], size)));
        boolean sized = family == Family.NEGATIVE_BINOMIAL;
        Fields.Builder fields = Fields.builder()
                .put("n", counts.length)
                .put("df", counts.length - rank)
                .put("deviance", 2 * (saturated - logLikelihood()))
                .put("dispersion", dispersion())
                .put("loglik", logLikelihood())
                .put("aicc", Criteria.aicc(logLikelihood(), rank + (sized ? 1 : 0), counts.length));
        return (sized ? fields.put("size", size) : fields).build();
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .putAll(figures())
                .putAll(Regression.termsAndFactors(
                        columns.subList(method.intercept() ? 1 : 0, columns.size()), method.terms()))
                .build();
    }

    @Override
    public List<Block> describe() {
        String left = family == Family.BINOMIAL
                ? "logit(probability)"
                : "log(mean"
                        + method.size()
                                .map(exposure -> " / " + FormulaText.factor(exposure.formula()))
                                .orElse("") + ")";
        return Stream.concat(
                        Stream.of(Equations.of(left + " = "
                                + Equations.linear(
                                        estimates.values(),
                                        columns.stream().map(Column::label).toList()))),
                        figures().describe().stream())
                .toList();
    }

    @Override
    public List<Note> notes() {
        List<Note> all = new ArrayList<>(notes);
        int df = counts.length - rank;
        if (family != Family.NEGATIVE_BINOMIAL
                && df > 0
                && dispersion() > 1.3
                && Tails.chiSquared(dispersion() * df, df) < 0.001
                && (family == Family.POISSON || method.size().isPresent())) {
            all.add(Note.warn("The counts have " + Numbers.rounded(dispersion(), 2)
                    + " times the variance that this family allows, so the bands are too narrow. "
                    + (family == Family.POISSON
                            ? "Use `family: negative_binomial`."
                            : "`errors: hc` mends the standard errors.")));
        }
        return all;
    }

    @Override
    public double[] slopes() {
        return Column.slopes(history, columns, estimates.values());
    }

    @Override
    public String scaleOfEffects(String label) {
        return (family == Family.BINOMIAL ? "the log odds of " : "the log of the mean of ") + label;
    }

    @Override
    public double without(Trajectory control, int step, double effect) {
        double exposure = exposure(control, step);
        double[] own = arguments(Statistics.dot(estimates.values(), row(control, step)) - effect, exposure);
        return exposure == 0 ? 0 : family.mean(own[0], own[1]) / divisor(exposure);
    }
}
