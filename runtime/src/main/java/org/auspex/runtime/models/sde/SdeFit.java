package org.auspex.runtime.models.sde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.FormulaText;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.models.Prediction;
import org.auspex.runtime.models.analysis.Finding;
import org.auspex.runtime.models.estimate.Estimates;
import org.auspex.runtime.models.estimate.LikelihoodSummary;
import org.auspex.runtime.models.forecast.Marginal;
import org.auspex.runtime.models.forecast.Outlook;
import org.auspex.runtime.models.univariate.Fit;
import org.auspex.runtime.models.univariate.History;
import org.auspex.runtime.models.univariate.Trajectory;
import org.auspex.runtime.numerics.Criteria;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** A fitted trend with its noise. Bands count the noise, and to first order the error of the estimated mean. */
public final class SdeFit implements Fit {
    private final Transitions data;
    private final Sde model;
    private final History history;
    private final double[] values;
    private final NoiseLaw law;
    private final double[][] covariance;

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
    }

    @Override
    public String form() {
        return model.shape().map(shape -> shape.word() + " trend").orElse(model.level() ? "level" : "no trend")
                + " with " + (model.steps() == Steps.NORMAL ? "normal" : "Laplace") + " SDE noise";
    }

    @Override
    public Estimates estimates() {
        return Estimates.withCovariance(model.names(), values, covariance);
    }

    private double[] onRows(IntToDoubleFunction ofRow) {
        double[] all = Statistics.filled(history.length(), Double.NaN);
        IntStream.range(0, data.size()).forEach(i -> all[data.row(i)] = ofRow.applyAsDouble(i));
        return all;
    }

    @Override
    public double[] fitted() {
        return onRows(i -> data.meanOf(values, i).mean());
    }

    @Override
    public double[] innovations(double[] unused) {
        return onRows(i -> law.diffusion() > 0 ? data.standardised(values, i) : 0);
    }

    private int last() {
        return data.size() - 1;
    }

    private double end() {
        return history.firstPosition() + history.length() - 1.0;
    }

    private Marginal distribution(double mean, double[] slopes, double variance) {
        return model.steps()
                .around(mean, variance + Math.max(0, Statistics.dot(slopes, Matrices.times(covariance, slopes))));
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        double[] variances = variances(steps);
        return IntStream.range(0, steps)
                .mapToObj(step -> {
                    Transitions.Step ahead = data.meanAfter(values, last(), end() + step + 1, control.regressors(step));
                    return distribution(ahead.mean(), ahead.slopes(), variances[step]);
                })
                .toList();
    }

    /** D at each lead. */
    private double[] variances(int steps) {
        double[] variances = new double[steps];
        double variance = law.variance(data.position(last()), end());
        for (int step = 0; step < steps; step++) {
            variance = variance * law.persistence(2) + law.variance(end() + step, end() + step + 1);
            variances[step] = variance;
        }
        return variances;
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
            double t = end() + step + 1;
            deviation = model.steps()
                    .around(deviation * own.persistence(t - from), own.variance(from, t))
                    .atScore(shocks[step]);
            path.set(step, model.trend(coefficients, t, path.regressors(step), scratch) + deviation);
            from = t;
        }
    }

    /** An estimated reversion is biased upwards; Dickey and Fuller's 5% limit with a trend is about 3.4 standard errors. */
    @Override
    public List<Note> cautions(Trajectory control) {
        int reversion = model.trendSize();
        boolean doubtful = law.reversion() * control.length() > 1
                && law.reversion() < Math.min(1, 3.4 * Math.sqrt(covariance[reversion][reversion]));
        return doubtful
                ? List.of(
                        Note.warn(
                                "These data cannot tell this reversion from none. If there is none, the later bands are too narrow; `reversion: 0` is the cautious choice."))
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
    public Marginal at(double offset) {
        double t = history.firstPosition() + offset;
        if (offset < 0 || (t > end() && !model.regressors().isEmpty()) || t > end() + Prediction.LONGEST_HORIZON) {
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
        Transitions.Step ahead = data.meanAfter(
                values,
                before,
                t,
                Statistics.tabulate(
                        left.length, k -> offset == row ? left[k] : left[k] + (offset - row) * (right[k] - left[k])));
        double variance = law.variance(data.position(before), t);
        if (before == last() || variance == 0) {
            return distribution(ahead.mean(), ahead.slopes(), variance);
        }
        Transitions.Step next = data.meanOf(values, before + 1);
        double shared = variance * law.persistence(data.position(before + 1) - t);
        double gain = shared / data.variance(law, before + 1);
        return distribution(
                ahead.mean() + gain * (data.value(before + 1) - next.mean()),
                Statistics.tabulate(values.length, j -> ahead.slopes()[j] - gain * next.slopes()[j]),
                variance - gain * shared);
    }

    /** The Fisher predictability (3 - m) / D by lead, and the first lead at which the noise's band is wider than a limit. */
    public Finding predictability(int horizon, double level, Optional<Double> limit) {
        double[] variances = variances(horizon);
        DoubleUnaryOperator width =
                variance -> 2 * Outlook.upper(level).applyAsDouble(model.steps().around(0, variance));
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
                Math.sqrt(variances(1)[0]),
                logLikelihood,
                Criteria.aicc(logLikelihood, model.freeCount(), data.size()));
    }

    @Override
    public Fields fields() {
        return likelihood().fields();
    }

    @Override
    public List<Block> describe() {
        int first = model.curveNames().size();
        StringBuilder trend = new StringBuilder(
                model.shape().map(shape -> shape.text(values)).orElse(Numbers.brief(model.level() ? values[0] : 0)));
        for (int k = 0; k < model.regressors().size(); k++) {
            trend.append(Equations.signed(values[first + k]))
                    .append(" * ")
                    .append(FormulaText.factor(model.regressors().get(k).formula()));
        }
        List<Block> blocks = new ArrayList<>(List.of(
                Equations.of(
                        history.label() + " = " + trend + " + noise",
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
                        onRows(i -> i < skipped ? Double.NaN : track.get(i - skipped)[model.trendSize() + k]));
            }
            blocks.add(chart);
        }
        return blocks;
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>();
        for (int j = model.curveNames().size(); j < model.trendSize(); j++) {
            if (values[j] == 0 && covariance[j][j] == 0) {
                notes.add(Note.warn("The term " + model.names().get(j)
                        + " was dropped: in these data it is zero, or a combination of those before it."));
            }
        }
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
