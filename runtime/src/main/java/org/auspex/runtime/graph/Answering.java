package org.auspex.runtime.graph;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;

/** Hands the parts of one {@link Question} to their groups. They must come in key order, and one at a time. */
public final class Answering {
    private final Scope scope;
    private final Node node;
    private final Gather gather;
    private final Topic topic;
    private final Map<Key, Gather.Group> open = new HashMap<>();
    private final Map<Key, byte[]> failures = new HashMap<>();
    private final Set<Key> emptied = new HashSet<>();
    private final Gather.Members members = new Gather.Members();
    private int given;

    Answering(Scope scope, Node node, Topic topic) {
        this.scope = scope;
        this.node = node;
        this.gather = scope.run().sources().gather(node);
        this.topic = topic;
    }

    public void add(Part part) {
        if (part.kind() == Part.Kind.GIVEN) {
            given++;
            members.add(part.key());
        }
        for (Key group : gather.groupsOf(part.key())) {
            if (part.kind() == Part.Kind.ABSENT) {
                emptied.add(group);
            } else if (!failures.containsKey(group)) {
                attempt(group, () -> add(part, open.computeIfAbsent(group, key -> gather.group(key, topic))));
            }
        }
    }

    /** No group may pass over a fault of ours. */
    private static void add(Part part, Gather.Group group) {
        if (part.kind() == Part.Kind.GIVEN) {
            group.add(part.key(), new Decoder(part.bytes()));
            return;
        }
        Problem problem = new Decoder(part.bytes()).get(Problem.class);
        if (problem.kind() == Problem.Kind.FAULT) {
            throw problem.during("key " + part.key()).failure();
        }
        group.addFailure(part.key(), problem);
    }

    private void attempt(Key group, Runnable work) {
        try {
            scope.guarded(node, () -> {
                work.run();
                return group;
            });
        } catch (Failure failure) {
            fail(group, failure.problem());
        } catch (Fault fault) {
            fail(group, fault.problem());
        }
    }

    private void fail(Key group, Problem problem) {
        open.remove(group);
        failures.put(group, Encoder.bytesOf(problem));
    }

    public Answer finish() {
        emptied.removeAll(open.keySet());
        Map<Key, byte[]> results = new HashMap<>();
        for (Key group : List.copyOf(open.keySet())) {
            attempt(group, () -> {
                Gather.Group whole = Objects.requireNonNull(open.remove(group));
                whole.meet(members);
                results.putAll(whole.finish());
            });
        }
        return new Answer(results, failures, emptied, given);
    }
}
