package org.auspex.runtime.models.system;

import java.util.List;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Statistics;
import org.jspecify.annotations.Nullable;

/** A {@code given} line. */
public record Constraint(Formula condition, @Nullable Place place) implements Value {
    /** Narrows the params' space by each equality in the line. */
    void apply(List<String> params, AffineSpace allowed) {
        if (condition instanceof Formula.Binary both && both.operator() == Operator.AND) {
            new Constraint(both.left(), place).apply(params, allowed);
            new Constraint(both.right(), place).apply(params, allowed);
            return;
        }
        if (!(condition instanceof Formula.Binary equality) || equality.operator() != Operator.EQUAL) {
            throw refusal("a system's constraint must be an equality", "write it like `given a + b == 1`");
        }
        Formula gap = new Formula.Binary(Operator.SUBTRACT, equality.left(), equality.right());
        boolean timeless = gap.find(Formula.class).stream()
                .allMatch(part ->
                        !part.parts().isEmpty() || part instanceof Formula.Param || part instanceof Formula.Constant);
        if (!timeless || !gap.has(Formula.Param.class)) {
            throw refusal("a constraint must be about params and numbers only", "");
        }
        LinearForm form = LinearForm.of(gap)
                .orElseThrow(() -> refusal(
                        "this constraint is not linear in the params",
                        "params may be added, and multiplied by numbers"));
        Interpreter numbers = Interpreter.on(Calendar.COUNTING);
        double[] weights = Statistics.tabulate(
                params.size(), j -> numbers.at(form.factors().getOrDefault(params.get(j), Calculus.ZERO), 0));
        if (!allowed.restrict(weights, -numbers.at(form.offset(), 0))) {
            throw refusal("this constraint contradicts itself or those before it", "");
        }
    }

    private Failure refusal(String message, String hint) {
        return Problem.inSpec(message).hint(hint).at(place).failure();
    }
}
