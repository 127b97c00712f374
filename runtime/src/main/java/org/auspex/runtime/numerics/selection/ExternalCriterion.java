package org.auspex.runtime.numerics.selection;

import java.util.stream.IntStream;

/**
 * An external criterion of the group method of data handling: rows are split into a training part A and a checking part
 * B, and a structure is judged on what it was not fitted to.
 *
 * @param checking for each row, whether it is in B
 * @param parsimony each term must improve the criterion by the factor nB^(parsimony / nB). At 1 this is the margin of
 *     Schwarz's criterion; at 0, the best of a million models will fit the noise of B.
 */
public record ExternalCriterion(double[] y, boolean[] checking, Criterion criterion, double parsimony) {
    /** Criteria at or below this are those of an exact fit, and are all equal. */
    static final double EXACT = 1e-11;

    /** What is measured; both are shares of the variance of y. */
    public enum Criterion {
        /** The squared errors on B of the model fitted to A. */
        REGULARITY,
        /** The squared differences, on all rows, between the models fitted to A and to B. */
        CONSISTENCY,
        /** The root of the sum of the squares of the two. */
        COMBINED
    }

    int checkingRows() {
        return (int) IntStream.range(0, y.length).filter(i -> checking[i]).count();
    }

    /** The most terms that the parts can determine beside the intercept. */
    int mostTerms() {
        int training = y.length - checkingRows();
        return (criterion == Criterion.REGULARITY ? training : Math.min(training, checkingRows())) - 2;
    }

    double penalised(double value, int terms) {
        double rows = Math.max(2, checkingRows());
        return Math.max(value, EXACT) * Math.pow(rows, parsimony * terms / rows) * (1 + 1e-9 * terms);
    }

    double[] part(double[] column, boolean ofChecking) {
        return IntStream.range(0, y.length)
                .filter(i -> checking[i] == ofChecking)
                .mapToDouble(i -> column[i])
                .toArray();
    }
}
