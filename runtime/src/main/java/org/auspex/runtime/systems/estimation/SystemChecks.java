package org.auspex.runtime.systems.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.model.scheme.InitialPerturbation;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Role;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.simulation.Dynamics;
import org.auspex.runtime.systems.solve.Switches;

/** Refuses a system that cannot be estimated as it is written, or cannot be perturbed or analysed as it is asked to be. */
public record SystemChecks(Specification system) {
    static void requireNoStateLines(SystemText text) {
        if (text.options().start().isPresent()) {
            throw Problem.inSpec("`start:` is for a system with `state` lines")
                    .about("start")
                    .failure();
        }
    }

    void requireErrorsApply() {
        if (!system.errors().equals(ErrorModel.PLAIN) && (system.estimated().isEmpty() || system.matchesTrajectory())) {
            throw Problem.inSpec("`errors:` is for equations with `~` that are estimated by regression")
                    .about("errors")
                    .failure();
        } else if (system.params().stream().distinct().count() < system.params().size()) {
            throw Problem.inSpec("a param has the name of a coefficient of the errors, such as `"
                            + system.persistence().params().get(0) + "`")
                    .hint("rename it")
                    .about("errors")
                    .failure();
        }
    }

    void requireEstimable(Equation equation) {
        if (equation.estimated()) {
            for (Formula.Param param : equation.right().find(Formula.Param.class)) {
                // The time of a switch moves a solution smoothly, though not its rate.
                boolean integrated =
                        system.matchesTrajectory() && equation.left().has(Formula.Rate.class);
                if (!integrated && Calculus.isZero(Calculus.derivative(equation.right(), param))) {
                    throw equation.refusal(
                            "this equation is not smooth in `" + param.name() + "`, so it cannot be estimated",
                            "write a number in its place");
                }
            }
            return;
        }
        for (Formula.Param param : equation.right().find(Formula.Param.class)) {
            int j = system.params().indexOf(param.name());
            boolean determined = Arrays.stream(system.allowed().directions())
                    .filter(direction -> direction[j] != 0)
                    .allMatch(direction -> IntStream.range(0, direction.length)
                            .anyMatch(k -> direction[k] != 0
                                    && system.isEstimated(system.params().get(k))));
            if (!determined) {
                throw equation.refusal(
                        "nothing determines `" + param.name() + "`: an equation with `=` is not estimated",
                        "write `~` to estimate it, or fix the param with `given`");
            }
        }
    }

    void requirePerturbable(Scheme scheme) {
        if (!system.hasData() && (scheme.hasNoise() || scheme.parameters().isPresent())) {
            throw Problem.inSpec("a system without data has no estimates of its noise or of its params' errors")
                    .hint("perturb its `initial:` state, or give its params `ranges:`")
                    .about("under")
                    .failure();
        }
        system.givens().requireFixed(scheme.ranges().keySet());
        scheme.parameters()
                .ifPresent(form -> form.requireAmong(
                        system.estimated().stream().map(Role::series).toList()));
        scheme.initial().ifPresent(this::requirePerturbable);
    }

    public void requirePerturbable(InitialPerturbation form) {
        if (form.kind() != InitialPerturbation.Kind.RANDOM) {
            requireTangent("under");
            Dynamics dynamics = system.dynamics();
            if (!dynamics.delays().isEmpty()
                    || (dynamics.states().isEmpty()
                            && dynamics.memory().stream().anyMatch(v -> dynamics.depth(v) > 1))) {
                throw Problem.inSpec(
                                "this system's growing vectors reach into its past, and `initial:` moves only its present state")
                        .hint("use `random` errors")
                        .about("under")
                        .failure();
            }
        }
        List<String> carried = system.dynamics().memory().stream()
                .map(v -> system.variables().get(v).label())
                .toList();
        for (String name : system.bySite(form.errors()).keySet()) {
            if (!carried.contains(name)) {
                throw Problem.inSpec("`error:` names `" + name + "`, which is not part of this system's state")
                        .hint(Wording.suggest(name, carried, "the state is"))
                        .about("under")
                        .failure();
            }
        }
    }

    public void requireSteady(String argument) {
        refuse(system.dynamics().states().isEmpty() ? objectionToRoots() : objectionToStability(), argument);
    }

    public void requireAutonomous(String argument) {
        refuse(objectionToStability(), argument);
    }

    public void requireTangent(String argument) {
        refuse(system.dynamics().states().isEmpty() ? objectionToMap() : objectionToFlow(), argument);
    }

    private Optional<String> objectionToMap() {
        Dynamics dynamics = system.dynamics();
        if (dynamics.memory().isEmpty()) {
            return Optional.of("it has no differential equation and no lag");
        } else if (dynamics.drivers().stream().anyMatch(driver -> driver.has(Formula.Rate.class))) {
            return Optional.of("its difference equations read a rate of change");
        } else if (dynamics.levels().assignments().stream()
                .anyMatch(one -> one.formula().has(Formula.Special.class))) {
            return Optional.of("its equations draw random numbers");
        }
        return Optional.empty();
    }

    private Optional<String> objectionToFlow() {
        Dynamics dynamics = system.dynamics();
        if (!dynamics.structure().jumps().isEmpty()) {
            return Optional.of("it has jumps");
        } else if (dynamics.ratesReadResults()) {
            return Optional.of("its rates read a lag of a variable that has no differential equation");
        } else if (!dynamics.rates().simultaneous().isEmpty()) {
            return Optional.of("its rates depend on simultaneous equations");
        } else if (!dynamics.delays().isEmpty()
                && dynamics.rates().assignments().stream()
                        .flatMap(one -> one.formula().find(Formula.class).stream())
                        .anyMatch(Switches::steps)) {
            return Optional.of("its rates have both a delay and a switch");
        }
        return Optional.empty();
    }

    private Optional<String> objectionToRoots() {
        if (system.dynamics().memory().isEmpty()) {
            return Optional.of("it has no differential equation and no lag");
        } else if (system.dynamics().drivers().stream()
                .anyMatch(driver -> driver.readsTime() || driver.has(Formula.Rate.class))) {
            return Optional.of("its equations depend on the time");
        }
        return Optional.empty();
    }

    private static void refuse(Optional<String> reason, String argument) {
        reason.ifPresent(objection -> {
            throw Problem.inSpec("this system's stability cannot be analysed: " + objection)
                    .about(argument)
                    .failure();
        });
    }

    private Optional<String> objectionToStability() {
        if (system.dynamics().states().isEmpty()) {
            return Optional.of("it has no differential equation");
        }
        if (!system.dynamics().isAutonomous()) {
            return Optional.of("its rates depend on the time or on lags, or it has jumps");
        }
        if (!system.dynamics().rates().simultaneous().isEmpty()) {
            return Optional.of("its rates depend on simultaneous equations");
        }
        return Optional.empty();
    }
}
