package org.auspex.runtime.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.model.estimate.Estimated;
import org.auspex.runtime.numerics.Statistics;

/**
 * The model contract, second half: a process with estimates and a state. {@link #forecast} runs it forward, and {@link Recipe#refit}
 * takes it on over new values.
 */
public interface Fitted extends Value {
    /** One-step fitted values of a variable, on its own scale and at its own times. */
    Series fittedValues(Series variable);

    /** Observed minus fitted. */
    default Series residuals(Series variable) {
        return residuals(variable, fittedValues(variable));
    }

    static Series residuals(Series variable, Series fitted) {
        return Series.of(
                "residuals of " + variable.label(),
                variable.times(),
                Statistics.tabulate(variable.length(), i -> variable.get(i) - fitted.get(i)));
    }

    /** A part of the result for the only variable, or a record with one for each. */
    static Value byVariable(List<Series> variables, Function<Series, ? extends Value> part) {
        if (variables.size() == 1) {
            return part.apply(variables.get(0));
        }
        Fields.Builder fields = Fields.builder();
        variables.forEach(variable -> fields.lazy(variable.label(), () -> part.apply(variable)));
        return fields.build();
    }

    /** Distributions and paths for exactly the times requested. */
    Forecast forecast(Request request);

    /** A forecast that has the hidden states among its variables, under the same draws as {@link #forecast}. */
    default Forecast states(Request request) {
        return forecast(request);
    }

    /** Present if it has coefficients, about which hypotheses can be tested. */
    default Optional<Estimated> estimated() {
        return Optional.empty();
    }

    /** The fit of {@link Recipe#unwrapped}. */
    default Fitted unwrapped() {
        return this;
    }
}
