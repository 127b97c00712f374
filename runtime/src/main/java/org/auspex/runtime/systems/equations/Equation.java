package org.auspex.runtime.systems.equations;

import java.util.function.UnaryOperator;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * One equation of a system, as written.
 *
 * @param estimated true for {@code ~}, which has an error term; false for {@code =}
 */
public record Equation(
        Formula left,
        Formula right,
        boolean estimated,
        @Nullable Place place) implements Value {
    /** The same with both sides changed. */
    public Equation map(UnaryOperator<Formula> change) {
        return new Equation(change.apply(left), change.apply(right), estimated, place);
    }

    public Failure refusal(String message, String hint) {
        return Problem.inSpec(message).hint(hint).at(place).failure();
    }

    public Formula residual() {
        return new Formula.Binary(Operator.SUBTRACT, left, right);
    }
}
