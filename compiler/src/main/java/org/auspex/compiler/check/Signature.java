package org.auspex.compiler.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Habits;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.runtime.data.problem.Wording;

/**
 * The parameters of a function, a block or a choice, to which written arguments are matched.
 *
 * @param usage a hint that shows them
 * @param skips whether an argument without a name passes over the parameter at a position
 */
record Signature(String name, List<String> parameters, Supplier<String> usage, BiPredicate<Integer, Expression> skips) {
    /** By parameter. It has fewer entries than there are arguments if an error was reported. */
    Map<String, Expression> match(List<Expression.Argument> written, Problems problems) {
        Map<String, Expression> matched = new HashMap<>();
        boolean named = false;
        int position = 0;
        for (Expression.Argument argument : written) {
            if (argument.label().isEmpty() && skips.test(position, argument.value())) {
                position++;
            }
            Span span = argument.label().map(Name::span).orElse(argument.value().span());
            String byPosition = position < parameters.size() ? parameters.get(position) : "";
            position++;
            String parameter = argument.label().map(Name::text).orElse(byPosition);
            named |= argument.label().isPresent();
            if (argument.label().isEmpty() && named) {
                problems.error(
                        span, "an argument without a name cannot follow a named one", "name it, or move it forward");
            } else if (argument.label().isEmpty() && parameter.isEmpty()) {
                problems.error(
                        span,
                        "`" + name + "` takes "
                                + (parameters.isEmpty()
                                        ? "no arguments"
                                        : "at most " + Wording.count(parameters.size(), "argument")),
                        usage.get());
            } else if (!parameters.contains(parameter)) {
                problems.error(span, "`" + name + "` has no option `" + parameter + "`", adviceOn(parameter));
            } else if (matched.putIfAbsent(parameter, argument.value()) != null) {
                problems.error(span, "`" + parameter + "` is given twice", "");
            }
        }
        return matched;
    }

    private String adviceOn(String option) {
        UnaryOperator<String> asked = known -> "did you mean `" + known + "`?";
        return Habits.optionFor(option)
                .filter(parameters::contains)
                .map(asked)
                .or(() -> Wording.didYouMean(option, parameters))
                .or(() -> parameters.stream()
                        .filter(known -> known.startsWith(option))
                        .findFirst()
                        .map(asked))
                .orElseGet(usage);
    }
}
