package org.auspex.runtime.methods.sde;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Model;

/**
 * An {@link Sde} whose drift is not linear. Its coefficients are that one's, and then the bend.
 *
 * @param bend NaN if it is to be estimated
 */
public record BentSde(Sde linear, Drift drift, double bend) implements Method {
    private record Options(Sde.Options linear, Drift drift, double bend) {}

    @Override
    public String title() {
        return linear.title();
    }

    @Override
    public List<Term> regressors() {
        return linear.regressors();
    }

    @Override
    public Uneven uneven() {
        return linear.uneven();
    }

    int bendAt() {
        return linear.trendSize() + Sde.NOISE.size();
    }

    boolean isFree(int coefficient) {
        return coefficient < bendAt() ? linear.isFree(coefficient) : Double.isNaN(bend);
    }

    int freeCount() {
        return linear.freeCount() + (isFree(bendAt()) ? 1 : 0);
    }

    List<String> names() {
        return Model.distinctNames(
                Stream.concat(linear.names().stream(), Stream.of("bend")).toList());
    }

    /** The coefficients, moved into their ranges. */
    double[] within(double[] coefficients) {
        int first = linear.trendSize();
        double[] kept = coefficients.clone();
        kept[bendAt()] = Math.max(0, kept[bendAt()]);
        kept[first] = Math.max(drift.leastReversion(kept[bendAt()]), Math.min(NoiseLaw.MOST_REVERSION, kept[first]));
        kept[first + 2] = linear.law(kept).growth();
        return kept;
    }

    BentLaw law(double[] coefficients) {
        int first = linear.trendSize();
        return new BentLaw(
                drift, coefficients[first], coefficients[first + 1], coefficients[first + 2], coefficients[bendAt()]);
    }

    /** The value of each complete row, given the one before. */
    BentLaw.Moments[] steps(Transitions data, double[] coefficients) {
        BentLaw law = law(coefficients);
        double[] scratch = new double[coefficients.length];
        BentLaw.Moments[] steps = new BentLaw.Moments[data.size()];
        double before = 0;
        for (int i = 0; i < steps.length; i++) {
            BentLaw.Moments noise = law.step(before, data.position(i - 1), data.position(i));
            before = data.deviation(coefficients, i, scratch);
            steps[i] = new BentLaw.Moments(data.value(i) - before + noise.mean(), noise.variance());
        }
        return steps;
    }

    @Override
    public Fit fit(History history) {
        history.require(freeCount() + 2, "this trend with its noise");
        Transitions data = new Transitions(linear, history);
        double[] values = history.search(new Options(linear.options(), drift, bend), double[].class, () -> {
            double[] start = Arrays.copyOf(new SdeEstimator(data, data.size()).maximise(), bendAt() + 1);
            start[bendAt()] = isFree(bendAt()) ? 0 : bend;
            return law(start).diffusion() > 0 ? new BentEstimator(this, data, start).maximise() : start;
        });
        Function<Boolean, Memo<double[][]>> covariance =
                driftKnown -> new Memo<>(() -> law(values).diffusion() > 0
                        ? new BentEstimator(this, data, values).covariance(driftKnown)
                        : new double[values.length][values.length]);
        return new BentFit(this, data, values, covariance.apply(false), covariance.apply(true));
    }
}
