package org.auspex.runtime.model;

import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Origin;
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
 * @param standIns how the models among them count
 * @param steering of a system's own variables and params. They are kept apart, since a regressor of another model may have the name of one
 * @param source empty if the spec assumes nothing
 */
public record Assumptions(
        Map<String, Value> byName,
        List<Continuation> actual,
        StandIns standIns,
        Map<String, Adjustment> steering,
        Optional<Source> source) {
    public static final Assumptions NONE =
            new Assumptions(Map.of(), List.of(), StandIns.DRAWN, Map.of(), Optional.empty());

    /** What a model that is assumed for a regressor stands for. */
    public enum StandIns {
        DRAWN,
        /** Its control alone. */
        CERTAIN,
        /** Nothing: such a model itself sees only what is neither a forecast nor steering. */
        HIDDEN
    }

    /** The call of the spec that states a scenario, where another key of a panel can look up its own, and the origin at which it does. */
    public record Source(String call, Optional<Origin> origin) {}

    /** A series up to an origin, and as it turned out. */
    public record Continuation(Series past, Series whole) {}

    /**
     * Those for a forecast of one model.
     *
     * @param earlier those of the forecasts that it is like, the earliest first. They count unless they are given again, or mean nothing to this model
     */
    public static Assumptions forModel(Model model, List<Fields> earlier, Fields own) {
        Set<String> regressors = model.recipe().regressors().names();
        Set<String> steerable = model.recipe().steerable();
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
        return new Assumptions(byName, List.of(), StandIns.DRAWN, steering, Optional.empty());
    }

    private static Value layered(Value earlier, Value later) {
        return later instanceof Adjustment change ? change.over(earlier) : later;
    }

    /** By the name of each thing that is assumed. */
    public Map<String, String> inWords(Calendar calendar) {
        Map<String, String> words = new TreeMap<>();
        byName.forEach((name, future) -> words.put(name, Adjustment.of(future).inWords(calendar)));
        steering.forEach((name, change) -> words.put(name, change.inWords(calendar)));
        return words;
    }

    public Assumptions statedAt(Source call) {
        return new Assumptions(byName, actual, standIns, steering, Optional.of(call));
    }

    public Assumptions steered(Map<String, Adjustment> others) {
        return new Assumptions(byName, actual, standIns, others, source);
    }

    /** For a model as of an earlier time: its regressors go on as they do for the model on all its data. */
    public Assumptions forEarlier(Regressors then, Regressors now) {
        Assumptions all = this;
        for (Series past :
                Stream.concat(then.observed().stream(), then.named().stream()).toList()) {
            Optional<Series> whole = now.counterpartOf(past, then);
            Optional<Series> future = whole.flatMap(this::continuationOf);
            if (future.isPresent()
                    || (whole.isPresent() && then.observed().stream().anyMatch(past::isSameAs))) {
                all = all.continuing(past, future.orElse(whole.get()));
            }
        }
        return all;
    }

    public Assumptions with(String name, Value future) {
        Map<String, Value> all = new TreeMap<>(byName);
        all.put(name, future);
        return new Assumptions(all, actual, standIns, steering, source);
    }

    public Assumptions continuing(Series past, Series whole) {
        return new Assumptions(
                byName,
                Stream.concat(actual.stream(), Stream.of(new Continuation(past, whole)))
                        .toList(),
                standIns,
                steering,
                source);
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
        return new Assumptions(timed, actual, standIns, steering, source);
    }

    /** Whether a model stands in for one of some regressors. */
    public boolean forecastAnyOf(Regressors regressors) {
        return regressors.names().stream().map(byName::get).anyMatch(Model.class::isInstance);
    }

    public Assumptions with(StandIns counted) {
        Map<String, Value> kept = new TreeMap<>(byName);
        kept.values().removeIf(future -> counted == StandIns.HIDDEN && future instanceof Model);
        return new Assumptions(kept, actual, counted, counted == StandIns.HIDDEN ? Map.of() : steering, source);
    }

    public boolean certain() {
        return standIns == StandIns.CERTAIN;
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

    /** An assumption that nothing reads is a mistake, not something to ignore. */
    public static void requireUsed(Collection<String> names, List<Model> models) {
        Set<String> known = Regressors.of(models.stream()).names();
        Set<String> steerable = models.stream()
                .flatMap(model -> model.recipe().steerable().stream())
                .collect(Collectors.toSet());
        for (String name : names) {
            if (!known.contains(name) && !steerable.contains(name)) {
                String who =
                        models.size() == 1 ? "`" + models.get(0).name() + "` has no" : "none of these models has a";
                Set<String> all = new TreeSet<>(known);
                all.addAll(steerable);
                String kinds = steerable.isEmpty() ? "regressor" : "regressor, variable or param";
                if (models.stream()
                        .anyMatch(model -> model.recipe().variables().size() > 1
                                && model.recipe().variables().stream()
                                        .anyMatch(own -> own.label().equals(name)))) {
                    throw Problem.inSpec(who + " " + kinds + " `" + name + "`")
                            .hint(
                                    "it is one of the variables, whose path can be assumed only where a `system`, `var` or `vecm` forecasts it")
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
