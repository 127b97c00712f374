package org.auspex.runtime.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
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

    /** Assumes that these regressors of an earlier origin go on as those of the same model did later. */
    public Assumptions continuedBy(Regressors later) {
        Assumptions actual = Assumptions.NONE;
        for (Series past : observed) {
            List<Series> then = labelled(past.label());
            List<Series> now = later.labelled(past.label());
            if (then.size() == now.size()) {
                actual = actual.continuing(past, now.get(Series.positionIn(then, past)));
            }
        }
        return actual;
    }

    private List<Series> labelled(String label) {
        return observed.stream().filter(series -> series.label().equals(label)).toList();
    }
}
