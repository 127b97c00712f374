package org.auspex.runtime.library;

import org.auspex.runtime.data.layout.RowCondition;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.TruthValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.model.forecast.Event;
import org.auspex.runtime.model.forecast.Forecast;
import org.auspex.runtime.model.forecast.SeriesForecast;
import org.auspex.runtime.model.forecast.Total;
import org.auspex.runtime.numerics.Statistics;

/** Comparisons and connectives. On numbers they give truth, on series 1 or 0 at each time, on forecasts an event. */
final class Logic {
    private Logic() {}

    static Value compare(Operator comparison, Value x, Value y) {
        if (x instanceof Forecast || x instanceof Total) {
            return threshold(x, comparison, y);
        } else if (y instanceof Forecast || y instanceof Total) {
            return threshold(y, comparison.mirrored(), x);
        } else if (x instanceof TextValue a && y instanceof TextValue b) {
            return truth(comparison.apply(a.text().compareTo(b.text()), 0));
        } else if (x instanceof Scalar && y instanceof Scalar) {
            if (!x.getClass().equals(y.getClass())) {
                throw Problem.inSpec("these two values are of different kinds, so they cannot be compared")
                        .failure();
            }
            return truth(((NumberValue) Arithmetic.apply(comparison, x, y)).number());
        }
        return Arithmetic.apply(comparison, formulaPart(x), formulaPart(y));
    }

    static Value join(Operator connective, Value x, Value y) {
        if (x instanceof Event a && y instanceof Event b) {
            return Event.Joint.of(connective, a, b);
        } else if (x instanceof RowCondition a && y instanceof RowCondition b) {
            return new RowCondition.Joint(connective, a, b);
        } else if (x instanceof TruthValue a && y instanceof TruthValue b) {
            return Scalar.of(connective == Operator.AND ? a.truth() && b.truth() : a.truth() || b.truth());
        }
        return Arithmetic.apply(connective, formulaPart(x), formulaPart(y));
    }

    static Value not(Value x) {
        if (x instanceof Event event) {
            return new Event.Opposite(event);
        } else if (x instanceof RowCondition condition) {
            return new RowCondition.Opposite(condition);
        }
        return x instanceof TruthValue truth
                ? Scalar.of(!truth.truth())
                : Arithmetic.apply(Operator.NOT, formulaPart(x));
    }

    /** A comparison with a missing number does not hold. */
    private static Value truth(double outcome) {
        return Scalar.of(outcome == 1);
    }

    private static Value formulaPart(Value value) {
        if (value instanceof Scalar || value instanceof Term) {
            return value;
        }
        throw Problem.inSpec("these two values cannot be combined")
                .hint("a comparison with a forecast joins only another one")
                .failure();
    }

    private static Event threshold(Value uncertain, Operator comparison, Value limit) {
        Forecast forecast = uncertain instanceof Total total ? total.sum() : (Forecast) uncertain;
        SeriesForecast seriesForecast = forecast.single();
        if (limit instanceof Series series && series.isNumberBeside(seriesForecast.history())) {
            return threshold(uncertain, comparison, series.asNumber());
        }
        if (limit instanceof NumberValue number) {
            return new Event.Threshold(
                    forecast,
                    comparison,
                    Statistics.filled(seriesForecast.times().length(), number.number()),
                    number.brief(),
                    uncertain instanceof Total);
        }
        if (limit instanceof Series series) {
            return new Event.Threshold(
                    forecast,
                    comparison,
                    series.alignedTo(seriesForecast.history()).over(seriesForecast.times()),
                    series.label(),
                    uncertain instanceof Total);
        }
        throw Problem.inSpec("a forecast is compared with a number or a series")
                .hint("to compare two forecasts, pick `.median` or `.mean` of one")
                .failure();
    }
}
