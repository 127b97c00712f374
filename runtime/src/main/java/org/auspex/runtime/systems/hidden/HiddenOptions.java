package org.auspex.runtime.systems.hidden;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Workers;

/**
 * How a system with hidden states is fitted and shown, beyond what its lines say.
 *
 * @param draws from the posterior; by default fewer where each takes a filter
 * @param readyMade present where a function wrote the lines, and not a spec
 */
public record HiddenOptions(
        Optional<FilterChoice> filter,
        Optional<Sharing> sharing,
        OptionalInt draws,
        Optional<ReadyMade> readyMade,
        Workers workers) {
    /** The function's name, what it fitted in words, and the past mean of each regressor, by the name of its param. */
    public record ReadyMade(String method, String form, List<Note> notes, Map<String, Double> regressors) {}

    public static HiddenOptions of(Optional<FilterChoice> filter, Optional<ReadyMade> readyMade, Workers workers) {
        return new HiddenOptions(filter, Optional.empty(), OptionalInt.empty(), readyMade, workers);
    }
}
