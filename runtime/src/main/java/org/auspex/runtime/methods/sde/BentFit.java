package org.auspex.runtime.methods.sde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.inference.LikelihoodSummary;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Criteria;
import org.auspex.runtime.numerics.Statistics;

/** A fitted trend under a drift that is not linear. No formula gives its bands, so they come from paths. */
final class BentFit implements Fit {
    private static final int POINTS_SHOWN = 41;

    /** With a larger standard error, normal draws of the reversion reach pushes away from the trend that the data rule out. */
    private static final double VAGUE = 0.5;

    private final BentSde model;
    private final Transitions data;
    private final double[] values;
    private final Memo<double[][]> covariance;
    /** The same with the drift taken as known. */
    private final Memo<double[][]> givenDrift;

    private final BentLaw law;
    private final BentLaw.Moments[] rows;

    BentFit(
            BentSde model,
            Transitions data,
            double[] values,
            Memo<double[][]> covariance,
            Memo<double[][]> givenDrift) {
        this.givenDrift = givenDrift;
        this.model = model;
        this.data = data;
        this.values = values;
        this.covariance = covariance;
        this.law = model.law(values);
        this.rows = model.steps(data, values);
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return Optional.of(new BentFit(model, new Transitions(model.linear(), longer), values, covariance, givenDrift));
    }

    @Override
    public String form() {
        return model.linear().form() + " under a " + model.drift().name().toLowerCase(Locale.ROOT) + " drift";
    }

    @Override
    public Estimates estimates() {
        return Estimates.withLazyCovariance(model.names(), values, covariance);
    }

    @Override
    public Estimates perturbed() {
        return isVague() ? Estimates.withLazyCovariance(model.names(), values, givenDrift) : estimates();
    }

    private boolean isVague() {
        int reversion = model.linear().trendSize();
        return covariance.get()[reversion][reversion] > VAGUE * VAGUE;
    }

    @Override
    public double[] fitted() {
        return data.onRows(i -> rows[i].mean());
    }

    @Override
    public double[] innovations(double[] unused) {
        return data.onRows(i -> BentEstimator.standardised(data, rows, i));
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return List.of();
    }

    /** A step without a shock follows the drift alone, as the paper's mean does. */
    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        double[] kept = model.within(coefficients);
        // The growth is left as drawn, since the diffusion's draw makes up for it.
        int growth = model.bendAt() - 1;
        kept[growth] = coefficients[growth];
        BentLaw drawn = model.law(kept);
        // A normal draw of the diffusion could be negative, so it is read as a draw of its logarithm.
        BentLaw noisy = drawn.withDiffusion(
                law.diffusion() > 0 ? law.diffusion() * Math.exp(drawn.diffusion() / law.diffusion() - 1) : 0);
        double[] scratch = new double[values.length];
        double deviation = data.deviation(coefficients, data.size() - 1, scratch);
        double from = data.position(data.size() - 1);
        for (int step = 0; step < path.length(); step++) {
            double t = data.end() + step + 1;
            BentLaw.Moments next = (shocks[step] == 0 ? drawn.withDiffusion(0) : noisy).step(deviation, from, t);
            deviation =
                    model.linear().steps().around(next.mean(), next.variance()).atScore(shocks[step]);
            path.set(step, model.linear().trend(coefficients, t, path.regressors(step), scratch) + deviation);
            from = t;
        }
    }

    @Override
    public boolean countsCoefficientError() {
        return true;
    }

    @Override
    public boolean addsShocks() {
        return model.linear().steps() == Steps.NORMAL;
    }

    private LikelihoodSummary likelihood() {
        double logLikelihood = -BentEstimator.cost(data, rows);
        return new LikelihoodSummary(
                Math.sqrt(law.step(deviation(data.size() - 1), data.position(data.size() - 1), data.end() + 1)
                        .variance()),
                logLikelihood,
                Criteria.aicc(logLikelihood, model.freeCount(), data.size()));
    }

    private double deviation(int row) {
        return data.deviation(values, row, new double[values.length]);
    }

    @Override
    public Fields fields() {
        return likelihood().fields();
    }

    @Override
    public List<Block> describe() {
        double reach = Statistics.magnitude(Statistics.tabulate(data.size(), this::deviation));
        double[] xs = Statistics.tabulate(POINTS_SHOWN, k -> reach * (2.0 * k / (POINTS_SHOWN - 1) - 1));
        return List.of(
                Equations.of(
                        data.history().label() + " = " + model.linear().trendText(values) + " + noise",
                        "d noise = -" + model.drift().text(law.reversion(), law.bend()) + " dt + sqrt("
                                + Numbers.brief(law.diffusion()) + " * t^" + Numbers.brief(law.growth()) + ") dW"),
                likelihood().facts(),
                Chart.over(
                                "The pull towards the trend",
                                "noise",
                                Arrays.stream(xs)
                                        .mapToObj(x -> Numbers.rounded(x, 3))
                                        .toList())
                        .with(
                                Chart.Mark.LINE,
                                "pull",
                                Arrays.stream(xs)
                                        .map(x -> model.drift().pull(law.reversion(), law.bend(), x))
                                        .toArray()));
    }

    @Override
    public List<Note> notes() {
        if (!(law.diffusion() > 0)) {
            return List.of();
        }
        List<Note> notes = new ArrayList<>(model.linear().droppedTerms(values, covariance.get()));
        int bend = model.bendAt();
        if (model.isFree(bend)
                && (law.bend() == 0 || law.bend() < 2 * Math.sqrt(covariance.get()[bend][bend]))) {
            notes.add(
                    Note.warn(
                            "The bend is within two standard errors of zero, so the later bands are rough. Without `drift:`, they count the errors of the estimates in full."));
        }
        if (isVague()) {
            notes.add(
                    Note.warn(
                            "The data say too little about the drift for its error to be drawn, so the bands take it as known and may be too narrow. Give `reversion:`, or leave `drift:` out."));
        }
        double meanSlope = Statistics.mean(
                Statistics.tabulate(data.size(), i -> model.drift().slope(law.reversion(), law.bend(), deviation(i))));
        if (law.bend() > 0 && meanSlope > 1) {
            notes.add(
                    Note.warn(
                            "The noise forgets most of a deviation within a period, so the data say little about the shape of its drift, and the estimates are biased. Use finer data, or leave `drift:` out."));
        }
        return notes;
    }
}
