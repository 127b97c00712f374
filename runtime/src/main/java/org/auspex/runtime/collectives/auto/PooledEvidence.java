package org.auspex.runtime.collectives.auto;

import java.util.Map;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.model.Model;

/** Gathers the {@link Evidence} of the argument {@code model}, an {@link AutoRecipe}, from some keys of a panel. */
public record PooledEvidence() implements Pooled<PooledEvidence.Task, Evidence, PooledEvidence.Findings> {
    /** More keys than this would add cost and nothing to what the panel shows; the others go without evidence of their own. */
    private static final int MOST_KEYS = 600;

    record Task(int horizon, int keys) {}

    /** {@code byKey} has the keys that took part. */
    record Findings(Evidence ofPanel, Map<Key, Evidence> byKey) {}

    static Findings of(Pool.Cohort cohort, int horizon) {
        return cohort.resultOfOwn(new PooledEvidence(), new Task(horizon, cohort.size()), MOST_KEYS);
    }

    @Override
    public Kinds<Task, Evidence, Findings> kinds() {
        return new Kinds<>(Task.class, Evidence.class, Findings.class);
    }

    @Override
    public Evidence partOf(Gather.Member member, Task task) {
        return ((FittedAuto) ((Model) member.value("model")).fitted()).judge.evidence(task.horizon, task.keys);
    }

    @Override
    public Findings merged(Map<Key, Evidence> parts, Task task) {
        return new Findings(Evidence.together(parts.values()), parts);
    }
}
