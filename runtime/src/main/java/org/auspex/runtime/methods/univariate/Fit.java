package org.auspex.runtime.methods.univariate;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.Explanation;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.Sandwich;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** A {@link Method} fitted to a {@link History}. Everything here is on the working scale, before back-transformation. */
public interface Fit {
    /** What was fitted, in a few words. */
    String form();

    Estimates estimates();

    /** What a perturbation draws from: the estimates, or the same with a covariance that is too rough for tests. */
    default Estimates perturbed() {
        return estimates();
    }

    /** One-step fitted values, one for each value of the history; NaN where there is none. */
    double[] fitted();

    /**
     * The exact distributions of the first steps after the history. A method may return fewer than asked for, or
     * none; the rest then come from simulated paths.
     *
     * @param control the path with no noise and no perturbation, already complete, with the regressors' values
     */
    List<Marginal> marginals(Trajectory control, int steps);

    /**
     * Sets every step of a path, in order.
     *
     * @param coefficients the estimates, or a perturbation of them
     * @param shocks one standard normal draw for each step
     */
    void simulate(Trajectory path, double[] coefficients, double[] shocks);

    /** Sets every step of a path, under coefficients that it draws from a stream. */
    @FunctionalInterface
    interface Sampler {
        void simulate(Trajectory path, double[] shocks, Seed seed);
    }

    /** For a method whose estimates have errors that are far from normal: the paths that go with its {@link #marginals}. */
    default Optional<Sampler> sampler() {
        return Optional.empty();
    }

    /** Sets the path with no noise and no perturbation. */
    default void control(Trajectory path) {
        simulate(path, estimates().values(), new double[path.length()]);
    }

    /** The errors that the method takes to be independent and alike, given the history's values. */
    default double[] innovations(double[] values) {
        double[] fitted = fitted();
        return Statistics.tabulate(values.length, t -> values[t] - fitted[t]);
    }

    /** The number of coefficients fitted to the errors' autocorrelation, which the Ljung-Box test allows for. */
    default int dynamicTerms() {
        return 0;
    }

    /** What the reader should know about one forecast, given its control path. */
    default List<Note> cautions(Trajectory control) {
        return List.of();
    }

    /** More fields and blocks for one forecast, which covers the last of the control path's steps. */
    default Optional<Explanation> explanation(Trajectory control, Timeline times) {
        return Optional.empty();
    }

    /** False spares the fitted values, where they are costly and never reproduce the history. */
    default boolean mayBeExact() {
        return true;
    }

    /** The structure that was chosen here, fitted to another history; empty if nothing was chosen. */
    default Optional<Fit> updated(History other) {
        return Optional.empty();
    }

    /** The same estimates, with the state moved over the values that a longer history adds; empty if it cannot take them. */
    Optional<Fit> observe(History longer);

    /** Whether {@link #marginals} counts the coefficients' uncertainty, so that simulated paths must too. */
    default boolean countsCoefficientError() {
        return false;
    }

    /** The errors of estimation that {@link #marginals} leaves out, and that paths must have all the same. */
    default List<Uncounted> uncounted(Trajectory control) {
        return List.of();
    }

    /** For a smoother: what a regression needs in order to have it as its errors. */
    default Optional<ErrorStructure> errorStructure() {
        return Optional.empty();
    }

    /** This fit, with its error variance and its AICc allowing for more coefficients that were fitted to the same data. */
    default Fit besides(int coefficients) {
        return this;
    }

    /** Whether {@link #simulate} scales its shocks as they are, so that past errors can stand in for normal ones. */
    default boolean addsShocks() {
        return true;
    }

    /** The covariance of its estimates, if that does not take the errors to be independent and alike. */
    default Optional<Sandwich> sandwich() {
        return Optional.empty();
    }

    /** By which the errors of its coefficients go with those of other keys; see {@link Estimates#influences}. */
    default SortedMap<Long, double[]> influences() {
        return estimates().influences();
    }

    /** Whether a simulated value with noise is always a whole number. */
    default boolean drawsCounts() {
        return false;
    }

    /** The only values that it forecasts, in rising order, if it is a model of classes. */
    default double[] classes() {
        return new double[0];
    }

    /** The fitted values in terms of the regressors, for a fit that is no more than that. */
    default Optional<Formula> formula() {
        return Optional.empty();
    }

    /** Fields beyond {@code coef}, {@code se}, {@code fitted} and {@code residuals}. */
    default Fields fields() {
        return Fields.NONE;
    }

    /** The coefficient of each of the method's regressors, 0 for one that is left out; empty unless the fit adds up their effects. */
    default double[] slopes() {
        return new double[0];
    }

    /** What the regressors' effects add up to, if the history is called {@code label}. */
    default String scaleOfEffects(String label) {
        return label;
    }

    /** A step of the control path, were the regressors' effects less by some amount. */
    default double without(Trajectory control, int step, double effect) {
        return control.get(step) - effect;
    }

    /** By name, what its parts add to each step of the control path, but for the regressors that have {@link #slopes}. */
    default Map<String, double[]> effects(Trajectory control) {
        return Map.of();
    }

    /** Charts of its trend and seasons, if it has such parts. */
    default List<Block> components() {
        return List.of();
    }

    /** The fitted equation, and whatever else the method has to show. */
    List<Block> describe();

    default List<Note> notes() {
        return List.of();
    }
}
