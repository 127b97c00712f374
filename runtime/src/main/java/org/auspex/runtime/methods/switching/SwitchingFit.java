package org.auspex.runtime.methods.switching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Mixture;
import org.auspex.runtime.distribution.WholeCounts;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.inference.likelihood.Curvature;
import org.auspex.runtime.inference.likelihood.Polyhedron;
import org.auspex.runtime.inference.posterior.Posterior;
import org.auspex.runtime.inference.posterior.Surface;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.LogWeights;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** A fitted {@link Switching}. Its paths draw each value from the mixture that the filter expects, and then show it to the filter. */
final class SwitchingFit implements Fit {
    private static final int MEMBERS = 1000;
    private static final int DRAWS = 4000;

    private final Switching method;
    private final Regimes chain;
    private final Regimes.Layout layout;
    private final History history;

    /** The history that the estimates are from. */
    private final History learned;

    private final Regimes.Pass pass;
    private final Memo<Curvature> curvature = new Memo<>(this::findCurvature);

    SwitchingFit(Switching method, Regimes chain, History history, History learned) {
        this.method = method;
        this.chain = chain;
        this.layout = chain.layout;
        this.history = history;
        this.learned = learned;
        this.pass = chain.filter(history);
    }

    private Curvature findCurvature() {
        return Curvature.of(
                Switching.objective(layout, learned, Switching.scoring(layout, learned))
                        .around(chain.coefficients, 0),
                Matrices.identity(layout.size()));
    }

    @Override
    public String form() {
        return layout.count() + " switching regimes";
    }

    private List<String> names() {
        List<String> names = new ArrayList<>();
        IntStream.rangeClosed(1, layout.count()).forEach(k -> names.add("mean_" + k));
        method.regressors().forEach(term -> names.add(term.label()));
        IntStream.rangeClosed(1, layout.firstChance() - layout.firstSd())
                .forEach(k -> names.add(layout.ownSds() ? "sd_" + k : "sd"));
        for (int k = 0; k < layout.count(); k++) {
            int from = k;
            Arrays.stream(layout.targets(k), 0, layout.count() - 1)
                    .forEach(
                            to -> names.add(to == from ? "stay_" + (from + 1) : "move_" + (from + 1) + "_" + (to + 1)));
        }
        return names;
    }

    @Override
    public Estimates estimates() {
        return Estimates.withLazyCovariance(
                names(), chain.coefficients, () -> curvature.get().covariance());
    }

    @Override
    public double[] fitted() {
        return Statistics.tabulate(
                history.length(), t -> chain.mean(pass.before()[t]) + chain.effect(r -> history.regressors()[r][t]));
    }

    private static Marginal mixture(Regimes chain, double[] chances, double effect) {
        return new Mixture(
                IntStream.range(0, chances.length)
                        .mapToObj(k -> Marginal.normal(chain.coefficients[k] + effect, chain.sd(k)))
                        .toList(),
                chances);
    }

    /** With regressors, the errors of their slopes count, and the paths have those. */
    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return layout.slopes() > 0
                ? List.of()
                : Stream.iterate(chain.next(last()), chain::next)
                        .limit(steps)
                        .map(chances -> mixture(chain, chances, 0))
                        .toList();
    }

    @Override
    public boolean countsCoefficientError() {
        return layout.slopes() > 0;
    }

    private double[] last() {
        return pass.after()[history.length() - 1];
    }

    @Override
    public void control(Trajectory path) {
        double[] chances = last();
        for (int step = 0; step < path.length(); step++) {
            int now = step;
            chances = chain.next(chances);
            path.set(step, chain.mean(chances) + chain.effect(r -> path.regressor(r, now)));
        }
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        Regimes own = new Regimes(layout, coefficients);
        double[] chances = last();
        for (int step = 0; step < path.length(); step++) {
            int now = step;
            chances = own.next(chances);
            double value = quantile(own, chances, path.score(step, shocks[step]));
            own.observe(chances, value);
            path.set(step, value + own.effect(r -> path.regressor(r, now)));
        }
    }

    /** Of a mixture at a normal score, by Newton's method within the bracket that its parts give. */
    private static double quantile(Regimes chain, double[] chances, double score) {
        DoubleSummaryStatistics parts = IntStream.range(0, chances.length)
                .mapToDouble(k -> chain.coefficients[k] + chain.sd(k) * score)
                .summaryStatistics();
        double low = parts.getMin();
        double high = parts.getMax();
        double wanted = Gaussian.cdf(score);
        double value = Math.max(low, Math.min(high, chain.mean(chances) + chain.sd(0) * score));
        for (int round = 0; round < 40; round++) {
            double miss = -wanted;
            double density = 0;
            for (int k = 0; k < chances.length; k++) {
                double z = (value - chain.coefficients[k]) / chain.sd(k);
                miss += chances[k] * Gaussian.cdf(z);
                density += chances[k] * Math.exp(-z * z / 2) / (chain.sd(k) * Math.sqrt(2 * Math.PI));
            }
            if (Math.abs(miss) < 1e-5 * Math.min(wanted, 1 - wanted)) {
                break;
            }
            low = miss < 0 ? value : low;
            high = miss < 0 ? high : value;
            double next = value - miss / density;
            value = next > low && next < high ? next : (low + high) / 2;
        }
        return value;
    }

    @Override
    public boolean addsShocks() {
        return false;
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return Optional.of(new SwitchingFit(method, chain, longer, learned));
    }

    private double[][] smoothed() {
        return chain.smoothed(pass, new double[layout.count()][layout.count()]);
    }

    /** By time and member; each is drawn backward through the filter's chances. */
    private double[][] paths() {
        double[][] paths = new double[history.length()][MEMBERS];
        UniformRandomProvider random = new Seed(0).child("regimes").generator();
        for (int member = 0; member < MEMBERS; member++) {
            for (int t = paths.length - 1, later = -1; t >= 0; t--) {
                double[] chances = pass.after()[t].clone();
                for (int k = 0; k < chances.length && later >= 0; k++) {
                    chances[k] *= chain.moves[k][later];
                }
                later = LogWeights.pick(chances, random.nextDouble());
                paths[t][member] = later + 1;
            }
        }
        return paths;
    }

    private Forecast regime() {
        Timeline times = history.times();
        List<Marginal> numbers = IntStream.rangeClosed(1, layout.count())
                .mapToObj(k -> Marginal.normal(k, 0))
                .toList();
        List<Marginal> marginals = Arrays.stream(smoothed())
                .<Marginal>map(chances -> new WholeCounts(new Mixture(numbers, chances)))
                .toList();
        return Forecast.of(
                        List.of(new SeriesForecast(
                                Series.of("regime", times.between(times.first(), times.first() - 1), new double[0]),
                                times,
                                marginals.stream().mapToDouble(Marginal::median).toArray(),
                                marginals,
                                new Memo<>(this::paths))),
                        List.of())
                .madeBy("smoothed, from " + form());
    }

    /** Under flat priors, but for the sds, which are flat in their logarithms; no mean strays far beyond the data. */
    private Value posterior() {
        Polyhedron region = Switching.scoring(layout, learned).region();
        double far = 5 * Statistics.sd(Statistics.present(learned.values()));
        ToDoubleFunction<double[]> prior = point -> -IntStream.range(layout.firstSd(), layout.firstChance())
                        .mapToDouble(j -> Math.log(point[j]) + Math.pow(point[j] / far, 4))
                        .sum()
                - IntStream.range(0, layout.count())
                        .mapToDouble(k -> Math.pow((point[k] - chain.coefficients[k]) / far, 4))
                        .sum();
        Surface surface = new Surface(
                points -> points.stream()
                        .mapToDouble(point -> region.contains(point)
                                ? Switching.logLikelihood(layout, learned, point) + prior.applyAsDouble(point)
                                : Double.NEGATIVE_INFINITY)
                        .toArray(),
                Statistics.tabulate(layout.size(), j -> region.end(j, -1)),
                Statistics.tabulate(layout.size(), j -> j < layout.firstChance() ? Double.POSITIVE_INFINITY : 1));
        return new Posterior(
                        names(),
                        org.auspex.runtime.inference.posterior.Sampler.draw(
                                surface,
                                chain.coefficients,
                                curvature.get().covariance(),
                                org.auspex.runtime.inference.posterior.Sampler.Effort.of(DRAWS)),
                        Map.of(),
                        List.of())
                .value();
    }

    private double logLikelihood() {
        return Statistics.sum(pass.densities());
    }

    private double[] durations() {
        return Statistics.tabulate(layout.count(), k -> 1 / (1 - chain.moves[k][k]));
    }

    @Override
    public Fields fields() {
        int n = history.count();
        int k = layout.size();
        return Fields.builder()
                .put(
                        "sigma",
                        Math.sqrt(Statistics.dot(
                                chain.stationary(),
                                Statistics.tabulate(layout.count(), own -> chain.sd(own) * chain.sd(own)))))
                .put("loglik", logLikelihood())
                .put("aicc", -2 * logLikelihood() + 2.0 * k * n / (n - k - 1))
                .put("duration", ListValue.of(durations()))
                .onDemand(
                        "smoothed",
                        () -> Fields.builder().put("regime", regime()).build())
                .onDemand("posterior", new Memo<>(this::posterior))
                .build();
    }

    @Override
    public double[] slopes() {
        return Arrays.copyOfRange(chain.coefficients, layout.count(), layout.firstSd());
    }

    @Override
    public List<Block> describe() {
        Table.Builder table = Table.titled("The regimes", "regime", "mean", "sd", "lasts on average", "chance now");
        double[][] chances = Matrices.transpose(smoothed());
        Chart chart = Chart.overTime("The chance of each regime, given all the data", history.times());
        for (int k = 0; k < layout.count(); k++) {
            table.add(k + 1)
                    .add(Rounding.ofEstimate(chain.sd(k) / 4), chain.coefficients[k], chain.sd(k))
                    .add(Rounding.toDecimals(1), durations()[k])
                    .add(Rounding.toDecimals(2), last()[k]);
            chart = chart.with(Chart.Mark.LINE, "regime " + (k + 1), chances[k]);
        }
        return List.of(table.build(), chart);
    }

    /** A plain regression is the rival, with Schwarz's penalty for the coefficients that the regimes add. */
    @Override
    public List<Note> notes() {
        double[] rest = Statistics.present(Statistics.tabulate(
                history.length(), t -> history.values()[t] - chain.effect(r -> history.regressors()[r][t])));
        double plain = -rest.length / 2.0 * (Math.log(2 * Math.PI * Statistics.centredSquares(rest) / rest.length) + 1);
        boolean supported = logLikelihood() - plain > (layout.size() - layout.slopes() - 2) * Math.log(rest.length) / 2;
        return supported
                ? List.of()
                : List.of(Note.warn(
                        "One regime fits about as well as " + layout.count() + ", so these may be chance.",
                        "Use `regress`, or fewer `regimes`."));
    }
}
