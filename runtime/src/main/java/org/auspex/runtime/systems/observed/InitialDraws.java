package org.auspex.runtime.systems.observed;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.scheme.InitialPerturbation;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.stability.Evolution;
import org.auspex.runtime.systems.stability.GrowingVectors;
import org.auspex.runtime.systems.stability.Stability;

/** The starting state of each member of an ensemble. */
public final class InitialDraws {
    private final Seed seed;

    /** By direction, then variable. A member moves by a standard normal multiple of each. */
    private final List<double[]> directions = new ArrayList<>();

    private final List<Note> notes = new ArrayList<>();
    private boolean onePerPair;

    /** {@code names} are those of the variables. */
    public InitialDraws(Scheme scheme, Seed seed, Supplier<Stability> stability, List<String> names) {
        this.seed = seed.child("initial");
        scheme.initial().ifPresent(form -> {
            Stability system = stability.get();
            if (form.kind() == InitialPerturbation.Kind.RANDOM) {
                system.bySite(form.errors())
                        .forEach((name, error) -> directions.add(Statistics.tabulate(
                                names.size(), v -> names.get(v).equals(name) ? error : 0)));
            } else {
                onePerPair = scheme.members() <= 2 * form.vectors();
                addGrowing(form, system, names);
            }
        });
    }

    /** Members get, on average, the energy of a random measurement error, which is the number of states. */
    private void addGrowing(InitialPerturbation form, Stability system, List<String> names) {
        Evolution flow = system.evolution(false);
        double[] errors = flow.inOrder(system.bySite(form.errors()), "under");
        GrowingVectors growing = switch (form.kind()) {
            case BRED ->
                GrowingVectors.bred(
                        flow, errors, form.interval(), form.vectors(), form.fromStart(), seed.child("breeding"));
            case EIGENVECTORS -> GrowingVectors.eigenvectors(flow, errors, form.interval(), form.vectors());
            default -> GrowingVectors.singular(flow, errors, form.interval(), form.vectors());
        };
        notes.addAll(growing.notes());
        double amplitude = Math.sqrt(flow.size() / (onePerPair ? 1.0 : form.vectors()));
        for (double[] vector : growing.vectors()) {
            directions.add(names.stream()
                    .mapToInt(flow.names()::indexOf)
                    .mapToDouble(s -> s < 0 ? 0 : amplitude * vector[s])
                    .toArray());
        }
    }

    /** A member's start, from the one it would have without these perturbations. */
    public double[] state(int member, double[] unperturbed) {
        if (directions.isEmpty()) {
            return unperturbed;
        }
        int pair = member / 2;
        double[] multiples = multiplesFor(pair);
        double[] state = unperturbed.clone();
        for (int k = 0; k < multiples.length; k++) {
            for (int v = 0; v < state.length; v++) {
                state[v] +=
                        (member % 2 == 0 ? 1 : -1) * multiples[k] * directions.get(k)[v];
            }
        }
        return state;
    }

    /** How much of each direction a pair of members takes. */
    private double[] multiplesFor(int pair) {
        if (onePerPair) {
            return Statistics.tabulate(directions.size(), k -> k == pair ? 1 : 0);
        }
        return seed.child(pair).normals(directions.size());
    }

    public List<Note> notes() {
        return List.copyOf(notes);
    }
}
