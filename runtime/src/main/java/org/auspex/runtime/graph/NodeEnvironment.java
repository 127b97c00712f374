package org.auspex.runtime.graph;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.panel.Answers;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.FileColumn;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.decision.Trials;
import org.auspex.runtime.forecast.Outline;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.model.FitCache;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Workers;
import org.jspecify.annotations.Nullable;

/** What one node may ask of the run while it is computed for one key and origin. */
final class NodeEnvironment implements Environment, Model.Host {
    private final Scope scope;
    private final Scope.Run run;
    private final Node node;
    private final Optional<Origin> origin;

    /** Held so that they outlive every model made here. */
    @SuppressWarnings("UnusedVariable")
    private final Evaluations.AtOrigin siblings;

    NodeEnvironment(Scope scope, Node node, Optional<Origin> origin) {
        this.scope = scope;
        this.run = scope.run();
        this.node = node;
        this.origin = origin;
        this.siblings = scope.valuesAt(origin);
    }

    static Seed seedOf(Node node, Key key, Optional<Origin> origin) {
        Seed seed = new Seed(0)
                .child(node.input(Builtin.STREAM).value().orElseThrow().exact());
        for (String part : key.values()) {
            seed = seed.child(part);
        }
        return seed.child(origin.map(cut -> cut.last().toString()).orElse(""));
    }

    @Override
    public Seed seed() {
        return salted(seedOf(node, key(), origin));
    }

    @Override
    public Seed panelSeed() {
        return salted(seedOf(node, Key.NONE, origin));
    }

    @Override
    public Key key() {
        return scope.key().restrictedTo(node.keys());
    }

    @Override
    public Optional<Origin> origin() {
        return origin;
    }

    @Override
    public boolean hasKeys(String argument) {
        return !node.input(argument).keys().isEmpty();
    }

    @Override
    public Answers answers() {
        return new GatherAnswers(run, Step.of(node, origin));
    }

    private record GatherAnswers(Scope.Run run, Step gather) implements Answers {
        Answer to(Topic topic) {
            return run.gatherer().answer(new Question(gather, topic), !run.checkOnly());
        }

        @Override
        public Optional<Decoder> find(Topic topic, Key key) {
            return to(topic).find(key);
        }

        @Override
        public int size(Topic topic) {
            return to(topic).size();
        }

        @Override
        public Answers uncut() {
            return new GatherAnswers(run, new Step(gather.node(), List.of()));
        }

        @Override
        public void foresee(Runnable questions) {
            if (run.checkOnly() && run.setup().cluster().isPresent()) {
                try {
                    questions.run();
                } catch (Deferred | Failure e) {
                    // The cluster has noted what was missing, and a failure will be met again in the run.
                }
            }
        }
    }

    @Override
    public Decoder gathered() {
        Answer answer = new GatherAnswers(run, Step.of(node, origin)).to(Topic.NONE);
        return answer.find(key()).orElseThrow(() -> {
            if (node.keys().isEmpty()) {
                return Problem.inData("no key is left for `" + node.operation() + "`")
                        .hint(origin.isEmpty() ? "look at the conditions of `keep`" : "none has begun by this origin")
                        .failure();
            } else if (answer.emptied().contains(key()) && scope.selectsAt(origin)) {
                return new Dropped();
            }
            return Problem.inData("`" + node.operation() + "` has no values for the key " + key())
                    .failure();
        });
    }

    @Override
    public Workers workers() {
        Optional<Cluster> cluster = scope.key().equals(Key.NONE) && purpose().isEmpty()
                ? run.setup().cluster()
                : Optional.empty();
        return cluster.isEmpty()
                ? run.workers()
                : run.workers()
                        .sendingJobsTo((job, count, share, merge) -> cluster.get()
                                .shares(new Cluster.Job(Step.of(node, origin), job.bits()), count, share, merge));
    }

    @Override
    public @Nullable Place place() {
        Program.Site site = run.program().sites().get(node);
        return site == null ? null : site.place();
    }

    @Override
    public Path folder() {
        return run.program().folder();
    }

    @Override
    public String setting(String name) {
        return Objects.requireNonNull(run.program().settings().get(name));
    }

    @Override
    public Frame frame() {
        return run.sources().dataset(node).frame(scope.key(), origin);
    }

    @Override
    public Model.Host host() {
        return this;
    }

    @Override
    public Value argument(String name) {
        return scope.evaluate(node.input(name), origin);
    }

    @Override
    public Value uncut(String name) {
        return scope.evaluate(node.input(name));
    }

    @Override
    public boolean hasRows(String argument) {
        Node input = node.input(argument);
        Key own = key().restrictedTo(input.keys());
        return run.sources().keysOf(input).contains(own) && !run.sources().isAbsent(input, own, origin);
    }

    @Override
    public RuntimeException notBegun(Problem problem) {
        return origin.isPresent() && scope.selectsAt(origin) ? new Dropped() : problem.failure();
    }

    @Override
    public String identity() {
        return node.hash();
    }

    @Override
    public String identity(String argument) {
        return node.input(argument).unnamed().hash();
    }

    @Override
    public Value argumentAt(String name, Origin earlier) {
        return scope.evaluate(node.input(name), Optional.of(earlier.within(origin)));
    }

    @Override
    public Function<Series, Set<FileColumn>> lineage(String argument) {
        Lineage lineage = new Lineage(
                node.input(argument),
                upstream -> Failure.attempt(() -> scope.evaluate(upstream, origin)),
                source -> run.sources().dataset(source).options());
        return series -> lineage.columnsOf(series).orElse(Set.of());
    }

    @Override
    public boolean choosesModels(String argument) {
        return Lineage.choosesModels(node.input(argument));
    }

    @Override
    public void releaseIdleOrigins() {
        scope.releaseIdleOrigins();
    }

    @Override
    public void beginHeavyWork() {
        if (run.checkOnly()) {
            throw new Deferred();
        }
    }

    @Override
    public void beginForecast(Outline outline) {
        if (run.checkOnly()) {
            throw new Deferred(Optional.of(outline));
        }
    }

    @Override
    public Fitted fit(Supplier<Fitted> work) {
        beginHeavyWork();
        return scope.guarded(node, work);
    }

    @Override
    public FitCache fits() {
        return scope.fits().of(node);
    }

    @Override
    public Model rebuild(Origin earlier) {
        Value then = scope.evaluate(node, Optional.of(earlier.within(origin)));
        if (then instanceof Unavailable absent) {
            throw absent.problem().failure();
        }
        return (Model) then;
    }

    private Seed salted(Seed seed) {
        return purpose().equals(Optional.of(Trials.Purpose.FRESH)) && !node.makesModel() ? seed.child("fresh") : seed;
    }

    @Override
    public Trials trials() {
        return new TrialScope.Maker(scope, node, origin);
    }

    @Override
    public Optional<Trials.Purpose> purpose() {
        return scope instanceof TrialScope trial ? Optional.of(trial.purpose()) : Optional.empty();
    }

    @Override
    public double choice(String name) {
        if (scope instanceof TrialScope trial) {
            return trial.choice(name);
        }
        throw Problem.inSpec(
                        "a decision cannot try `" + name + "` in a model that pools or reconciles what its keys assume")
                .hint("forecast from a model that each key has to itself")
                .failure();
    }
}
