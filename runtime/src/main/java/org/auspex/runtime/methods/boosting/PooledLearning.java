package org.auspex.runtime.methods.boosting;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Model;

/** Learns from the argument {@code model}, a {@link Boosted} one, of all the keys in a pool. */
public record PooledLearning() implements Pooled<PooledLearning.Task, Past, Learner> {
    /** Keys may differ in their seasons or their regressors, and learn only from those that are like them. */
    record Task(int horizon, BitSet exempt, int keys, List<Integer> periods, int regressors) {
        static Task of(History history, int horizon, BitSet exempt, int keys) {
            return new Task(horizon, exempt, keys, history.times().calendar().periods(), history.regressors().length);
        }
    }

    static String nameOf(Key key) {
        return Hashes.of(Encoder.bytesOf(key));
    }

    @Override
    public Kinds<Task, Past, Learner> kinds() {
        return new Kinds<>(Task.class, Past.class, Learner.class);
    }

    @Override
    public Past partOf(Gather.Member member, Task task) {
        BoostedFit own = new BoostedModel((Model) member.value("model")).fit;
        if (!task.equals(Task.of(own.whole, task.horizon, task.exempt, task.keys))) {
            throw Problem.inData("this key has other seasons or regressors").failure();
        }
        return Past.of(nameOf(member.key()), own.whole, own.method.foreseen(), own.method.edition())
                .latest(Past.kept(task.keys, task.horizon));
    }

    @Override
    public Learner merged(Map<Key, Past> parts, Task task) {
        if (parts.isEmpty()) {
            throw Problem.inData("none of the keys that `boosted` learns from has this one's seasons")
                    .hint("add `pooled: false`")
                    .failure();
        }
        return Learning.of(List.copyOf(parts.values()), task.horizon, true, task.exempt);
    }
}
