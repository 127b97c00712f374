package org.auspex.runtime.model;

import java.util.List;
import java.util.stream.Stream;
import org.auspex.runtime.model.forecast.Forecast;

/** The ability of a fit to forecast states that no data show, beside its own variables. Only a plain {@code predict} asks for them. */
@FunctionalInterface
public interface HiddenStates extends Ability {
    Forecast forecastWithStates(Request request);

    /** The names of such a forecast's variables. An observed series gives way to a state of its name. */
    static List<String> names(List<String> observed, List<String> states) {
        return Stream.concat(
                        observed.stream().map(name -> states.contains(name) ? "observed_" + name : name),
                        states.stream())
                .toList();
    }
}
