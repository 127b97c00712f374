package org.auspex.runtime.model.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Moving;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.model.Adjustment;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Regressors;

/**
 * Sorts the variables in a model's formulas into numbered slots: first the model's own, which it feeds back as it
 * forecasts, then the regressors. A named series that is made from others is replaced by its definition, so that
 * {@code series before = lag(y)} has a future as soon as {@code y} has one.
 */
public final class Inputs {
    private static final int MOST_EXPANSIONS = 100_000;

    private final List<Series> slots;
    private final Map<Integer, Value> futures = new HashMap<>();
    private final List<Series> named = new ArrayList<>();
    private final Set<String> regressorNames = new TreeSet<>();
    private final Assumptions assumptions;
    private final int ownCount;
    private int expansions;

    public Inputs(List<Series> own, Assumptions assumptions) {
        this.slots = new ArrayList<>(own);
        this.ownCount = own.size();
        this.assumptions = assumptions;
    }

    /** A regressor at the times of a series. */
    public static Series valuesOf(Term regressor, Series series) {
        Inputs inputs = new Inputs(List.of(series), Assumptions.NONE);
        Formula bound = inputs.bind(regressor.formula());
        return Series.of(regressor.label(), series.times(), inputs.onHistory().over(bound, series.times()));
    }

    /** The formula with a slot for every variable, and {@code t} counted from the first own series' first row. */
    public Formula bind(Formula formula) {
        Timeline times = slots.get(0).times();
        // A term that does not suit the calendar says so now, before any fitting.
        formula.find(Formula.Dated.class).forEach(dated -> dated.term().at(times.calendar(), times.first()));
        return formula.anchoredAt(times.first())
                .mapLeaves(leaf -> leaf instanceof Formula.Variable variable ? bindVariable(variable) : leaf);
    }

    private Formula bindVariable(Formula.Variable variable) {
        Series written = variable.series().named(variable.name());
        Optional<Formula> events = !slots.get(0).isSameAs(written) ? written.everywhere() : Optional.empty();
        Series series = events.isPresent()
                ? Series.evaluate(events.get(), slots.get(0).times())
                : written.alignedTo(slots.get(0));
        for (int i = 0; i < ownCount; i++) {
            if (slots.get(i).isSameAs(series)) {
                return new Formula.Slot(i);
            }
        }
        if (++expansions > MOST_EXPANSIONS) {
            throw Problem.inSpec("`" + variable.name() + "` is made from too many other series")
                    .failure();
        }
        List<String> names = new ArrayList<>(List.of(variable.name()));
        Formula definition = variable.series().formula();
        while (definition instanceof Formula.Variable alias) {
            names.add(alias.name());
            definition = alias.series().formula();
        }
        regressorNames.addAll(names);
        named.add(written);
        Optional<Value> actual = events.isPresent()
                ? Optional.empty()
                : assumptions
                        .continuationOf(written)
                        .or(() -> assumptions.continuationOf(series.named(variable.name())))
                        .map(Value.class::cast);
        Optional<Value> given = names.stream()
                .map(assumptions.byName()::get)
                .filter(Objects::nonNull)
                .findFirst()
                .map(stated ->
                        stated instanceof Adjustment change && actual.isPresent() ? change.over(actual.get()) : stated)
                .or(() -> actual);
        if (given.isEmpty() && events.isPresent()) {
            return events.get();
        }
        // A lag counts the periods of its own calendar, which a sparser or a fuller one cannot do for it.
        Calendar own = slots.get(0).calendar();
        boolean counts = definition.has(Formula.Lag.class) || definition.has(Formula.Rate.class);
        boolean otherPeriods =
                own.isSparserThan(written.calendar()) || written.calendar().isSparserThan(own);
        if (given.isEmpty() && !(definition instanceof Formula.Observed) && !(counts && otherPeriods)) {
            return bind(new Moving(written.calendar(), own).positions(definition));
        }
        int slot = ownCount;
        while (slot < slots.size() && !slots.get(slot).isSameAs(series)) {
            slot++;
        }
        if (slot == slots.size()) {
            slots.add(series.named(variable.name()));
        }
        if (given.isPresent()) {
            futures.put(slot, given.get() instanceof Series future ? future.alignedTo(slots.get(slot)) : given.get());
        }
        return new Formula.Slot(slot);
    }

    public int size() {
        return slots.size();
    }

    public boolean isOwn(int slot) {
        return slot < ownCount;
    }

    public Series series(int slot) {
        return slots.get(slot);
    }

    /** What is assumed of a slot's future. */
    Optional<Value> assumed(int slot) {
        return Optional.ofNullable(futures.get(slot));
    }

    /** What the bound formulas read from outside the model. */
    public Regressors regressors() {
        return new Regressors(
                Set.copyOf(regressorNames), List.copyOf(named), List.copyOf(slots.subList(ownCount, slots.size())));
    }

    /** Evaluates bound formulas on the data. */
    public Interpreter onHistory() {
        return new Interpreter(
                slots.get(0).calendar(), (slot, index) -> slots.get(slot).atIndex(index));
    }

    /**
     * One way in which a formula reads a slot.
     *
     * @param lag how many steps back; a rate also looks one step further each way
     */
    public record Use(int slot, int lag, boolean rate) {}

    public static List<Use> uses(Formula bound) {
        List<Use> found = new ArrayList<>();
        collect(bound, 0, false, found);
        return found;
    }

    private static void collect(Formula formula, int lag, boolean rate, List<Use> found) {
        if (formula instanceof Formula.Slot slot) {
            found.add(new Use(slot.number(), lag, rate));
        }
        for (Formula part : formula.parts()) {
            collect(
                    part,
                    lag + (formula instanceof Formula.Lag back ? back.steps() : 0),
                    rate || formula instanceof Formula.Rate,
                    found);
        }
    }
}
