package org.auspex.runtime.systems;

import java.util.List;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.grid.Condition;
import org.jspecify.annotations.Nullable;

/** A {@code given} line. */
public record Constraint(Formula condition, @Nullable Place place) implements Value {
    /** Narrows the params' space by each equality in the line. */
    void apply(List<String> params, AffineSpace allowed) {
        for (Condition one : conditions(params, "a param")) {
            if (one.relation() != Condition.Relation.EQUAL) {
                throw refusal("a system's constraint must be an equality", "write it like `given a + b == 1`");
            } else if (!allowed.restrict(one.factors(), one.limit())) {
                throw refusal("this constraint contradicts itself or those before it", "");
            }
        }
    }

    /** The line's comparisons, with a factor for each param; {@code role} says what a name in it must be. */
    public List<Condition> conditions(List<String> params, String role) {
        if (condition instanceof Formula.Binary both && both.operator() == Operator.AND) {
            return both.parts().stream()
                    .flatMap(part -> new Constraint(part, place).conditions(params, role).stream())
                    .toList();
        }
        if (!(condition instanceof Formula.Binary comparison)
                || !comparison.operator().isComparison()
                || comparison.operator() == Operator.UNEQUAL) {
            throw refusal(
                    "a constraint is made of comparisons by `<`, `<=`, `==`, `>=` or `>`",
                    "join them with `and`, or write one a line");
        }
        Operator operator = comparison.operator();
        boolean turned = operator == Operator.GREATER || operator == Operator.AT_LEAST;
        Formula gap = new Formula.Binary(
                Operator.SUBTRACT,
                comparison.parts().get(turned ? 1 : 0),
                comparison.parts().get(turned ? 0 : 1));
        boolean timeless = gap.find(Formula.class).stream()
                .allMatch(part ->
                        !part.parts().isEmpty() || part instanceof Formula.Param || part instanceof Formula.Constant);
        if (!timeless || !gap.has(Formula.Param.class) || gap.has(Formula.Element.class)) {
            throw refusal("a constraint must be about params and numbers only", "");
        }
        for (Formula.Param param : gap.find(Formula.Param.class)) {
            if (!params.contains(param.name())) {
                throw refusal(
                        "`" + param.name() + "` is not " + role, Wording.suggest(param.name(), params, "they are"));
            }
        }
        LinearForm form = LinearForm.of(gap)
                .orElseThrow(() -> refusal(
                        "this constraint is not linear in the params",
                        "params may be added, and multiplied by numbers"));
        Interpreter numbers = Interpreter.on(Calendar.COUNTING);
        double[] factors = Statistics.tabulate(
                params.size(), j -> numbers.at(form.factors().getOrDefault(params.get(j), Calculus.ZERO), 0));
        double limit = -numbers.at(form.offset(), 0);
        if (!Double.isFinite(limit + Statistics.sum(factors))) {
            throw refusal("this constraint holds a number that is not finite", "");
        }
        return List.of(new Condition(factors, relationOf(operator), limit));
    }

    private static Condition.Relation relationOf(Operator operator) {
        return switch (operator) {
            case EQUAL -> Condition.Relation.EQUAL;
            case LESS, GREATER -> Condition.Relation.BELOW;
            default -> Condition.Relation.AT_MOST;
        };
    }

    private Failure refusal(String message, String hint) {
        return Problem.inSpec(message).hint(hint).at(place).failure();
    }
}
