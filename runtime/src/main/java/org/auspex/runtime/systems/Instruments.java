package org.auspex.runtime.systems;

import java.util.List;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.input.Inputs;

/** What two- and three-stage least squares project on: a constant, and terms that the present errors cannot affect. */
final class Instruments {
    private Instruments() {}

    static double[][] columns(SystemRecipe recipe) {
        Inputs inputs = new Inputs(recipe.variables(), Assumptions.NONE);
        List<Formula> given = recipe.estimation().instruments();
        for (Formula instrument : given) {
            if (!isPredetermined(inputs.bind(instrument), inputs)) {
                throw Problem.inSpec("`" + instrument.text() + "` cannot be an instrument: the system determines it")
                        .hint("use regressors, and lags of the system's variables")
                        .about("estimate")
                        .failure();
            }
        }
        Stream<Formula> terms = given.isEmpty()
                ? recipe.roles().stream()
                        .flatMap(role -> Stream.of(
                                role.equation().left(), role.equation().right()))
                        .flatMap(side -> largestPredetermined(
                                inputs.bind(side.anchoredAt(recipe.times().first())), inputs))
                : given.stream().map(inputs::bind);
        return Stream.concat(Stream.of(Calculus.ONE), terms).distinct().toList().stream()
                .map(term -> inputs.onHistory().over(term, recipe.times()))
                .toArray(double[][]::new);
    }

    private static Stream<Formula> largestPredetermined(Formula bound, Inputs inputs) {
        if (isPredetermined(bound, inputs)) {
            return Stream.of(bound);
        }
        return bound instanceof Formula.Rate
                ? Stream.empty()
                : bound.parts().stream().flatMap(part -> largestPredetermined(part, inputs));
    }

    private static boolean isPredetermined(Formula bound, Inputs inputs) {
        return !bound.has(Formula.Param.class)
                && Inputs.uses(bound).stream()
                        .noneMatch(use -> inputs.isOwn(use.slot()) && (use.lag() <= 0 || use.rate()));
    }
}
