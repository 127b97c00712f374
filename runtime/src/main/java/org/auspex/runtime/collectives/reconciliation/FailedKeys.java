package org.auspex.runtime.collectives.reconciliation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Hierarchy;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.statespace.AdditiveFilter;

/**
 * Lets a reconciliation go on without the keys whose models failed. A total is just left out. A bottom key's history is what its
 * total has beyond the other parts, and simple smoothing of that stands in for its model.
 */
final class FailedKeys {
    /** A middling rate: the stand-in needs only to be near, and its errors tell the projection how little to trust it. */
    private static final double RATE = 0.3;

    private FailedKeys() {}

    static List<BaseForecasts.OfKey> completed(List<BaseForecasts.OfKey> given, Map<Key, Problem> failed) {
        List<Key> lost = failed.keySet().stream()
                .filter(key -> Hierarchy.summedColumns(key).isEmpty())
                .toList();
        List<BaseForecasts.OfKey> all = new ArrayList<>(given);
        if (failed.isEmpty()) {
            return all;
        }
        Map.Entry<Key, Problem> first = failed.entrySet().iterator().next();
        Supplier<Failure> hopeless = () -> first.getValue()
                .during("key " + first.getKey())
                .about(Gather.FROM_KEY)
                .failure();
        if (given.stream()
                        .map(one -> Hierarchy.summedColumns(one.key()).isEmpty())
                        .distinct()
                        .count()
                < 2) {
            throw hopeless.get();
        }
        // The finest totals come first, and tell the most.
        for (SummingMatrix.Total total : SummingMatrix.of(
                        Stream.concat(given.stream().map(BaseForecasts.OfKey::key), lost.stream())
                                .toList())
                .totals()) {
            Set<Key> known = all.stream()
                    .skip(given.size())
                    .map(BaseForecasts.OfKey::key)
                    .collect(Collectors.toSet());
            List<Key> missing = Arrays.stream(total.parts())
                    .filter(part -> part >= given.size())
                    .mapToObj(part -> lost.get(part - given.size()))
                    .filter(key -> !known.contains(key))
                    .toList();
            if (!missing.isEmpty()) {
                BaseForecasts.OfKey whole = given.get(total.key());
                List<String> summed = Hierarchy.summedColumns(whole.key());
                double[] rest = whole.history().clone();
                all.stream()
                        .filter(one -> Hierarchy.summedColumns(one.key()).isEmpty()
                                && Hierarchy.summedOver(one.key(), summed).equals(whole.key()))
                        .map(one -> Series.of("", one.times(), one.history()).over(whole.times()))
                        .forEach(part -> Arrays.setAll(rest, t -> rest[t] - (Double.isNaN(part[t]) ? 0 : part[t])));
                missing.forEach(key ->
                        all.add(standIn(key, whole, Statistics.tabulate(rest.length, t -> rest[t] / missing.size()))));
            }
        }
        if (all.size() < given.size() + lost.size()) {
            throw hopeless.get();
        }
        return all;
    }

    private static BaseForecasts.OfKey standIn(Key key, BaseForecasts.OfKey total, double[] history) {
        AdditiveFilter.Run run = new AdditiveFilter(RATE, 0, 0, 0, 1).run(history, history[0], 0, new double[1]);
        double variance = Statistics.dot(run.errors(), run.errors()) / history.length;
        double[] means = run.forecasts(total.forecast().means().length);
        double[] sds = Statistics.tabulate(means.length, lead -> Math.sqrt(variance * (1 + lead * RATE * RATE)));
        return new BaseForecasts.OfKey(
                key,
                total.times(),
                history,
                false,
                false,
                run.errors(),
                new Moments(means, sds, means, true, List.of()),
                Bounds.NONE,
                Map.of(),
                new double[0][]);
    }
}
