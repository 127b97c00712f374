package org.auspex.runtime.collectives.reconciliation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.numerics.Rows;

/**
 * Splits each grand total by the proportions of the historical averages (Gross and Sohl, 1990).
 *
 * @param shares by key; those of the bottom keys of one grand total add up to 1
 */
record TopDown(Structure structure, double[] shares) implements Projection {
    /** The shares are those of the times at which all of a total's parts have values. */
    static TopDown of(Structure structure, double[][] history) {
        double[] shares = new double[structure.size()];
        for (Structure.Total top : structure.tops()) {
            int[] complete = IntStream.range(0, history[0].length)
                    .filter(t -> Arrays.stream(top.parts()).noneMatch(part -> Double.isNaN(history[part][t])))
                    .toArray();
            for (int part : top.parts()) {
                shares[part] = Arrays.stream(complete)
                        .mapToDouble(t -> history[part][t])
                        .sum();
            }
            double whole =
                    Arrays.stream(top.parts()).mapToDouble(part -> shares[part]).sum();
            if (!(whole > 0) || Arrays.stream(top.parts()).anyMatch(part -> shares[part] < 0)) {
                throw Problem.inData(
                                "`top_down` needs times at which all keys have values, and sums that are not negative")
                        .hint("use another `method:`")
                        .about("method")
                        .failure();
            }
            Arrays.stream(top.parts()).forEach(part -> shares[part] /= whole);
        }
        return new TopDown(structure, shares);
    }

    @Override
    public double[][] means(double[][] base) {
        double[][] split = Rows.copy(base);
        for (Structure.Total top : structure.tops()) {
            for (int part : top.parts()) {
                Arrays.setAll(split[part], column -> shares[part] * base[top.key()][column]);
            }
        }
        return structure.summed(split);
    }

    /**
     * A key errs by its share of the total's error, and by however its own share moves. The second is told by its own model:
     * by the part of its errors that the other keys do not share, and by how far its forecast lies from its share.
     */
    @Override
    public double[][] errors(double[][] base, double[] forecasts) {
        int last = base[0].length;
        double[][] errors = new double[base.length][];
        for (int key = 0; key < base.length; key++) {
            errors[key] = Arrays.copyOf(base[key], last + 1);
        }
        for (Structure.Total top : structure.tops()) {
            double[] excess = errors[top.key()].clone();
            for (int part : top.parts()) {
                errors[part][last] = forecasts[part];
                Rows.add(excess, -1, errors[part]);
            }
            for (int part : top.parts()) {
                Rows.add(errors[part], shares[part], excess);
            }
        }
        return structure.summed(errors);
    }
}
