package org.auspex.runtime.data.series;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.time.Period;

/**
 * How a series is made from named ones, time by time. Models read it to undo a transformation, to carry a regressor
 * into the future, and to estimate and solve equations.
 */
public sealed interface Formula {
    /**
     * A number.
     *
     * @param fact its name, if it is a key's value in a table without times; otherwise empty
     */
    record Constant(double value, String fact) implements Formula {
        public Constant(double value) {
            this(value, "");
        }
    }

    /**
     * A series that has a name.
     *
     * @param series its values, with the formula it had before it was named
     */
    record Variable(String name, Series series) implements Formula {}

    /** Values that no formula gives: a column of a file, or the result of a filter. */
    record Observed() implements Formula {}

    /** An unknown of a block. */
    record Param(String name) implements Formula {}

    /** One site of an indexed state or param. */
    record Element(Formula owner, Formula index) implements Formula {}

    /** A numbered input whose value the evaluator supplies. */
    record Slot(int number) implements Formula {}

    /** {@code t}; {@code first} is the index at which it is 1, empty until {@code t} meets a series. */
    record Position(OptionalLong first) implements Formula {}

    /** {@code time}. */
    record Time() implements Formula {}

    /** The value of {@code time} in a given period. */
    record Date(Period period) implements Formula {}

    /** A term that the calendar alone decides. */
    record Dated(CalendarTerm term) implements Formula {}

    /** A seasonal component, which repeats its last cycle after its end and its first before its start. */
    record Cycle(Series component, int period) implements Formula {}

    /** The operand some steps earlier. */
    record Lag(Formula operand, int steps) implements Formula {}

    /** The operand some time earlier, where that need not be a whole number of steps and may hold params. */
    record Delay(Formula operand, Formula length) implements Formula {}

    /** A call that has a meaning only in a system, such as a distribution, a jump or a sum over sites. */
    record Special(String function, List<Formula> arguments) implements Formula {}

    /** The derivative with respect to time. */
    record Rate(Formula operand) implements Formula {}

    /** A function of one number. */
    record Unary(Operator operator, Formula operand) implements Formula {}

    /** A function of two numbers. It keeps its {@link #size}, which each step of a long sum asks for. */
    record Binary(Operator operator, Formula left, Formula right, long size) implements Formula {
        public Binary(Operator operator, Formula left, Formula right) {
            this(operator, left, right, 1 + left.size() + right.size());
        }
    }

    /**
     * A formula that is shown as the call that made it, such as {@code diff(y)}.
     *
     * @param text the call
     */
    record Titled(String text, Formula operand) implements Formula {}

    /** The formulas directly inside this one; a variable's definition is not among them. */
    default List<Formula> parts() {
        if (this instanceof Binary binary) {
            return List.of(binary.left(), binary.right());
        } else if (this instanceof Unary unary) {
            return List.of(unary.operand());
        } else if (this instanceof Lag lag) {
            return List.of(lag.operand());
        } else if (this instanceof Rate rate) {
            return List.of(rate.operand());
        } else if (this instanceof Titled titled) {
            return List.of(titled.operand());
        } else if (this instanceof Element element) {
            return List.of(element.owner(), element.index());
        } else if (this instanceof Delay delay) {
            return List.of(delay.operand(), delay.length());
        } else if (this instanceof Special special) {
            return special.arguments();
        }
        return List.of();
    }

    /** How many parts it has at any depth, itself included. */
    default long size() {
        return 1 + parts().stream().mapToLong(Formula::size).sum();
    }

    /** This formula with each of its direct parts changed. */
    default Formula mapParts(UnaryOperator<Formula> change) {
        if (this instanceof Binary binary) {
            return new Binary(binary.operator(), change.apply(binary.left()), change.apply(binary.right()));
        } else if (this instanceof Unary unary) {
            return new Unary(unary.operator(), change.apply(unary.operand()));
        } else if (this instanceof Lag lag) {
            return new Lag(change.apply(lag.operand()), lag.steps());
        } else if (this instanceof Rate rate) {
            return new Rate(change.apply(rate.operand()));
        } else if (this instanceof Titled titled) {
            return new Titled(titled.text(), change.apply(titled.operand()));
        } else if (this instanceof Element element) {
            return new Element(change.apply(element.owner()), change.apply(element.index()));
        } else if (this instanceof Delay delay) {
            return new Delay(change.apply(delay.operand()), change.apply(delay.length()));
        } else if (this instanceof Special special) {
            return new Special(
                    special.function(), special.arguments().stream().map(change).toList());
        }
        return this;
    }

    /** This formula with every leaf changed. */
    default Formula mapLeaves(UnaryOperator<Formula> change) {
        return parts().isEmpty() ? change.apply(this) : mapParts(part -> part.mapLeaves(change));
    }

    /** The distinct parts of one kind at any depth, from left to right. */
    default <T extends Formula> List<T> find(Class<T> kind) {
        Set<T> found = new LinkedHashSet<>();
        collect(this, kind, found);
        return List.copyOf(found);
    }

    default boolean has(Class<? extends Formula> kind) {
        return !find(kind).isEmpty();
    }

    /** Whether it is made of numbers and params alone. */
    default boolean isTimeless() {
        return this instanceof Constant
                || this instanceof Param
                || ((this instanceof Unary || this instanceof Binary || this instanceof Titled)
                        && parts().stream().allMatch(Formula::isTimeless));
    }

    /** Whether it reads the time itself: {@code t}, {@code time} or a calendar term. */
    default boolean readsTime() {
        return has(Position.class) || has(Time.class) || has(Dated.class);
    }

    private static <T extends Formula> void collect(Formula formula, Class<T> kind, Set<T> found) {
        if (kind.isInstance(formula)) {
            found.add(kind.cast(formula));
        }
        for (Formula part : formula.parts()) {
            collect(part, kind, found);
        }
    }

    /** This formula with {@code t} counting from an index, wherever it did not count yet. */
    default Formula anchoredAt(long first) {
        return mapLeaves(
                leaf -> leaf instanceof Position position && position.first().isEmpty()
                        ? new Position(OptionalLong.of(first))
                        : leaf);
    }

    /** The formula as a spec would write it. */
    default String text() {
        return FormulaText.of(this);
    }
}
