package org.auspex.runtime.methods.sde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.inference.LikelihoodSummary;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Prediction;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Criteria;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** A fitted trend with its noise. Bands count the noise and the error of every estimate. */
final class SdeFit implements Fit {
    private final Transitions data;
    private final Sde model;
    private final History history;
    private final double[] values;
    private final NoiseLaw law;
    private final double[][] covariance;

    /** Empty when the noise's law is known: it was given, or there is no noise. */
    private final Optional<Memo<Posterior>> posterior;

    /** The recursive estimates, ending at the last row; empty for others. */
    private final List<double[]> track;

    SdeFit(Transitions data, double[] values, List<double[]> track) {
        this.data = data;
        this.model = data.model();
        this.history = data.history();
        this.values = values;
        this.law = model.law(values);
        this.covariance = new Information(data, values, data.size()).covariance(values);
        this.track = track;
        this.posterior = model.freeCount() > model.trendSize() && law.diffusion() > 0
                ? Optional.of(new Memo<>(() -> new Posterior(data, values)))
                : Optional.empty();
    }

    private SdeFit(SdeFit earlier, History longer) {
        model = earlier.model;
        data = new Transitions(model, longer);
        history = longer;
        values = earlier.values;
        law = earlier.law;
        covariance = earlier.covariance;
        track = List.of();
        posterior = earlier.posterior;
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return Optional.of(new SdeFit(this, longer));
    }

    @Override
    public String form() {
        return model.form();
    }

    @Override
    public Estimates estimates() {
        return Estimates.withCovariance(model.names(), values, covariance);
    }

    @Override
    public double[] fitted() {
        return data.onRows(i -> data.meanOf(values, i).mean());
    }

    @Override
    public double[] innovations(double[] unused) {
        return data.onRows(i -> law.diffusion() > 0 ? data.standardised(values, i) : 0);
    }

    private int last() {
        return data.size() - 1;
    }

    /** The coefficients that the bands allow for. */
    private List<double[]> points() {
        return posterior.map(laws -> laws.get().points()).orElse(List.of(values));
    }

    /** {@code under} gives the value at each of the {@link #points}. The error of the trend counts to first order. */
    private Marginal distribution(double centre, IntFunction<Transitions.Step> under) {
        if (posterior.isPresent()) {
            return posterior.get().get().around(centre, under);
        }
        Transitions.Step step = under.apply(0);
        double ofTrend = Statistics.dot(step.slopes(), Matrices.times(covariance, step.slopes()));
        return model.steps().around(centre, step.variance() + Math.max(0, ofTrend));
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        List<double[]> points = points();
        List<double[]> variances =
                points.stream().map(point -> variances(model.law(point), steps)).toList();
        List<Marginal> marginals = new ArrayList<>();
        for (int lead = 0; lead < steps; lead++) {
            int step = lead;
            double t = data.end() + step + 1;
            double[] terms = control.regressors(step);
            marginals.add(distribution(
                    data.meanAfter(values, last(), t, terms).mean(),
                    k -> data.meanAfter(points.get(k), last(), t, terms)
                            .withVariance(variances.get(k)[step])));
        }
        return marginals;
    }

    /** D at each lead. */
    private double[] variances(NoiseLaw noise, int steps) {
        double[] variances = new double[steps];
        double variance = noise.variance(data.position(last()), data.end());
        for (int step = 0; step < steps; step++) {
            variance = variance * noise.persistence(2) + noise.variance(data.end() + step, data.end() + step + 1);
            variances[step] = variance;
        }
        return variances;
    }

    @Override
    public Optional<Sampler> sampler() {
        return posterior.map(laws -> (path, shocks, seed) -> laws.get().simulate(data, path, shocks, seed));
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        NoiseLaw drawn = model.law(coefficients);
        // A normal draw of the diffusion could be negative, so it is read as a draw of its logarithm.
        NoiseLaw own = new NoiseLaw(
                drawn.reversion(),
                law.diffusion() > 0 ? law.diffusion() * Math.exp(drawn.diffusion() / law.diffusion() - 1) : 0,
                drawn.growth());
        double[] scratch = new double[values.length];
        double deviation = data.deviation(coefficients, last(), scratch);
        double from = data.position(last());
        for (int step = 0; step < path.length(); step++) {
            double t = data.end() + step + 1;
            deviation = model.steps()
                    .around(deviation * own.persistence(t - from), own.variance(from, t))
                    .atScore(shocks[step]);
            path.set(step, model.trend(coefficients, t, path.regressors(step), scratch) + deviation);
            from = t;
        }
    }

    @Override
    public List<Note> cautions(Trajectory control) {
        if (!model.isFree(model.trendSize()) || law.reversion() * control.length() <= 1) {
            return List.of();
        }
        double none = posterior.map(laws -> laws.get().chanceOfNoReversion()).orElse(0.0);
        return none > 0.05
                ? List.of(Note.of("These data cannot tell this reversion from none, which widens the later bands."
                        + " If you know the reversion, give it."))
                : List.of();
    }

    @Override
    public boolean countsCoefficientError() {
        return true;
    }

    @Override
    public boolean addsShocks() {
        return model.steps() == Steps.NORMAL;
    }

    /**
     * The value at any position from the first on, given all the data. Between two rows the noise is a bridge: the row
     * after is one more observation of it.
     *
     * @param offset periods after the history's first time
     */
    Marginal at(double offset) {
        double t = history.firstPosition() + offset;
        if (offset < 0
                || (t > data.end() && !model.regressors().isEmpty())
                || t > data.end() + Prediction.LONGEST_HORIZON) {
            throw Problem.inSpec(
                            offset < 0
                                    ? "this time is before the data"
                                    : "this time is too far beyond the data: the trend's terms have no values there")
                    .hint("the data cover " + history.times().span())
                    .about("times")
                    .failure();
        }
        int before = IntStream.range(0, data.size())
                .filter(i -> data.position(i) <= t)
                .max()
                .orElse(-1);
        int row = (int) Math.min(offset, history.length() - 1);
        double[] left = Transitions.termsAt(history, row);
        double[] right = Transitions.termsAt(history, Math.min(row + 1, history.length() - 1));
        double[] terms = Statistics.tabulate(
                left.length, k -> offset == row ? left[k] : left[k] + (offset - row) * (right[k] - left[k]));
        Transitions.Step likeliest = bridge(values, before, t, terms);
        if (likeliest.variance() == 0) {
            return Marginal.normal(likeliest.mean(), 0);
        }
        List<double[]> points = points();
        return distribution(likeliest.mean(), k -> bridge(points.get(k), before, t, terms));
    }

    /** The value at a position from row {@code before} on, given that row and the next, if there is one. */
    private Transitions.Step bridge(double[] point, int before, double t, double[] terms) {
        NoiseLaw noise = model.law(point);
        Transitions.Step ahead = data.meanAfter(point, before, t, terms);
        double variance = noise.variance(data.position(before), t);
        if (before == last() || variance == 0) {
            return ahead.withVariance(variance);
        }
        Transitions.Step next = data.meanOf(point, before + 1);
        double shared = variance * noise.persistence(data.position(before + 1) - t);
        double gain = shared / data.variance(noise, before + 1);
        return new Transitions.Step(
                ahead.mean() + gain * (data.value(before + 1) - next.mean()),
                variance - gain * shared,
                Statistics.tabulate(point.length, j -> ahead.slopes()[j] - gain * next.slopes()[j]));
    }

    /** The Fisher predictability (3 - m) / D by lead, and the first lead at which the noise's band is wider than a limit. */
    Finding predictability(int horizon, double level, Optional<Double> limit) {
        double[] variances = variances(law, horizon);
        DoubleUnaryOperator width = variance ->
                2 * SeriesForecast.upper(level).applyAsDouble(model.steps().around(0, variance));
        double[] widths = Arrays.stream(variances).map(width).toArray();
        double[] fisher = Arrays.stream(variances)
                .map(variance -> model.steps().centreInformation() / variance)
                .toArray();
        double lead = limit.map(most -> IntStream.range(0, horizon)
                        .filter(step -> widths[step] > most)
                        .mapToDouble(step -> step + 1)
                        .findFirst()
                        .orElse(Double.NaN))
                .orElse(Double.NaN);
        Timeline times = history.times().next(horizon);
        Table.Builder table = Table.titled("", "lead", "time", "fisher", "width");
        IntStream.range(0, horizon)
                .forEach(step -> table.add(step + 1).add(times.label(step)).add(fisher[step], widths[step]));
        List<Block> blocks = new ArrayList<>();
        String band = Numbers.brief(level) + "% band";
        limit.ifPresent(most -> blocks.add(Facts.titled("")
                .with(
                        "The " + band + " is wider than " + Numbers.brief(most),
                        Double.isNaN(lead) ? "at no lead up to " + horizon : "from lead " + (int) lead)));
        blocks.add(Chart.overCounts("Fisher predictability", "lead", horizon)
                .with(Chart.Mark.LINE, "predictability", fisher));
        blocks.add(Chart.overCounts("Width of the noise's " + band, "lead", horizon)
                .with(Chart.Mark.LINE, "width", widths));
        return Finding.of(
                        Fields.builder()
                                .put("fisher", Series.of("predictability", times, fisher))
                                .put("width", Series.of("width", times, widths))
                                .put("lead", lead)
                                .build(),
                        blocks)
                .withRows(table.build());
    }

    private LikelihoodSummary likelihood() {
        double logLikelihood = -Statistics.sum(Statistics.tabulate(
                data.size(),
                i -> Math.log(data.variance(law, i)) / 2 + model.steps().cost(data.standardised(values, i))));
        return new LikelihoodSummary(
                Math.sqrt(variances(law, 1)[0]),
                logLikelihood,
                Criteria.aicc(logLikelihood, model.freeCount(), data.size()));
    }

    @Override
    public Fields fields() {
        return likelihood().fields();
    }

    @Override
    public List<Block> describe() {
        List<Block> blocks = new ArrayList<>(List.of(
                Equations.of(
                        history.label() + " = " + model.trendText(values) + " + noise",
                        "d noise = -" + Numbers.brief(law.reversion()) + " * noise dt + sqrt("
                                + Numbers.brief(law.diffusion()) + " * t^" + Numbers.brief(law.growth()) + ") dW"),
                likelihood().facts()));
        if (law.diffusion() > 0) {
            blocks.add(predictability(Math.min(100, history.length()), 90, Optional.empty())
                    .describe()
                    .get(0));
        }
        if (!track.isEmpty()) {
            Chart chart = Chart.overTime("The estimates as the data arrived", history.times());
            int skipped = data.size() - track.size();
            for (int k : new int[] {0, 2}) {
                chart = chart.with(
                        Chart.Mark.LINE,
                        Sde.NOISE.get(k),
                        data.onRows(i -> i < skipped ? Double.NaN : track.get(i - skipped)[model.trendSize() + k]));
            }
            blocks.add(chart);
        }
        return blocks;
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>(model.droppedTerms(values, covariance));
        if (model.isFree(model.trendSize())
                && law.reversion() > 0.99 * NoiseLaw.MOST_REVERSION
                && law.diffusion() > 0) {
            notes.add(
                    Note.of("The noise has no memory from one period to the next, so its reversion is at the limit of "
                            + Numbers.brief(NoiseLaw.MOST_REVERSION) + "."));
        }
        return notes;
    }
}
