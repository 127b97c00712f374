package org.auspex.runtime.models;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Value;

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
