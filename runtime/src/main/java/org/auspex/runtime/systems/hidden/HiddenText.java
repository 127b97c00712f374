package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.systems.equations.Between;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Estimation;
import org.auspex.runtime.systems.equations.Jump;
import org.auspex.runtime.systems.equations.Role;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.equations.Unknown;
import org.auspex.runtime.systems.kernel.Chance;

/**
 * A block with observations, rewritten as exact equations. Each noise becomes a param, its shock, times an sd; and the arguments
 * of each observation's distribution become more states, after the real ones.
 */
final class HiddenText {
    /** The start of the names of params that the block does not write. No spec can write a name with a space. */
    static final String SD = "sd of ";

    static final String START = "start of ";

    /** A state's noise, which is white if it is that of a rate. The shock of a count is a uniform number, and that of the others a normal one. */
    record Shock(String state, Formula sd, boolean continuous, boolean counts) {
        String param() {
            return "shock of " + state;
        }
    }

    final List<Observation> observations = new ArrayList<>();
    final List<Shock> shocks = new ArrayList<>();

    /** The states by name. */
    final Map<String, Unknown> states = new LinkedHashMap<>();

    /** The written params that are used, then the sd of each noise that has none written. */
    final List<Unknown> params = new ArrayList<>();

    /** Those of the params that are spreads. */
    final Set<String> dispersions = new HashSet<>();

    /** The states that the block declares; any others stand for series that it matches. */
    final Set<String> declared;

    /** For each observation that some equation reads, the state that holds its values. Those states come last. */
    final Map<Integer, String> fed = new TreeMap<>();

    final SystemText written;
    private final List<Equation> equations = new ArrayList<>();
    private final List<Unknown> sds = new ArrayList<>();

    HiddenText(SystemText block) {
        this.written = block;
        this.declared = block.bySite().unknowns().stream()
                .filter(Unknown::isState)
                .map(Unknown::name)
                .collect(Collectors.toSet());
        Estimation estimation = block.options().estimation();
        if (estimation.kind() != Estimation.Kind.LEAST_SQUARES && estimation.kind() != Estimation.Kind.TRAJECTORY) {
            throw Problem.inSpec("a system with hidden states is estimated by maximum likelihood")
                    .hint("leave `estimate:` out")
                    .about("estimate")
                    .failure();
        }
        if (!block.options().errors().equals(ErrorModel.PLAIN)
                || !block.options().endogenous().isEmpty()) {
            throw Problem.inSpec("`errors:` and `endogenous:` are for regression equations, not for hidden states")
                    .hint("for errors that persist, give a state noise with `~`")
                    .failure();
        }
        SystemText text =
                estimation.kind() == Estimation.Kind.TRAJECTORY ? withStatesForSeries(block.bySite()) : block.bySite();
        text.unknowns().stream().filter(Unknown::isState).forEach(state -> states.put(state.name(), state));
        text.equations().forEach(this::add);
        feedBack();
        addArguments();
        Set<Formula> used = Stream.of(
                        equations.stream().map(Equation::right),
                        states.values().stream().flatMap(state -> state.start().stream()),
                        text.constraints().stream().map(Constraint::condition))
                .flatMap(formulas -> formulas)
                .flatMap(formula -> formula.find(Formula.Param.class).stream())
                .collect(Collectors.toSet());
        text.unknowns().stream()
                .filter(unknown -> !unknown.isState() && used.contains(new Formula.Param(unknown.name())))
                .forEach(params::add);
        params.addAll(sds);
    }

    static boolean observes(Equation equation) {
        return equation.left().has(Formula.Variable.class) && !equation.left().has(Formula.Param.class);
    }

    /** Under {@code estimate: trajectory}, a series that has an equation of motion is a state seen with error. */
    private static SystemText withStatesForSeries(SystemText text) {
        List<Equation> own = text.equations().stream()
                .filter(one ->
                        observes(one) && (!text.hasStates() || one.residual().has(Formula.Rate.class)))
                .toList();
        List<Role> roles = Role.assign(own);
        UnaryOperator<Formula> toState = leaf -> roles.stream()
                .filter(role -> leaf instanceof Formula.Variable variable
                        && variable.series().isSameAs(role.series()))
                .<Formula>map(role -> new Formula.Param(role.variable().name()))
                .findFirst()
                .orElse(leaf);
        List<Unknown> unknowns = new ArrayList<>(text.unknowns());
        List<Equation> all = new ArrayList<>();
        text.equations().stream()
                .map(one -> one.map(side -> side.mapLeaves(toState)))
                .forEach(one ->
                        all.add(new Equation(one.left(), one.right(), observes(one) && one.estimated(), one.place())));
        for (Role role : roles) {
            if (!role.equation().estimated()) {
                throw role.equation()
                        .refusal("here every series of the system must be matched", "write `~`, or make it a `state`");
            }
            unknowns.add(new Unknown(role.variable().name(), true, Optional.empty(), Optional.empty()));
            Equation seen = new Equation(
                    role.variable(),
                    toState.apply(role.variable()),
                    true,
                    role.equation().place());
            all.add(
                    text.options().estimation().logErrors()
                            ? seen.map(side -> new Formula.Unary(Operator.LOG, side))
                            : seen);
        }
        return new SystemText(unknowns, all, text.constraints(), text.options());
    }

    private void add(Equation equation) {
        if (observes(equation)) {
            Observation observation = Observation.of(
                    equation,
                    lawOf(
                            equation,
                            equation.left().find(Formula.Variable.class).get(0).name()));
            if (observations.stream()
                    .anyMatch(other -> other.series().isSameAs(observation.series())
                            || other.series()
                                    .label()
                                    .equals(observation.series().label()))) {
                throw equation.refusal(
                        "`" + observation.series().label() + "` is observed twice",
                        "if these are two series, name them apart with `series`");
            }
            observations.add(observation);
        } else if (!equation.left().has(Formula.Param.class) && !Jump.isOne(equation)) {
            throw equation.refusal("the left side has no state or series", "");
        } else if (equation.estimated() && !Jump.isOne(equation)) {
            String state = equation.left().find(Formula.Param.class).get(0).name();
            Formula.Special law = lawOf(equation, state);
            Family family = Family.named(law.function());
            boolean rate = equation.left().has(Formula.Rate.class);
            if (family == Family.NEGATIVE_BINOMIAL || family == Family.STUDENT || (rate && family.counts())) {
                throw equation.refusal(
                        rate
                                ? "the noise of a rate is `normal` or `lognormal`"
                                : "the noise of a state is `normal`, `lognormal`, `poisson` or `binomial`",
                        rate
                                ? "for the chance in a count, write `normal(mean, sqrt(mean))`, or a difference equation"
                                : "for more scatter, let another state with `lognormal` noise scale its mean");
            }
            Formula second = law.arguments().get(law.arguments().size() - 1);
            Shock shock = new Shock(state, family.counts() ? Calculus.ZERO : second, rate, family.counts());
            shocks.add(shock);
            Formula chance = family == Family.POISSON ? Calculus.ZERO : second;
            Formula noisy = family.counts()
                    ? new Formula.Special(
                            Chance.DRAW + family.word(),
                            List.of(law.arguments().get(0), chance, new Formula.Param(shock.param())))
                    : Calculus.plus(law.arguments().get(0), Calculus.times(second, new Formula.Param(shock.param())));
            equations.add(new Equation(
                    equation.left(),
                    family == Family.LOGNORMAL ? new Formula.Unary(Operator.EXP, noisy) : noisy,
                    false,
                    equation.place()));
        } else {
            equations.add(equation);
        }
    }

    /** A right side that names no distribution is normal, with an sd of its own. */
    private Formula.Special lawOf(Equation equation, String name) {
        if (equation.right() instanceof Formula.Special law) {
            if (Family.named(law.function()).hasDispersion()
                    && law.arguments().get(1) instanceof Formula.Param spread) {
                dispersions.add(spread.name());
            }
            if (law.arguments().size() > 2 && law.arguments().get(2) instanceof Formula.Param df) {
                dispersions.add(df.name());
            }
            return law;
        } else if (!equation.estimated()) {
            return new Formula.Special(Family.NORMAL.word(), List.of(equation.right(), Calculus.ZERO));
        }
        sds.add(new Unknown(SD + name, false, Optional.empty(), Optional.empty()));
        dispersions.add(SD + name);
        return new Formula.Special(Family.NORMAL.word(), List.of(equation.right(), new Formula.Param(SD + name)));
    }

    /** How many variables each observation has for its arguments. */
    int arguments() {
        return observations.stream().anyMatch(one -> one.family() == Family.STUDENT) ? 3 : 2;
    }

    private static String argument(int observation, int number) {
        return "argument " + number + " of " + observation;
    }

    private void addArguments() {
        for (int k = 0; k < observations.size(); k++) {
            Observation one = observations.get(k);
            for (int a = 0; a < arguments(); a++) {
                equations.add(new Equation(
                        new Formula.Param(argument(k, a)),
                        List.of(one.first(), one.second(), one.third()).get(a),
                        false,
                        one.written().place()));
            }
        }
    }

    /** Puts a state in the place of each observed series that is read. It is set to the data; where they have no value it is the mean, and in a forecast the draw. */
    private void feedBack() {
        equations.replaceAll(
                one -> new Equation(one.left(), fedBack(one.right(), false, one), one.estimated(), one.place()));
        List.copyOf(observations)
                .forEach(one -> observations.set(
                        observations.indexOf(one), one.map(formula -> fedBack(formula, false, one.written()))));
        fed.forEach((k, name) -> {
            Observation one = observations.get(k);
            Formula centre = one.family() == Family.BINOMIAL
                    ? Calculus.times(new Formula.Param(argument(k, 0)), new Formula.Param(argument(k, 1)))
                    : new Formula.Param(argument(k, 0));
            Formula mean = one.family() == Family.LOGNORMAL ? new Formula.Unary(Operator.EXP, centre) : centre;
            states.put(name, Unknown.at(name, true, one.series().present()[0]));
            equations.add(new Equation(
                    new Formula.Param(name),
                    one.undone().mapLeaves(leaf -> leaf.equals(Observation.SEEN) ? mean : leaf),
                    false,
                    one.written().place()));
        });
    }

    private Formula fedBack(Formula formula, boolean lagged, Equation equation) {
        if (!(formula instanceof Formula.Variable read)) {
            return formula.mapParts(part -> fedBack(part, lagged || formula instanceof Formula.Lag, equation));
        }
        for (int k = 0; k < observations.size(); k++) {
            if (observations.get(k).series().isSameAs(read.series())) {
                if (!lagged) {
                    throw equation.refusal(
                            "`" + read.name() + "` is observed, so only its earlier values can drive the system",
                            "read the state behind it, or write `lag(" + read.name() + ")`");
                }
                return new Formula.Param(fed.computeIfAbsent(k, number -> "value of " + number));
            }
        }
        Formula definition = read.series().formula();
        Formula inlined = fedBack(definition, lagged, equation);
        return inlined.equals(definition) ? formula : inlined;
    }

    /** As a system without data, whose params and starting values are all to be supplied. */
    SystemText exact() {
        Stream<String> arguments = IntStream.range(0, observations.size())
                .boxed()
                .flatMap(k -> IntStream.range(0, arguments()).mapToObj(a -> argument(k, a)));
        Stream<Unknown> variables =
                Stream.concat(states.keySet().stream(), arguments).map(name -> Unknown.at(name, true, 1));
        Stream<Unknown> constants = Stream.concat(
                        params.stream().map(Unknown::name), shocks.stream().map(Shock::param))
                .map(name -> Unknown.at(name, false, 0));
        return new SystemText(
                Stream.concat(variables, constants).toList(),
                equations,
                List.of(),
                written.options().with(between()));
    }

    /** Whether some series counts what happened between two rows, as the change of a state. */
    boolean seesChanges() {
        return observations.stream()
                .flatMap(one -> one.first().find(Formula.Lag.class).stream())
                .anyMatch(lag -> lag.find(Formula.Param.class).stream()
                        .anyMatch(param -> states.containsKey(param.name()) && !fed.containsValue(param.name())));
    }

    /** A date names a period, and the regressors of its row belong with its count. A number names an instant. */
    private Between between() {
        boolean dated = observations.get(0).series().calendar().unit() != Unit.NUMBER;
        return written.options().between() == Between.AUTOMATIC && dated && seesChanges()
                ? Between.PERIODS
                : written.options().between();
    }

    /** Errors by name, where a ring's name stands for its sites. */
    Map<String, Double> byState(Map<String, Double> errors) {
        Map<String, Double> all = new TreeMap<>();
        errors.forEach((name, error) -> {
            List<String> sites = states.keySet().stream()
                    .filter(state -> !states.containsKey(name)
                            && state.replaceFirst("(_\\d+){1,2}$", "").equals(name))
                    .toList();
            if (sites.isEmpty()) {
                all.put(name, error);
            }
            sites.forEach(site -> all.putIfAbsent(site, error));
        });
        return all;
    }
}
