package org.auspex.runtime.systems.estimation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.systems.equations.Role;
import org.auspex.runtime.systems.simulation.Dynamics;

/** What two- and three-stage least squares project on: a constant, and terms that the present errors cannot affect. */
public final class Instruments {
    private final Specification recipe;

    /** The variables of its own slots are those of the equations, and any others that are endogenous. */
    private final Inputs inputs;

    /** As written, by what they are over the slots. */
    private final Map<Formula, String> terms = new LinkedHashMap<>(Map.of(Calculus.ONE, "1"));

    public Instruments(Specification recipe) {
        this.recipe = recipe;
        List<Series> others = recipe.text().options().endogenous().stream()
                .filter(series -> recipe.variables().stream().noneMatch(series::isSameAs))
                .toList();
        this.inputs = new Inputs(
                Stream.concat(recipe.variables().stream(), others.stream()).toList(), Assumptions.NONE);
        List<Formula> given = recipe.estimation().instruments();
        for (Formula instrument : given) {
            if (!isPredetermined(inputs.bind(instrument))) {
                throw Problem.inSpec("`" + instrument.text() + "` cannot be an instrument: the system determines it")
                        .hint("use regressors, and lags of the system's variables")
                        .about("estimate")
                        .failure();
            }
            terms.putIfAbsent(inputs.bind(instrument), instrument.text());
        }
        for (Role role : recipe.roles()) {
            if (given.isEmpty()) {
                Stream.of(role.equation().left(), role.equation().right()).forEach(this::addLargestPredetermined);
            }
            // Under autoregressive errors, the lags of an equation's own terms must be among them (Fair, 1970).
            IntStream.rangeClosed(1, recipe.persistence().paramsOf(role).size())
                    .forEach(k -> addLargestPredetermined(
                            Dynamics.lagged(role.equation().residual(), k)));
        }
    }

    double[][] columns() {
        return terms.keySet().stream()
                .map(term -> inputs.onHistory().over(term, recipe.times()))
                .toArray(double[][]::new);
    }

    public List<String> names() {
        return terms.entrySet().stream()
                .filter(term ->
                        term.getKey().equals(Calculus.ONE) || !term.getKey().isTimeless())
                .map(Map.Entry::getValue)
                .toList();
    }

    private void addLargestPredetermined(Formula written) {
        Formula bound = inputs.bind(written.anchoredAt(recipe.times().first()));
        if (isPredetermined(bound)) {
            terms.putIfAbsent(bound, written.text());
        } else if (written instanceof Formula.Variable named && !(bound instanceof Formula.Slot)) {
            addLargestPredetermined(named.series().formula());
        } else if (!(bound instanceof Formula.Rate)) {
            written.parts().forEach(this::addLargestPredetermined);
        }
    }

    private boolean isPredetermined(Formula bound) {
        return !bound.has(Formula.Param.class)
                && Inputs.uses(bound).stream()
                        .noneMatch(use -> inputs.isOwn(use.slot()) && (use.lag() <= 0 || use.rate()));
    }
}
