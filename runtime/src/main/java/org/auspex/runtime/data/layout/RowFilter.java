package org.auspex.runtime.data.layout;

import java.util.Arrays;
import java.util.Optional;
import org.auspex.runtime.data.cell.NumberColumn;
import org.auspex.runtime.data.cell.NumberStyle;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.value.NumberValue;

/** Decides row by row which are read, so that the others are never held. */
public final class RowFilter {
    /** A condition whose columns have been found. */
    private interface Test {
        boolean holds(Row row, String leadingPart);
    }

    private final TableLayout layout;
    private final NumberStyle numbers;
    private final FilterTally tally = new FilterTally();
    private final Optional<Test> test;

    /** Without a condition, every row is kept. */
    public RowFilter(Optional<RowCondition> condition, TableLayout layout, NumberStyle numbers) {
        this.layout = layout;
        this.numbers = numbers;
        this.test = condition.map(this::bind);
    }

    /** {@code leadingPart} stands in for a year that is written only when it changes. */
    boolean keeps(Row row, String leadingPart) {
        if (test.isEmpty()) {
            return true;
        }
        boolean kept = test.get().holds(row, leadingPart);
        tally.count(kept, position -> Names.tidy(text(row, position, leadingPart)));
        return kept;
    }

    /** What the rows so far have shown. */
    public FilterTally tally() {
        return tally;
    }

    private Test bind(RowCondition condition) {
        if (condition instanceof RowCondition.Comparison comparison) {
            return bindComparison(comparison);
        } else if (condition instanceof RowCondition.Opposite opposite) {
            Test inner = bind(opposite.condition());
            return (row, above) -> !inner.holds(row, above);
        }
        RowCondition.Joint joint = (RowCondition.Joint) condition;
        Test left = bind(joint.left());
        Test right = bind(joint.right());
        if (joint.connective() == Operator.AND) {
            return (row, above) -> left.holds(row, above) && right.holds(row, above);
        }
        return (row, above) -> left.holds(row, above) || right.holds(row, above);
    }

    private Test bindComparison(RowCondition.Comparison comparison) {
        int position = layout.position(comparison.column(), "where");
        String name = layout.header().names().get(position);
        if (comparison.value() instanceof NumberValue limit) {
            tally.watch(position, name, Optional.empty());
            return numberTest(position, name, comparison.operator(), limit.number());
        }
        String wanted = Names.tidy(Row.trimmed(comparison.value().exact()));
        boolean equal = comparison.operator() == Operator.EQUAL;
        tally.watch(position, name, Optional.of(wanted));
        return (row, above) -> Names.tidy(text(row, position, above)).equals(wanted) == equal;
    }

    /** The rest of the column is not known yet, so a cell such as 1.234 must give one answer however it is read. */
    private Test numberTest(int position, String name, Operator operator, double limit) {
        NumberColumn column = new NumberColumn(name, numbers);
        return (row, above) -> {
            String text = text(row, position, above);
            double[] readings = column.readings(row.cell(position).isEmpty() ? text : row.cell(position));
            if (readings.length == 0) {
                throw refusal(
                        row,
                        "`" + Wording.shortened(text) + "` in column `" + name + "` is not a number",
                        "`where` compares it with one; compare it with text in quotes, or declare it with `missing:`");
            }
            long holding = Arrays.stream(readings)
                    .filter(reading -> operator.apply(reading, limit) == 1)
                    .count();
            if (holding > 0 && holding < readings.length) {
                throw refusal(
                        row,
                        "`where` cannot tell whether the mark in `" + text + "`, in column `" + name
                                + "`, parts thousands",
                        "say which mark is the decimal one: `decimal: point` or `decimal: comma`");
            }
            return holding > 0;
        };
    }

    private String text(Row row, int position, String leadingPart) {
        if (row.isUncalculated(position)) {
            throw refusal(row, "column `" + layout.header().names().get(position) + "` has no value", Row.RECALCULATE);
        }
        String label = row.label(position);
        return label.isEmpty() && position == layout.timePosition() ? leadingPart : label;
    }

    private Failure refusal(Row row, String message, String hint) {
        return Problem.inData(message).hint(hint).at(layout.place(row.line())).failure();
    }
}
