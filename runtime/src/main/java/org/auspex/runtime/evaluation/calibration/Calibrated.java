package org.auspex.runtime.evaluation.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.Discrete;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.distribution.Support;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.forecast.Copula;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.Wrapper;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * A model whose bands are set by its own errors from earlier origins, lead by lead. A continuous forecast keeps its median, and
 * a discrete one its mean and its support.
 */
public final class Calibrated extends Wrapper {
    /** With fewer scores than this for a lead, a series borrows from its panel, and then from neighbouring leads. */
    private static final int ENOUGH = 30;

    /**
     * How to calibrate.
     *
     * @param origins how many errors to collect for each lead, given the number of keys in the panel
     * @param step the distance between origins, given the horizon
     * @param priorWeight how many independent origins the prior is worth
     */
    public record Plan(IntUnaryOperator origins, IntUnaryOperator step, double priorWeight, DoubleUnaryOperator prior) {
        /** Plain conformal calibration, from consecutive origins. */
        public static Plan conformal(int origins) {
            return new Plan(keys -> origins, horizon -> 1, 0, z -> z);
        }

        /** A plan with a prior is the first edition of {@code auto}, which treats every forecast as continuous. */
        boolean keepsSupport() {
            return priorWeight == 0;
        }
    }

    private final String method;
    private final Model model;
    private final Plan plan;
    private final Replay replay;
    private final Optional<Pool.Cohort> panel;

    /** {@code panel} is present if the model may borrow the errors of other keys. */
    public Calibrated(String method, Model inner, Plan plan, Replay replay, Optional<Pool.Cohort> panel) {
        super(inner);
        if (inner.recipe().isNominal()) {
            throw Problem.inSpec("`" + inner.name()
                            + "` forecasts states without an order, which have no bands to calibrate")
                    .failure();
        }
        this.model = inner;
        this.method = method;
        this.plan = plan;
        this.replay = replay;
        this.panel = panel;
    }

    @Override
    public String method() {
        return method;
    }

    @Override
    public void check(Request request) {
        super.check(request);
        if (!request.mediansOnly()) {
            panel.ifPresent(others -> others.foresee(() -> {
                RollingOrigins rolling =
                        rolling(skippedLeads(request) + request.times().length());
                if (others.size() > 1 && !maySuffice(rolling)) {
                    others.result(new PooledScores(), rolling);
                }
            }));
        }
    }

    @Override
    protected Fitted wrap(Fitted fitted) {
        return new CalibratedFit(fitted, this);
    }

    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        return kept == Kept.ESTIMATES && earlier instanceof CalibratedFit before
                ? new CalibratedFit(inner.refit(before.fitted, kept), before.judged)
                : super.refit(earlier, kept);
    }

    private final class CalibratedFit extends Wrapped {
        /** The model whose past errors count. */
        private final Calibrated judged;

        CalibratedFit(Fitted fitted, Calibrated judged) {
            super(fitted, Facts.titled("").with("Bands", "calibrated on past errors"));
            this.judged = judged;
        }

        @Override
        public Forecast forecast(Request request) {
            return Calibrated.this.forecast(fitted, request, judged);
        }
    }

    private Forecast forecast(Fitted fitted, Request request, Calibrated judged) {
        Forecast plain = fitted.forecast(request);
        if (request.mediansOnly()) {
            return plain;
        } else if (request.assumptions().certain() || !request.assumptions().forecastAnyOf(regressors())) {
            return calibrate(plain, request, judged);
        }
        // Past errors were made with the regressors known, so they say nothing of what not knowing them adds.
        Request certain = request.assuming(request.assumptions().with(Assumptions.StandIns.CERTAIN));
        Forecast given = fitted.forecast(certain);
        Forecast calibrated = calibrate(given, certain, judged);
        return calibrated
                .withSeriesForecasts(variables().stream()
                        .map(one -> corrected(
                                plain.forecastOf(one),
                                given.forecastOf(one),
                                calibrated.forecastOf(one),
                                request.seed()))
                        .toList())
                .withNotes(plain.notes());
    }

    /** Moves each path of a forecast as far as calibration moved its twin, which has the same errors and certain regressors. */
    private SeriesForecast corrected(
            SeriesForecast whole, SeriesForecast twin, SeriesForecast calibratedTwin, Seed seed) {
        Bounds domain = domain(whole.history());
        double[][] paths = new double[whole.times().length()][];
        Arrays.setAll(paths, lead -> {
            double[] own = whole.paths().get()[lead];
            double[] before = twin.paths().get()[lead];
            double[] after = calibratedTwin.paths().get()[lead];
            return Statistics.tabulate(own.length, i -> domain.clamp(own[i] + after[i] - before[i]));
        });
        List<Optional<Support>> supports = supportsOf(calibratedTwin);
        List<Marginal> marginals = IntStream.range(0, paths.length)
                .mapToObj(lead -> supports.get(lead)
                        .<Marginal>map(support -> Discrete.of(new Sample(paths[lead]), support)
                                .withMean(Discrete.meanOf(whole.marginals().get(lead), support)))
                        .orElseGet(() -> new Sample(paths[lead])))
                .toList();
        boolean discrete = supports.stream().anyMatch(Optional::isPresent);
        return new SeriesForecast(
                        whole.history(),
                        whole.times(),
                        whole.control(),
                        marginals,
                        new Memo<>(() -> discrete ? Copula.paths(paths, marginals, seed) : paths))
                .madeOf(whole::parts);
    }

    private List<Optional<Support>> supportsOf(SeriesForecast forecast) {
        return rolling(forecast.times().length()).supportsOf(forecast);
    }

    private Forecast calibrate(Forecast plain, Request request, Calibrated judged) {
        if (plain.seriesForecasts().stream()
                .noneMatch(seriesForecast ->
                        seriesForecast.marginals().stream().anyMatch(one -> new NormalScores(one).hasWidth()))) {
            return plain;
        }
        int skipped = skippedLeads(request);
        Evidence evidence = judged.evidence(skipped + request.times().length());
        List<SeriesForecast> seriesForecasts = IntStream.range(0, variables().size())
                .mapToObj(v -> adjust(
                                plain.forecastOf(variables().get(v)),
                                evidence.scores().byVariable().get(v),
                                skipped,
                                request.seed())
                        .madeOf(plain.forecastOf(variables().get(v))::parts))
                .toList();
        return plain.withSeriesForecasts(seriesForecasts).withoutEnsemble().withNotes(List.of(note(evidence)));
    }

    /** The scores to calibrate on, and whether they are those of the whole panel. */
    private record Evidence(PastScores scores, boolean pooled) {}

    /** The series' own scores, unless they are too few and it has a panel to borrow from. */
    private Evidence evidence(int horizon) {
        RollingOrigins rolling = rolling(horizon);
        if (panelSize() <= 1) {
            return new Evidence(rolling.scoresOf(model, replay), false);
        }
        if (maySuffice(rolling)) {
            PastScores own = rolling.scoresOf(model, replay);
            if (own.countAtLongestLead() >= ENOUGH) {
                return new Evidence(own, false);
            }
        }
        return new Evidence(panel.orElseThrow().result(new PooledScores(), rolling), true);
    }

    private int panelSize() {
        return panel.map(Pool.Cohort::size).orElse(1);
    }

    private RollingOrigins rolling(int horizon) {
        return new RollingOrigins(
                horizon, plan.origins().applyAsInt(panelSize()), plan.step().applyAsInt(horizon), plan.keepsSupport());
    }

    /** A plan of few origins counts on the panel, as a short series does, so it is not replayed for itself first. */
    private boolean maySuffice(RollingOrigins rolling) {
        return rolling.origins() >= ENOUGH && rolling.mostAtLongestLead(model) >= ENOUGH;
    }

    /** A lead counts from the last observation, however many empty rows follow it. */
    private int skippedLeads(Request request) {
        long origin = request.times().first() - 1;
        return (int) (origin - RollingOrigins.lastComplete(model, origin));
    }

    private Note note(Evidence evidence) {
        if (plan.priorWeight() == 0 && evidence.scores().count() < ENOUGH) {
            return Note.warn(
                    "The history gives too few past errors to calibrate on, so the bands are mostly the model's own. Take them as the least uncertainty, or shorten the horizon.");
        }
        return Note.of("The bands are calibrated on errors from earlier origins"
                + (evidence.pooled() ? ", of all the panel's series." : "."));
    }

    /** The first {@code skipped} leads of the scores come before the forecast. */
    private SeriesForecast adjust(SeriesForecast plain, PastScores.OfVariable scores, int skipped, Seed seed) {
        Bounds domain = domain(plain.history());
        List<Optional<Support>> supports = supportsOf(plain);
        List<NormalScores> normalScores =
                plain.marginals().stream().map(NormalScores::new).toList();
        List<Conformal> corrections = IntStream.range(0, normalScores.size())
                .mapToObj(lead -> correction(scores, skipped + lead))
                .toList();
        List<Marginal> marginals = IntStream.range(0, normalScores.size())
                .mapToObj(lead -> {
                    Marginal own = plain.marginals().get(lead);
                    if (supports.get(lead).isPresent()) {
                        return new DiscreteScores(own, supports.get(lead).get().within(domain))
                                .corrected(corrections.get(lead));
                    }
                    return normalScores.get(lead).hasWidth()
                            ? corrections.get(lead).apply(normalScores.get(lead), domain)
                            : own;
                })
                .toList();
        if (supports.stream().anyMatch(Optional::isPresent)) {
            return new SeriesForecast(
                    plain.history(),
                    plain.times(),
                    plain.control(),
                    marginals,
                    new Memo<>(() -> Copula.paths(plain.paths().get(), marginals, seed)));
        }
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
