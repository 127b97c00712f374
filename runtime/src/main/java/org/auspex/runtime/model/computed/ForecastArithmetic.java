package org.auspex.runtime.model.computed;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.forecast.Total;

/** Applies operators to forecasts and totals, and to numbers and series beside them. */
public final class ForecastArithmetic {
    private static final Set<Operator> PERIODIC = EnumSet.of(Operator.SIN, Operator.COS, Operator.TAN, Operator.MOD);

    private ForecastArithmetic() {}

    public static boolean isUncertain(Value value) {
        return value instanceof Forecast || value instanceof Total;
    }

    public static Value apply(Operator operator, Value x) {
        return pathwise(
                List.of(x),
                new Formula.Unary(operator, formulaOf(x)),
                shapeOf(operator, operator == Operator.NEGATE),
                values -> operator.apply(values[0]));
    }

    public static Value apply(Operator operator, Value x, Value y) {
        boolean linear = switch (operator) {
            case ADD, SUBTRACT -> true;
            case MULTIPLY -> !isUncertain(x) || !isUncertain(y);
            case DIVIDE -> !isUncertain(y);
            default -> false;
        };
        return pathwise(
                List.of(x, y),
                new Formula.Binary(operator, formulaOf(x), formulaOf(y)),
                shapeOf(operator, linear),
                values -> operator.apply(values[0], values[1]));
    }

    /** At each time, one of two values, as a series says. */
    public static Value choose(Term condition, Value ifSo, Value otherwise) {
        return pathwise(
                List.of(condition, ifSo, otherwise),
                Calculus.either(formulaOf(condition), formulaOf(ifSo), formulaOf(otherwise)),
                Pathwise.Shape.CHOICE,
                ForecastArithmetic::chosen);
    }

    private static double chosen(double[] values) {
        if (Double.isNaN(values[0])) {
            return Double.NaN;
        }
        return values[0] != 0 ? values[1] : values[2];
    }

    private static Pathwise.Shape shapeOf(Operator operator, boolean linear) {
        if (linear) {
            return Pathwise.Shape.LINEAR;
        }
        return PERIODIC.contains(operator) ? Pathwise.Shape.ANY : Pathwise.Shape.MOSTLY_MONOTONE;
    }

    /** Only to name the result. */
    private static Formula formulaOf(Value value) {
        if (value instanceof Total total) {
            return formulaOf(total.sum());
        }
        return value instanceof Forecast forecast ? forecast.formula() : Arithmetic.formulaOf(value);
    }

    /** Totals are forecasts of one time, and are computed as if that were the same for all. */
    private static Value pathwise(
            List<Value> operands, Formula formula, Pathwise.Shape shape, ToDoubleFunction<double[]> rule) {
        Optional<Total> first = operands.stream()
                .filter(Total.class::isInstance)
                .map(Total.class::cast)
                .findFirst();
        if (first.isEmpty()) {
            return new Pathwise(operands, formula.text(), shape, rule)
                    .forecast()
                    .computedAs(formula);
        }
        if (operands.stream()
                .anyMatch(one -> one instanceof Forecast
                        || (one instanceof Term && !(one instanceof Series fact && fact.isTimeless())))) {
            throw Problem.inSpec("a total is one number, so it is computed with numbers and other totals only")
                    .failure();
        }
        SeriesForecast like = first.get().sum().single();
        List<Value> moved = operands.stream()
                .map(one -> one instanceof Total total ? at(like, total.sum()) : one)
                .toList();
        return new Total(
                new Pathwise(moved, formula.text(), shape, rule).forecast().computedAs(formula),
                first.get().stretch(),
                Fields.NONE,
                "");
    }

    private static Forecast at(SeriesForecast like, Forecast total) {
        SeriesForecast own = total.single();
        return total.withSeriesForecasts(
                List.of(new SeriesForecast(like.history(), like.times(), own.control(), own.marginals(), own.paths())));
    }
}
