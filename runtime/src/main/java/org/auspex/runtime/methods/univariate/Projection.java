package org.auspex.runtime.methods.univariate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Classes;
import org.auspex.runtime.distribution.Discrete;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.WholeCounts;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.perturbation.Bootstrap;
import org.auspex.runtime.perturbation.Members;
import org.auspex.runtime.perturbation.NoiseDraws;
import org.auspex.runtime.perturbation.ParameterDraws;

/** Makes one forecast from a fit: exact distributions where the method has them, simulated ones elsewhere. */
final class Projection {

    private final Fit fit;
    private final Supplier<double[]> innovations;
    private final UnivariateRecipe.Future future;
    private final Request request;
    private final Series variable;
    private final Trajectory control;
    private final double[] controlValues;

    Projection(Fit fit, Supplier<double[]> innovations, UnivariateRecipe.Future future, Request request) {
        this.innovations = innovations;
        this.fit = fit;
        this.future = future;
        this.request = request;
        this.variable = future.target().variable();
        this.control = future.path(Scenario.CONTROL);
        fit.control(control);
        this.controlValues = control.last(request.times().length());
        Members.requireFinite(variable, request.times(), controlValues);
    }

    private Forecast forecast() {
        RangeCheck range = new RangeCheck(future.target(), control);
        range.requireShortOfPole(request.times());
        Forecast forecast = distribution().withNotes(fit.cautions(control));
        return request.mediansOnly() ? forecast : forecast.withNotes(range.warnings(forecast.single()));
    }

    /** Its forecast, which can tell the parts of the fit that made it. */
    Forecast forecastOf(UnivariateFitted fitted) {
        Forecast forecast = forecast();
        return forecast.withSeriesForecasts(List.of(forecast.single()
                .madeOf(() -> ForecastParts.of(fitted, future.target(), control, controlValues.length))));
    }

    private Forecast distribution() {
        List<Marginal> exact = fit.marginals(control, future.scenario().certainSteps());
        boolean spreadUnknown = fit.marginals(control, 1).stream().anyMatch(first -> Double.isNaN(first.quantile(0.9)));
        if (request.scheme().isPresent()) {
            if (spreadUnknown) {
                throw Problem.inData(
                                "the data are too few to say how uncertain this model is, so it cannot be perturbed")
                        .failure();
            }
            return ensemble(request.scheme().get(), Double.POSITIVE_INFINITY, (path, member) -> {})
                    .withNotes(future.scenario().notes());
        }
        return spreadUnknown ? pointsOnly() : withSpread(exact);
    }

    private Forecast pointsOnly() {
        List<Marginal> points = Arrays.stream(controlValues)
                .mapToObj(value -> Marginal.normal(value, Double.NaN))
                .toList();
        SeriesForecast seriesForecast = new SeriesForecast(variable, request.times(), controlValues, points, () -> {
            throw Problem.inData("the data are too few to simulate paths of `" + variable.label() + "`")
                    .failure();
        });
        return Forecast.of(List.of(seriesForecast), future.scenario().notes())
                .withNotes(
                        List.of(
                                Note.warn(
                                        "The bands are empty: the data are too few to estimate the size of the errors. Supply a longer history.")));
    }

    private Forecast withSpread(List<Marginal> exact) {
        boolean counted = fit.countsCoefficientError();
        double df =
                counted && fit.estimates().values().length > 0 ? fit.estimates().df(0) : Double.POSITIVE_INFINITY;
        Memo<Forecast> simulated = new Memo<>(() -> ensemble(Scheme.usual(counted), df, (path, member) -> {}));
        Memo<Forecast> joined = new Memo<>(() -> sharedErrors()
                .map(share -> ensemble(Scheme.usual(counted), df, share))
                .orElseGet(simulated));
        List<Marginal> marginals = new ArrayList<>();
        for (int lead = 0; lead < controlValues.length; lead++) {
            int step = control.length() - controlValues.length + lead;
            marginals.add(
                    step < exact.size()
                            ? backTransformed(exact.get(step), step)
                            : simulated.get().single().marginals().get(lead));
        }
        SeriesForecast seriesForecast = new SeriesForecast(
                variable,
                request.times(),
                controlValues,
                marginals,
                () -> joined.get().single().paths().get(),
                fit.explanation(control, request.times()));
        Forecast forecast =
                Forecast.of(List.of(seriesForecast), future.scenario().notes());
        return exact.size() < control.length()
                ? forecast.withNotes(simulated.get().notes())
                : forecast;
    }

    private Marginal backTransformed(Marginal working, int step) {
        if (!future.target().isTransformed()) {
            return working;
        }
        return working.through(value -> control.undo(step, value));
    }

    /** With finite {@code df}, each member also draws its own error variance, which makes the errors Student's t. */
    private Forecast ensemble(Scheme scheme, double df, ObjIntConsumer<Trajectory> share) {
        List<Note> notes = new ArrayList<>();
        Forecast drawn = new Members(List.of(variable), new double[][] {controlValues}, request)
                .forecast(
                        scheme,
                        future.scenario().isUncertain(),
                        (chosen, vary) -> simulator(chosen, vary, df, share, notes))
                .withNotes(List.copyOf(notes));
        boolean discrete = fit.classes().length > 0 || (fit.drawsCounts() && scheme.hasNoise());
        if (!discrete || future.target().isTransformed()) {
            return drawn;
        }
        SeriesForecast own = drawn.single();
        return drawn.withSeriesForecasts(List.of(new SeriesForecast(
                variable,
                own.times(),
                own.control(),
                own.marginals().stream().map(this::onOwnValues).toList(),
                own.paths())));
    }

    /** The quantiles of a sample fall between its values. */
    private Marginal onOwnValues(Marginal simulated) {
        double[] classes = fit.classes();
        return classes.length > 0
                ? Discrete.on(classes, Classes.chancesIn(simulated, classes))
                : new WholeCounts(simulated);
    }

    private Members.Simulator simulator(
            Scheme scheme, boolean regressorsVary, double df, ObjIntConsumer<Trajectory> share, List<Note> notes) {
        if (scheme.noise() == Scheme.Noise.RESAMPLED && !fit.addsShocks()) {
            throw Problem.inSpec("this model's errors have a distribution of their own, so they cannot be resampled")
                    .hint("use `noise: normal`")
                    .about("under")
                    .failure();
        }
        double[] estimates = fit.estimates().values();
        ParameterDraws draws = new ParameterDraws(
                        fit.perturbed(),
                        List.of(variable),
                        Bootstrap.ofRegression(fit.estimates()),
                        scheme,
                        request.seed(),
                        request.workers())
                .joined(request.draws(), fit::influences);
        notes.addAll(draws.notes());
        NoiseDraws noise = new NoiseDraws(
                scheme.noise(), request.draws(), new double[][] {{1}}, () -> new double[][] {innovations.get()});
        Optional<Fit.Sampler> own = request.scheme().isEmpty() ? fit.sampler() : Optional.empty();
        if (own.isEmpty() && fit.sampler().isPresent() && scheme.parameters().isPresent()) {
            notes.add(Note.warn("Normal draws understate the errors of this model's estimates, so the later bands"
                    + " may be too narrow. Without `under:`, the bands count those errors in full."));
        }

        return (first, count) -> {
            double[][] cells = new double[controlValues.length][count];
            for (int member = first; member < first + count; member++) {
                double[] shocks = noise.errors(member, control.length());
                Trajectory path = future.path(regressorsVary ? member : Scenario.CONTROL);
                share.accept(path, member);
                if (own.isPresent()) {
                    own.get()
                            .simulate(
                                    path,
                                    shocks,
                                    request.seed().child("estimates").child(member));
                } else {
                    double scale = Double.isInfinite(df)
                            ? 1
                            : request.draws().variances().child(member).studentScale(df);
                    double[] drawn = draws.coefficients(member);
                    fit.simulate(
                            path,
                            Statistics.tabulate(drawn.length, j -> estimates[j] + scale * (drawn[j] - estimates[j])),
                            Statistics.tabulate(shocks.length, step -> scale * shocks[step]));
                }
                double[] values = path.last(controlValues.length);
                for (int lead = 0; lead < values.length; lead++) {
                    cells[lead][member - first] = values[lead];
                }
            }
            return cells;
        };
    }

    /** Gives each member's path its {@link Uncounted} errors. */
    private Optional<ObjIntConsumer<Trajectory>> sharedErrors() {
        List<Uncounted> errors = request.draws().sharing() == Draws.Sharing.NONE ? List.of() : fit.uncounted(control);
        int steps = control.length();
        List<Marginal> marginals = errors.isEmpty() ? List.of() : fit.marginals(control, steps);
        if (marginals.size() < steps) {
            return Optional.empty();
        }
        SharedErrors shared = new SharedErrors(errors, steps, request);
        if (!fit.addsShocks()) {
            return Optional.of((path, member) -> path.changing(shared.of(member)));
        }
        double[] means = Statistics.tabulate(steps, control::get);
        double[] sds = marginals.stream().mapToDouble(Marginal::sd).toArray();
        return Optional.of((path, member) -> path.changing(shared.of(member), means, sds));
    }
}
