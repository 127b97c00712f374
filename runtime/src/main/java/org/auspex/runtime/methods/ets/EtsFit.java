package org.auspex.runtime.methods.ets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.Parts;
import org.auspex.runtime.inference.LikelihoodSummary;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.methods.univariate.ErrorStructure;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.methods.univariate.Uncounted;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.statespace.AdditiveFilter;

/** A fitted exponential smoothing model. The state stays on the standardised scale. */
final class EtsFit implements Fit {
    private static final double STEP = 1e-7;

    /** Within this much AICc, the rival keeps about a twentieth of the weight of evidence or more. */
    private static final double WEAK_MARGIN = 6;

    private static final Note WEAK_TREND = Note.of(
            "A wandering level fits nearly as well as this trend. The bands take the trend for certain, so those of far leads and of sums may be too narrow; `auto` and `calibrated` allow for that.");

    private final History history;
    private final EtsEstimator.Result result;
    private final Form form;
    private final State state;
    private final double scale;
    private double sigma;
    private final Ets method;
    private final boolean holtWinters;
    private final Ets.Choice choice;
    private final List<Note> notes;
    private final Estimates estimates;

    /** The places of the estimates among the four rates. */
    private final int[] shown;

    EtsFit(History history, EtsEstimator.Result result, double scale, Ets method, Ets.Choice choice, List<Note> notes) {
        this.history = history;
        this.result = result;
        this.form = result.form();
        this.state = result.likelihood().state();
        this.scale = scale;
        int df = history.count() - result.parameters() + 1;
        this.sigma = df > 0 ? Math.sqrt(result.likelihood().squares() / df) : Double.NaN;
        this.method = method;
        this.holtWinters = method.isHoltWinters();
        this.choice = choice;
        this.notes = notes;
        Rates rates = state.rates();
        double[] start = result.start();
        List<String> names = List.of("alpha", "beta", "gamma", "phi");
        double[] all = {
            rates.alpha(),
            holtWinters ? start[Layout.BETA] : rates.beta(),
            holtWinters ? start[Layout.GAMMA] : rates.gamma(),
            rates.phi()
        };
        boolean[] has = {true, form.hasTrend(), form.hasSeason(), form.damped()};
        this.shown = IntStream.range(0, has.length).filter(i -> has[i]).toArray();
        this.estimates = Estimates.withoutCovariance(
                Arrays.stream(shown).mapToObj(names::get).toList(),
                Statistics.tabulate(shown.length, i -> all[shown[i]]));
    }

    /** Runs the history under other rates, which are first brought into the usual region. It gives the last state, and fills in the errors. */
    private State run(double[] coefficients, double[] errors) {
        double[] rates = {0, 0, 0, 1};
        IntStream.range(0, shown.length).forEach(i -> rates[shown[i]] = Math.max(0, Math.min(1, coefficients[i])));
        double alpha = rates[Layout.ALPHA];
        State running = result.initialState(method.rates());
        running.setRates(
                alpha,
                holtWinters ? alpha * rates[Layout.BETA] : Math.min(alpha, rates[Layout.BETA]),
                holtWinters ? (1 - alpha) * rates[Layout.GAMMA] : Math.min(1 - alpha, rates[Layout.GAMMA]),
                rates[Layout.PHI]);
        for (int t = 0; t < errors.length; t++) {
            double expected = running.expected();
            double error = Double.isNaN(history.values()[t]) ? 0 : history.values()[t] / scale - expected;
            errors[t] = isRelative() ? error / expected : error;
            running.advance(error);
        }
        return running;
    }

    /** s² (J'J)^-1, with J the errors' derivatives by the rates. A rate that was given, or lies on a limit, is held. */
    private double[][] covariance() {
        double[] values = estimates.values();
        double[] errors = new double[history.length()];
        run(values, errors);
        BitSet inside = result.layout(method.rates()).inside(result.start());
        int[] free = IntStream.range(0, shown.length)
                .filter(i -> inside.get(shown[i]))
                .toArray();
        double[][] slopes = Arrays.stream(free)
                .mapToObj(i -> {
                    double[] moved = new double[errors.length];
                    run(Statistics.tabulate(values.length, j -> values[j] + (j == i ? STEP : 0)), moved);
                    return Statistics.tabulate(errors.length, t -> (moved[t] - errors[t]) / STEP / sigma);
                })
                .toArray(double[][]::new);
        double[][] information = Matrices.timesTransposed(slopes, slopes);
        // A rate lies between 0 and 1, so it is known at least as well as a uniform draw is.
        IntStream.range(0, free.length).forEach(a -> information[a][a] += 12);
        double[][] covariance = new double[values.length][values.length];
        double[][] small = free.length == 0 ? information : Matrices.inverseOfPositive(information);
        for (int a = 0; a < free.length; a++) {
            for (int b = 0; b < free.length; b++) {
                covariance[free[a]][free[b]] = small[a][b];
            }
        }
        return covariance;
    }

    private boolean isRelative() {
        return form.error() == Form.Component.MULTIPLICATIVE;
    }

    @Override
    public String form() {
        return holtWinters ? form.season().name().toLowerCase(Locale.ROOT) + " Holt-Winters" : form.toString();
    }

    @Override
    public Estimates estimates() {
        return estimates;
    }

    @Override
    public Estimates perturbed() {
        return estimates.having(this::covariance);
    }

    @Override
    public double[] fitted() {
        return Statistics.tabulate(
                history.length(), t -> scale * result.likelihood().expected()[t]);
    }

    @Override
    public double[] innovations(double[] values) {
        double[] fitted = fitted();
        return Statistics.tabulate(values.length, t -> (values[t] - fitted[t]) / (isRelative() ? fitted[t] : 1));
    }

    /**
     * Normal distributions with the variances of chapter 6 of Hyndman, Koehler, Ord and Snyder (2008). With c[j] the
     * effect of an error j steps on, additive errors give s² (1 + sum c²). Relative errors give
     * theta (1 + s²) - mu², where theta[h] = mu[h]² + s² sum c[j]² theta[h - j]; a multiplicative season scales that by
     * its index, and widens it by (1 + gamma² s²) for each completed cycle. Other forms are simulated.
     */
    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        if (form.trend() == Form.Component.MULTIPLICATIVE || form.isUnstable()) {
            return List.of();
        }
        Rates rates = state.rates();
        int period = state.seasons().length;
        boolean ratios = form.season() == Form.Component.MULTIPLICATIVE;
        double variance = sigma * sigma;
        double[] effects = new double[steps];
        double[] theta = new double[steps];
        double damping = 0;
        List<Marginal> marginals = new ArrayList<>();
        for (int h = 0; h < steps; h++) {
            damping = h == 0 ? 0 : rates.phi() * (1 + damping);
            effects[h] = Math.pow(
                    rates.alpha() + rates.beta() * damping + (!ratios && h % period == 0 ? rates.gamma() : 0), 2);
            double index = ratios ? state.seasonAhead(h) : 1;
            double mean = control.get(h) / (scale * index);
            double carried = 0;
            for (int j = 1; j <= h; j++) {
                carried += variance * effects[j] * (isRelative() ? theta[h - j] : 1);
            }
            theta[h] = mean * mean + carried;
            int cycles = ratios ? h / period : 0;
            double growth =
                    Math.expm1(Math.log1p(variance) + cycles * Math.log1p(variance * rates.gamma() * rates.gamma()));
            marginals.add(Marginal.normal(
                    control.get(h),
                    scale * Math.abs(index) * Math.sqrt(carried + (isRelative() ? theta[h] * growth : variance))));
        }
        return marginals;
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        State future = Arrays.equals(coefficients, estimates.values())
                ? state.copy()
                : run(coefficients, new double[history.length()]);
        for (int step = 0; step < path.length(); step++) {
            double expected = future.expected();
            double error = sigma * shocks[step] * (isRelative() ? expected : 1);
            path.set(step, scale * (expected + error));
            future.advance(error);
        }
    }

    /** A multiplicative form is given up once a value is not positive. */
    @Override
    public Optional<Fit> updated(History other) {
        return Failure.attempt(() -> method.fixedTo(form).fit(other));
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return result.through(Statistics.tabulate(longer.length(), t -> longer.values()[t] / scale), method.rates())
                .map(run -> {
                    EtsFit fit = new EtsFit(longer, run, scale, method, choice, notes);
                    fit.sigma = sigma;
                    return fit;
                });
    }

    @Override
    public Optional<ErrorStructure> errorStructure() {
        Rates rates = state.rates();
        return Optional.of(new ErrorStructure(
                new AdditiveFilter(
                        rates.alpha(),
                        rates.beta(),
                        rates.gamma(),
                        form.hasTrend() ? rates.phi() : 0,
                        state.seasons().length),
                isRelative() ? fitted() : Statistics.filled(history.length(), 1)));
    }

    @Override
    public Fit besides(int coefficients) {
        return new EtsFit(history, result.besides(coefficients), scale, method, choice, notes);
    }

    private LikelihoodSummary likelihood() {
        return new LikelihoodSummary(isRelative() ? sigma : scale * sigma, result.logLikelihood(), result.aicc());
    }

    private double slope() {
        return state.slope() * (form.trend() == Form.Component.MULTIPLICATIVE ? 1 : scale);
    }

    /** The latest index of each season, at its time in the coming cycle. */
    private Series indices() {
        int period = state.seasons().length;
        double unit = form.season() == Form.Component.MULTIPLICATIVE ? 1 : scale;
        return Series.of(
                "seasonal index",
                history.times().next(period),
                Statistics.tabulate(period, h -> unit * state.seasonAhead(h)));
    }

    @Override
    public Fields fields() {
        Fields.Builder fields = Fields.builder()
                .putAll(likelihood().fields())
                .put("level", scale * state.level())
                .put("slope", slope());
        return (form.hasSeason() ? fields.lazy("indices", this::indices) : fields).build();
    }

    @Override
    public List<Block> describe() {
        Facts facts = likelihood().facts().with("Last level", scale * state.level());
        List<Block> blocks =
                new ArrayList<>(List.of(equations(), form.hasTrend() ? facts.with("Last slope", slope()) : facts));
        blocks.addAll(LikelihoodSummary.candidates(choice.compared()));
        return blocks;
    }

    @Override
    public List<Block> components() {
        Chart trend = component(
                "The trend: the fit without a season", result.likelihood().bases(), scale);
        double unit = form.season() == Form.Component.MULTIPLICATIVE ? 1 : scale;
        return form.hasSeason()
                ? List.of(
                        trend,
                        component("The season through time", result.likelihood().seasons(), unit),
                        Charts.seasonalIndices(indices()))
                : List.of(trend);
    }

    @Override
    public Map<String, double[]> effects(Trajectory control) {
        State future = state.copy();
        double[] trend = new double[control.length()];
        double[] season = new double[control.length()];
        for (int step = 0; step < trend.length; step++) {
            trend[step] = scale * (future.base() - state.level());
            season[step] = scale * (future.expected() - future.base());
            future.advance(0);
        }
        Map<String, double[]> effects = new LinkedHashMap<>();
        effects.put(Parts.TREND, trend);
        effects.put(Parts.SEASON, season);
        return effects;
    }

    private Chart component(String title, double[] standardised, double unit) {
        return Charts.line(
                title,
                Series.of(
                        history.label(),
                        history.times(),
                        Statistics.tabulate(history.length(), t -> unit * standardised[t])));
    }

    private Equations equations() {
        Rates rates = state.rates();
        boolean ratios = form.season() == Form.Component.MULTIPLICATIVE;
        boolean compound = form.trend() == Form.Component.MULTIPLICATIVE;
        String phi = Numbers.brief(rates.phi());
        String damped = compound ? "lag(slope)^" + phi : phi + " * lag(slope)";
        String carried = form.damped() ? damped : "lag(slope)";
        String trended = "lag(level)" + (compound ? " * " : " + ") + carried;
        String base = form.hasTrend() ? trended : "lag(level)";
        String before = "lag(season, " + state.seasons().length + ")";
        String seasonal = ratios ? "(" + base + ") * " + before : base + " + " + before;
        String adjusted = ratios ? "error / " + before : "error";
        List<String> lines = new ArrayList<>(List.of(
                history.label() + " = expected + error" + (isRelative() ? ",   error = expected * e" : ",   error = e"),
                "expected = " + (form.hasSeason() ? seasonal : base),
                "level = " + base + Equations.signed(rates.alpha()) + " * " + adjusted));
        if (form.hasTrend()) {
            lines.add("slope = " + carried + Equations.signed(rates.beta()) + " * " + adjusted
                    + (compound ? " / lag(level)" : ""));
        }
        if (form.hasSeason()) {
            lines.add("season = " + before + Equations.signed(rates.gamma()) + " * error"
                    + (ratios ? " / (" + base + ")" : ""));
        }
        return new Equations(lines);
    }

    @Override
    public List<Note> notes() {
        return form.hasTrend() && choice.trendMargin() < WEAK_MARGIN
                ? Stream.concat(notes.stream(), Stream.of(WEAK_TREND)).toList()
                : notes;
    }

    @Override
    public List<Uncounted> uncounted(Trajectory control) {
        // A level that wanders often passes for a straight line, which then errs the same way for long. The constants
        // are set on
        // benchmarks/coverage.
        double doubt = form.hasTrend() ? Math.exp(-choice.trendMargin() / 8) / 2 : 0;
        return List.of(Uncounted.ofLevel(history, this, Math.max(doubt, Uncounted.shareOfLevel(history))));
    }
}
