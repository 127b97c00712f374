package org.auspex.runtime.graph;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TruthValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Forecast;

/** Computes or recalls all the results of one key, or all those outside any panel. */
final class KeyRun {
    /** The aspect under which a declaration's snapshot is kept. */
    static final String RESULT = "result";

    /** A key that was dropped has neither a result nor a problem. */
    private record Attempt<T>(Optional<T> result, Optional<Problem> problem, String name) {}

    private final Scope scope;
    private final Scope.Run run;
    private final Cache cache;
    private final Predicate<Node> spared;
    private final Set<String> computed;

    /** The names of the declarations that the cache should have had, and had not, are added to {@code computed}. */
    KeyRun(Scope scope, Predicate<Node> spared, Set<String> computed) {
        this.scope = scope;
        this.run = scope.run();
        this.cache = run.cache();
        this.spared = spared;
        this.computed = computed;
    }

    KeyResult result(Snapshot.Wanted wanted) {
        List<Program.Declaration> declarations = run.program().declarations().stream()
                .filter(one -> concerns(one.node()))
                .toList();
        List<Program.Expectation> expectations = run.program().expectations().stream()
                .filter(one -> concerns(one.node()))
                .toList();
        List<Attempt<Snapshot>> snapshots =
                each(declarations, one -> attempt(one.name(), () -> snapshot(one, wanted.of(one.name(), scope.key()))));
        List<Attempt<KeyResult.Verdict>> verdicts = each(expectations, one -> attempt("expect", () -> verdict(one)));
        Map<String, Snapshot> values = new LinkedHashMap<>();
        snapshots.forEach(attempt -> attempt.result.ifPresent(snapshot -> values.put(attempt.name, snapshot)));
        Map<Problem, List<String>> failures = new LinkedHashMap<>();
        Stream.concat(snapshots.stream(), verdicts.stream())
                .forEach(attempt -> attempt.problem.ifPresent(
                        problem -> failures.computeIfAbsent(problem, unused -> new ArrayList<>())
                                .add(attempt.name)));
        return new KeyResult(
                scope.key(),
                new ForecastStarts(run.program(), run.sources()).compared(values),
                verdicts.stream().flatMap(attempt -> attempt.result.stream()).toList(),
                failures,
                snapshots.stream().anyMatch(attempt -> attempt.result.isEmpty() && attempt.problem.isEmpty()));
    }

    private boolean concerns(Node node) {
        return run.sources().keysOf(node).contains(scope.key());
    }

    /** In a panel the keys keep the threads busy; outside one, the results do. */
    private <A, B> List<B> each(List<A> items, Function<A, B> work) {
        return scope.key().equals(Key.NONE)
                ? run.workers().map(items.size(), i -> work.apply(items.get(i)))
                : items.stream().map(work).toList();
    }

    private static <T> Attempt<T> attempt(String name, Supplier<Optional<T>> work) {
        try {
            return new Attempt<>(work.get(), Optional.empty(), name);
        } catch (Failure failure) {
            return new Attempt<>(Optional.empty(), Optional.of(failure.problem()), name);
        } catch (Fault fault) {
            // It is reported as ours, and need not take the other keys with it.
            return new Attempt<>(Optional.empty(), Optional.of(fault.problem()), name);
        }
    }

    /** What is kept or computed of a node; empty if the key is dropped, which is kept too. */
    @SuppressWarnings("OptionalMapToOptional") // An entry may be there, and say that the key is dropped.
    private <T> Optional<T> obtain(
            Node node,
            String aspect,
            Function<Decoder, Optional<T>> reader,
            Supplier<T> work,
            BiConsumer<T, Encoder> writer) {
        return cache.<Optional<T>>obtain(
                node,
                scope.key(),
                aspect,
                in -> in.truth() ? reader.apply(in).map(Optional::of) : Optional.of(Optional.empty()),
                () -> {
                    try {
                        scope.requireKept(node, Optional.empty());
                        return Optional.of(work.get());
                    } catch (Dropped dropped) {
                        return Optional.empty();
                    }
                },
                (result, out) -> {
                    out.truth(result.isPresent());
                    result.ifPresent(present -> writer.accept(present, out));
                });
    }

    private Optional<Snapshot> snapshot(Program.Declaration declaration, Set<Snapshot.Part> parts) {
        Node node = declaration.node();
        try {
            return obtain(
                    node,
                    RESULT,
                    in -> Optional.of(in.get(Snapshot.class))
                            .filter(kept -> kept.parts().containsAll(parts)),
                    () -> {
                        if (cache.keeps(node)) {
                            computed.add(declaration.name());
                        }
                        Value value = scope.evaluate(node);
                        return scope.guarded(node, () -> Snapshot.of(value, innerWarnings(node), parts));
                    },
                    (snapshot, out) -> out.put(snapshot));
        } catch (Failure failure) {
            if (!spared.test(node)) {
                throw failure;
            }
            return Optional.of(
                    Snapshot.of(Scope.standIn(node, failure.problem()).orElseThrow(() -> failure), List.of(), parts));
        }
    }

    /** A forecast that is written inside an expression has no section of its own to warn in, or to say where it starts. */
    private List<Note> innerWarnings(Node node) {
        Set<String> names = run.program().declarations().stream()
                .filter(one -> one.node().equals(node))
                .map(Program.Declaration::name)
                .collect(Collectors.toSet());
        return node.ownUpstream().stream()
                .filter(inner -> !inner.equals(node) && !inner.isOpen() && inner.standsIn(names))
                .flatMap(inner -> Failure.attempt(() -> scope.evaluate(inner)).stream())
                .filter(Forecast.class::isInstance)
                .flatMap(forecast -> forecast.notes().stream())
                .filter(note -> note.warning()
                        || note.subject() == Note.Subject.EMPTY_ROWS_COVERED
                        || note.subject() == Note.Subject.EMPTY_ROWS_SKIPPED)
                .toList();
    }

    private Optional<KeyResult.Verdict> verdict(Program.Expectation expectation) {
        return obtain(
                expectation.node(),
                "expect " + expectation.text(),
                in -> Optional.of(new KeyResult.Verdict(expectation, in.truth(), in.text())),
                () -> judge(expectation),
                (verdict, out) -> {
                    out.truth(verdict.holds());
                    out.text(verdict.detail());
                });
    }

    private KeyResult.Verdict judge(Program.Expectation expectation) {
        Value outcome = scope.evaluate(expectation.node());
        if (!(outcome instanceof TruthValue)) {
            throw Problem.inSpec("`expect` needs something true or false")
                    .at(expectation.place())
                    .failure();
        }
        List<String> sides = new ArrayList<>();
        expectation.sides().forEach((text, node) -> {
            if (scope.evaluate(node) instanceof Scalar value) {
                String shown =
                        value instanceof NumberValue number ? Numbers.rounded(number.number(), 10) : value.exact();
                sides.add(node.value().isPresent() || text.equals(shown) ? text : text + " = " + shown);
            }
        });
        return new KeyResult.Verdict(
                expectation,
                outcome.equals(Scalar.of(true)),
                String.join(sides.size() == 2 ? " against " : "; ", sides));
    }
}
