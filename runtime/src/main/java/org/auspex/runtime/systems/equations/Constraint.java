package org.auspex.runtime.systems.equations;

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
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.grid.Condition;
import org.jspecify.annotations.Nullable;

/** A {@code given} line. */
public record Constraint(Formula condition, @Nullable Place place) implements Value {
    public boolean isPrior() {
        return condition instanceof Formula.Special special
                && special.function().equals(Givens.Prior.NAME);
    }

    /** Whether it holds equalities alone. */
    public boolean isEquality() {
        return !isPrior()
                && condition.find(Formula.Binary.class).stream()
                        .noneMatch(part -> part.operator().isComparison() && part.operator() != Operator.EQUAL);
    }

    public String text() {
        return "given "
                + (isPrior()
                        ? condition.parts().get(0).text() + " ~ "
                                + condition.parts().get(1).text()
                        : condition.text());
    }

    public Givens.Prior prior(List<String> params) {
        if (!(condition.parts().get(0) instanceof Formula.Param param) || !params.contains(param.name())) {
            throw refusal(
                    "a prior is about one param, or one state without a starting value",
                    "write it like `given K ~ normal(400, 30)`");
        }
        Formula.Special law = (Formula.Special) condition.parts().get(1);
        Family family = Family.named(law.function());
        if (family.counts()
                || !(law.arguments().get(0) instanceof Formula.Constant centre)
                || !(law.arguments().get(1) instanceof Formula.Constant sd)
                || !(sd.value() > 0)) {
            throw refusal(
                    "a prior is `normal` or `lognormal`, of two numbers, the second above 0",
                    "for a range, write `given 0 < " + param.name() + " < 1`");
        }
        return new Givens.Prior(params.indexOf(param.name()), family, centre.value(), sd.value());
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

    Failure refusal(String message, String hint) {
        return Problem.inSpec(message).hint(hint).at(place).failure();
    }
}
