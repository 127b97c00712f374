package org.auspex.runtime.graph;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Loan;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.problem.Interruption;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.External;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Pending;
import org.auspex.runtime.numerics.Workers;

/**
 * Evaluates nodes for one key, each at most once for each origin. A node with fewer key columns goes to the scope of that
 * coarser key, which the finer keys share. So dropping a key's scope drops all its intermediate values.
 */
sealed class Scope permits TrialScope {
    /** What all scopes of a run have in common. */
    record Run(
            Program program,
            Map<String, Node> nodes,
            Setup setup,
            Sources sources,
            Workers workers,
            Gatherer gatherer,
            Cache cache,
            boolean checkOnly) {
        Node node(Step step) {
            return Objects.requireNonNull(nodes.get(step.node()));
        }
    }

    private record Task(Node node, Optional<Origin> origin) {}

    private final Evaluations evaluations = new Evaluations();
    private final Map<Task, Deferred> deferred = new ConcurrentHashMap<>();
    private final Map<List<String>, Scope> coarser = new ConcurrentHashMap<>();
    private final Run run;
    private final Key key;
    private final Cache.Fits fits;
    private final CoarseScopes shared;

    /** The origin of the gather that this scope contributes to, if any. */
    private final Optional<Origin> gatheredAt;

    /** The scope outside any panel. */
    Scope(Run run) {
        this(run, Key.NONE, Optional.empty(), Optional.empty());
    }

    Scope(Run run, Key key, Optional<Origin> gatheredAt, Optional<CoarseScopes> shared) {
        this.run = run;
        this.key = key;
        this.gatheredAt = gatheredAt;
        this.fits = run.cache().fitsOf(key);
        this.shared = shared.orElseGet(() -> new CoarseScopes(this));
    }

    Scope forKey(Key other) {
        return other.equals(Key.NONE) ? this : contributing(other, Optional.empty());
    }

    /** A new scope, in which a key makes its part of a gather at an origin. */
    Scope contributing(Key other, Optional<Origin> origin) {
        return new Scope(run, other, origin, Optional.of(shared));
    }

    Key key() {
        return key;
    }

    Run run() {
        return run;
    }

    Cache.Fits fits() {
        return fits;
    }

    Evaluations.AtOrigin valuesAt(Optional<Origin> origin) {
        return evaluations.at(origin);
    }

    /** Writes the fits made so far to the cache, with those that this key has caused for coarser ones. */
    void saveFits() {
        fits.save();
        coarser.values().forEach(Scope::saveFits);
    }

    /** What lies outside any panel serves every key, so it is kept. */
    void releaseIdleOrigins() {
        evaluations.releaseIdle();
        coarser.values().stream().filter(scope -> !scope.key.equals(Key.NONE)).forEach(Scope::releaseIdleOrigins);
    }

    /**
     * Whether selections drop keys at an origin. A gather selects its members on the data that it may see, or the future would
     * show in its result. A key that is being backtested stays, since its own values do not depend on the selection.
     */
    boolean selectsAt(Optional<Origin> origin) {
        return origin.isEmpty() || origin.equals(gatheredAt);
    }

    /** Throws {@link Dropped} before anything else can fail or be fitted for a key that a node will not have. */
    void requireKept(Node node, Optional<Origin> origin) {
        node.selections().forEach(selection -> Failure.attempt(() -> evaluate(selection, origin)));
    }

    Value evaluate(Node node) {
        return evaluate(node, Optional.empty());
    }

    /** How a source node reads its file, which must not depend on data that a backtest would have to cut. */
    ReadOptions optionsOf(Node source) {
        return guarded(source, () -> {
            if (source.inputs().values().stream()
                    .anyMatch(input -> !input.sources().isEmpty())) {
                throw Problem.inSpec("the options of `" + source.operation() + "` cannot depend on data")
                        .failure();
            }
            return source.function()
                    .source()
                    .orElseThrow()
                    .apply(call(new Task(source, Optional.empty())))
                    .labelledBy(labelsOf(source));
        });
    }

    private List<String> labelsOf(Node source) {
        return run.nodes().values().stream()
                .filter(node -> node.has(Builtin.Trait.LABELS_ROWS)
                        && node.firstInput().sources().contains(source))
                .flatMap(node -> Builtin.LABELS.stream().map(node.inputs()::get))
                .filter(label -> label != null && label.sources().isEmpty())
                .map(label -> ((Scalar) evaluate(label)).exact())
                .distinct()
                .sorted()
                .toList();
    }

    External externalOf(Node node) {
        return (External) guarded(node, () -> {
            if (!node.sources().isEmpty()) {
                throw Problem.inSpec("the name of a pretrained model cannot depend on data")
                        .failure();
            }
            return evaluate(node);
        });
    }

    Gather gatherOf(Node node) {
        return guarded(
                node,
                () -> node.function().keying().gather().orElseThrow().apply(call(new Task(node, Optional.empty()))));
    }

    Value evaluate(Node node, Optional<Origin> origin) {
        if (node.value().isPresent()) {
            return node.value().get();
        }
        Task task = new Task(node, node.sources().isEmpty() ? Optional.empty() : origin);
        if (node.keys().size() < key.columns().size() && !(this instanceof TrialScope)) {
            Scope owner =
                    coarser.computeIfAbsent(node.keys(), columns -> shared.of(key.restrictedTo(columns), gatheredAt));
            valuesAt(task.origin()).hold(owner.valuesAt(task.origin()));
            return owner.evaluate(node, origin);
        }
        Deferred earlier = deferred.get(task);
        if (earlier != null) {
            throw earlier;
        }
        try {
            return valuesAt(task.origin()).get(node, () -> guarded(node, () -> compute(task)));
        } catch (Deferred e) {
            deferred.put(task, e);
            throw e;
        }
    }

    private Value compute(Task task) {
        Node node = task.node();
        if (!node.selects()) {
            Call call = call(task);
            return Loan.carriedOver(
                    call.arguments().values(), node.function().body().apply(call));
        }
        if (selectsAt(task.origin()) && node.function().body().apply(call(task)).equals(Scalar.of(false))) {
            throw new Dropped();
        }
        Value kept = evaluate(node.firstInput(), task.origin());
        return kept instanceof Series series ? series.derived() : kept;
    }

    /** A check goes on through the other inputs when one of them would need a fit, and applies the rules to what it has. */
    private Call call(Task task) {
        Builtin function = task.node().function();
        Map<String, Value> arguments = new LinkedHashMap<>();
        boolean waiting = false;
        for (String name : argumentsOf(task.node())) {
            Node input = task.node().input(name);
            if (function.onDemand().contains(name)) {
                arguments.put(name, Pending.BLANK);
                continue;
            }
            try {
                Value value =
                        task.node().spares(input) ? sparing(input, task.origin()) : evaluate(input, task.origin());
                Optional<Problem> objection = function.parameter(name).flatMap(parameter -> parameter.objection(value));
                if (objection.isPresent()) {
                    throw objection.get().failure();
                }
                arguments.put(name, value);
            } catch (Deferred e) {
                waiting = true;
                arguments.put(name, e.pending());
            }
        }
        Call call = new Call(function, arguments, Optional.of(new NodeEnvironment(this, task.node(), task.origin())));
        function.foresight().enforce(call);
        if (waiting) {
            throw new Deferred(function.foresight().outlineOf(call));
        }
        return call;
    }

    /** The inputs that a node's body is given. */
    private static Collection<String> argumentsOf(Node node) {
        Collection<String> names = node.ownInputs();
        if (node.gathers() || node.isKeyText()) {
            return names.stream()
                    .filter(name -> node.input(name).sources().isEmpty())
                    .toList();
        }
        return node.selects() ? names.stream().skip(1).toList() : names;
    }

    /** A list in which each item that fails on its data is replaced by a stand-in. */
    private Value sparing(Node list, Optional<Origin> origin) {
        List<Value> items = new ArrayList<>();
        for (Node item : list.inputs().values()) {
            try {
                items.add(evaluate(item, origin));
            } catch (Failure failure) {
                items.add(standIn(item, failure.problem()).orElseThrow(() -> failure));
            }
        }
        return new ListValue(items);
    }

    /** A mistake in the spec is never passed over. */
    static Optional<Value> standIn(Node node, Problem problem) {
        return problem.kind() == Problem.Kind.DATA
                ? Optional.of(new Unavailable(node.label(), problem))
                : Optional.empty();
    }

    /** Gives a failure the node's place, and makes a fault of any other exception. */
    <T> T guarded(Node node, Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure failure) {
            throw run.program().locate(failure.problem(), node).failure();
        } catch (Interruption | Fault e) {
            throw e;
        } catch (RuntimeException e) {
            throw new Fault(run.program().locate(Fault.unexpected("`" + node.operation() + "`", e), node), e);
        }
    }
}
