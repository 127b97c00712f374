package org.auspex.runtime.graph;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Workers;

/** Makes one key's parts for some questions. Those at the same origin share a scope, and so whatever they both need. */
final class Contributions {
    /** A larger part would push many results out of the cache, and the fits behind it are kept anyway. */
    private static final int LARGEST_KEPT = 64_000;

    private final Scope root;
    private final Key key;
    private final Map<Optional<Origin>, Scope> scopes = new HashMap<>();

    Contributions(Scope root, Key key) {
        this.root = root;
        this.key = key;
    }

    /** The keys that contribute to a question, in order; on a cluster, at least those that this process holds. */
    static Set<Key> membersOf(Question question, Scope.Run run) {
        return question.topic().among().isEmpty()
                ? run.sources().keysOf(run.node(question.gather()).firstInput())
                : new TreeSet<>(question.topic().among());
    }

    Part partOf(Question question) {
        Node node = root.run().node(question.gather());
        Optional<Origin> origin = question.gather().origin();
        Scope scope = scopes.computeIfAbsent(origin, cut -> root.contributing(key, cut));
        try {
            if (root.run().sources().isAbsent(node.firstInput(), key, origin)) {
                return Part.absent(key);
            }
            scope.requireKept(node.firstInput(), origin);
            return new Part(key, Part.Kind.GIVEN, obtain(question, new Member(scope, node, origin)));
        } catch (Dropped dropped) {
            return Part.absent(key);
        } catch (Failure failure) {
            return Part.failed(key, failure.problem());
        } catch (Fault fault) {
            return Part.failed(key, fault.problem());
        }
    }

    private byte[] obtain(Question question, Member member) {
        Cache cache = root.run().cache();
        Gather gather = root.run().sources().gather(member.node);
        Optional<byte[]> kept = cache.findPart(member.node, key, question);
        if (kept.isPresent()) {
            return kept.get();
        }
        byte[] part = member.scope.guarded(
                member.node, () -> Encoder.bytesOf(out -> gather.contribute(member, question.topic(), out)));
        if (member.evaluated && part.length <= LARGEST_KEPT) {
            cache.keepPart(member.node, key, question, part);
        }
        return part;
    }

    void saveFits() {
        scopes.values().forEach(Scope::saveFits);
    }

    private static final class Member implements Gather.Member {
        private final Scope scope;
        private final Node node;
        private final Optional<Origin> origin;
        private boolean evaluated;

        Member(Scope scope, Node node, Optional<Origin> origin) {
            this.scope = scope;
            this.node = node;
            this.origin = origin;
        }

        @Override
        public Key key() {
            return scope.key();
        }

        @Override
        public Value value(String argument) {
            evaluated = true;
            return scope.evaluate(node.input(argument), origin);
        }

        @Override
        public Value uncut(String argument) {
            return scope.evaluate(node.input(argument));
        }

        @Override
        public Optional<Value> argumentOf(String call, String name, Optional<Origin> at) {
            Optional<Node> argument = Optional.ofNullable(
                    scope.run().node(new Step(call, List.of())).inputs().get(name));
            if (argument.filter(input -> !key().columns().containsAll(input.keys()))
                    .isPresent()) {
                throw Problem.inSpec("what is assumed has key columns that the model lacks")
                        .hint("make one forecast for each scenario")
                        .failure();
            }
            return argument.map(input -> scope.evaluate(input, at));
        }

        @Override
        public String ending() {
            return scope.run().sources().ending(node.firstInput(), key());
        }

        @Override
        public Seed seed() {
            return NodeEnvironment.seedOf(node, key(), origin);
        }

        @Override
        public Workers workers() {
            return scope.run().workers();
        }
    }
}
