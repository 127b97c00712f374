package org.auspex.runtime.methods.univariate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.FitCache;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Statistics;

/** Gives a {@link Method} the whole model contract. */
public final class UnivariateRecipe implements Recipe {
    private static final int EARLY = 12;

    private final Method method;
    private final FitCache fits;
    private final Target target;
    private final Inputs inputs;
    private final List<Formula> regressors;
    private final boolean backfills;

    /** The index at which {@code t} is 1. */
    private final long anchor;

    /** A recipe whose fits the cache does not keep, as suits a method in closed form. */
    public UnivariateRecipe(Series series, Method method) {
        this(series, method, FitCache.NONE);
    }

    public UnivariateRecipe(Series series, Method method, FitCache fits) {
        this(series, method, fits, false);
    }

    private UnivariateRecipe(Target target, OptionalLong anchor, Method method, FitCache fits, boolean backfills) {
        this.backfills = backfills;
        this.fits = fits;
        this.method = method;
        this.target = target;
        this.anchor = anchor.orElse(target.variable().times().first());
        this.inputs = new Inputs(List.of(target.variable()), Assumptions.NONE);
        this.regressors = bind(inputs);
    }

    /** With {@code backfills}, a regressor that begins late is at its early mean before then, so that no history is lost to it. */
    public UnivariateRecipe(Series series, Method method, FitCache fits, boolean backfills) {
        this(Target.of(series), OptionalLong.empty(), method, fits, backfills);
        for (int i = 0; i < regressors.size(); i++) {
            requireUsable(method.regressors().get(i), regressors.get(i));
        }
        if (method.isNominal() && target.isTransformed()) {
            throw Problem.inSpec("`" + series.label()
                            + "` would be undone in forecasts, and the codes of states take no arithmetic")
                    .hint("give it a name with `series`, and model that")
                    .failure();
        }
        if (series.observedTimes().length() == 0) {
            throw Problem.inData("`" + series.label() + "` has no values: all " + series.length() + " are missing")
                    .failure();
        }
    }

    private List<Formula> bind(Inputs slots) {
        return method.regressors().stream()
                .map(term -> slots.bind(term.formula().anchoredAt(anchor)))
                .toList();
    }

    private void requireUsable(Term term, Formula bound) {
        if (bound.has(Formula.Param.class)) {
            throw new Symbol(term.formula()).noValues();
        }
        if (!method.takesOwnLags() && Inputs.uses(bound).stream().anyMatch(use -> use.slot() == 0)) {
            throw Problem.inSpec("the regressor `" + term.label() + "` is made from `"
                            + target.variable().label() + "` itself")
                    .hint("leave it out: `" + method.title() + "` reads the series' past by itself")
                    .failure();
        }
        if (Inputs.uses(bound).stream().anyMatch(use -> use.slot() == 0 && use.lag() <= (use.rate() ? 1 : 0))) {
            String name = target.variable().label();
            throw Problem.inSpec("the regressor `" + term.label() + "` needs the very value of `" + name
                            + "` that it is to predict")
                    .hint("use earlier values, such as `lag(" + name + ")`")
                    .failure();
        }
    }

    @Override
    public String method() {
        return method.title();
    }

    @Override
    public List<Series> variables() {
        return List.of(target.variable());
    }

    @Override
    public Regressors regressors() {
        return inputs.regressors();
    }

    @Override
    public Bounds domain(Series variable) {
        return target.image(method.domain());
    }

    @Override
    public void check(Request request) {
        if (request.scheme().flatMap(Scheme::initial).isPresent()) {
            throw Problem.inSpec("`initial:` perturbs the state of a system, and this model is not one")
                    .about("under")
                    .failure();
        }
        if (request.scheme().filter(scheme -> !scheme.ranges().isEmpty()).isPresent()) {
            throw Problem.inSpec("`ranges:` perturbs the fixed params of a system, and this model is not one")
                    .about("under")
                    .failure();
        }
        request.scheme().flatMap(Scheme::parameters).ifPresent(form -> form.requireAmong(variables()));
        method.check(request);
        if (!regressors.isEmpty()) {
            future(request);
        }
    }

    /** The regressors as bound for one request, and the values they read. */
    record Future(Target target, Scenario scenario, List<Formula> regressors) {
        Trajectory path(int member) {
            return new Trajectory(target, scenario, regressors, member);
        }
    }

    Future future(Request request) {
        Inputs slots = new Inputs(variables(), request.assumptions());
        List<Formula> bound = bind(slots);
        List<Formula> read = new ArrayList<>(bound);
        read.add(target.inverse()
                .mapLeaves(leaf -> leaf.equals(new Formula.Slot(Target.WORKING)) ? Calculus.ZERO : leaf));
        return new Future(
                target,
                new Scenario(slots, read, target.working().observedTimes().last(), false, request),
                bound);
    }

    @Override
    public Fitted fit() {
        History history = history();
        return new UnivariateFitted(this, target, history, fitTo(history), List.of());
    }

    @Override
    public boolean isPretrained() {
        return method.isPretrained();
    }

    @Override
    public boolean isNominal() {
        return method.isNominal();
    }

    private Fit fitTo(History history) {
        return method.fit(history, new Feedback(target, regressors, inputs::onHistory));
    }

    List<Term> terms() {
        return method.regressors();
    }

    List<Note> calendarWarnings() {
        return CalendarTerm.warningsIn(regressors, target.working().observedTimes());
    }

    /** The regressors' labels, and the calendar terms within them. */
    List<String> termNames() {
        return Stream.concat(
                        terms().stream().map(Term::label),
                        regressors.stream()
                                .flatMap(formula -> formula.find(Formula.Dated.class).stream())
                                .map(Formula::text))
                .toList();
    }

    /** A structure knows its regressors by position, so it is chosen anew when one has come or gone. */
    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        History history = history();
        Optional<UnivariateFitted> before = earlier.unwrapped() instanceof UnivariateFitted own
                        && own.recipe.termNames().equals(termNames())
                ? Optional.of(own)
                : Optional.empty();
        Optional<Fitted> observed =
                kept == Kept.ESTIMATES ? before.flatMap(own -> observe(own, history)) : Optional.empty();
        return observed.orElseGet(() -> new UnivariateFitted(
                this,
                target,
                history,
                before.flatMap(own -> own.fit.updated(history)).orElseGet(() -> fitTo(history)),
                kept == Kept.ESTIMATES ? List.of(Kept.lost(method.title())) : List.of()));
    }

    /** A transformation that reads all the data, as one relative to their peak does, may have shifted the past. The estimates keep their own scale. */
    private Optional<Fitted> observe(UnivariateFitted before, History now) {
        History then = before.history;
        if (!then.times().calendar().alignsWith(now.times().calendar())
                || now.times().last() < then.times().last()) {
            return Optional.empty();
        }
        double[] revised = Series.of("", now.times(), now.values()).over(then.times());
        double[] shifts = Statistics.present(Statistics.tabulate(revised.length, t -> revised[t] - then.values()[t]));
        UnivariateRecipe continued = new UnivariateRecipe(
                target.lowered(shifts.length == 0 ? 0 : Statistics.median(shifts)),
                OptionalLong.of(before.recipe.anchor),
                method,
                fits,
                backfills);
        History longer = then.followedBy(continued.history());
        return before.fit
                .observe(longer)
                .map(fit -> new UnivariateFitted(continued, continued.target, longer, fit, List.of()));
    }

    public History history() {
        Series working = target.working();
        Timeline times = working.observedTimes();
        Interpreter data = inputs.onHistory();
        return new History(
                working.label(),
                times,
                working.over(times),
                (int) (times.first() - working.times().first() + 1),
                regressors.stream()
                        .map(formula -> data.over(formula, times))
                        .map(values -> backfills ? backfilled(values) : values)
                        .toArray(double[][]::new),
                fits);
    }

    private static double[] backfilled(double[] values) {
        int late = (int) Arrays.stream(values).takeWhile(Double::isNaN).count();
        double early =
                Arrays.stream(Statistics.present(values)).limit(EARLY).average().orElse(Double.NaN);
        return Statistics.tabulate(values.length, t -> t < late ? early : values[t]);
    }
}
