package org.auspex.runtime.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Seed;

/**
 * Future values of regressors.
 *
 * @param byName as a spec gives them: a number, a list, a series or a model each
 * @param actual for series that were cut at an origin; names would not do, since two series may share one
 * @param certain whether a model stands for its control alone
 * @param keyed whether those by name may differ from key to key of a panel
 * @param steering of a system's own variables and params. They are kept apart, since a regressor of another model may have the name of one
 */
public record Assumptions(
        Map<String, Value> byName,
        List<Continuation> actual,
        boolean certain,
        boolean keyed,
        Map<String, Adjustment> steering) {
    public static final Assumptions NONE = new Assumptions(Map.of(), List.of(), false, false, Map.of());

    /** A series up to an origin, and as it turned out. */
    public record Continuation(Series past, Series whole) {}

    public static Assumptions of(Fields record, boolean keyed) {
        Map<String, Value> byName = new TreeMap<>();
        record.names().forEach(name -> byName.put(name, record.get(name)));
        return new Assumptions(byName, List.of(), false, keyed, Map.of());
    }

    /**
     * Those for a forecast of one model.
     *
     * @param earlier those of the forecasts that it is like, the earliest first. They count unless they are given again, or mean nothing to this model
     */
    public static Assumptions forModel(Model model, List<Fields> earlier, Fields own, boolean keyed) {
        Set<String> regressors = model.recipe().regressors().names();
        Set<String> steerable = model.recipe()
                .ability(SolvedForward.class)
                .map(SolvedForward::steerable)
                .orElse(Set.of());
        Map<String, Value> byName = new TreeMap<>();
        Map<String, Adjustment> steering = new TreeMap<>();
        for (Fields record : Stream.concat(earlier.stream(), Stream.of(own)).toList()) {
            for (String name : record.names()) {
                if (steerable.contains(name) && !regressors.contains(name)) {
                    Value later = record.get(name);
                    steering.merge(
                            name, Adjustment.of(later), (before, unused) -> Adjustment.of(layered(before, later)));
                } else if (regressors.contains(name) || own.has(name)) {
                    byName.merge(name, record.get(name), Assumptions::layered);
                }
            }
        }
        return new Assumptions(byName, List.of(), false, keyed, steering);
    }

    private static Value layered(Value earlier, Value later) {
        return later instanceof Adjustment change ? change.over(earlier) : later;
    }

    /** For a replay: regressors go on as they did, except where something else is assumed. */
    Assumptions otherwise(Assumptions history) {
        Map<String, Value> all = new TreeMap<>(byName);
        List<Continuation> kept = new ArrayList<>();
        for (Continuation one : history.actual) {
            List<String> assumed =
                    one.past.names().stream().filter(byName::containsKey).toList();
            assumed.forEach(name -> all.computeIfPresent(name, (unused, future) -> layered(one.whole, future)));
            if (assumed.isEmpty()) {
                kept.add(one);
            }
        }
        return new Assumptions(all, kept, certain, keyed, steering);
    }

    public Assumptions with(String name, Value future) {
        Map<String, Value> all = new TreeMap<>(byName);
        all.put(name, future);
        return new Assumptions(all, actual, certain, true, steering);
    }

    public Assumptions continuing(Series past, Series whole) {
        return new Assumptions(
                byName,
                Stream.concat(actual.stream(), Stream.of(new Continuation(past, whole)))
                        .toList(),
                certain,
                keyed,
                steering);
    }

    /** With each list of numbers as a series that begins with some times. */
    public Assumptions withListsAt(Timeline times) {
        Map<String, Value> timed = new TreeMap<>(byName);
        timed.replaceAll((name, future) -> future instanceof ListValue list
                        && list.items().stream().allMatch(NumberValue.class::isInstance)
                ? Series.of(
                        name,
                        new Timeline(
                                times.calendar(), times.first(), list.items().size()),
                        list.items().stream()
                                .mapToDouble(item -> ((NumberValue) item).number())
                                .toArray())
                : future);
        return new Assumptions(timed, actual, certain, keyed, steering);
    }

    /** Whether a model stands in for one of some regressors. */
    public boolean forecastAnyOf(Regressors regressors) {
        return regressors.names().stream().map(byName::get).anyMatch(Model.class::isInstance);
    }

    /** The same, with each model's control in place of its paths. */
    public Assumptions asCertain() {
        return new Assumptions(byName, actual, true, keyed, steering);
    }

    /** What a model that stands in for a regressor sees of its own regressors: all that is not itself a forecast. */
    public Assumptions withoutModels() {
        Map<String, Value> plain = new TreeMap<>(byName);
        plain.values().removeIf(Model.class::isInstance);
        return new Assumptions(plain, actual, false, keyed, Map.of());
    }

    /** How a series went on. Failing the series itself, one with its name and its values will do: a file may be read twice. */
    public Optional<Series> continuationOf(Series series) {
        return Stream.concat(
                        actual.stream().filter(one -> one.past.isSameAs(series)),
                        actual.stream()
                                .filter(one -> one.past.label().equals(series.label())
                                        && Arrays.equals(one.past.over(series.times()), series.values())))
                .map(Continuation::whole)
                .findFirst();
    }

    /**
     * The stream of an assumed model, which goes by its name: one model for two regressors is one path. Models that have no
     * declaration are named by their method, so those that share a name are told apart by the first regressor of each.
     */
    public Seed streamOf(Model model, Seed ofForecast) {
        IdentityHashMap<Recipe, String> namesakes = new IdentityHashMap<>();
        new TreeMap<>(byName).forEach((regressor, future) -> {
            if (future instanceof Model other && other.name().equals(model.name())) {
                namesakes.putIfAbsent(other.recipe(), regressor);
            }
        });
        Seed named = ofForecast.child("assume").child(model.name());
        return namesakes.size() == 1
                ? named
                : named.child("for").child(Objects.requireNonNull(namesakes.get(model.recipe())));
    }

    /**
     * An assumption that nothing reads is a mistake, not something to ignore.
     *
     * @param steerable the other names that could have been meant
     */
    public void requireUsedBy(List<Model> models, Set<String> steerable) {
        Set<String> known = Regressors.of(models.stream()).names();
        for (String name : byName.keySet()) {
            if (!known.contains(name)) {
                String who =
                        models.size() == 1 ? "`" + models.get(0).name() + "` has no" : "none of these models has a";
                Set<String> all = new TreeSet<>(known);
                all.addAll(steerable);
                String kinds = steerable.isEmpty() ? "regressor" : "regressor, variable or param";
                if (steerable.isEmpty()
                        && models.stream()
                                .anyMatch(model -> model.recipe().variables().size() > 1
                                        && model.recipe().variables().stream()
                                                .anyMatch(own -> own.label().equals(name)))) {
                    throw Problem.inSpec(who + " " + kinds + " `" + name + "`")
                            .hint(
                                    "it is one of the variables, whose path can be assumed only in `predict` of a `system`, `var` or `vecm` itself")
                            .about("assume")
                            .failure();
                }
                throw Problem.inSpec(who + " " + kinds + " `" + name + "`")
                        .hint(
                                all.isEmpty()
                                        ? "there are no regressors to assume anything about"
                                        : Wording.suggest(name, all, "there are"))
                        .about("assume")
                        .failure();
            }
        }
    }
}
