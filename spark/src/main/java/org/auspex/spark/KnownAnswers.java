package org.auspex.spark;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.graph.Answer;
import org.auspex.runtime.graph.Cluster;
import org.auspex.runtime.graph.Deferred;
import org.auspex.runtime.graph.Question;

/** The gathers so far, as a task sees them. When a key asks for another, the question is noted and that key's work stops. */
final class KnownAnswers implements Cluster {
    /** What the driver sends out. An executor fetches an answer only if it is asked for. */
    record Knowledge(Map<String, Set<Key>> derivedKeys, Map<Question, Broadcast<Answer>> answers)
            implements Serializable {
        static final Knowledge NONE = new Knowledge(Map.of(), Map.of());
    }

    /** Takes over {@link Cluster#shares}. */
    interface Shares {
        Shares HERE = (job, count, here, merge) ->
                IntStream.range(0, count).mapToObj(here).forEach(merge);

        void inOrder(Cluster.Job job, int count, IntFunction<double[][]> here, Consumer<double[][]> merge);
    }

    private final Set<Question> missing = ConcurrentHashMap.newKeySet();
    private final Knowledge knowledge;
    private final Shares shares;

    KnownAnswers(Knowledge knowledge, Shares shares) {
        this.knowledge = knowledge;
        this.shares = shares;
    }

    Set<Question> missing() {
        return Set.copyOf(missing);
    }

    @Override
    public Answer answer(Question question, boolean mayFit) {
        Broadcast<Answer> answer = knowledge.answers.get(question);
        if (answer == null) {
            missing.add(question);
            throw new Deferred();
        }
        return answer.value();
    }

    @Override
    public void prepare(List<Question> questions) {
        questions.forEach(question -> answer(question, true));
    }

    @Override
    public Optional<Set<Key>> derivedKeys(String name) {
        return Optional.ofNullable(knowledge.derivedKeys.get(name));
    }

    @Override
    public void shares(Cluster.Job job, int count, IntFunction<double[][]> here, Consumer<double[][]> merge) {
        shares.inOrder(job, count, here, merge);
    }
}
