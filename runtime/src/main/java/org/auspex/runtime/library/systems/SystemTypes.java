package org.auspex.runtime.library.systems;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.model.InferredTypes;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Type;

/** The fields of a {@code system}, as far as its lines tell them. */
final class SystemTypes {
    /** For one whose names are known only when it runs. */
    static final Type ANY_HIDDEN = hidden(
                    Type.recordOf(Type.NUMBER), Type.recordOf(Type.NUMBER), Type.recordOf(Type.SERIES), Type.UNKNOWN)
            .openTo(Type.UNKNOWN);

    private SystemTypes() {}

    static Type hidden(Type params, Type starts, Type states, Type each) {
        return InferredTypes.drawn(ModelTypes.withCoefficients(ModelTypes.ANY_MODEL, params), params, states)
                .with("initial", starts, "with hidden states or `estimate: trajectory`, the first state")
                .with("initial_se", starts, "its standard errors")
                .with("states", states, "each hidden state through the data")
                .with(
                        "sigma",
                        Type.recordOf(Type.NUMBER),
                        "with hidden states, the sd of each noise that has none written")
                .withNumber("n", "with hidden states, the number of observations")
                .withNumber("loglik", "their log-likelihood")
                .withNumber("aicc", "and the corrected Akaike criterion")
                .withNumber("loglik_se", "under a particle filter, the Monte Carlo error of `.loglik`")
                .withNumber("effective_particles", "and the fewest that counted after any observation")
                .with("fitted", each, "one-step fitted values, by variable if there are several")
                .with("residuals", each, "observed minus fitted, likewise");
    }

    private static List<String> labels(List<Type> items, Predicate<Type> wanted) {
        return items.stream().filter(wanted).map(Type::label).toList();
    }

    static Type of(Map<String, Type> arguments) {
        if (arguments.isEmpty()) {
            return InferredTypes.mixed(
                    plain(arguments).withFieldsOf(hidden(Type.RECORD, Type.RECORD, Type.RECORD, Type.RECORD)));
        }
        List<Type> unknowns =
                arguments.getOrDefault(Builtin.PARAMS, Type.UNKNOWN).parts();
        List<String> observed = arguments.getOrDefault(Builtin.EQUATIONS, Type.UNKNOWN).parts().stream()
                .filter(one -> one.label().equals(Syntax.OF_SERIES))
                .flatMap(one -> one.variables().stream())
                .distinct()
                .toList();
        List<String> states = labels(unknowns, one -> one.marks().contains(Type.Mark.HIDDEN_STATES));
        boolean matched =
                arguments.getOrDefault("estimate", Type.UNKNOWN).label().equals("trajectory");
        boolean drawn = arguments.getOrDefault(Builtin.EQUATIONS, Type.UNKNOWN).parts().stream()
                .anyMatch(one -> one.marks().contains(Type.Mark.HIDDEN_STATES));
        if (observed.isEmpty()
                || (states.isEmpty() && !drawn)
                || unknowns.stream().anyMatch(part -> part.name().equals(Syntax.LATTICE.name()))) {
            return plain(arguments);
        }
        List<String> all = Stream.concat(states.stream(), matched ? observed.stream() : Stream.empty())
                .distinct()
                .toList();
        Type system = hidden(
                        Type.RECORD.withEach(labels(unknowns, one -> !states.contains(one.label())), Type.NUMBER),
                        Type.RECORD.withEach(all, Type.NUMBER),
                        Type.RECORD.withEach(all, Type.SERIES),
                        observed.size() == 1 ? Type.SERIES : Type.RECORD.withEach(observed, Type.SERIES))
                .marked(Type.Mark.ENSEMBLE, Type.Mark.HIDDEN_STATES)
                .forecasting(observed)
                .holding(states);
        return arguments.containsKey("random") ? InferredTypes.mixed(system) : system;
    }

    private static Type plain(Map<String, Type> arguments) {
        if (arguments.getOrDefault(Builtin.PARAMS, Type.UNKNOWN).parts().stream()
                .anyMatch(part -> part.name().equals(Syntax.LATTICE.name()))) {
            return ModelTypes.withCoefficients(ModelTypes.ANY_MODEL, Type.recordOf(Type.NUMBER))
                    .openTo(Type.UNKNOWN);
        }
        List<String> unknowns = arguments
                .getOrDefault(Builtin.PARAMS, Type.UNKNOWN)
                .itemLabels()
                .orElse(List.of());
        List<String> written =
                arguments.getOrDefault(Builtin.EQUATIONS, Type.UNKNOWN).variables();
        int spare =
                arguments.getOrDefault(Builtin.EQUATIONS, Type.UNKNOWN).parts().size() - written.size();
        List<String> implicit = arguments.containsKey("endogenous")
                ? arguments.get("endogenous").items().stream()
                        .map(Type::label)
                        .filter(name -> !written.contains(name))
                        .limit(Math.max(0, spare))
                        .toList()
                : List.of();
        List<String> variables =
                Stream.concat(written.stream(), implicit.stream()).toList();
        List<String> params =
                unknowns.stream().filter(name -> !variables.contains(name)).toList();
        Type equation = ModelTypes.EQUATION
                .with("fitted", Type.SERIES, "of the left side, or of a trajectory's observations")
                .with("residuals", Type.SERIES, "likewise");
        Type each = variables.size() == 1 ? Type.SERIES : Type.RECORD.withEach(variables, Type.SERIES);
        List<String> estimated = arguments.getOrDefault(Builtin.EQUATIONS, Type.UNKNOWN).parts().stream()
                .flatMap(one -> one.variables().stream())
                .toList();
        String[] exact =
                written.stream().filter(name -> !estimated.contains(name)).toArray(String[]::new);
        // The coefficients of autoregressive errors are named by their order, which may be known only later.
        Type coefficients = arguments.containsKey("errors") ? Type.recordOf(Type.NUMBER) : Type.RECORD;
        Type system = ModelTypes.withCoefficients(ModelTypes.ANY_MODEL, coefficients.withEach(params, Type.NUMBER))
                .with(
                        "fit",
                        Type.RECORD
                                .withEach(variables, equation)
                                .without("an equation with `=` is not estimated", exact),
                        "each variable's equation: "
                                + String.join(", ", equation.fields().keySet()))
                .with(
                        "initial",
                        Type.RECORD.withEach(variables, Type.NUMBER),
                        "with `estimate: trajectory`, the first state")
                .with("initial_se", Type.RECORD.withEach(variables, Type.NUMBER), "its standard errors")
                .with("fitted", each, "one-step fitted values, by variable if there are several")
                .with("residuals", each, "observed minus fitted, likewise")
                .marked(Type.Mark.ENSEMBLE)
                .forecasting(variables);
        if (estimated.isEmpty() && params.isEmpty() && !variables.isEmpty()) {
            system = system.without(
                    "it estimates nothing, since it has no equation with `~`", "t", "p", "lower", "upper");
        }
        if (List.of("", "two_stage", "three_stage")
                .contains(arguments.getOrDefault("estimate", Type.UNKNOWN).label())) {
            Type tests = Type.RECORD
                    .with("first_stage", Type.recordOf(Type.NUMBER), "")
                    .withEach(List.of("sargan", "sargan_p", "hausman", "hausman_p"), Type.NUMBER);
            system = system.with("instruments", Type.listOf(Type.TEXT), "those of `two_stage` and `three_stage`")
                    .with(
                            "instrument_tests",
                            Type.recordOf(tests),
                            "by equation: the first_stage F by param, sargan, sargan_p, hausman, hausman_p");
        }
        boolean matched = List.of("", "trajectory")
                .contains(arguments.getOrDefault("estimate", Type.UNKNOWN).label());
        return matched
                ? system
                : system.without("only `estimate: trajectory` estimates the first state", "initial", "initial_se");
    }
}
