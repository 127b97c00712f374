package org.auspex.runtime.methods.pretrained;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.analysis.RunningTotals;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.methods.pretrained.network.NeuralNetwork;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.methods.univariate.Uncounted;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** One series under {@link Pretrained}. */
final class PretrainedFit implements Fit {
    /** The paths that are added up to give a running total's quantiles. They come from a fixed stream. */
    private static final int SUMMED_PATHS = 2000;

    private static final int FEWEST_FOR_BANDS = 3;

    private record Options(List<String> weights, String shown, int horizon) {}

    /** The forecast for one request: the network's distribution at each step, and those of the series itself. */
    private record Ahead(
            Request request,
            List<Marginal> given,
            Memo<Companion.Forecast> companion,
            Memo<List<Marginal>> marginals) {}

    private final Pretrained method;
    private final History history;
    private final boolean increments;

    /** What the network forecasts: the history's values, or their increments. */
    private final double[] values;

    private final Bounds bounds;
    private final Memo<Companion> companion;

    /** The paths of a forecast share one request, so the latest is kept. */
    private volatile Optional<Ahead> latest = Optional.empty();

    PretrainedFit(Pretrained method, History history, boolean increments) {
        this.method = method;
        this.history = history;
        this.increments = increments;
        values = increments ? RunningTotals.increments(history.values()) : history.values();
        if (Statistics.present(values).length == 0) {
            throw Problem.inData("`" + history.label() + "` has too few consecutive values for `differences: 1`")
                    .failure();
        }
        bounds = floorOf(values);
        companion = new Memo<>(() -> new Companion(history, values, method.regressors()));
    }

    private static Bounds floorOf(double[] values) {
        return Arrays.stream(values).anyMatch(value -> value < 0)
                ? Bounds.NONE
                : new Bounds(0, Double.POSITIVE_INFINITY);
    }

    /** Steps between the last value and the request's first time are gaps in the past. */
    Shown shown(Trajectory control) {
        int horizon = control.request().times().length();
        NeuralNetwork.Architecture architecture = method.published().architecture();
        if (horizon > architecture.longestHorizon()) {
            throw Problem.inSpec("`" + method.published().name() + "` forecasts at most "
                            + Wording.count(architecture.longestHorizon(), "step") + ", and this is " + horizon)
                    .hint("shorten the horizon, or `aggregate` the series to a coarser calendar")
                    .failure();
        }
        int gap = control.length() - horizon;
        int end = values.length + gap;
        int first = Math.max(increments ? 1 : 0, end - Math.min(method.context(), architecture.longestContext()));
        if (Arrays.stream(values).skip(first).allMatch(Double::isNaN)) {
            throw Problem.inData("`" + history.label() + "` has no value in the last "
                            + Wording.count(end - first, "period") + ", which are all that the network sees")
                    .failure();
        }
        double[][] past = new double[1 + method.regressors().size()][];
        double[][] future = new double[method.regressors().size()][];
        past[0] = Statistics.tabulate(end - first, i -> first + i < values.length ? values[first + i] : Double.NaN);
        IntStream.range(0, future.length).forEach(r -> {
            past[r + 1] = Statistics.tabulate(
                    end - first,
                    i -> first + i < values.length
                            ? history.regressors()[r][first + i]
                            : control.regressor(r, first + i - values.length));
            future[r] = Statistics.tabulate(horizon, lead -> control.regressor(r, gap + lead));
        });
        return new Shown(past, future);
    }

    /** A key that the others do not see as it is asked, as when a wrapper has changed its regressors, gets a pass of its own. */
    private double[][] quantiles(Trajectory control) {
        Shown shown = shown(control);
        String hash = shown.hash();
        Request request = control.request();
        int horizon = request.times().length();
        double[][] quantiles = method.panel()
                .flatMap(cohort -> SharedPass.of(cohort, method, control.variable(), request))
                .filter(shared -> shared.of().equals(hash))
                .orElseGet(() -> history.search(
                        new Options(method.published().hashes(), hash, horizon),
                        Shown.Quantiles.class,
                        () -> new Shown.Quantiles(
                                method.published()
                                        .network()
                                        .forecast(shown.inputs(0).toList(), horizon, request.workers())
                                        .get(0),
                                hash)))
                .values();
        if (!Arrays.stream(quantiles).allMatch(row -> Double.isFinite(Statistics.sum(row)))) {
            throw Problem.inData(
                            "`" + method.published().name() + "` gives no finite forecast of `" + history.label() + "`")
                    .hint("look for infinite values in the data; failing that, the weights are damaged")
                    .failure();
        }
        return quantiles;
    }

    private Ahead ahead(Trajectory path) {
        return latest.filter(last -> last.request.equals(path.request())).orElseGet(() -> {
            Trajectory control = path.ofControl();
            double[][] quantiles = quantiles(control);
            int gap = path.length() - quantiles.length;
            List<Marginal> given = IntStream.range(0, path.length())
                    .mapToObj(step -> gridOf(Statistics.sorted(quantiles[Math.max(0, step - gap)]), bounds))
                    .toList();
            Memo<Companion.Forecast> beside = new Memo<>(() -> companion.get().forecast(control));
            Ahead made = new Ahead(
                    path.request(), given, beside, new Memo<>(() -> increments ? summed(given, beside.get()) : given));
            latest = Optional.of(made);
            return made;
        });
    }

    private Marginal gridOf(double[] knots, Bounds within) {
        return QuantileGrid.at(method.published().architecture().levels(), knots, within);
    }

    /** Quantiles of increments do not add up, so their paths are added, in opposite pairs. */
    private List<Marginal> summed(List<Marginal> given, Companion.Forecast beside) {
        double[][] totals = new double[given.size()][SUMMED_PATHS];
        for (int pair = 0; pair < SUMMED_PATHS / 2; pair++) {
            double[] scores =
                    companion.get().scores(beside, new Seed(0).child(pair).normals(given.size()));
            for (int side = 0; side < 2; side++) {
                double total = history.values()[history.length() - 1];
                for (int step = 0; step < scores.length; step++) {
                    total += given.get(step).atScore(side == 0 ? scores[step] : -scores[step]);
                    totals[step][2 * pair + side] = total;
                }
            }
        }
        Bounds floor = bounds.equals(Bounds.NONE)
                ? floorOf(history.values())
                : new Bounds(history.values()[history.length() - 1], Double.POSITIVE_INFINITY);
        return Arrays.stream(totals)
                .map(Sample::new)
                .map(sample -> gridOf(
                        Arrays.stream(method.published().architecture().levels())
                                .map(sample::quantile)
                                .toArray(),
                        floor))
                .toList();
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return ahead(control).marginals.get().subList(0, steps);
    }

    @Override
    public void control(Trajectory path) {
        List<Marginal> marginals = ahead(path).marginals.get();
        IntStream.range(0, path.length())
                .forEach(step -> path.set(step, marginals.get(step).median()));
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        Ahead ahead = ahead(path);
        double[] scores = companion.get().scores(ahead.companion.get(), shocks);
        double[] shifts = companion.get().shifts(ahead.companion.get(), path);
        double total = history.values()[history.length() - 1];
        for (int step = 0; step < path.length(); step++) {
            double value = bounds.clamp(ahead.given.get(step).atScore(path.score(step, scores[step])) + shifts[step]);
            total += value;
            path.set(step, increments ? total : value);
        }
    }

    @Override
    public List<Uncounted> uncounted(Trajectory control) {
        Ahead ahead = ahead(control);
        return increments && method.regressors().isEmpty()
                ? List.of()
                : companion
                        .get()
                        .uncounted(
                                ahead.companion.get(),
                                ahead.given.stream()
                                        .mapToDouble(Marginal::median)
                                        .toArray());
    }

    @Override
    public List<Note> cautions(Trajectory control) {
        return Statistics.present(values).length < FEWEST_FOR_BANDS
                ? List.of(Note.warn("The network has seen fewer than " + FEWEST_FOR_BANDS
                        + " values of this series, so its bands say little."))
                : List.of();
    }

    @Override
    public boolean addsShocks() {
        return false;
    }

    @Override
    public boolean mayBeExact() {
        return false;
    }

    /** The network's own would take a pass for each time. */
    @Override
    public double[] fitted() {
        double[] fitted = companion.get().fitted();
        if (!increments) {
            return fitted;
        }
        return Statistics.tabulate(fitted.length, t -> t == 0 ? Double.NaN : history.values()[t - 1] + fitted[t]);
    }

    @Override
    public Optional<Fit> updated(History other) {
        return Optional.of(new PretrainedFit(method, other, increments));
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return updated(longer);
    }

    @Override
    public String form() {
        return method.published().name()
                + (increments ? ", on increments" : "")
                + (method.pooled() && method.panel().isPresent() ? ", pooled" : "");
    }

    @Override
    public Estimates estimates() {
        return Estimates.NONE;
    }

    @Override
    public List<Block> describe() {
        List<String> hashes = method.published().hashes();
        return List.of(Facts.titled("")
                .with("SHA-256 of the weights", hashes.get(hashes.size() - 1).substring(0, 16) + "...")
                .with("Fitted values", "those of a simple ARIMA model, which also joins the steps into paths"));
    }

    @Override
    public List<Note> notes() {
        return increments && method.differences().isEmpty()
                ? List.of(
                        Note.of(
                                history.label()
                                        + " hardly ever falls, so it is forecast by its increments; `differences: 0` forecasts it as it stands."),
                        Pretrained.MAY_HAVE_SEEN)
                : List.of(Pretrained.MAY_HAVE_SEEN);
    }
}
