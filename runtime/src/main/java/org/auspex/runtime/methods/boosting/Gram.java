package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import org.auspex.runtime.numerics.Cholesky;
import org.auspex.runtime.numerics.Rows;

/** The weighted sums of products that a ridge regression needs: X'WX, with X'Wy as its last row. Only the lower half is kept. */
final class Gram {
    /** Rows are added this many at a time, which spares most of the trips to memory. */
    private static final int BATCH = 4;

    private final double[][] sums;
    private final double[][] batch;
    private int waiting;

    Gram(int terms) {
        sums = new double[terms + 1][terms + 1];
        batch = new double[BATCH][terms + 1];
    }

    void add(float[] terms, double outcome, double weight) {
        double root = Math.sqrt(weight);
        double[] row = batch[waiting++];
        for (int j = 0; j < terms.length; j++) {
            row[j] = root * terms[j];
        }
        row[terms.length] = root * outcome;
        if (waiting == BATCH) {
            flush();
        }
    }

    private void flush() {
        for (int i = waiting; i < BATCH; i++) {
            Arrays.fill(batch[i], 0);
        }
        for (int i = 0; i < sums.length; i++) {
            addProducts(sums[i], i, batch[0], batch[1], batch[2], batch[3]);
        }
        waiting = 0;
    }

    private static void addProducts(double[] sum, int i, double[] a, double[] b, double[] c, double[] d) {
        double ai = a[i];
        double bi = b[i];
        double ci = c[i];
        double di = d[i];
        for (int j = 0; j <= i; j++) {
            sum[j] += ai * a[j] + bi * b[j] + ci * c[j] + di * d[j];
        }
    }

    /** The sum of some, less one of them; an index past the last leaves none out. */
    static Gram without(int excluded, Gram[] all) {
        Gram total = new Gram(all[0].sums.length - 1);
        for (int f = 0; f < all.length; f++) {
            all[f].flush();
            for (int i = 0; i < total.sums.length && f != excluded; i++) {
                for (int j = 0; j <= i; j++) {
                    total.sums[i][j] += all[f].sums[i][j];
                }
            }
        }
        return total;
    }

    /** Solves (X'WX + penalty I) b = X'Wy. */
    double[] solve(double penalty) {
        int terms = sums.length - 1;
        double[][] lower = Rows.copy(sums);
        Cholesky.factor(lower, terms, (rest, whole) -> rest + penalty);
        Cholesky.solve(lower, terms, lower[terms]);
        return Arrays.copyOf(lower[terms], terms);
    }
}
