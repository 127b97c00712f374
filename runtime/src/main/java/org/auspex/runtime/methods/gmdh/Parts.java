package org.auspex.runtime.methods.gmdh;

import java.util.Optional;
import org.auspex.runtime.numerics.selection.ExternalCriterion;

/**
 * How the rows are divided. The exam part is the end of the history, and takes no part in the choice.
 *
 * @param checking the share of the other rows that are checking rows
 * @param interleaved whether those are spread evenly, rather than being the latest
 */
public record Parts(
        double checking, double exam, boolean interleaved, ExternalCriterion.Criterion criterion, double parsimony) {
    public static final Parts USUAL = new Parts(1.0 / 3, 0, false, ExternalCriterion.Criterion.REGULARITY, 1);
    public static final int FEWEST_ROWS = 6;

    /** The number of leading rows that the search sees. */
    int searched(int rows) {
        return Math.max(FEWEST_ROWS, (int) Math.round(rows * (1 - exam)));
    }

    public ExternalCriterion judge(double[] y) {
        int n = y.length;
        int count = Math.max(1, Math.min(n - 2, (int) Math.round(n * checking)));
        boolean[] marks = new boolean[n];
        for (int i = 0; i < n && criterion.splits(); i++) {
            marks[i] = interleaved ? (i + 1L) * count / n > (long) i * count / n : i >= n - count;
        }
        return new ExternalCriterion(y, marks, criterion, parsimony, Optional.empty());
    }
}
