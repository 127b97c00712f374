package org.auspex.runtime.evaluation.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.Wrapper;
import org.auspex.runtime.model.forecast.Bounds;
import org.auspex.runtime.model.forecast.Forecast;
import org.auspex.runtime.model.forecast.Marginal;
import org.auspex.runtime.model.forecast.Sample;
import org.auspex.runtime.model.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Statistics;

/** A model whose bands are set by its own errors from earlier origins, lead by lead. Its medians are unchanged. */
public final class Calibrated extends Wrapper {
    /** With fewer scores than this for a lead, a series borrows from its panel, and then from neighbouring leads. */
    private static final int ENOUGH = 30;

    /** No origin is earlier than this share of the history: a model of much less data is another model. */
    private static final double LEAST_HISTORY = 0.5;

    /**
     * How to calibrate.
     *
     * @param origins how many errors to collect for each lead, given the number of keys in the panel
     * @param step the distance between origins, given the horizon
     * @param priorWeight how many independent origins the prior is worth
     */
    public record Plan(
            IntUnaryOperator origins,
            IntUnaryOperator step,
            boolean borrow,
            double priorWeight,
            DoubleUnaryOperator prior) {
        /** Plain conformal calibration, from consecutive origins. */
        public static Plan conformal(int origins, boolean borrow) {
            return new Plan(keys -> origins, horizon -> 1, borrow, 0, z -> z);
        }
    }

    private final String method;
    private final Plan plan;
    private final Replay replay;
    private final Model.Host host;

    public Calibrated(String method, Model inner, Plan plan, Replay replay, Model.Host host) {
        super(inner);
        this.method = method;
        this.plan = plan;
        this.replay = replay;
        this.host = host;
    }

    @Override
    public String method() {
        return method;
    }

    @Override
    public void check(Request request) {
        if (request.scheme().isPresent()) {
            throw Problem.inSpec(
                            "`" + method + "` takes its uncertainty from its own past errors, not from a perturbation")
                    .about("under")
                    .failure();
        }
        super.check(request);
    }

    @Override
    protected Facts annotate(Facts facts) {
        return facts.with("Bands", "calibrated on past errors");
    }

    @Override
    protected Forecast forecast(Fitted fitted, Request request) {
        Forecast plain = fitted.forecast(request);
        if (request.mediansOnly()) {
            return plain;
        } else if (request.assumptions().certain() || !request.assumptions().forecastAnyOf(regressors())) {
            return calibrate(plain, request);
        }
        // Past errors were made with the regressors known, so they say nothing of what not knowing them adds.
        Request certain = request.assuming(request.assumptions().asCertain());
        Forecast given = fitted.forecast(certain);
        Forecast calibrated = calibrate(given, certain);
        return calibrated
                .withSeriesForecasts(variables().stream()
                        .map(one -> corrected(plain.forecastOf(one), given.forecastOf(one), calibrated.forecastOf(one)))
                        .toList())
                .withNotes(plain.notes());
    }

    /** Moves each path of a forecast as far as calibration moved its twin, which has the same errors and certain regressors. */
    private SeriesForecast corrected(SeriesForecast whole, SeriesForecast twin, SeriesForecast calibratedTwin) {
        Bounds domain = domain(whole.history());
        double[][] paths = new double[whole.times().length()][];
        Arrays.setAll(paths, lead -> {
            double[] own = whole.paths().get()[lead];
            double[] before = twin.paths().get()[lead];
            double[] after = calibratedTwin.paths().get()[lead];
            return Statistics.tabulate(own.length, i -> domain.clamp(own[i] + after[i] - before[i]));
        });
        List<Marginal> marginals =
                Arrays.stream(paths).<Marginal>map(Sample::new).toList();
        return new SeriesForecast(whole.history(), whole.times(), whole.control(), marginals, () -> paths);
    }

    private Forecast calibrate(Forecast plain, Request request) {
        if (plain.seriesForecasts().stream()
                .noneMatch(seriesForecast ->
                        seriesForecast.marginals().stream().anyMatch(one -> new NormalScores(one).hasWidth()))) {
            return plain;
        }
        // A lead counts from the last observation, however many empty rows follow it.
        int skipped = (int)
                (request.times().first() - 1 - lastComplete(request.times().first() - 1));
        Evidence evidence = evidence(skipped + request.times().length());
        List<SeriesForecast> seriesForecasts = IntStream.range(0, variables().size())
                .mapToObj(v -> adjust(
                        plain.forecastOf(variables().get(v)),
                        evidence.scores().byVariable().get(v),
                        skipped))
                .toList();
        return plain.withSeriesForecasts(seriesForecasts).withoutEnsemble().withNotes(List.of(note(evidence)));
    }

    /** The scores to calibrate on, and whether they are those of the whole panel. */
    private record Evidence(PastScores scores, boolean pooled) {}

    /** The series' own scores, unless they are too few and it has a panel to borrow from. */
    private Evidence evidence(int horizon) {
        int keys = plan.borrow() ? host.panelSize() : 1;
        PastScores.Topic topic = new PastScores.Topic(horizon, plan.origins().applyAsInt(keys));
        if (keys <= 1) {
            return new Evidence(ownScores(topic), false);
        }
        // A plan of few origins counts on the panel, so the series is not replayed for itself first.
        if (topic.origins() >= ENOUGH) {
            PastScores own = ownScores(topic);
            if (own.countAtLongestLead() >= ENOUGH) {
                return new Evidence(own, false);
            }
        }
        return new Evidence(PastScores.unpack(host.pooled(topic.packed()), topic), true);
    }

    @Override
    public double[][] contribution(List<Integer> topic) {
        return ownScores(PastScores.Topic.unpack(topic)).packed();
    }

    private Note note(Evidence evidence) {
        if (plan.priorWeight() == 0 && evidence.scores().count() < ENOUGH) {
            return Note.warn(
                    "The history gives too few past errors to calibrate on, so the bands are mostly the model's own.");
        }
        return Note.of("The bands are calibrated on errors from earlier origins"
                + (evidence.pooled() ? ", of all the panel's series." : "."));
    }

    /** The latest index, up to a limit, at which every variable that has any value has one; the limit if there is none. */
    private long lastComplete(long limit) {
        List<Series> seen = variables().stream()
                .filter(variable -> variable.observedTimes().length() > 0)
                .toList();
        long first = inner().times().first();
        return LongStream.iterate(limit, index -> index >= first, index -> index - 1)
                .filter(index -> seen.stream().noneMatch(variable -> Double.isNaN(variable.atIndex(index))))
                .findFirst()
                .orElse(limit);
    }

    private PastScores ownScores(PastScores.Topic topic) {
        int step = plan.step().applyAsInt(topic.horizon());
        // The latest origins do not reach the longest lead, so as many more are added.
        long origins = topic.origins() + (topic.horizon() - 1L) / step;
        List<List<SeriesForecast>> past = pastForecasts(topic.horizon(), origins, step);
        // Consecutive origins give every lead the same number of scores; spaced ones are few, and all count.
        long most = step > 1 ? origins : topic.origins();
        return new PastScores(IntStream.range(0, variables().size())
                .mapToObj(v -> new PastScores.OfVariable(IntStream.range(0, topic.horizon())
                        .mapToObj(lead -> latestScores(past, v, lead, most))
                        .toList()))
                .toList());
    }

    /**
     * The forecasts of all variables from each origin at which the model works, the latest first. An origin in a gap moves
     * back to the observation that its forecast would start from.
     */
    private List<List<SeriesForecast>> pastForecasts(int horizon, long origins, int step) {
        Timeline whole = variables().get(0).observedTimes();
        Timeline observed = whole.between(whole.first(), lastComplete(whole.last()));
        long count = Math.min(origins, (long) ((1 - LEAST_HISTORY) * observed.length()) / step);
        long[] starts = LongStream.rangeClosed(1, count)
                .map(back -> lastComplete(observed.last() - back * step))
                .distinct()
                .toArray();
        List<Optional<List<SeriesForecast>>> past = replay.workers()
                .map(
                        starts.length,
                        i -> Failure.attempt(() -> replay.from(
                                inner(),
                                observed.calendar().at(starts[i]),
                                (int) Math.min(horizon, observed.last() - starts[i]),
                                false)));
        return past.stream().flatMap(Optional::stream).toList();
    }

    private double[] latestScores(List<List<SeriesForecast>> past, int variable, int lead, long most) {
        Series actual = variables().get(variable);
        return past.stream()
                .flatMapToDouble(fromOrigin -> score(fromOrigin.get(variable), lead, actual).stream())
                .limit(most)
                .sorted()
                .toArray();
    }

    /** Empty if the forecast stops short of the lead, has no width to measure by, or met no observation. */
    private static OptionalDouble score(SeriesForecast forecast, int lead, Series actual) {
        if (lead >= forecast.times().length()) {
            return OptionalDouble.empty();
        }
        NormalScores normalScores = new NormalScores(forecast.marginals().get(lead));
        if (!normalScores.hasWidth()) {
            return OptionalDouble.empty();
        }
        double score = normalScores.scoreOf(
                actual.observations().atIndex(forecast.times().first() + lead));
        return Double.isFinite(score) ? OptionalDouble.of(Math.abs(score)) : OptionalDouble.empty();
    }

    /** The first {@code skipped} leads of the scores come before the forecast. */
    private SeriesForecast adjust(SeriesForecast plain, PastScores.OfVariable scores, int skipped) {
        Bounds domain = domain(plain.history());
        List<NormalScores> normalScores =
                plain.marginals().stream().map(NormalScores::new).toList();
        List<Conformal> corrections = IntStream.range(0, normalScores.size())
                .mapToObj(lead -> correction(scores, skipped + lead))
                .toList();
        List<Marginal> marginals = IntStream.range(0, normalScores.size())
                .mapToObj(lead -> normalScores.get(lead).hasWidth()
                        ? corrections.get(lead).apply(normalScores.get(lead), domain)
                        : plain.marginals().get(lead))
                .toList();
        Memo<double[][]> paths = new Memo<>(() -> IntStream.range(0, normalScores.size())
                .mapToObj(lead -> Arrays.stream(plain.paths().get()[lead])
                        .map(value -> {
                            double score = normalScores.get(lead).scoreOf(value);
                            return Double.isFinite(score) ? marginals.get(lead).atScore(score) : value;
                        })
                        .toArray())
                .toArray(double[][]::new));
        return new SeriesForecast(plain.history(), plain.times(), plain.control(), marginals, paths);
    }

    /** Scores of neighbouring leads come from the same origins, so they add no independent evidence against the prior. */
    private Conformal correction(PastScores.OfVariable scores, int lead) {
        double[] gathered = scores.byLead().get(lead);
        int independent = gathered.length;
        for (int reach = 1; gathered.length < ENOUGH && reach < scores.horizon(); reach++) {
            List<double[]> near = scores.around(lead, reach);
            gathered = near.stream().flatMapToDouble(Arrays::stream).sorted().toArray();
            independent = near.stream().mapToInt(ofLead -> ofLead.length).max().orElseThrow();
        }
        double trust = plan.priorWeight() > 0
                ? independent / (independent + plan.priorWeight())
                : Math.min(1, (double) gathered.length / ENOUGH);
        return new Conformal(gathered, trust, plan.prior());
    }
}
