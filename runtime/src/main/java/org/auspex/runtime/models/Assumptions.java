package org.auspex.runtime.models;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Seed;

/** Future values of regressors, by name: a number, a list, a series or a model each. */
public record Assumptions(Map<String, Value> byName) {
    public static final Assumptions NONE = new Assumptions(Map.of());

    public static Assumptions of(Fields record) {
        Map<String, Value> byName = new TreeMap<>();
        record.names().forEach(name -> byName.put(name, record.get(name)));
        return new Assumptions(byName);
    }

    public Assumptions with(String name, Value future) {
        Map<String, Value> all = new TreeMap<>(byName);
        all.put(name, future);
        return new Assumptions(all);
    }

    /**
     * The stream of an assumed model, which goes by its name: one model for two regressors is one path. Models that have no
     * declaration are named by their method, so those that share a name are told apart by the first regressor of each.
     */
    public Seed streamOf(Model model, Seed ofForecast) {
        IdentityHashMap<Recipe, String> namesakes = new IdentityHashMap<>();
        new TreeMap<>(byName).forEach((regressor, future) -> {
            if (future instanceof Model other && other.name().equals(model.name())) {
                namesakes.putIfAbsent(other.recipe(), regressor);
            }
        });
        Seed named = ofForecast.child("assume").child(model.name());
        return namesakes.size() == 1
                ? named
                : named.child("for").child(Objects.requireNonNull(namesakes.get(model.recipe())));
    }

    /** An assumption that nothing reads is a mistake, not something to ignore. */
    public void requireUsedBy(List<Model> models) {
        Set<String> known = Regressors.of(models.stream()).names();
        for (String name : byName.keySet()) {
            if (!known.contains(name)) {
                String who =
                        models.size() == 1 ? "`" + models.get(0).name() + "` has no" : "none of these models has a";
                throw Problem.inSpec(who + " regressor `" + name + "`")
                        .hint(
                                known.isEmpty()
                                        ? "there are no regressors to assume anything about"
                                        : Wording.suggest(name, known, "the regressors are"))
                        .about("assume")
                        .failure();
            }
        }
    }
}
