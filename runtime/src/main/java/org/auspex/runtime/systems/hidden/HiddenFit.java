package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.estimate.Estimated;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;
import org.auspex.runtime.numerics.Workers;
import org.auspex.runtime.perturbation.ParameterDraws;
import org.auspex.runtime.systems.observed.SystemStability;
import org.auspex.runtime.systems.stability.Stability;

/** An estimated system with hidden states. */
final class HiddenFit implements Fitted {
    /** Errors this many times as large as the model says, in variance, mean that its bands are too narrow. */
    private static final double OVERDISPERSED = 1.5;

    final Inference inference;
    final HiddenModel model;
    final Optional<Filter> filter;

    /** Each state through the data: on the fitted solution, or as a filter knew it then. */
    final List<Series> states;

    /** Their standard deviations, by state and step. */
    final Memo<double[][]> spreads = new Memo<>(this::findSpreads);

    final Optional<Sharing> shared;
    /** By the identity of a posterior draw, so that scenarios do not filter the data again. */
    private final Map<Map.Entry<double[], Integer>, Memo<Optional<Belief>>> beliefs = new ConcurrentHashMap<>();

    final Memo<Smoothed> smoothed = new Memo<>(() -> new Smoothed(this));

    HiddenFit(Inference inference, Optional<Sharing> shared) {
        this.inference = inference;
        this.shared = shared;
        model = inference.model;
        filter = Optional.of(inference.likelihood.predictor())
                .filter(Filter.class::isInstance)
                .map(Filter.class::cast);
        states = IntStream.range(0, model.shownStates())
                .mapToObj(v -> Series.of(model.nameOf(v), model.times(), inference.table[v].clone()))
                .toList();
    }

    /** What the estimates' errors make of them to first order, and a filter's own. */
    private double[][] findSpreads() {
        int[] free = model.unknowns.free();
        List<double[][]> slopes = inference.likelihood.predictor().slopes(inference.point, free);
        double[][] covariance =
                Matrices.select(inference.estimates.covariance().orElseThrow().get(), free);
        double[][] own = filter.map(
                        kalman -> kalman.run(inference.point, model.steps()).sd())
                .orElse(new double[states.size()][model.steps() + 1]);
        return IntStream.range(0, states.size())
                .mapToObj(v -> Statistics.tabulate(model.steps() + 1, step -> {
                    if (filter.filter(kalman -> !kalman.isPlaced(own[v][step])).isPresent()) {
                        return Double.NaN;
                    }
                    double[] slope = Statistics.tabulate(free.length, k -> slopes.get(k)[v][step]);
                    return Math.sqrt(own[v][step] * own[v][step]
                            + Math.max(0, Statistics.dot(slope, Matrices.times(covariance, slope))));
                }))
                .toArray(double[][]::new);
    }

    /** Whether the errors of the params are most of a state's variance, at most times. */
    boolean restsOnEstimates(int state) {
        double[] own = filter.orElseThrow().run(inference.point, model.steps()).sd()[state];
        return Statistics.median(Statistics.present(
                        Statistics.tabulate(own.length, step -> spreads.get()[state][step] / own[step])))
                > 1.5;
    }

    /** A state's past as it is drawn: its centre, and the edges of its 95% and its 80% band. It is given all the data. */
    List<double[]> past(int state) {
        if (filter.isEmpty() && !inference.hasPriors()) {
            return List.of(
                    inference.table[state],
                    edge(state, -1, 0.975),
                    edge(state, 1, 0.975),
                    edge(state, -1, 0.9),
                    edge(state, 1, 0.9));
        }
        return DoubleStream.of(0.5, 0.025, 0.975, 0.1, 0.9)
                .mapToObj(probability -> smoothed.get().quantiles(state, probability))
                .toList();
    }

    /** The edge of a state's band on a side, -1 or 1, with a probability of not lying beyond it. That of an amount on a solution is even between logarithms. */
    double[] edge(int state, int side, double probability) {
        double[] values = inference.table[state];
        boolean amount = filter.isEmpty() && Arrays.stream(values).allMatch(value -> value >= 0);
        return Statistics.tabulate(values.length, step -> {
            double move = side * Gaussian.quantile(probability) * spreads.get()[state][step];
            return amount && Math.abs(move) < 2 * values[step]
                    ? values[step] * Math.exp(move / values[step])
                    : values[step] + move;
        });
    }

    private List<Series> variables() {
        return model.observations.stream().map(Observation::series).toList();
    }

    /** The solution; or under a filter, what was expected one step before. */
    @Override
    public Series fittedValues(Series variable) {
        int k = IntStream.range(0, model.observations.size())
                .filter(i -> variables().get(i).isSameAs(variable))
                .findFirst()
                .orElseThrow(() -> Problem.inSpec("`" + variable.label() + "` is a hidden state, so it has no errors")
                        .failure());
        int first = inference.likelihood.readings().stream()
                .filter(reading -> reading.observation() == k)
                .mapToInt(HiddenModel.Reading::step)
                .min()
                .orElse(0);
        Series all = Series.of(
                "",
                model.times(),
                Statistics.tabulate(
                        model.steps() + 1,
                        step -> step < first
                                ? Double.NaN
                                : model.observations.get(k).undo(inference.expected(k, step))));
        return Series.of("fitted " + variable.label(), variable.times(), all.over(variable.times()));
    }

    /** Each error over the sd that the model gives it. */
    Series standardised(int observation) {
        double[] errors = Statistics.filled(model.steps() + 1, Double.NaN);
        inference.likelihood.readings().stream()
                .filter(reading -> reading.observation() == observation)
                .forEach(reading -> errors[reading.step()] = inference.standardised(reading));
        return Series.of("standardised residuals", model.times(), errors);
    }

    @Override
    public Forecast forecast(Request request) {
        return new HiddenEnsemble(this, request, false).forecast();
    }

    /** About the state at a step. */
    Stability stability(int step) {
        return new SystemStability(
                model.exact,
                model.paramsAt(inference.point),
                states,
                model.history.start() + step,
                Arrays.stream(inference.table).mapToDouble(path -> path[step]).toArray(),
                seed -> {
                    ParameterDraws draws = normalDraws(Scheme.usual(true), seed);
                    return member -> model.paramsAt(draws.coefficients(member));
                },
                model.text::byState);
    }

    ParameterDraws normalDraws(Scheme scheme, Seed seed) {
        return new ParameterDraws(inference.estimates, List.of(), Optional.empty(), scheme, seed, new Workers(1))
                .within(model.unknowns.scoring.region());
    }

    @Override
    public Forecast states(Request request) {
        return new HiddenEnsemble(this, request, true).forecast();
    }

    @Override
    public Optional<Estimated> estimated() {
        return Optional.of(this::testable);
    }

    /** The written params, with no variance for those that the data do not determine. */
    private Estimates testable() {
        int count = model.unknowns.written;
        double[] errors = inference.standardErrors();
        double[][] all = inference.estimates.covariance().orElseThrow().get();
        double[][] covariance = new double[count][];
        Arrays.setAll(
                covariance, a -> Statistics.tabulate(count, b -> Double.isNaN(errors[a] + errors[b]) ? 0 : all[a][b]));
        return Estimates.withCovariance(
                model.unknowns.names.subList(0, count), Arrays.copyOf(inference.point, count), covariance);
    }

    String form() {
        return model.options
                .readyMade()
                .map(HiddenOptions.ReadyMade::form)
                .orElse(
                        states.isEmpty()
                                ? "system of distributions"
                                : "system of " + Wording.count(states.size(), "hidden state"));
    }

    double logLikelihood() {
        return inference.logLikelihood();
    }

    double aicc() {
        int n = inference.likelihood.readings().size();
        int k = model.unknowns.givens.allowed().directions().length;
        return n > k + 1 ? -2 * logLikelihood() + 2.0 * k * n / (n - k - 1) : Double.NaN;
    }

    /** Of the coordinates whose names begin in some way, under the rest of their names. */
    private Fields part(String prefix, double[] values) {
        Fields.Builder fields = Fields.builder();
        List<String> names = model.unknowns.names;
        IntStream.range(0, names.size())
                .filter(j -> names.get(j).startsWith(prefix))
                .forEach(j -> fields.put(names.get(j).substring(prefix.length()), values[j]));
        return fields.build();
    }

    /** Missing where the data do not determine what the state starts from. */
    private double initialError(int state) {
        boolean undetermined = model.starts.formulas.get(state).find(Formula.Param.class).stream()
                .anyMatch(param -> inference.unidentified().contains(param.name()));
        return undetermined ? Double.NaN : spreads.get()[state][0];
    }

    private Fields byState(IntFunction<Value> value) {
        Fields.Builder fields = Fields.builder();
        IntStream.range(0, states.size()).forEach(v -> fields.lazy(model.nameOf(v), () -> value.apply(v)));
        return fields.build();
    }

    @Override
    public Fields fields() {
        List<String> params = model.unknowns.names.subList(0, model.unknowns.written);

        Fields.Builder more = Fields.builder();
        inference.noisy.ifPresent(
                estimate -> more.put("loglik_se", estimate.error()).put("effective_particles", estimate.fewest()));
        shared.ifPresent(sharing -> more.putAll(sharing.fields(model)));
        return Fields.builder()
                .put("form", form())
                .putAll(testable().fields())
                .lazy("se", () -> Fields.of(params, Arrays.copyOf(inference.standardErrors(), params.size())))
                .lazy("t", () -> Fields.of(params, testable().tValues()))
                .lazy("p", () -> Fields.of(params, testable().pValues()))
                .lazy("lower", () -> Fields.of(params, inference.limits()[0]))
                .lazy("upper", () -> Fields.of(params, inference.limits()[1]))
                .put("sigma", part(HiddenText.SD, inference.point))
                .put("initial", byState(v -> Scalar.of(inference.table[v][0])))
                .put("initial_se", byState(v -> Scalar.of(initialError(v))))
                .put("states", byState(states::get))
                .put("n", inference.likelihood.readings().size())
                .put("loglik", logLikelihood())
                .put("aicc", aicc())
                .putAll(more.build())
                .onDemand("posterior", new Memo<>(() -> inference.posterior().value()))
                .onDemand("smoothed", () -> byState(v -> smoothed.get().of(v)))
                .lazy("fitted", () -> Fitted.byVariable(variables(), this::fittedValues))
                .lazy("residuals", () -> Fitted.byVariable(variables(), this::residuals))
                .build();
    }

    @Override
    public Optional<Table> rows() {
        if (states.isEmpty()) {
            return Optional.empty();
        }
        Table.Builder table = Table.titled("The states in numbers", "state", "time", "estimate", "sd", "lo95", "hi95");
        for (int v = 0; v < states.size(); v++) {
            double[] low = edge(v, -1, 0.975);
            double[] high = edge(v, 1, 0.975);
            for (int step = model.firstShown(); step <= model.steps(); step++) {
                table.add(model.nameOf(v))
                        .add(model.times().label(step))
                        .add(inference.table[v][step], spreads.get()[v][step], low[step], high[step]);
            }
        }
        return Optional.of(table.build());
    }

    @Override
    public List<Block> describe() {
        return new HiddenReport(this).blocks();
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>(model.notes);
        notes.addAll(model.history.notes());
        notes.addAll(inference.notes());
        if (inference.hasPriors()) {
            notes.addAll(inference.doubts());
        }
        notes.addAll(model.dynamics.notes());
        double[] errors = inference.likelihood.readings().stream()
                .mapToDouble(inference::standardised)
                .toArray();
        double squares = Statistics.dot(errors, errors);
        int df = errors.length - model.unknowns.free().length;
        boolean heavy = model.observations.stream().anyMatch(one -> one.family() == Family.STUDENT);
        if (!heavy && df > 0 && squares > OVERDISPERSED * df && Tails.chiSquared(squares, df) < 0.001) {
            notes.add(Note.warn("The data scatter " + Numbers.brief(Math.rint(10 * Math.sqrt(squares / df)) / 10)
                    + " times as widely as the model allows, so its intervals and bands are too narrow. "
                    + (filter.filter(EnsembleFilter.class::isInstance).isPresent()
                            ? "Give the filter more `members`, `inflation` or `localisation`, or the states noise."
                            : "For counts, try `negative_binomial`; or give a state noise with `~`.")));
        }
        List<String> correlated = IntStream.range(0, model.observations.size())
                .filter(k -> standardised(k).present().length >= 12
                        && Statistics.durbinWatson(standardised(k).values()) < 1)
                .mapToObj(k -> variables().get(k).label())
                .toList();
        if (!correlated.isEmpty()) {
            notes.add(
                    Note.warn(
                            "The residuals for " + Wording.joined(correlated, "and")
                                    + " run in long stretches (Durbin-Watson below 1), so the intervals and bands are probably too narrow. The equations may miss something, or a state may need noise, with `~`."));
        }
        return notes;
    }

    Optional<Belief> beliefOfDraw(double[] draw, int step, Function<double[], Optional<Belief>> filtering) {
        return beliefs.computeIfAbsent(Map.entry(draw, step), unused -> new Memo<>(() -> filtering.apply(draw)))
                .get();
    }
}
