package org.auspex.runtime.library.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.series.TermFamily;
import org.auspex.runtime.data.series.Times;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.TruthValue;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Outline;
import org.auspex.runtime.forecast.Total;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.methods.univariate.Retimed;
import org.auspex.runtime.model.Model;

/**
 * The arguments of one call, by name. Defaults are filled in, and types and ranges have been checked.
 *
 * @param run empty in the compiler
 */
public record Call(Builtin function, Map<String, Value> arguments, Optional<Environment> run) {
    /** Operators take more than they declare, and test their operands themselves. */
    public Call {
        if (function.form() != Builtin.Form.SYNTAX) {
            arguments.forEach((name, given) -> requireType(function, name, given));
        }
    }

    public Environment environment() {
        return run.orElseThrow(Pending.Needed::new);
    }

    /** The same call with just one argument, which has another value. */
    public Call with(String name, Value other) {
        return new Call(function, Map.of(name, other), run);
    }

    public Call without(Set<String> names) {
        Map<String, Value> rest = new LinkedHashMap<>(arguments);
        rest.keySet().removeAll(names);
        return new Call(function, rest, run);
    }

    /** That of an argument which is a forecast or will be, or a series of one that is yet to be made. */
    public Optional<Outline> outline(String name) {
        Value given = arguments.get(name);
        if (given instanceof Pending pending) {
            return pending.outline();
        } else if (given instanceof Total total) {
            return Optional.of(Outline.of(total.sum()));
        }
        return given instanceof Forecast forecast ? Optional.of(Outline.of(forecast)) : Optional.empty();
    }

    /** The broad type of an argument, which may be known before its value is. */
    public Type type(String name) {
        return arguments.get(name) instanceof Pending pending ? pending.type() : TypeMismatch.typeOf(value(name));
    }

    /** The distinct names of the models in a list, which may be known before the models are. */
    public List<String> labels(String name) {
        if (arguments.get(name) instanceof Pending pending) {
            return pending.type().itemLabels().orElseThrow(Pending.Needed::new);
        }
        return Model.distinctNames(list(name, Value.class).stream()
                .map(one -> one instanceof Model model ? model.name() : ((Unavailable) one).name())
                .toList());
    }

    /** Refuses a value that does not fit its parameter. */
    public static void requireType(Builtin function, String name, Value given) {
        if (!(given instanceof Pending)) {
            function.parameter(name)
                    .flatMap(parameter -> TypeMismatch.in(given, parameter.type()))
                    .ifPresent(culprit -> {
                        throw mismatch(function, name, given, culprit);
                    });
        }
    }

    public boolean has(String name) {
        return arguments.containsKey(name);
    }

    public Value value(String name) {
        Value value = Objects.requireNonNull(arguments.get(name), name);
        if (value instanceof Pending) {
            throw new Pending.Needed();
        }
        return value;
    }

    public <T extends Value> T as(String name, Class<T> kind) {
        return cast(name, value(name), kind);
    }

    public <T> Optional<T> optional(String name, Function<String, T> reader) {
        return has(name) ? Optional.of(reader.apply(name)) : Optional.empty();
    }

    public double number(String name) {
        return as(name, NumberValue.class).number();
    }

    public int integer(String name) {
        return (int) number(name);
    }

    public boolean truth(String name) {
        return as(name, TruthValue.class).truth();
    }

    public String text(String name) {
        return as(name, TextValue.class).text();
    }

    /** The name of the declaration that a {@link Builtin.Trait#RANDOM} call stands in. */
    public String declaration() {
        return declarationOf(text(Builtin.STREAM));
    }

    public static String declarationOf(String stream) {
        return stream.replaceFirst(".*/", "");
    }

    public Period time(String name) {
        return Times.of(value(name));
    }

    public Series series(String name) {
        return as(name, Series.class);
    }

    /** A choice declared with {@link Builtin#word(Enum, String)}. */
    public <E extends Enum<E>> E word(String name, Class<E> kind) {
        return Enum.valueOf(kind, text(name).toUpperCase(Locale.ROOT));
    }

    /** Empty when the argument is left out; a single value counts as a list of one, and inner lists are spliced in. */
    public <T extends Value> List<T> list(String name, Class<T> kind) {
        if (!has(name)) {
            return List.of();
        }
        return ListValue.spliced(value(name))
                .map(item -> cast(name, item, kind))
                .toList();
    }

    public List<Double> numbers(String name) {
        return list(name, NumberValue.class).stream().map(NumberValue::number).toList();
    }

    public List<Integer> integers(String name) {
        return numbers(name).stream().map(Double::intValue).toList();
    }

    /** A list of regressors for the series {@code y}, with each family of calendar terms written out. */
    public List<Term> terms(String name, boolean besideConstant) {
        Timeline history = seasonalSeries().times();
        try {
            return list(name, Term.class).stream()
                    .flatMap(term -> TermFamily.expand(term, history, besideConstant).stream())
                    .toList();
        } catch (Failure failure) {
            throw failure.problem().about(name).failure();
        }
    }

    /** The model of the series {@code y} by a method. */
    public Model model(Method method) {
        return environment()
                .model(Retimed.of(seasonalSeries(), method, environment().host().fits()));
    }

    /** How a {@link Builtin.Trait#RANDOM} call forecasts from within a model's history. */
    public Replay replay() {
        return new Replay(environment().seed(), environment().workers());
    }

    /** The series {@code y}, with the seasonal period of the argument {@code period} if that is given. */
    public Series seasonalSeries() {
        return has("period") ? series("y").withPeriods(integers("period")) : series("y");
    }

    private <T extends Value> T cast(String name, Value value, Class<T> kind) {
        if (kind.isInstance(value)) {
            return kind.cast(value);
        }
        if (value instanceof Symbol symbol && kind == Series.class) {
            throw symbol.noValues().problem().about(name).failure();
        }
        throw mismatch(function, name, value(name), value);
    }

    private static Failure mismatch(Builtin function, String name, Value given, Value culprit) {
        String wanted = function.parameter(name)
                .map(parameter -> parameter.type().phrase() + " for `" + name + "`")
                .orElse("another kind of value");
        String found = TypeMismatch.typeOf(culprit).phrase()
                + (culprit instanceof Scalar one ? ", `" + one.brief() + "`" : "");
        return Problem.inSpec("`" + function.name() + "` needs " + wanted + ", but this "
                        + (culprit.equals(given) ? "is " : "holds ") + found)
                .about(name)
                .failure();
    }
}
