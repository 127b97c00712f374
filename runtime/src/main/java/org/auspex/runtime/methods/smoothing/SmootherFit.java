package org.auspex.runtime.methods.smoothing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.Parts;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.methods.univariate.ErrorStructure;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.methods.univariate.Uncounted;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.statespace.AdditiveFilter;

/**
 * A smoother run through a history. Its errors are taken as normal and independent; since it is linear, the variance h
 * steps on is s² times the sum of the squared responses to one unit error.
 */
final class SmootherFit implements Fit {
    private final String form;
    private final Estimates estimates;
    private final List<String> equations;
    private final Adjusted data;
    private final Smoother smoother;
    private final double[] fitted;
    private final double squares;
    private final int df;
    private final double sigma;
    private Optional<AdditiveFilter> filter = Optional.empty();
    private Optional<Method> fixed = Optional.empty();

    /**
     * Runs a fresh smoother through the data.
     *
     * @param estimated how many parameters were fitted to the one-step errors
     * @param squares the sum of squared errors that the bands rest on, if not that of this smoother
     */
    SmootherFit(
            String form,
            Estimates estimates,
            List<String> equations,
            Adjusted data,
            Smoother smoother,
            int estimated,
            OptionalDouble squares) {
        this.form = form;
        this.estimates = estimates;
        this.equations = equations;
        this.data = data;
        this.smoother = smoother;
        double[] values = data.values();
        this.fitted = new double[values.length];
        for (int t = 0; t < values.length; t++) {
            fitted[t] = smoother.predict();
            smoother.learn(values[t]);
        }
        double[] errors = Statistics.present(Statistics.tabulate(values.length, t -> values[t] - fitted[t]));
        this.squares = squares.orElse(Statistics.dot(errors, errors));
        this.df = errors.length - estimated;
        this.sigma = df > 0 ? Math.sqrt(this.squares / df) : Double.NaN;
    }

    /** Goes on from another over the values that the data add to its own, with some more degrees of freedom spent. */
    private SmootherFit(SmootherFit other, Adjusted data, int spent) {
        this.form = other.form;
        this.estimates = other.estimates;
        this.equations = other.equations;
        this.data = data;
        this.smoother = other.smoother.copy();
        this.fitted = Arrays.copyOf(other.fitted, data.values().length);
        for (int t = other.fitted.length; t < fitted.length; t++) {
            fitted[t] = smoother.predict();
            smoother.learn(data.values()[t]);
        }
        this.squares = other.squares;
        this.df = other.df - spent;
        this.sigma = df > 0 ? Math.sqrt(squares / df) : Double.NaN;
        this.filter = other.filter;
        this.fixed = other.fixed;
    }

    @Override
    public Fit besides(int coefficients) {
        return new SmootherFit(this, data, coefficients);
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return Optional.of(new SmootherFit(this, data.continued(longer), 0));
    }

    /** Says that the errors are those of simple exponential smoothing about a line and the fixed season. */
    SmootherFit smoothingAboutLine(double alpha) {
        filter = Optional.of(new AdditiveFilter(alpha, 0, 0, 1, data.season().indices().length));
        return this;
    }

    @Override
    public Optional<ErrorStructure> errorStructure() {
        return filter.map(own -> new ErrorStructure(own, Statistics.tabulate(fitted.length, this::errorScale)));
    }

    private double errorScale(int position) {
        return data.season().multiplicative() ? data.season().at(position) : 1;
    }

    /** Gives the method with the choices that were made here. */
    SmootherFit keptAs(Method method) {
        fixed = Optional.of(method);
        return this;
    }

    @Override
    public Optional<Fit> updated(History other) {
        return fixed.flatMap(method -> Failure.attempt(() -> method.fit(other)));
    }

    private double[] run(double[] errors) {
        Smoother future = smoother.copy();
        double[] path = new double[errors.length];
        for (int step = 0; step < path.length; step++) {
            path[step] = future.predict() + errors[step];
            future.learn(path[step]);
        }
        return path;
    }

    @Override
    public String form() {
        if (!data.isSeasonal()) {
            return form;
        }
        return form + (data.season().multiplicative() ? ", multiplicative season" : ", additive season");
    }

    @Override
    public Estimates estimates() {
        return estimates;
    }

    @Override
    public double[] fitted() {
        return Statistics.tabulate(fitted.length, t -> data.restore(fitted[t], t));
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        double[] calm = run(new double[steps]);
        double[] shocked = run(Statistics.tabulate(steps, step -> step == 0 ? 1 : 0));
        List<Marginal> marginals = new ArrayList<>();
        double responses = 0;
        for (int step = 0; step < steps; step++) {
            responses += Math.pow(shocked[step] - calm[step], 2);
            double index = errorScale(fitted.length + step);
            marginals.add(Marginal.normal(control.get(step), data.scale() * index * sigma * Math.sqrt(responses)));
        }
        return marginals;
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        double[] values = run(Statistics.tabulate(shocks.length, step -> shocks[step] == 0 ? 0 : sigma * shocks[step]));
        for (int step = 0; step < values.length; step++) {
            path.set(step, data.restore(values[step], fitted.length + step));
        }
    }

    @Override
    public Map<String, double[]> effects(Trajectory control) {
        double[] adjusted = run(new double[control.length()]);
        return Map.of(
                Parts.SEASON,
                Statistics.tabulate(
                        adjusted.length,
                        step -> data.restore(adjusted[step], fitted.length + step) - data.scale() * adjusted[step]));
    }

    private Series indices() {
        int period = data.season().indices().length;
        return Series.of(
                "seasonal index",
                data.history().times().next(period),
                Statistics.tabulate(period, h -> data.season().at(fitted.length + h)));
    }

    @Override
    public Fields fields() {
        Fields.Builder fields = Fields.builder().put("sigma", data.scale() * sigma);
        return (data.isSeasonal() ? fields.lazy("indices", this::indices) : fields).build();
    }

    @Override
    public List<Block> describe() {
        List<Block> blocks = new ArrayList<>(
                List.of(new Equations(equations), Facts.titled("").with("sd(e)", data.scale() * sigma)));
        if (data.isSeasonal()) {
            blocks.add(Charts.seasonalIndices(indices()));
        }
        return blocks;
    }

    @Override
    public List<Note> notes() {
        return data.notes();
    }

    @Override
    public List<Uncounted> uncounted(Trajectory control) {
        return List.of(Uncounted.ofLevel(data.history(), this, Uncounted.shareOfLevel(data.history())));
    }
}
