package org.auspex.runtime.methods.univariate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.auspex.runtime.analysis.Diagnostics;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.estimate.Estimated;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.Sandwich;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.numerics.Statistics;

/** A fitted method, seen on the scale of the user's own variable. */
public final class UnivariateFitted implements Fitted {
    /** Residuals this small beside the data are rounding error. */
    private static final double EXACT = 1e-12;

    final UnivariateRecipe recipe;
    private final Target target;
    final History history;
    final Fit fit;
    private final List<Note> remarks;
    private final Memo<Boolean> exact = new Memo<>(this::isExact);

    UnivariateFitted(UnivariateRecipe recipe, Target target, History history, Fit fit, List<Note> remarks) {
        this.remarks = remarks;
        this.recipe = recipe;
        this.target = target;
        this.history = history;
        this.fit = fit;
    }

    private record Coefficients(Fit fit) implements Estimated {
        @Override
        public Estimates estimates() {
            return fit.estimates();
        }

        @Override
        public Optional<Sandwich> sandwich() {
            return fit.sandwich();
        }
    }

    @Override
    public Optional<Estimated> estimated() {
        return Optional.of(new Coefficients(fit));
    }

    public Fit fit() {
        return fit;
    }

    /** Makes paths that have the control's regressors, and no value set. */
    public Supplier<Trajectory> pathsOf(Request request) {
        UnivariateRecipe.Future future = recipe.future(request);
        return () -> future.path(Scenario.CONTROL);
    }

    public Timeline times() {
        return history.times();
    }

    /** False if the transformation reads the series' earlier values, as a difference does. */
    public boolean undoesEachValueAlone() {
        return !target.inverse().find(Formula.Slot.class).contains(new Formula.Slot(0));
    }

    /** Undoes the transformation, given the observed values before an index. */
    public Marginal onOwnScale(Marginal working, long index) {
        if (!target.isTransformed()) {
            return working;
        }
        Marginal own = working.through(value -> target.undo(value, index, target.variable()::atIndex));
        RangeCheck.requireShortOfPole(target, own.median(), index);
        return own;
    }

    @Override
    public Series fittedValues(Series unused) {
        Series variable = target.variable();
        Series working = Series.of("fitted", history.times(), fit.fitted());
        long first = variable.times().first();
        return Series.of(
                "fitted " + variable.label(),
                variable.times(),
                Statistics.tabulate(
                        variable.length(), i -> target.undo(working.atIndex(first + i), first + i, variable::atIndex)));
    }

    private double[] innovations() {
        return fit.innovations(history.values());
    }

    /** The errors of a regression are a formula, so an error-correction model can carry them on from its own forecasts. */
    private Series defined(Series errors, UnaryOperator<Formula> fromFitted) {
        return fit.formula()
                .filter(fitted -> !fitted.has(Formula.Rate.class))
                .map(fitted -> errors.definedAs(fromFitted
                        .apply(fitted)
                        .anchoredAt(target.variable().times().first())))
                .orElse(errors);
    }

    private Formula undone(Formula working) {
        Map<Formula, Formula> meanings = Map.of(
                new Formula.Slot(Target.WORKING),
                working,
                new Formula.Slot(0),
                target.variable().formula());
        return target.inverse().mapLeaves(leaf -> meanings.getOrDefault(leaf, leaf));
    }

    private Diagnostics diagnostics() {
        return Diagnostics.of(exact.get() ? new double[0] : innovations(), history.period(), fit.dynamicTerms());
    }

    @Override
    public Forecast forecast(Request request) {
        return new Projection(fit, this::innovations, recipe.future(request), request)
                .forecastOf(this)
                .withNotes(filledEnd());
    }

    private List<Note> filledEnd() {
        Series variable = target.variable();
        long filled = variable.observedTimes().last()
                - variable.observations().observedTimes().last();
        return filled > 0
                ? List.of(
                        Note.warn(
                                variable.label() + " ends in " + Wording.count(filled, "filled value")
                                        + ", which the forecast takes as observed, so its bands may be too narrow. Fit the series without `fill`, or cut it at its last real value."))
                : List.of();
    }

    private boolean isExact() {
        if (!fit.mayBeExact()) {
            return false;
        }
        double[] fitted = fit.fitted();
        double[] errors = Statistics.present(Statistics.tabulate(fitted.length, t -> history.values()[t] - fitted[t]));
        return errors.length > fit.estimates().values().length
                && Statistics.magnitude(errors) <= EXACT * Statistics.magnitude(history.values());
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .put("form", fit.form())
                .putAll(fit.estimates().fields())
                .putAll(fit.fields())
                .lazy("fitted", () -> fittedValues(target.variable()))
                .lazy(
                        "residuals",
                        () -> defined(
                                residuals(target.variable()),
                                fitted -> Calculus.minus(target.variable().formula(), undone(fitted))))
                .lazy(
                        "innovations",
                        () -> defined(
                                Series.of("innovations of " + history.label(), history.times(), innovations()),
                                fitted -> Calculus.minus(target.working().formula(), fitted)))
                .lazy("ljung_box", () -> diagnostics().fields())
                .build();
    }

    @Override
    public List<Block> describe() {
        List<Block> blocks = new ArrayList<>();
        blocks.add(Facts.titled("")
                .with("Model", fit.form())
                .with("Of", history.label())
                .with("Fitted to", history.times().span()));
        List<Block> own = fit.describe();
        blocks.addAll(own.stream()
                .filter(Equations.class::isInstance)
                .map(block -> fit.estimates().rounded((Equations) block))
                .toList());
        blocks.addAll(fit.estimates().describe());
        blocks.addAll(
                own.stream().filter(block -> !(block instanceof Equations)).toList());
        List<Block> components = new ArrayList<>(fit.components());
        components.addAll(
                Components.ofRegressors(history, recipe.terms(), fit.slopes(), fit.scaleOfEffects(history.label())));
        blocks.addAll(Charts.ofFit(
                target.variable(),
                fittedValues(target.variable()),
                components.isEmpty() ? Components.ofData(target.working()) : components));
        blocks.addAll(diagnostics().describe("Autocorrelation of the errors"));
        return blocks;
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>(target.working().notes());
        notes.addAll(recipe.calendarWarnings());
        notes.addAll(fit.notes());
        notes.addAll(remarks);
        target.warningOfScale().ifPresent(notes::add);
        if (target.isStuck()) {
            notes.add(Note.of(history.label() + " cannot be undone, so it is forecast as it stands."));
        }
        if (exact.get()) {
            notes.add(Note.of("The model reproduces the history exactly, so its bands have no width."));
        }
        return notes;
    }
}
