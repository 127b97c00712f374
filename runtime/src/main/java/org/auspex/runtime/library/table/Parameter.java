package org.auspex.runtime.library.table;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Times;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;

/**
 * One argument of a function, or one option of a block.
 *
 * @param fallback the value when the argument is left out; for a choice, its word
 * @param range applies to a number, and to each number of a list
 * @param skippable see {@link #skippedUnlessItFits}
 */
public record Parameter(
        String name,
        Type type,
        String help,
        boolean required,
        Optional<Value> fallback,
        Optional<Range> range,
        boolean skippable,
        List<Rule> rules) {
    public static Parameter required(String name, Type type, String help) {
        return new Parameter(name, type, help, true, Optional.empty(), Optional.empty(), false, List.of());
    }

    public static Parameter optional(String name, Type type, String help) {
        return new Parameter(name, type, help, false, Optional.empty(), Optional.empty(), false, List.of());
    }

    public static Parameter number(String name, double fallback, Range range, String help) {
        return optional(name, Type.NUMBER, help).orElse(Scalar.of(fallback)).within(range);
    }

    public static Parameter truth(String name, boolean fallback, String help) {
        return optional(name, Type.TRUTH, help).orElse(Scalar.of(fallback));
    }

    /** The first choice is the default. */
    public static Parameter choice(String name, String help, Builtin... choices) {
        return optional(name, Type.choice(choices), help).orElse(Scalar.of(choices[0].name()));
    }

    public Parameter orElse(Value value) {
        return new Parameter(name, type, help, false, Optional.of(value), range, skippable, rules);
    }

    public Parameter within(Range allowed) {
        return new Parameter(name, type, help, required, fallback, Optional.of(allowed), skippable, rules);
    }

    /** With a rule about it alone, such as {@code Rule::notEmpty}. */
    public Parameter obeying(Function<String, Rule> rule) {
        return new Parameter(
                name,
                type,
                help,
                required,
                fallback,
                range,
                skippable,
                Stream.concat(rules.stream(), Stream.of(rule.apply(name))).toList());
    }

    /**
     * Of an optional list: it takes an argument without a name only if that is a list or one of its items, and leaves any
     * other to the next parameter. So it can stand before parameters that released specs give by position.
     */
    public Parameter skippedUnlessItFits() {
        return new Parameter(name, type, help, required, fallback, range, true, rules);
    }

    /** A number, word or list of them as a spec would give it for this parameter. */
    public String literal(Value value) {
        if (value instanceof ListValue list) {
            return list.items().stream().map(this::literal).collect(Collectors.joining(", ", "[", "]"));
        }
        String text = ((Scalar) value).exact();
        return value instanceof TextValue && type.allChoices().isEmpty() ? "\"" + text + "\"" : text;
    }

    /** What is wrong with a value of the right type. The checker asks for literals, the executor for the rest. */
    public Optional<Problem> objection(Value value) {
        if (value instanceof ListValue list) {
            return list.items().stream()
                    .map(this::objection)
                    .flatMap(Optional::stream)
                    .findFirst();
        }
        if ((type.kind() == Type.Kind.TIME || type.item().equals(Optional.of(Type.TIME)))
                && Times.parse(value).isEmpty()) {
            return Optional.of(Times.notATime(value).about(name));
        }
        if (value instanceof NumberValue number
                && range.isPresent()
                && !range.get().contains(number.number())) {
            return Optional.of(Problem.inSpec("`" + name + "` must be "
                            + range.get().phrase() + ", not " + Numbers.brief(number.number()))
                    .about(name));
        }
        return Optional.empty();
    }
}
