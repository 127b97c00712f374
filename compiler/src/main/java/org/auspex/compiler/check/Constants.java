package org.auspex.compiler.check;

import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Pending;
import org.auspex.runtime.library.table.Type;

/** Computes what needs no data and no run, with the table's own functions. What fails here is left for the run to report. */
final class Constants {
    private final IdentityHashMap<Typed, Optional<Value>> known = new IdentityHashMap<>();
    private final Declarations declarations;

    Constants(Declarations declarations) {
        this.declarations = declarations;
    }

    Optional<Value> valueOf(Typed typed) {
        if (typed instanceof Typed.Constant constant) {
            return Optional.of(constant.value());
        } else if (typed instanceof Typed.Use use) {
            return valueOf(declarations.valueOf(use.name()));
        } else if (!(typed instanceof Typed.Apply)) {
            return Optional.empty();
        }
        if (!known.containsKey(typed)) {
            known.put(
                    typed,
                    Failure.attempt(() -> Pending.attempt(() -> computed((Typed.Apply) typed)))
                            .flatMap(value -> value));
        }
        return Objects.requireNonNull(known.get(typed));
    }

    private Value computed(Typed.Apply typed) {
        Map<String, Value> arguments = new LinkedHashMap<>();
        typed.arguments().forEach((name, argument) -> {
            Value value = valueOf(argument).orElseThrow(Pending.Needed::new);
            typed.function()
                    .parameter(name)
                    .flatMap(parameter -> parameter.objection(value))
                    .ifPresent(problem -> {
                        throw problem.failure();
                    });
            arguments.put(name, value);
        });
        Call call = new Call(typed.function(), arguments, Optional.empty());
        typed.function().foresight().enforce(call);
        return typed.function().body().apply(call);
    }

    /** The value of an option; a series is not worth computing, since no rule reads one. */
    Optional<Value> optionOf(Typed typed) {
        return typed.type().kind() == Type.Kind.SERIES ? Optional.empty() : valueOf(typed);
    }

    /** A call with what is known of its arguments. One that its parameter objects to has been reported, and counts as unknown. */
    Call callOf(Builtin function, Map<String, Typed> arguments) {
        Map<String, Value> values = new LinkedHashMap<>();
        arguments.forEach((name, argument) -> values.put(
                name,
                optionOf(argument)
                        .filter(value -> function.parameter(name)
                                .flatMap(parameter -> parameter.objection(value))
                                .isEmpty())
                        .orElseGet(() -> new Pending(argument.type(), Optional.empty()))));
        return new Call(function, values, Optional.empty());
    }
}
