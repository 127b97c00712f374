package org.auspex.runtime.models;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;

/**
 * What a model reads beside the series it forecasts.
 *
 * @param names all by which {@code assume:} may give future values, at any depth of definition
 * @param observed the series at the bottom of those definitions
 */
public record Regressors(Set<String> names, Map<String, Series> observed) {
    public static Regressors of(Stream<Model> models) {
        Set<String> names = new TreeSet<>();
        Map<String, Series> observed = new TreeMap<>();
        models.map(model -> model.recipe().regressors()).forEach(own -> {
            names.addAll(own.names);
            observed.putAll(own.observed);
        });
        return new Regressors(names, observed);
    }
}
