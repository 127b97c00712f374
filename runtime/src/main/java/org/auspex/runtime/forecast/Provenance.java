package org.auspex.runtime.forecast;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.auspex.runtime.data.problem.Problem;

/**
 * Whose random draws a forecast's paths are made of. Forecasts of one family are paired: their members of one number had the same
 * draws.
 *
 * @param families for each, the models that were forecast with its draws; both go by identities that mean nothing else
 * @param computed whether the forecast is computed from others
 * @param joint whether its members are drawn jointly with those of other keys, as a sum's are
 */
public record Provenance(Map<String, Set<String>> families, boolean computed, boolean joint) {
    static final Provenance NONE = new Provenance(Map.of(), false, false);

    public static Provenance of(String family, Set<String> models) {
        return new Provenance(Map.of(family, models), false, false);
    }

    public Provenance jointly() {
        return new Provenance(families, computed, true);
    }

    /** That of a forecast which is computed from some others. */
    public static Provenance joined(List<Provenance> parts) {
        Map<String, Set<String>> all = new TreeMap<>();
        parts.forEach(part -> part.families.forEach((family, models) ->
                all.computeIfAbsent(family, unused -> new TreeSet<>()).addAll(models)));
        return new Provenance(all, true, parts.stream().anyMatch(Provenance::joint));
    }

    /** Whether both have forecasts of one model, with different draws. */
    boolean drawsApartFrom(Provenance other) {
        return families.entrySet().stream()
                .anyMatch(own -> other.families.entrySet().stream()
                        .anyMatch(theirs -> !own.getKey().equals(theirs.getKey())
                                && !Collections.disjoint(own.getValue(), theirs.getValue())));
    }

    /** Two forecasts of one model share most of their errors, so counting them as independent would make up a spread. */
    public void requireComparableWith(Provenance other) {
        if (drawsApartFrom(other)) {
            throw Problem.inSpec(
                            "these are two forecasts of one model with different draws, so their difference would be mostly noise")
                    .hint("write one as `predict(model, like: other, ...)`")
                    .failure();
        }
    }
}
