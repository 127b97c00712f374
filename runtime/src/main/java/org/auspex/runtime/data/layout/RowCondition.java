package org.auspex.runtime.data.layout;

import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;

/** What a spec asks of the rows that are read. {@link RowFilter} applies it to a table. */
public sealed interface RowCondition extends Value {
    /** A column's cell against a number, or for equality against a text. */
    record Comparison(String column, Operator operator, Scalar value) implements RowCondition {}

    /** Two conditions under {@code and} or {@code or}. */
    record Joint(Operator connective, RowCondition left, RowCondition right) implements RowCondition {}

    /** A condition under {@code not}. */
    record Opposite(RowCondition condition) implements RowCondition {}
}
