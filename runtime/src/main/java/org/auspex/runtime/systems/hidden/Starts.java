package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Givens;

/** Where each state of a {@link HiddenModel} starts. */
final class Starts {
    /** A state that is read off an observation: its formula holds {@link Observation#SEEN} for the mean. */
    record Seen(HiddenModel.Reading reading, Formula state) {}

    /** By variable, over the names of a point; 0 for one that is derived, or that a filter starts. */
    final List<Formula> formulas = new ArrayList<>();

    /** The variables whose starting values are part of a point. */
    final List<Integer> estimated = new ArrayList<>();

    /** Those that a filter starts: from a prior if they have one, from an observation, or from their stationary law. */
    final List<Integer> uncertain = new ArrayList<>();

    final Map<Integer, Givens.Prior> priors = new HashMap<>();
    private final HiddenModel model;

    /** {@code carried} are the states whose starting values the future depends on. */
    Starts(HiddenModel model, List<Integer> carried) {
        this.model = model;
        Set<Integer> felt = model.dynamics.feeding(IntStream.range(model.stateCount(), model.dynamics.variableCount())
                .boxed()
                .toList());
        for (int v = 0; v < model.dynamics.variableCount(); v++) {
            formulas.add(v < model.stateCount() ? model.stateAt(v).start().orElse(Calculus.ZERO) : Calculus.ZERO);
            if (carried.contains(v) && model.stateAt(v).start().isEmpty()) {
                addUnknown(v, felt.contains(v));
            }
        }
    }

    private void addUnknown(int variable, boolean felt) {
        String name = model.nameOf(variable);
        Optional<Constraint> prior = model.text.written.constraints().stream()
                .filter(line -> isPriorOf(line, name))
                .findFirst();
        boolean seen = seen(variable).filter(first -> first.reading.step() == 0).isPresent();
        boolean started = model.filter
                .filter(choice -> switch (choice.kind()) {
                    case EXACT -> true;
                    case ENSEMBLE -> seen;
                    case PARTICLE -> model.maySettle(variable);
                })
                .isPresent();
        if (model.filter.isPresent() && (prior.isPresent() || (felt && started))) {
            uncertain.add(variable);
            prior.ifPresent(line -> priors.put(variable, line.prior(List.of(name))));
        } else if (felt || prior.isPresent()) {
            estimated.add(variable);
            formulas.set(variable, new Formula.Param(HiddenText.START + name));
        } else {
            model.notes.add(Note.warn("The state " + name
                    + " has no starting value, and the data say nothing of it, so it starts at 0. Give it one, like `state "
                    + name + " = 1`."));
        }
    }

    static boolean isPriorOf(Constraint line, String name) {
        return line.isPrior() && line.condition().parts().get(0).equals(new Formula.Param(name));
    }

    /** The first reading that shows a state by itself. */
    Optional<Seen> seen(int variable) {
        List<Optional<Formula>> solved = model.observations.stream()
                .map(one -> one.solvedFor(model.nameOf(variable), model.text.states.keySet()))
                .toList();
        return model.readings.stream()
                .filter(reading -> solved.get(reading.observation()).isPresent())
                .findFirst()
                .map(reading ->
                        new Seen(reading, solved.get(reading.observation()).orElseThrow()));
    }

    /** The variables at a point. */
    double[] at(double[] point) {
        return Statistics.tabulate(formulas.size(), v -> model.unknowns.valueOf(formulas.get(v), point));
    }
}
