package org.auspex.runtime.methods.arima;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.inference.LikelihoodSummary;
import org.auspex.runtime.methods.regression.Regression;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.ForecastParts;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.methods.univariate.Uncounted;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Polynomials;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.statespace.arma.ArmaProcess;
import org.auspex.runtime.statespace.arma.Whitener;

/** A fitted regression with ARIMA errors. Moving-average terms enter with a plus sign, as in R. */
final class ArimaFit implements Fit {
    private static final double BOUNDARY = 1.001;
    private static final int MOST_HALVINGS = 60;

    private final History history;
    private final Design design;
    private final Candidate chosen;
    private final Order order;
    private final List<Candidate> tried;
    private final List<Note> notes;
    private final List<Design.Term> terms;
    private final Estimates estimates;
    private final double sigma;
    private final int count;
    private final Map<Integer, Dynamics> atEstimates = new ConcurrentHashMap<>();

    /** What the errors do under some coefficients: their expected path, and the weights of future shocks. */
    private record Dynamics(Whitener.Extrapolation expected, double[] weights) {}

    /** All that an update takes from the earlier fit. An order's text leaves out the period if it has no seasonal part. */
    private record Update(Order order, int period, boolean trend, List<Double> start) {}

    ArimaFit(History history, Design design, Candidate chosen, List<Candidate> tried, List<Note> notes) {
        this.history = history;
        this.design = design;
        this.chosen = chosen;
        this.order = chosen.order();
        this.tried = tried;
        this.notes = notes;
        this.terms = design.terms(order.constant());
        double[] arma = chosen.coefficients();
        Likelihood likelihood = new Likelihood(order, design.columns(order.constant()));
        Likelihood.Profile profile = likelihood.profile(arma).orElseThrow();
        int size = arma.length + terms.size();
        double[] units = Statistics.tabulate(size, j -> j < arma.length ? 1 : design.scale());
        this.count = likelihood.residualCount();
        this.sigma = design.scale() * Math.sqrt(profile.squares() / (count - size));
        this.estimates = Estimates.withLazyCovariance(
                Stream.concat(order.names().stream(), terms.stream().map(Design.Term::name))
                        .toList(),
                Statistics.tabulate(
                        size, j -> j < arma.length ? arma[j] : units[j] * profile.slopes()[j - arma.length]),
                () -> {
                    double[][] covariance = Curvature.covariance(likelihood, arma, profile);
                    Arrays.setAll(
                            covariance, i -> Statistics.tabulate(size, j -> units[i] * units[j] * covariance[i][j]));
                    return covariance;
                });
    }

    private ArimaFit(ArimaFit earlier, History longer) {
        history = longer;
        design = earlier.design.continued(longer);
        chosen = earlier.chosen;
        order = earlier.order;
        tried = earlier.tried;
        notes = earlier.notes;
        terms = design.terms(order.constant());
        estimates = earlier.estimates;
        sigma = earlier.sigma;
        count = earlier.count;
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return Optional.of(new ArimaFit(this, longer));
    }

    /** A regression coefficient's score is the innovation times the regressor, whitened alike. */
    @Override
    public SortedMap<Long, double[]> influences() {
        ArmaProcess process = order.newProcess();
        order.load(chosen.coefficients(), process);
        double[][] columns = design.columns(order.constant());
        Whitener whitener = Whitener.of(process, order.differencing(), columns);
        double[][] whitened = new double[columns.length][whitener.count()];
        whitener.whiten(whitened);
        double[] errors = Statistics.present(innovations(history.values()));
        double[][] covariance = estimates.covariance().orElseThrow().get();
        SortedMap<Long, double[]> all = new TreeMap<>();
        for (int back = 1; back <= Math.min(errors.length, whitener.count()); back++) {
            double[] moved = new double[covariance.length];
            for (int j = 0; j < terms.size(); j++) {
                Rows.add(
                        moved,
                        whitened[j + 1][whitener.count() - back] * errors[errors.length - back],
                        covariance[order.size() + j]);
            }
            all.put(history.times().last() + 1 - back, moved);
        }
        return all;
    }

    /** A perturbation that leaves the stationary region is drawn back towards the estimates. */
    private Dynamics dynamics(double[] coefficients, int steps) {
        ArmaProcess process = order.newProcess();
        double[] arma = Arrays.copyOf(coefficients, order.size());
        for (int i = 0; i < MOST_HALVINGS && !order.load(arma, process); i++) {
            Arrays.setAll(arma, j -> (arma[j] + estimates.values()[j]) / 2);
        }
        double[] errors = Statistics.tabulate(design.series().length, t -> {
            double error = design.scale() * design.series()[t];
            for (int j = 0; j < terms.size(); j++) {
                error -= coefficients[order.size() + j] * terms.get(j).values()[t];
            }
            return error;
        });
        return new Dynamics(
                Whitener.of(process, order.differencing(), new double[][] {errors})
                        .extrapolate(steps),
                Polynomials.ratio(process.ma(), Polynomials.product(process.ar(), order.differencing()), steps));
    }

    private Dynamics estimated(int steps) {
        return atEstimates.computeIfAbsent(steps, unused -> dynamics(estimates.values(), steps));
    }

    @Override
    public String form() {
        return order + (terms.stream().anyMatch(term -> term.source() >= 0) ? " errors in a regression" : "");
    }

    @Override
    public Estimates estimates() {
        return estimates;
    }

    @Override
    public double[] fitted() {
        double[] errors = estimated(0).expected().errors();
        return Statistics.tabulate(
                history.length(),
                t -> t < design.first() ? Double.NaN : history.values()[t] - errors[t - design.first()]);
    }

    @Override
    public List<Uncounted> uncounted(Trajectory control) {
        return Stream.concat(
                        Stream.of(Uncounted.ofLevel(history, this, Uncounted.shareOfLevel(history))),
                        Uncounted.ofCoefficients(history, this, order.size(), control).stream())
                .toList();
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        double[] variances = estimated(control.length()).expected().variances();
        return IntStream.range(0, steps)
                .mapToObj(step -> Marginal.normal(control.get(step), sigma * Math.sqrt(variances[step])))
                .toList();
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        Dynamics dynamics = Arrays.equals(coefficients, estimates.values())
                ? estimated(path.length())
                : dynamics(coefficients, path.length());
        double[] errors = dynamics.expected().forecasts().clone();
        for (int step = 0; step < errors.length; step++) {
            for (int later = step; shocks[step] != 0 && later < errors.length; later++) {
                errors[later] += sigma * shocks[step] * dynamics.weights()[later - step];
            }
            double value = errors[step];
            for (int j = 0; j < terms.size(); j++) {
                int source = terms.get(j).source();
                double x = switch (source) {
                    case Design.ONE -> 1;
                    case Design.POSITION -> history.firstPosition() + history.length() + step;
                    default -> path.regressor(source, step);
                };
                value += coefficients[order.size() + j] * x;
            }
            path.set(step, value);
        }
    }

    /** Starts from the present coefficients. */
    @Override
    public Optional<Fit> updated(History other) {
        boolean trend = design.terms().stream().anyMatch(term -> term.source() == Design.POSITION);
        Design fresh = Design.of(other, design.offered(), order, trend);
        Candidate refitted = other.search(
                new Update(
                        order,
                        order.period(),
                        trend,
                        Arrays.stream(chosen.point()).boxed().toList()),
                Candidate.class,
                () -> Candidate.fit(order, fresh, List.of(chosen.point()), 1e-6));
        return Double.isFinite(refitted.logLikelihood())
                ? Optional.of(new ArimaFit(other, fresh, refitted, List.of(refitted), List.of()))
                : Optional.empty();
    }

    @Override
    public int dynamicTerms() {
        return order.size();
    }

    /** What undoing the standardisation takes from a log-likelihood. */
    private double jacobian() {
        return count * Math.log(design.scale());
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .put("order", ListValue.of(new double[] {order.p(), order.d(), order.q()}))
                .put("seasonal", ListValue.of(new double[] {order.seasonalP(), order.seasonalD(), order.seasonalQ()}))
                .putAll(likelihood().fields())
                .build();
    }

    private LikelihoodSummary likelihood() {
        return new LikelihoodSummary(sigma, chosen.logLikelihood() - jacobian(), chosen.aicc() + 2 * jacobian());
    }

    @Override
    public List<Block> describe() {
        List<Block> blocks = new ArrayList<>(List.of(equations(), likelihood().facts()));
        blocks.addAll(LikelihoodSummary.candidates(tried.stream()
                .map(one -> new LikelihoodSummary.Candidate(
                        one.order().toString(),
                        one.aicc() + 2 * jacobian(),
                        one.isSafe() ? "" : "a root near the unit circle"))
                .toList()));
        return blocks;
    }

    private Equations equations() {
        double[] values = estimates.values();
        List<Order.Part> parts = order.parts();
        String subject = terms.isEmpty() ? history.label() : "u";
        String differences = power("(1 - B)", order.d()) + power("(1 - B^" + order.period() + ")", order.seasonalD());
        String process = (polynomial(parts.get(0)) + polynomial(parts.get(2)) + differences + " " + subject).strip()
                + " = " + (polynomial(parts.get(1)) + polynomial(parts.get(3)) + " e").strip()
                + (order.size() + differences.length() > 0 ? ",   where B is the lag" : "");
        List<String> labels = terms.stream()
                .map(term -> switch (term.source()) {
                    case Design.ONE -> "";
                    case Design.POSITION -> "t";
                    default -> term.name();
                })
                .toList();
        return terms.isEmpty()
                ? Equations.of(process)
                : Equations.of(
                        history.label() + " = "
                                + Equations.linear(Arrays.copyOfRange(values, order.size(), values.length), labels)
                                + " + u",
                        process);
    }

    private static String power(String factor, int exponent) {
        return switch (exponent) {
            case 0 -> "";
            case 1 -> factor;
            default -> factor + "^" + exponent;
        };
    }

    private String polynomial(Order.Part part) {
        int sign = part.autoregressive() ? -1 : 1;
        double[] coefficients = Statistics.tabulate(
                part.order() + 1, i -> i == 0 ? 1 : sign * estimates.values()[part.offset() + i - 1]);
        List<String> lags = IntStream.rangeClosed(0, part.order())
                .mapToObj(i -> power("B", i * part.spacing()))
                .toList();
        return part.order() == 0 ? "" : "(" + Equations.linear(coefficients, lags) + ")";
    }

    @Override
    public List<Note> notes() {
        List<Note> all = new ArrayList<>(notes);
        design.dropped().forEach(name -> all.add(Regression.dropped(name)));
        if (!order.rootsBeyond(chosen.coefficients(), BOUNDARY)) {
            all.add(Note.warn(
                    "The fit is at the boundary: a root lies on the unit circle, so the standard errors are unreliable."
                            + " The series may need one difference more or fewer."));
        }
        return all;
    }

    @Override
    public double[] slopes() {
        double[] slopes = new double[history.regressors().length];
        IntStream.range(0, terms.size())
                .filter(j -> terms.get(j).source() >= 0)
                .forEach(j -> slopes[terms.get(j).source()] = estimates.values()[order.size() + j]);
        return slopes;
    }

    @Override
    public Map<String, double[]> effects(Trajectory control) {
        return order.seasonalP() + order.seasonalD() + order.seasonalQ() == 0
                ? Map.of()
                : ForecastParts.seasonIn(history, slopes(), control, order.period());
    }
}
