package org.auspex.runtime.collectives.reconciliation;

import java.util.Arrays;
import java.util.Optional;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Rows;

/** Makes forecasts, and their errors, add up. Tables have a row for each key, and are left as they are. */
interface Projection {
    /** From forecasts, with a column for each lead. */
    double[][] means(double[][] base);

    /** The same without negative values. */
    default double[][] nonnegativeMeans(double[][] base, SummingMatrix structure) {
        double[][] means = means(base);
        for (int bottom : structure.bottoms()) {
            double[] row = means[bottom];
            Arrays.setAll(row, lead -> Math.max(0, row[lead]));
        }
        return structure.summed(means);
    }

    /**
     * The errors of the reconciled forecasts, from those of the base forecasts. Each column is one way of erring: a
     * past time, or a member. One may be added, for an error that all the members share.
     *
     * @param forecasts the base forecasts, at the lead that the errors are of
     */
    default double[][] errors(double[][] base, double[] forecasts) {
        return means(base);
    }

    /** The same for the errors at the latest past times, as if the projection had been made without each. */
    default double[][] heldOutErrors(double[][] base, double[] forecasts) {
        return errors(base, forecasts);
    }

    default Optional<Note> warningOf(int key) {
        return Optional.empty();
    }

    /** Totals are the sums of the bottom keys. */
    static Projection bottomUp(SummingMatrix structure) {
        return base -> structure.summed(Rows.copy(base));
    }
}
