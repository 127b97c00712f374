package org.auspex.runtime.graph;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.decision.Trials;
import org.auspex.runtime.library.table.Builtin;

/** Evaluates the nodes that one trial of a decision changes, and leaves all others to the scope beneath it. Nothing of it is cached. */
final class TrialScope extends Scope {
    /** What the scopes of one trial's keys have in common.
     * @param beneath by key and by the origin of a gather */
    private record Layer(
            Map<String, Double> choice,
            Trials.Purpose purpose,
            Predicate<Node> changes,
            BiFunction<Key, Optional<Origin>, Scope> beneath) {}

    private final Layer layer;
    private final Scope beneath;

    private TrialScope(Run run, Layer layer, Key key, Optional<Origin> gatheredAt) {
        super(run, key, gatheredAt, Optional.empty());
        this.layer = layer;
        this.beneath = layer.beneath.apply(key, gatheredAt);
    }
    /** With gathers of its own. */
    private static TrialScope of(Run run, Cache none, Layer layer, Key key, Optional<Origin> gatheredAt) {
        AtomicReference<Run> own = new AtomicReference<>();
        own.set(new Run(
                run.program(),
                run.nodes(),
                run.setup(),
                run.sources(),
                run.workers(),
                new LocalGatherer(
                        mayFit -> new TrialScope(Objects.requireNonNull(own.get()), layer, Key.NONE, Optional.empty())),
                none,
                run.checkOnly()));
        return new TrialScope(Objects.requireNonNull(own.get()), layer, key, gatheredAt);
    }

    Trials.Purpose purpose() {
        return layer.purpose;
    }

    double choice(String name) {
        return Objects.requireNonNull(layer.choice.get(name), name);
    }

    @Override
    Scope contributing(Key other, Optional<Origin> origin) {
        return new TrialScope(run(), layer, other, origin);
    }

    @Override
    Value evaluate(Node node, Optional<Origin> origin) {
        return layer.changes.test(node) ? super.evaluate(node, origin) : beneath.evaluate(node, origin);
    }
    /** Makes the trials of one call. It holds the scope of each key that they meet, and with it the fits. */
    static final class Maker implements Trials {
        private static final int MOST_WARNINGS = 5;

        private record Name(Key key, Optional<Origin> gatheredAt) {}

        private final Scope scope;
        private final Node call;
        private final Optional<Origin> origin;
        private final Cache none;
        private final Set<Node> open = new LinkedHashSet<>();
        private final Map<Name, Scope> plain = new ConcurrentHashMap<>();
        private final Map<Name, Scope> fresh = new ConcurrentHashMap<>();
        private final Map<Node, Boolean> drawn = new ConcurrentHashMap<>();

        Maker(Scope scope, Node call, Optional<Origin> origin) {
            this.scope = scope;
            this.call = call;
            this.origin = origin;
            addOpen(call);
            this.none = new Cache(
                    Optional.empty(),
                    scope.run().sources(),
                    hash -> Objects.requireNonNull(scope.run().nodes().get(hash)),
                    false);
            if (scope.run().setup().cluster().isPresent()
                    && (call.gathers() || open.stream().anyMatch(Node::gathers))) {
                throw Problem.inSpec("a decision that crosses keys needs them all in one process")
                        .hint("run it without --engine spark")
                        .failure();
            }
        }

        private Scope plain(Key key, Optional<Origin> gatheredAt) {
            return key.columns().size() <= scope.key().columns().size()
                    ? scope
                    : plain.computeIfAbsent(new Name(key, gatheredAt), name -> scope.contributing(key, gatheredAt));
        }
        /** In which the forecasts that no param changes are drawn anew, once for all trials. */
        private Scope fresh(Key key, Optional<Origin> gatheredAt) {
            return fresh.computeIfAbsent(
                    new Name(key, gatheredAt),
                    name -> TrialScope.of(
                            scope.run(),
                            none,
                            new Layer(Map.of(), Purpose.FRESH, this::isDrawn, this::plain),
                            key,
                            gatheredAt));
        }
        /** Models keep their draws, and so does what has been gathered or decided. */
        private boolean isDrawn(Node node) {
            Boolean known = drawn.get(node);
            if (known == null) {
                known = node.value().isEmpty()
                        && !node.gathers()
                        && !node.has(Builtin.Trait.TRIES)
                        && (node.operation().equals("predict")
                                || (node.inputs().values().stream().anyMatch(this::isDrawn)
                                        && !node.makesModel()
                                        && !node.selects()));
                drawn.put(node, known);
            }
            return known;
        }

        @Override
        public Trial of(Key key, Map<String, Double> choice, Purpose purpose) {
            TrialScope trial = TrialScope.of(
                    scope.run(),
                    none,
                    new Layer(choice, purpose, Node::isOpen, purpose == Purpose.FRESH ? this::fresh : this::plain),
                    key,
                    Optional.empty());
            return new Trial() {
                @Override
                public Value argument(String name) {
                    return trial.evaluate(call.input(name), origin);
                }

                @Override
                public List<Note> warnings() {
                    return open.stream()
                            .filter(node -> node.operation().equals("predict"))
                            .flatMap(node -> keysOf(node)
                                    .flatMap(own -> forecastOf(
                                            own.equals(key) ? trial : trial.contributing(own, Optional.empty()), node)
                                            .stream()))
                            .flatMap(forecast -> forecast.notes().stream())
                            .filter(Note::warning)
                            .distinct()
                            .limit(MOST_WARNINGS)
                            .toList();
                }

                private Stream<Key> keysOf(Node node) {
                    return key.columns().containsAll(node.keys())
                            ? Stream.of(key)
                            : scope.run().sources().keysOf(node).stream()
                                    .filter(own ->
                                            own.restrictedTo(key.columns()).equals(key));
                }
            };
        }

        private Optional<Value> forecastOf(Scope trial, Node node) {
            try {
                return Failure.attempt(() -> trial.evaluate(node, origin));
            } catch (Dropped dropped) {
                return Optional.empty();
            }
        }

        private void addOpen(Node node) {
            node.inputs().values().stream()
                    .filter(input -> input.isOpen() && open.add(input))
                    .forEach(this::addOpen);
        }
    }
}
