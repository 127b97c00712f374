package org.auspex.runtime.systems.hidden;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.systems.equations.Lattice;

/**
 * Keeps an observation from correcting far sites, whose correlation with it in a small ensemble is mostly chance.
 *
 * @param reach the distance in sites at which a correction has faded to nothing
 * @param sites by the names of the states
 */
public record Localisation(double reach, Map<String, Lattice.Site> sites) {
    /** By observation and variable. What reads no site, or is read from none, is corrected in full. */
    double[][] tapers(HiddenModel model) {
        List<List<Lattice.Site>> ofSeen = model.observations.stream()
                .map(one ->
                        sitesOf(one.first().find(Formula.Param.class).stream().map(Formula.Param::name)))
                .toList();
        List<List<Lattice.Site>> ofVariables = IntStream.range(0, model.dynamics.variableCount())
                .mapToObj(v -> v < model.stateCount()
                        ? sitesOf(Stream.of(model.nameOf(v)))
                        : ofSeen.get((v - model.stateCount()) / model.text.arguments()))
                .toList();
        return ofSeen.stream()
                .map(seen -> ofVariables.stream()
                        .mapToDouble(own -> taper(seen.stream()
                                .flatMapToDouble(one -> own.stream().mapToDouble(one::distanceTo))
                                .min()
                                .orElse(0)))
                        .toArray())
                .toArray(double[][]::new);
    }

    private List<Lattice.Site> sitesOf(Stream<String> names) {
        return names.map(sites::get).filter(Objects::nonNull).toList();
    }

    /** Gaspari and Cohn's (1999) function of fifth order. */
    private double taper(double distance) {
        double r = 2 * distance / reach;
        if (r >= 2) {
            return 0;
        }
        return r <= 1
                ? 1 + r * r * (-5.0 / 3 + r * (5.0 / 8 + r * (0.5 - r / 4)))
                : 4 - 2 / (3 * r) + r * (-5 + r * (5.0 / 3 + r * (5.0 / 8 + r * (-0.5 + r / 12))));
    }
}
