package org.auspex.runtime.numerics.selection;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An external criterion of the group method of data handling: rows are split into a training part A and a checking part
 * B, and a structure is judged on what it was not fitted to.
 *
 * @param checking for each row, whether it is in B
 * @param parsimony each term must improve the criterion by the factor nB^(parsimony / nB). At 1 this is the margin of
 *     Schwarz's criterion; at 0, the best of a million models will fit the noise of B.
 */
public record ExternalCriterion(
        double[] y, boolean[] checking, Criterion criterion, double parsimony, Optional<Course> course) {

    /** How far a model strays when it runs on its own output, as a share of the series' variance. */
    @FunctionalInterface
    public interface Course {
        /** {@code coefficients} are the intercept's, then one for each of the columns. */
        double miss(int[] columns, double[] coefficients);
    }

    /** With what {@link Criterion#INTEGRATION} and {@link Criterion#BALANCE} need. */
    public ExternalCriterion along(Course run) {
        return new ExternalCriterion(y, checking, criterion, parsimony, Optional.of(run));
    }

    /** Criteria at or below this are those of an exact fit, and are all equal. */
    static final double EXACT = 1e-11;

    /** What is measured; all but the correlation are shares of the variance of y. */
    public enum Criterion {
        /** The squared errors on B of the model fitted to A. */
        REGULARITY,
        /** The squared differences, on all rows, between the models fitted to A and to B. */
        CONSISTENCY,
        /** The root of the sum of the squares of the two. */
        COMBINED,
        /** The residual variance of the model fitted to all rows. */
        ALL_ROWS,
        /** 1 less the correlation on B between y and the model fitted to A. */
        CORRELATION,
        /** The squared errors on B of the model fitted to A, run on its own output. */
        INTEGRATION,
        /** The root of the sum of the squares of the regularity, and of the miss at a later point of the model fitted to all rows. */
        BALANCE,
        /** Yurachkovsky's optimal criterion against the structure with every term: what the omitted terms would explain, for each of them. */
        DISCRIMINATING;

        /** Whether it needs a checking part. */
        public boolean splits() {
            return this != ALL_ROWS && this != DISCRIMINATING;
        }

        /** Whether it judges only subsets of the inputs themselves. */
        public boolean needsInputs() {
            return this == INTEGRATION || this == BALANCE || this == DISCRIMINATING;
        }

        boolean fitsBothParts() {
            return this == CONSISTENCY || this == COMBINED;
        }

        public String title() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    public int checkingRows() {
        return (int) IntStream.range(0, y.length).filter(i -> checking[i]).count();
    }

    /** The most terms that the parts can determine beside the intercept. */
    int mostTerms() {
        int training = y.length - checkingRows();
        return (criterion.fitsBothParts() ? Math.min(training, checkingRows()) : training) - 2;
    }

    double penalised(double value, int terms) {
        double rows = Math.max(2, criterion.splits() ? checkingRows() : y.length);
        return Math.max(value, EXACT) * Math.pow(rows, parsimony * terms / rows) * (1 + 1e-9 * terms);
    }

    double[] part(double[] column, boolean ofChecking) {
        return IntStream.range(0, y.length)
                .filter(i -> checking[i] == ofChecking)
                .mapToDouble(i -> column[i])
                .toArray();
    }
}
