package org.auspex.runtime.graph;

import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.auspex.runtime.data.table.Key;

/**
 * Gathers from keys that are all in this process. Each thread that needs an answer helps to make its parts, so the first to
 * ask does not work alone while the others wait. A part is let go as soon as those before it are in.
 */
final class LocalGatherer implements Gatherer {
    /** Gives the scope outside any panel, by whether it may fit. */
    private final Function<Boolean, Scope> roots;

    private final Map<Question, Pass> passes = new HashMap<>();
    private final Map<Question, Answer> uncut = new HashMap<>();

    /** A long backtest asks at more origins than memory may hold. */
    private final Map<Question, SoftReference<Answer>> atOrigins = new HashMap<>();

    LocalGatherer(Function<Boolean, Scope> roots) {
        this.roots = roots;
    }

    @Override
    public Answer answer(Question question, boolean mayFit) {
        Pass pass;
        synchronized (this) {
            Optional<Answer> known = known(question);
            if (known.isPresent()) {
                return known.get();
            }
            pass = passes.containsKey(question) ? passes.get(question) : begin(List.of(question), mayFit);
        }
        return Objects.requireNonNull(Objects.requireNonNull(pass).join().get(question));
    }

    @Override
    public void prepare(List<Question> questions) {
        Pass pass;
        synchronized (this) {
            pass = begin(
                    questions.stream()
                            .filter(question -> known(question).isEmpty())
                            .toList(),
                    true);
        }
        pass.join();
    }

    private Optional<Answer> known(Question question) {
        return Optional.ofNullable(uncut.get(question))
                .or(() -> Optional.ofNullable(atOrigins.get(question)).map(SoftReference::get))
                .or(() -> recalled(question));
    }

    private Optional<Answer> recalled(Question question) {
        Scope.Run run = roots.apply(true).run();
        Optional<Answer> kept = passes.containsKey(question)
                ? Optional.empty()
                : run.cache().findAnswer(run.node(question.gather()), question);
        kept.ifPresent(answer -> remember(question, answer));
        return kept;
    }

    private synchronized void remember(Question question, Answer answer) {
        if (question.gather().origin().isEmpty()) {
            uncut.put(question, answer);
        } else {
            atOrigins.put(question, new SoftReference<>(answer));
        }
    }

    private Pass begin(List<Question> questions, boolean mayFit) {
        Pass pass = new Pass(roots.apply(mayFit), questions);
        questions.forEach(question -> passes.put(question, pass));
        return pass;
    }

    private synchronized void end(Set<Question> questions) {
        passes.keySet().removeAll(questions);
    }

    /** One pass over the members of some questions. */
    private final class Pass {
        private final Scope root;
        private final Map<Question, Set<Key>> members = new LinkedHashMap<>();
        private final Map<Question, Answering> answering = new LinkedHashMap<>();
        private final List<Key> keys;
        private final AtomicInteger claimed = new AtomicInteger();
        private final Map<Integer, Map<Question, Part>> waiting = new HashMap<>();
        private final CompletableFuture<Map<Question, Answer>> done = new CompletableFuture<>();
        private int taken;

        Pass(Scope root, List<Question> questions) {
            this.root = root;
            for (Question question : questions) {
                members.put(question, Contributions.membersOf(question, root.run()));
                answering.put(question, new Answering(root, root.run().node(question.gather()), question.topic()));
            }
            this.keys = members.values().stream()
                    .flatMap(Set::stream)
                    .distinct()
                    .sorted()
                    .toList();
            if (keys.isEmpty()) {
                finish();
            }
        }

        Map<Question, Answer> join() {
            root.run()
                    .workers()
                    .forEach(Math.min(keys.size(), root.run().setup().threads()), thread -> work());
            try {
                return done.join();
            } catch (CompletionException e) {
                if (e.getCause() instanceof Error error) {
                    throw error;
                }
                throw e.getCause() instanceof RuntimeException stop ? stop : e;
            }
        }

        private void work() {
            try {
                for (int i = claimed.getAndIncrement();
                        i < keys.size() && !done.isDone();
                        i = claimed.getAndIncrement()) {
                    take(i, partsOf(keys.get(i)));
                }
            } catch (RuntimeException | Error e) {
                end(members.keySet());
                done.completeExceptionally(e);
            }
        }

        private Map<Question, Part> partsOf(Key key) {
            Contributions contributions = new Contributions(root, key);
            Map<Question, Part> parts = new HashMap<>();
            members.forEach((question, own) -> {
                if (own.contains(key)) {
                    parts.put(question, contributions.partOf(question));
                }
            });
            contributions.saveFits();
            return parts;
        }

        private synchronized void take(int number, Map<Question, Part> parts) {
            waiting.put(number, parts);
            for (Map<Question, Part> next = waiting.remove(taken); next != null; next = waiting.remove(++taken)) {
                next.forEach((question, part) ->
                        Objects.requireNonNull(answering.get(question)).add(part));
            }
            if (taken == keys.size()) {
                finish();
            }
        }

        private void finish() {
            Map<Question, Answer> answers = new HashMap<>();
            answering.forEach((question, parts) -> answers.put(question, parts.finish()));
            answers.forEach((question, answer) -> {
                root.run().cache().keepAnswer(root.run().node(question.gather()), question, answer);
                remember(question, answer);
            });
            end(members.keySet());
            done.complete(answers);
        }
    }
}
