package org.auspex.runtime.systems.hidden;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Listed;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Estimation;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.estimation.SystemChecks;
import org.auspex.runtime.systems.observed.WrittenEquations;
import org.auspex.runtime.systems.stability.Stability;

/** A system whose states are seen only through observations. Its structure is checked when it is made. */
public final class HiddenRecipe implements WrittenEquations {
    final HiddenModel model;

    private final Optional<Sharing> sharing;

    public HiddenRecipe(SystemText written, HiddenOptions options) {
        this.model = new HiddenModel(written, options);
        this.sharing = options.sharing();
        sharing.ifPresent(own -> own.check(model));
    }

    /**
     * Whether a block has observations of its states, or names a distribution. A matched trajectory is such a system too, and is fitted as one where it has
     * what {@link SystemRecipe} cannot take: limits, priors or uneven times.
     */
    public static boolean suits(SystemText text) {
        List<Equation> observed =
                text.equations().stream().filter(HiddenText::observes).toList();
        boolean special = !text.constraints().stream().allMatch(Constraint::isEquality)
                || text.series().stream().anyMatch(series -> series.calendar().isUneven());
        return !observed.isEmpty()
                && (text.hasStates()
                        || observed.stream().anyMatch(one -> one.right() instanceof Formula.Special)
                        || (special && text.options().estimation().kind() == Estimation.Kind.TRAJECTORY));
    }

    @Override
    public String method() {
        return model.options.readyMade().map(HiddenOptions.ReadyMade::method).orElse("system");
    }

    /** A ready-made model is replayed as other models are, with estimates from the data before. */
    @Override
    public boolean solvesFromAnyState() {
        return model.options.readyMade().isEmpty();
    }

    @Override
    public List<Series> variables() {
        return model.observations.stream().map(Observation::series).toList();
    }

    @Override
    public Regressors regressors() {
        return model.dynamics.inputs().regressors();
    }

    @Override
    public Bounds domain(Series variable) {
        Observation own = model.observations.get(Series.positionIn(variables(), variable));
        return own.isOfAmounts() && own.undone().equals(Observation.SEEN)
                ? new Bounds(0, Double.POSITIVE_INFINITY)
                : Bounds.NONE;
    }

    @Override
    public void check(Request request) {
        request.scheme().ifPresent(this::requirePerturbable);
        model.exact.scenario(model.dynamicsFor(request), request);
    }

    private void requirePerturbable(Scheme scheme) {
        if (scheme.noise() == Scheme.Noise.RESAMPLED
                || scheme.parameters()
                        .filter(form -> form.replicates() > 0 || !form.of().isEmpty())
                        .isPresent()) {
            throw Problem.inSpec(
                            "a system with hidden states has no residuals to resample, and its params belong to no one equation")
                    .hint("use `parameters: normal` and `noise: normal`, which draws each error as the system says")
                    .about("under")
                    .failure();
        }
        model.unknowns.givens.requireFixed(scheme.ranges().keySet());
        scheme.initial().ifPresent(form -> new SystemChecks(model.exact).requirePerturbable(model.byState(form)));
    }

    @Override
    public Fitted fit() {
        int unknowns = model.unknowns.givens.allowed().directions().length
                - sharing.map(own -> own instanceof RandomParams
                                ? model.unknowns.names.size()
                                : own.params().size())
                        .orElse(0);
        if (model.readings.size() < unknowns + (model.unknowns.positive.isEmpty() ? 0 : 1)
                && model.unknowns.givens.priors().isEmpty()) {
            throw Problem.inData("the system has " + Wording.count(unknowns, "unknown") + ", but only "
                            + Wording.count(model.readings.size(), "observation"))
                    .hint("fix some with `given`, or give them priors")
                    .failure();
        }
        return new HiddenFit(
                new Inference(sharing.map(own -> own.fit(model))
                        .orElseGet(
                                () -> new Search(model, model.unknowns.scoring.region(), model.unknowns.givens).run())),
                sharing);
    }

    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        if (kept == Kept.CHOICES || !(earlier instanceof HiddenFit before)) {
            return fit();
        }
        if (before.model.times().first() != model.times().first()
                || !before.model.unknowns.names.equals(model.unknowns.names)) {
            throw Problem.inSpec(
                            "the earlier estimates of this system include its first state, so they do not fit a later window")
                    .hint("write `recent(refitted(...))`")
                    .failure();
        }
        return new HiddenFit(new Inference(before.inference, model), before.shared);
    }

    @Override
    public Stability stabilityOf(Fitted fitted) {
        HiddenFit fit = (HiddenFit) fitted;
        return fit.stability(fit.model.steps());
    }

    @Override
    public Set<String> steerable() {
        Set<String> steerable = new HashSet<>(model.exact.steerable());
        steerable.retainAll(
                Stream.concat(model.hidden().stream(), model.felt().stream()).toList());
        return steerable;
    }

    @Override
    public List<String> hiddenStates() {
        return model.hidden();
    }

    @Override
    public boolean showsStates() {
        return model.options.readyMade().isEmpty();
    }

    @Override
    public Optional<Recipe> every(double spacing) {
        return model.exact.hasAnySpacing()
                        && model.dynamics.drivers().stream().noneMatch(driver -> driver.has(Formula.Position.class))
                ? Optional.of(respaced(spacing))
                : Optional.empty();
    }

    /** The same system on a calendar that has the data's times, and then goes on at another spacing. */
    private Recipe respaced(double spacing) {
        Timeline times =
                variables().stream().map(Series::times).reduce(Timeline::union).orElseThrow();
        Calendar own = times.calendar();
        boolean numbers = own.unit() == Unit.NUMBER;
        if (!numbers && spacing != Math.rint(spacing)) {
            throw Problem.inSpec(
                            "`every:` must be a whole number of " + own.unit().noun() + "s here")
                    .about("every")
                    .failure();
        }
        long step = numbers ? Period.of(spacing).orElseThrow().tick() : (long) spacing;
        long last = own.at(times.last()).tick();
        long next = numbers ? (Math.floorDiv(last, step) + 1) * step : last + step;
        List<Long> ticks = LongStream.concat(
                        LongStream.rangeClosed(times.first(), times.last())
                                .map(index -> own.at(index).tick()),
                        LongStream.of(next))
                .boxed()
                .toList();
        Timeline moved =
                new Timeline(Calendar.of(own.unit(), new Listed(ticks, step)).in(own.zone()), 0, times.length());
        SystemText text = text();
        Map<String, Formula> series = new HashMap<>();
        variables()
                .forEach(one -> series.put(
                        one.label(),
                        Series.column(one.label(), moved, one.over(times)).formula()));
        return new HiddenRecipe(
                new SystemText(
                        text.unknowns(),
                        text.equations().stream()
                                .map(one ->
                                        one.map(side -> side.mapLeaves(leaf -> leaf instanceof Formula.Variable variable
                                                ? series.getOrDefault(variable.name(), leaf)
                                                : leaf)))
                                .toList(),
                        text.constraints(),
                        text.options()),
                model.options);
    }

    @Override
    public Formula rightSideFor(Series variable) {
        return model.observations
                .get(Series.positionIn(variables(), variable))
                .written()
                .right();
    }

    @Override
    public void requireAutonomous(String argument) {
        new SystemChecks(model.exact).requireAutonomous(argument);
    }

    @Override
    public void requireSteady(String argument) {
        new SystemChecks(model.exact).requireSteady(argument);
    }

    @Override
    public SystemText text() {
        return model.text.written;
    }

    @Override
    public void requireTangent(String argument) {
        new SystemChecks(model.exact).requireTangent(argument);
    }
}
