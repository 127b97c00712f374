package org.auspex.runtime.methods.regression;

import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.Statistics;

/**
 * The terms that a search may choose from, on the rows where all of them are present, so that every model is judged on
 * the same data. A term that is constant there, or a copy of an earlier one, is set aside with a note.
 *
 * @param rows 0 for a complete row of the history, NaN for another
 * @param x the terms on the complete rows
 */
public record Candidates(
        List<Column> columns, List<Term> terms, double[] rows, double[] y, double[][] x, List<Note> notes) {
    public static Candidates of(History history, List<Column> offered, List<Term> terms, int fewestRows, String what) {
        double[] rows = Column.completeRows(history, offered);
        LinearEquation complete = Column.equation(history, rows, offered);
        if (complete.rows().length < fewestRows) {
            throw Problem.inData(what + " needs at least " + Wording.count(fewestRows, "complete row") + ", and `"
                            + history.label() + "` has " + complete.rows().length)
                    .hint("a row is complete when none of its values, lags included, is missing")
                    .failure();
        }
        double[][] all = complete.columns();
        List<Integer> kept = new ArrayList<>();
        List<Note> notes = new ArrayList<>();
        for (int j = 0; j < all.length; j++) {
            double[] column = all[j];
            if (Statistics.sd(column) > 1e-12 * Statistics.magnitude(column)
                    && kept.stream().noneMatch(k -> Math.abs(Statistics.correlation(column, all[k])) > 1 - 1e-13)) {
                kept.add(j);
            } else {
                notes.add(Regression.dropped(offered.get(j).name()));
            }
        }
        return new Candidates(
                kept.stream().map(offered::get).toList(),
                kept.stream().map(terms::get).toList(),
                rows,
                complete.response(),
                kept.stream().map(j -> all[j]).toArray(double[][]::new),
                notes);
    }
}
