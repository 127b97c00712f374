package org.auspex.runtime.library.table;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.auspex.runtime.forecast.Outline;

/**
 * What can be told of a call without running it. Each part reads whichever arguments it needs, and is passed over where one of
 * those is {@link Pending}.
 *
 * @param narrowing sharpens the result's type by the values of options
 * @param outline that of the result, where it is made from a forecast which a check has not made
 */
public record Foresight(
        List<Rule> rules, BiFunction<Type, Call, Type> narrowing, Function<Call, Optional<Outline>> outline) {
    static final BiFunction<Type, Call, Type> AS_DECLARED = (type, call) -> type;

    /** Whether the compiler has anything to ask. */
    public boolean isBlank() {
        return rules.isEmpty() && narrowing.equals(AS_DECLARED);
    }

    /** Fails at the first rule that is broken. */
    public void enforce(Call call) {
        for (Rule rule : rules) {
            try {
                rule.enforce(call);
            } catch (Pending.Needed later) {
                // The run applies it again, with every argument.
            }
        }
    }

    public Type narrowed(Type declared, Call call) {
        return Pending.attempt(() -> narrowing.apply(declared, call)).orElse(declared);
    }

    public Optional<Outline> outlineOf(Call call) {
        return Pending.attempt(() -> outline.apply(call)).orElse(Optional.empty());
    }
}
