package org.auspex.runtime.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;

/**
 * What a model reads beside the series it forecasts.
 *
 * @param names all by which {@code assume:} may give future values, at any depth of definition
 * @param named the series that have those names
 * @param observed the series at the bottom of those definitions
 */
public record Regressors(Set<String> names, List<Series> named, List<Series> observed) {
    public static Regressors of(Stream<Model> models) {
        Set<String> names = new TreeSet<>();
        List<Series> named = new ArrayList<>();
        List<Series> observed = new ArrayList<>();
        models.map(model -> model.recipe().regressors()).forEach(own -> {
            names.addAll(own.names);
            named.addAll(own.named);
            own.observed.stream()
                    .filter(series -> observed.stream().noneMatch(series::isSameAs))
                    .forEachOrdered(observed::add);
        });
        return new Regressors(names, named, observed);
    }

    public boolean reads(Series series) {
        return named.stream().anyMatch(series::isSameAs);
    }

    /** The series among these that is, on more data, a regressor of the same model at an earlier time. */
    Optional<Series> counterpartOf(Series past, Regressors then) {
        Function<Regressors, List<Series>> among =
                then.observed.stream().anyMatch(past::isSameAs) ? Regressors::observed : Regressors::named;
        List<Series> before = labelled(among.apply(then), past.label());
        List<Series> now = labelled(among.apply(this), past.label());
        return before.size() == now.size() && before.stream().anyMatch(past::isSameAs)
                ? Optional.of(now.get(Series.positionIn(before, past)))
                : Optional.empty();
    }

    private static List<Series> labelled(List<Series> all, String label) {
        return all.stream().filter(series -> series.label().equals(label)).toList();
    }
}
