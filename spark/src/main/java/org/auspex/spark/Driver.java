package org.auspex.spark;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.graph.Answer;
import org.auspex.runtime.graph.Answering;
import org.auspex.runtime.graph.Cluster;
import org.auspex.runtime.graph.Deferred;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Part;
import org.auspex.runtime.graph.Question;
import org.auspex.runtime.graph.Setup;
import scala.Tuple2;

/**
 * The cluster as the driver sees it: a panel's partitions, over which it maps and gathers. Executors make the parts of a gather;
 * the driver takes them one partition at a time, in key order, and broadcasts the answer.
 */
final class Driver implements Cluster {
    /** A panel's keys in order, each with the pieces that it needs. */
    private record Partitions(
            JavaRDD<List<Tuple2<Key, Piece>>> units,
            Broadcast<Map<String, Source>> sources,
            Map<String, Set<Key>> derivedKeys) {}

    private final Session session;
    private final Plan plan;
    private final Ingest ingest;

    /** It has no data, and knows only the gathers. */
    private final Execution outline;

    private final Memo<Optional<Partitions>> partitions = new Memo<>(this::partition);
    private final Map<Question, Broadcast<Answer>> answers = new ConcurrentHashMap<>();

    Driver(Session session, Plan plan, Ingest ingest) {
        this.session = session;
        this.plan = plan;
        this.ingest = ingest;
        this.outline = new Execution(plan.program(), Setup.local(1));
    }

    /** The keys that are in no file, such as a hierarchy's totals, are sorted in among the others. */
    private Optional<Partitions> partition() {
        return session.run(
                "joining the panels",
                () -> ingest.units(Set.of()).map(inFiles -> {
                    Broadcast<Map<String, Source>> sources = session.context.broadcast(ingest.sources());
                    if (!outline.derivesKeys()) {
                        return new Partitions(inFiles.glom(), sources, Map.of());
                    }
                    Tasks tasks = new Tasks(plan, sources, session.context.broadcast(KnownAnswers.Knowledge.NONE));
                    Map<String, Set<Key>> derived =
                            inFiles.glom().map(tasks::derivedKeys).reduce(Tasks::joined);
                    Set<Key> all =
                            derived.values().stream().flatMap(Set::stream).collect(Collectors.toSet());
                    return new Partitions(ingest.units(all).orElseThrow().glom(), sources, derived);
                }));
    }

    /** Empty if there is no panel. */
    Optional<JavaRDD<List<Tuple2<Key, Piece>>>> units() {
        return partitions.get().map(Partitions::units);
    }

    private KnownAnswers.Knowledge knowledge() {
        return answers.isEmpty() && !outline.derivesKeys()
                ? KnownAnswers.Knowledge.NONE
                : new KnownAnswers.Knowledge(partitions.get().orElseThrow().derivedKeys, Map.copyOf(answers));
    }

    /** Tasks that know all that has been gathered so far. */
    Tasks tasks() {
        return new Tasks(plan, partitions.get().orElseThrow().sources, session.context.broadcast(knowledge()));
    }

    /**
     * Runs a job until no task lacks an answer, and gathers in between. Spark keeps its results on the executors' disks, and
     * computes a lost one again.
     */
    <T> JavaRDD<T> complete(String doing, Function<Tasks, JavaRDD<Tasks.Attempt<T>>> job) {
        while (true) {
            JavaRDD<Tasks.Attempt<T>> attempts = job.apply(tasks()).persist(StorageLevel.DISK_ONLY());
            Set<Question> missing = session.run(
                    doing, () -> attempts.map(Tasks.Attempt::missing).reduce(Tasks::union));
            if (missing.isEmpty()) {
                return attempts.flatMap(attempt -> attempt.results().iterator());
            }
            attempts.unpersist();
            prepare(List.copyOf(missing));
        }
    }

    /** Gathers what the keys' results will ask for, as far as that shows without a fit. */
    void foresee() {
        if (outline.hasGathers()) {
            JavaRDD<List<Tuple2<Key, Piece>>> units = units().orElseThrow();
            complete("looking for gathers", tasks -> units.map(tasks::foresee));
        }
    }

    private List<Question> unanswered(List<Question> questions) {
        return questions.stream().filter(one -> !answers.containsKey(one)).toList();
    }

    @Override
    public synchronized void prepare(List<Question> asked) {
        JavaRDD<List<Tuple2<Key, Piece>>> units = units().orElseThrow();
        List<Question> dependent =
                unanswered(asked).stream().filter(outline::needsOtherAnswers).toList();
        if (!dependent.isEmpty()) {
            complete("looking for gathers", tasks -> units.map(own -> tasks.foreseeParts(own, dependent)));
        }
        List<Question> questions = unanswered(asked);
        if (questions.isEmpty()) {
            return;
        }
        JavaRDD<Tuple2<Integer, Part>> parts =
                complete("gathering across the keys", tasks -> units.map(own -> tasks.parts(own, questions)));
        List<Answering> answering = questions.stream().map(outline::answering).toList();
        session.run("finishing the gathers", () -> {
            parts.toLocalIterator()
                    .forEachRemaining(part -> answering.get(part._1()).add(part._2()));
            return answering;
        });
        for (int i = 0; i < questions.size(); i++) {
            answers.put(
                    questions.get(i), session.context.broadcast(answering.get(i).finish()));
        }
    }

    /** A check sees only a sample of the keys, so it stops at a gather. */
    @Override
    public Answer answer(Question question, boolean mayFit) {
        if (!mayFit) {
            throw new Deferred();
        }
        if (!answers.containsKey(question)) {
            prepare(List.of(question));
        }
        return Objects.requireNonNull(answers.get(question)).value();
    }

    @Override
    public Optional<Set<Key>> derivedKeys(String name) {
        return Optional.empty();
    }

    @Override
    public void shares(Cluster.Job job, int count, IntFunction<double[][]> here, Consumer<double[][]> merge) {
        new EnsembleJob(session, plan, ingest.sources(), knowledge()).inOrder(job, count, merge);
    }
}
