package org.auspex.runtime.collectives.reconciliation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * Splits each grand total by the proportions of the historical averages (Gross and Sohl, 1990).
 *
 * @param shares by key; those of the bottom keys of one grand total add up to 1
 * @param closed the bottom keys that get no share, since they have stopped
 */
record TopDown(SummingMatrix structure, double[] shares, BitSet closed) implements Projection {
    private static final int FEWEST_ZEROS = 3;

    /** The zeros of a key that has closed are at least this share of its history, so that a day's outage is none. */
    private static final double LEAST_SHARE = 0.05;

    /**
     * The shares are those of the times at which all of a total's parts have values.
     *
     * @param ahead false for the fitted values, in which a key that has closed since has its share
     */
    static TopDown of(BaseForecasts base, boolean ahead) {
        SummingMatrix structure = base.structure();
        double[][] history = base.history();
        BitSet closed = new BitSet();
        double[] shares = new double[structure.size()];
        for (SummingMatrix.Total top : structure.tops()) {
            int[] complete = IntStream.range(0, history[0].length)
                    .filter(t -> Arrays.stream(top.parts()).noneMatch(part -> Double.isNaN(history[part][t])))
                    .toArray();
            for (int part : top.parts()) {
                shares[part] = Arrays.stream(complete)
                        .mapToDouble(t -> history[part][t])
                        .sum();
                closed.set(part, ahead && (base.hasEnded(part) || endsInZeros(history[part])));
            }
            // If no other key has ever sold, the total's forecast has nowhere else to go.
            boolean anyOpen = Arrays.stream(top.parts()).anyMatch(part -> !closed.get(part) && shares[part] > 0);
            for (int part : top.parts()) {
                closed.set(part, anyOpen && closed.get(part));
                shares[part] = closed.get(part) ? 0 : shares[part];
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
        return new TopDown(structure, shares, closed);
    }

    /** Whether the zeros at the end have lasted over twice as long as any pause, which slow and seasonal goods have too. */
    private static boolean endsInZeros(double[] history) {
        double[] values = Arrays.stream(Statistics.present(history))
                .dropWhile(value -> value == 0)
                .toArray();
        int run = 0;
        int longestPause = 0;
        for (double value : values) {
            longestPause = value == 0 ? longestPause : Math.max(longestPause, run);
            run = value == 0 ? run + 1 : 0;
        }
        return run > 2 * longestPause && run >= Math.max(FEWEST_ZEROS, LEAST_SHARE * values.length);
    }

    @Override
    public Optional<Note> warningOf(int key) {
        if (!closed.get(key)) {
            return Optional.empty();
        }
        return Optional.of(Note.warn("`top_down` gives this key nothing, since it seems to have closed."
                + " If it will sell again, choose another `method:`."));
    }

    @Override
    public double[][] means(double[][] base) {
        double[][] split = Rows.copy(base);
        for (SummingMatrix.Total top : structure.tops()) {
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
        for (SummingMatrix.Total top : structure.tops()) {
            double[] excess = errors[top.key()].clone();
            for (int part : top.parts()) {
                errors[part][last] = forecasts[part];
                if (closed.get(part)) {
                    Arrays.fill(errors[part], 0);
                }
                Rows.add(excess, -1, errors[part]);
            }
            for (int part : top.parts()) {
                Rows.add(errors[part], shares[part], excess);
            }
        }
        return structure.summed(errors);
    }
}
