package org.auspex.runtime.methods.smoothing;

import java.util.Optional;
import java.util.function.Function;
import org.auspex.runtime.methods.ets.Form;
import org.auspex.runtime.methods.univariate.ExactPattern;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.walk.RandomWalk;
import org.auspex.runtime.model.History;

/** What the smoothers of seasonally adjusted data do alike before they fit. */
final class Smoothing {
    private Smoothing() {}

    static Fit fit(History history, Optional<Form.Component> season, Function<Adjusted, Fit> method) {
        Adjusted data = Adjusted.of(history, season);
        return ExactPattern.find(history)
                .filter(pattern -> !pattern.isSeasonal() || !season.equals(Optional.of(Form.Component.NONE)))
                .<Fit>map(pattern -> pattern)
                .or(() -> RandomWalk.ifTooShort(history))
                .orElseGet(() -> method.apply(data));
    }
}
