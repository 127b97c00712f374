package org.auspex.runtime.methods.pretrained;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.methods.pretrained.weights.Checkpoint;
import org.auspex.runtime.methods.univariate.UnivariateFitted;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.SharedRequest;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Workers;

/** One pass of the network for some neighbouring keys, each of which gives the argument {@code model} and its own regressors' future. */
public record SharedPass(SharedRequest.Scenarios scenarios, Workers workers)
        implements Pooled<SharedPass.Task, Shown, SharedPass.Results> {
    /** What the times of a request count from. Keys may end at different times, and are still forecast together. */
    enum Anchor {
        LAST_ROW,
        LAST_VALUE;

        long of(Series variable) {
            return (this == LAST_ROW ? variable.times() : variable.observedTimes()).last();
        }
    }

    /** The times of {@code request} count from the anchor. */
    record Task(Checkpoint checkpoint, boolean pooled, Anchor anchor, SharedRequest request) {
        static Task of(Pretrained method, Series variable, Request request) {
            Anchor anchor = request.times().first() > variable.times().last() ? Anchor.LAST_ROW : Anchor.LAST_VALUE;
            SharedRequest shared =
                    SharedRequest.of(method.regressors().isEmpty() ? request.assuming(Assumptions.NONE) : request);
            return new Task(method.published().checkpoint, method.pooled(), anchor, shared.later(-anchor.of(variable)));
        }
    }

    record Results(Map<Key, Shown.Quantiles> byKey) {}

    /** Empty if the key has no part in it. */
    static Optional<Shown.Quantiles> of(Pool.Cohort cohort, Pretrained method, Series variable, Request request) {
        Task task = Task.of(method, variable, request);
        // The gather's own instance does the work; this one only names the kinds.
        SharedPass kinds = new SharedPass((member, source, model, plain) -> plain, request.workers());
        return cohort.resultOfNeighbours(
                        kinds,
                        task,
                        Pretrained.LARGEST_GROUP / (1 + method.regressors().size()),
                        task.request.caller())
                .map(results -> results.byKey.get(cohort.key()));
    }

    @Override
    public Kinds<Task, Shown, Results> kinds() {
        return new Kinds<>(Task.class, Shown.class, Results.class);
    }

    @Override
    public boolean readsCallers() {
        return true;
    }

    @Override
    public Shown partOf(Gather.Member member, Task task) {
        Model model = (Model) member.value("model");
        UnivariateFitted fitted = (UnivariateFitted) model.fitted().unwrapped();
        Series variable = model.recipe().unwrapped().variables().get(0);
        SharedRequest own = task.request.later(task.anchor.of(variable));
        Request request = own.to(model, member, scenarios, Draws.of(new Seed(0), new Seed(0)))
                .forTimes(variable.times()
                        .between(own.times().first(), own.times().last()));
        return ((PretrainedFit) fitted.fit()).shown(fitted.pathsOf(request).get());
    }

    @Override
    public Results merged(Map<Key, Shown> parts, Task task) {
        List<Key> keys = List.copyOf(parts.keySet());
        List<Shown> shown = List.copyOf(parts.values());
        if (keys.isEmpty()) {
            return new Results(Map.of());
        }
        List<double[][]> quantiles = Published.of(task.checkpoint)
                .network()
                .forecast(
                        IntStream.range(0, keys.size())
                                .boxed()
                                .flatMap(i -> shown.get(i).inputs(task.pooled ? 0 : i))
                                .toList(),
                        task.request.times().length(),
                        workers);
        Map<Key, Shown.Quantiles> byKey = new LinkedHashMap<>();
        IntStream.range(0, keys.size())
                .forEach(i -> byKey.put(
                        keys.get(i),
                        new Shown.Quantiles(quantiles.get(i), shown.get(i).hash())));
        return new Results(byKey);
    }
}
