package org.auspex.runtime.model.input;

import java.util.List;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.model.Adjustment;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Statistics;

/** The values that a number, a list, a series or an {@link Adjustment} has at the times of a forecast; NaN where it has none. */
public final class Futures {
    private Futures() {}

    /** A list begins at the first time. A formula goes on past its data, and counts {@code t} from the start of the history. */
    public static double[] of(Value value, Series history, Timeline times) {
        if (value instanceof Series fact && fact.isTimeless()) {
            return of(fact.asNumber(), history, times);
        } else if (value instanceof NumberValue number) {
            return Statistics.filled(times.length(), number.number());
        } else if (value instanceof ListValue list) {
            return Statistics.tabulate(
                    times.length(),
                    i -> i < list.items().size() ? ((NumberValue) list.items().get(i)).number() : Double.NaN);
        } else if (value instanceof Adjustment change) {
            Timeline stretch = change.within(times);
            return Series.of("", stretch, of(change.value(), history, stretch)).over(times);
        } else if (value instanceof Symbol symbol && symbol.formula().has(Formula.Param.class)) {
            throw symbol.noValues();
        }
        Timeline whole = history.times()
                .between(history.times().first(), Math.max(history.times().first(), times.last()));
        return Inputs.valuesOf((Term) value, Series.of(history.label(), whole, new double[whole.length()]))
                .over(times);
    }

    /** A regressor of some series at the times of a request, under its assumptions. */
    public static double[] ofRegressor(Term regressor, Series history, Request request) {
        Inputs inputs = new Inputs(List.of(history), request.assumptions());
        Formula bound = inputs.bind(regressor.formula());
        Scenario scenario = new Scenario(inputs, List.of(bound), request.times().first() - 1, false, request);
        return new Interpreter(history.calendar(), (slot, index) -> scenario.value(slot, index, Scenario.CONTROL))
                .over(bound, request.times());
    }

    /** A regressor's future: as an adjustment says, and elsewhere as it would have been. */
    public static Series changed(Series regressor, Adjustment change, Series history, Timeline times) {
        change.requireFelt(regressor.label(), of(change, history, times), times);
        return Series.of(regressor.label(), times, layered(regressor, change, history, times));
    }

    /** What lies beneath need not be felt: it may have been meant for a longer forecast. */
    private static double[] layered(Series regressor, Adjustment change, Series history, Timeline times) {
        double[] usual = change.beneath()
                .map(own -> own instanceof Adjustment earlier
                        ? layered(regressor, earlier, history, times)
                        : of(own, history, times))
                .orElseGet(() -> regressor.over(times));
        double[] given = of(change, history, times);
        return Statistics.tabulate(given.length, i -> change.applied(given[i], usual[i]));
    }
}
