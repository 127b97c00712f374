package org.auspex.runtime.data.value;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;

/**
 * The result of looking at a series: named figures, what to show, and perhaps a table.
 *
 * @param byNumber the value of {@code finding[x]}, for those that are indexed by lag, season or frequency
 */
public record Finding(
        Fields fields,
        List<Block> describe,
        Optional<Table> rows,
        List<Note> notes,
        Optional<DoubleUnaryOperator> byNumber)
        implements Value {
    public static Finding of(Fields fields, List<Block> blocks) {
        return new Finding(fields, blocks, Optional.empty(), List.of(), Optional.empty());
    }

    public Finding withRows(Table table) {
        return new Finding(fields, describe, Optional.of(table), notes, byNumber);
    }

    public Finding withNotes(List<Note> remarks) {
        return new Finding(fields, describe, rows, remarks, byNumber);
    }

    public Finding indexed(DoubleUnaryOperator lookup) {
        return new Finding(fields, describe, rows, notes, Optional.of(lookup));
    }

    /** Indexed by the whole numbers from {@code first}, which are each called a {@code noun}. */
    public Finding indexed(String noun, int first, double[] values) {
        return indexed(number -> {
            if (number != Math.rint(number) || number < first || number >= first + values.length) {
                throw Problem.inSpec("there is no " + noun + " " + Numbers.brief(number) + " here")
                        .hint("they run from " + first + " to " + (first + values.length - 1))
                        .failure();
            }
            return values[(int) number - first];
        });
    }

    @Override
    public Value at(Value key) {
        return key instanceof NumberValue number && byNumber.isPresent()
                ? Scalar.of(byNumber.get().applyAsDouble(number.number()))
                : Value.super.at(key);
    }
}
