package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.forecast.Explanation;
import org.auspex.runtime.methods.regression.Regression;
import org.auspex.runtime.methods.regression.Relevance;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.ForecastParts;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.methods.univariate.Uncounted;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Statistics;

/** One series under {@link Boosted}. */
final class BoostedFit implements Fit {
    /** A regressor may lie this many of its standard deviations outside its past values without a warning. */
    static final double HARMLESS = 0.5;

    /** Fitted values are those of the latest steps, up to this many. */
    private static final int MOST_FITTED = 3000;

    private record Options(int horizon, int edition, String exempt, String foreseen) {}

    /** A learner, and this series as it sees it. */
    private record Learned(Learner learner, Features features) {
        QuantileGrid marginal(Situation at) {
            QuantileGrid grid = features.baseline.distribution(learner.quantiles(features, at));
            if (learner.meanFactor() == 1) {
                return grid;
            }
            double mean = learner.meanFactor() * grid.mean();
            return features.baseline.past.edition() > 1 ? grid.reaching(mean) : grid.withMean(mean);
        }
    }

    /** The forecast for some values of the regressors. */
    private record Ahead(double[][] regressors, List<Situation> situations, List<Marginal> marginals) {}

    final Boosted method;
    private final int[] independent;
    private final int[] used;

    /** Among those used, the ones that need no evidence. */
    private final BitSet exempt = new BitSet();

    /** Among those used, the ones that may act before their time. */
    private final BitSet foreseen = new BitSet();

    /** With every regressor, as a pool needs them. */
    final History whole;

    /** The fit whose learners this one uses, if it has only observed later values. */
    private final Optional<BoostedFit> earlier;

    /** With the regressors that are used. */
    private final History history;

    private final Map<Integer, Learned> byHorizon = new ConcurrentHashMap<>();
    private final Memo<double[]> fitted = new Memo<>(this::oneStep);

    /** The paths of a forecast mostly have the same regressors, so the latest is kept. */
    private volatile Optional<Ahead> latest = Optional.empty();

    BoostedFit(Boosted method, History history, Optional<BoostedFit> earlier) {
        this.method = method;
        this.earlier = earlier;
        whole = history;
        independent = earlier.map(kept -> kept.independent).orElseGet(() -> independentOf(history.regressors()));
        // The keys of a pool must all have the same columns, and there a constant one is just zero.
        used = method.panel().isPresent()
                ? IntStream.range(0, history.regressors().length).toArray()
                : independent;
        BitSet ofCalendar = Relevance.ofCalendar(method.regressors());
        IntStream.range(0, used.length)
                .forEach(r -> exempt.set(r, method.edition() == 1 || !method.select() || ofCalendar.get(used[r])));
        BitSet early = method.foreseen();
        IntStream.range(0, used.length).forEach(r -> foreseen.set(r, early.get(used[r])));
        this.history = new History(
                history.label(),
                history.times(),
                history.values(),
                history.firstPosition(),
                Arrays.stream(used).mapToObj(r -> history.regressors()[r]).toArray(double[][]::new),
                history.fits());
    }

    /** The regressors that are neither constant nor a combination of those before them. */
    private static int[] independentOf(double[][] regressors) {
        if (regressors.length == 0) {
            return new int[0];
        }
        Stream<double[]> filled = Arrays.stream(regressors).map(values -> {
            double mean = Filters.orZero(Statistics.mean(Statistics.present(values)));
            return Arrays.stream(values)
                    .map(value -> Double.isNaN(value) ? mean : value)
                    .toArray();
        });
        LeastSquares design =
                new LeastSquares(Stream.concat(Stream.of(Statistics.filled(regressors[0].length, 1)), filled)
                        .toArray(double[][]::new));
        return IntStream.range(0, regressors.length)
                .filter(r -> design.isKept(r + 1))
                .toArray();
    }

    /** It takes no lock, since other threads may be needed to gather. */
    private Learned learned(int steps) {
        int horizon = Boosted.horizonFor(steps);
        Learned known = byHorizon.get(horizon);
        if (known != null) {
            return known;
        }
        Optional<Pool.Cohort> panel = method.panel().filter(cohort -> cohort.size() > 1);
        Past past = Past.of(
                panel.map(cohort -> PooledLearning.nameOf(cohort.key())).orElse(""),
                history,
                foreseen,
                method.edition());
        Learner learner = earlier.map(kept -> kept.learned(steps).learner)
                .or(() -> panel.map(cohort -> cohort.result(
                        new PooledLearning(), PooledLearning.Task.of(history, horizon, exempt, cohort.size()))))
                .orElseGet(() -> history.search(
                        new Options(horizon, method.edition(), exempt.toString(), foreseen.toString()),
                        Learner.class,
                        () -> Learning.of(List.of(past), horizon, true, exempt)));
        Learned made = new Learned(learner, learner.featuresOf(past));
        byHorizon.put(horizon, made);
        return made;
    }

    private Ahead ahead(Trajectory path) {
        double[][] regressors = IntStream.range(0, path.length())
                .mapToObj(step -> Statistics.tabulate(used.length, r -> path.regressor(used[r], step)))
                .toArray(double[][]::new);
        return latest.filter(last -> Arrays.deepEquals(last.regressors, regressors))
                .orElseGet(() -> {
                    Learned learned = learned(path.length());
                    List<Situation> situations = learned.features.future(path.length(), regressors);
                    Ahead made = new Ahead(
                            regressors,
                            situations,
                            situations.stream().<Marginal>map(learned::marginal).toList());
                    latest = Optional.of(made);
                    return made;
                });
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return ahead(control).marginals.subList(0, steps);
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        List<Marginal> marginals = ahead(path).marginals;
        double[] scores = learned(path.length()).learner.dependence().scores(shocks);
        for (int step = 0; step < path.length(); step++) {
            path.set(step, marginals.get(step).atScore(path.score(step, scores[step])));
        }
    }

    @Override
    public List<Uncounted> uncounted(Trajectory control) {
        BitSet ofCalendar = Relevance.ofCalendar(method.regressors());
        int[] assumable = supported(control)
                .filter(r -> !ofCalendar.get(r))
                .map(r -> Arrays.binarySearch(used, r))
                .toArray();
        if (method.edition() == 1 || assumable.length == 0) {
            return List.of();
        }
        Learned learned = learned(control.length());
        return new EffectErrors(learned.learner, learned.features, ahead(control).situations).of(assumable);
    }

    @Override
    public boolean addsShocks() {
        return false;
    }

    @Override
    public boolean mayBeExact() {
        return Relevance.isConstant(history.values());
    }

    @Override
    public double[] fitted() {
        return fitted.get();
    }

    /** Those of a ridge regression for one step, on this series alone and out of fold; trees would cost as much as a forecast. */
    private double[] oneStep() {
        Past past = Past.of("", history, foreseen, method.edition()).latest(MOST_FITTED);
        double[] values = Statistics.filled(history.length(), Double.NaN);
        Failure.attempt(() -> Learning.of(List.of(past), 1, false, exempt)).ifPresent(learner -> {
            Learned learned = new Learned(learner, learner.featuresOf(past));
            for (int now = learner.design().seasons().first() - 1; now < past.length() - 1; now++) {
                values[values.length - past.length() + now + 1] =
                        QuantileGrid.knotsOf(learned.marginal(learned.features.past(now, 0)))[Learner.MEDIAN];
            }
        });
        return values;
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return Optional.of(new BoostedFit(method, longer, Optional.of(this)));
    }

    /** The distributions of some steps after an index, by the models that did not learn from the values at those steps. */
    List<Marginal> heldOut(long origin, int steps, int horizon) {
        Learned learned = learned(horizon);
        long now = origin - learned.features.baseline.past.times().first();
        return IntStream.range(0, now < 0 ? 0 : steps)
                .<Marginal>mapToObj(lead -> learned.marginal(learned.features.past((int) now, lead)))
                .toList();
    }

    /** At each step, the most that any regressor is {@link #beyondRange}. */
    double[] extrapolation(Trajectory control) {
        List<double[]> each =
                supported(control).mapToObj(r -> beyondRange(control, r)).toList();
        return Statistics.tabulate(
                control.length(),
                step -> each.stream().mapToDouble(own -> own[step]).max().orElse(0));
    }

    private boolean hasFewDemands(int keys) {
        long demands = Arrays.stream(history.values())
                .filter(value -> Math.abs(value) > 0)
                .count();
        return 10 * demands < 7L * history.count() && keys * demands < Boosted.FEWEST_DEMANDS;
    }

    /** The regressors that vary and were learned from. */
    private IntStream supported(Trajectory control) {
        return Arrays.stream(independent)
                .filter(r -> exempt.get(Arrays.binarySearch(used, r))
                        || learned(control.length())
                                .learner
                                .design()
                                .regressors()
                                .get(Arrays.binarySearch(used, r)));
    }

    /** At each step, how many of its standard deviations a regressor that has varied lies outside its past values. */
    private double[] beyondRange(Trajectory control, int regressor) {
        double[] past = Statistics.present(history.regressors()[Arrays.binarySearch(used, regressor)]);
        DoubleSummaryStatistics range = Arrays.stream(past).summaryStatistics();
        double sd = Statistics.sd(past);
        return Statistics.tabulate(control.length(), step -> {
            double value = control.regressor(regressor, step);
            return Math.max(0, Math.max(range.getMin() - value, value - range.getMax())) / sd;
        });
    }

    @Override
    public Optional<Explanation> explanation(Trajectory control, Timeline times) {
        return Optional.of(new Explanation(List.of("drivers"), new Memo<>(() -> drivers(control, times))));
    }

    /** Of the control path's last steps. */
    private Drivers drivers(Trajectory control, Timeline times) {
        Learned learned = learned(control.length());
        List<Situation> situations = ahead(control).situations;
        return Drivers.of(
                learned.learner,
                learned.features,
                situations.subList(situations.size() - times.length(), situations.size()),
                times,
                Arrays.stream(used)
                        .mapToObj(r -> method.regressors().get(r).label())
                        .toList());
    }

    @Override
    public Map<String, double[]> effects(Trajectory control) {
        return drivers(control, history.times().next(control.length()))
                .effects(
                        history,
                        Statistics.tabulate(control.length(), control::get),
                        Arrays.stream(used)
                                .mapToObj(r -> ForecastParts.nameOf(
                                        method.regressors().get(r).formula()))
                                .toList());
    }

    @Override
    public List<Note> cautions(Trajectory control) {
        Learner learner = learned(control.length()).learner;
        boolean few = (double) learner.design().keys() * learner.design().length() < 8.0 * control.length()
                || control.length() > learner.longestLead() + 1
                || hasFewDemands(learner.design().keys());
        Stream<Note> novel = supported(control)
                .filter(r -> Statistics.magnitude(beyondRange(control, r)) > HARMLESS)
                .mapToObj(
                        r -> Note.warn(
                                "The regressor " + method.regressors().get(r).label()
                                        + " goes well beyond its past values. Trees cannot follow its effect there, and their bands do not show it; `auto` then relies on its statistical members."));
        Stream<Note> idle = Arrays.stream(independent)
                .filter(r -> supported(control).noneMatch(kept -> kept == r))
                .mapToObj(r -> Relevance.leftOut(method.regressors().get(r).label()));
        return Stream.of(few ? Stream.of(Boosted.SHORT_HISTORY) : Stream.<Note>empty(), novel, idle)
                .flatMap(notes -> notes)
                .toList();
    }

    @Override
    public List<Note> notes() {
        return IntStream.range(0, method.regressors().size())
                .filter(r -> Arrays.binarySearch(independent, r) < 0
                        && (method.panel().isEmpty() || Relevance.isConstant(history.regressors()[r])))
                .mapToObj(r -> Regression.dropped(method.regressors().get(r).label()))
                .toList();
    }

    @Override
    public String form() {
        return "ridge regression and quantile trees" + (method.panel().isPresent() ? ", pooled" : "");
    }

    @Override
    public Estimates estimates() {
        return Estimates.NONE;
    }

    @Override
    public List<Block> describe() {
        return List.of();
    }
}
