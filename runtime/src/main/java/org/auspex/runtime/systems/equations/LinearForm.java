package org.auspex.runtime.systems.equations;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;

/** A formula written as {@code offset + sum of param * factor}, where neither holds a param. */
public record LinearForm(Formula offset, Map<String, Formula> factors) {
    /** Empty when the formula is not linear in its params. Each factor is a symbolic derivative. */
    public static Optional<LinearForm> of(Formula formula) {
        Map<String, Formula> factors = new LinkedHashMap<>();
        for (Formula.Param param : formula.find(Formula.Param.class)) {
            factors.put(param.name(), Calculus.derivative(formula, param));
        }
        if (factors.values().stream().anyMatch(factor -> factor.has(Formula.Param.class)) || hasStep(formula)) {
            return Optional.empty();
        }
        return Optional.of(new LinearForm(
                formula.mapLeaves(leaf -> leaf instanceof Formula.Param ? Calculus.ZERO : leaf), factors));
    }

    /** A param under a step function such as {@code floor} has derivative zero there, but is not linear. */
    private static boolean hasStep(Formula formula) {
        Set<Operator> linear =
                EnumSet.of(Operator.ADD, Operator.SUBTRACT, Operator.MULTIPLY, Operator.DIVIDE, Operator.NEGATE);
        return formula.find(Formula.Unary.class).stream()
                        .anyMatch(part -> !linear.contains(part.operator()) && part.has(Formula.Param.class))
                || formula.find(Formula.Binary.class).stream()
                        .anyMatch(part -> !linear.contains(part.operator()) && part.has(Formula.Param.class));
    }
}
