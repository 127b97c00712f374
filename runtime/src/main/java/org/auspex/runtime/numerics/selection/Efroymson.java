package org.auspex.runtime.numerics.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * Stepwise regression with an intercept (Efroymson, 1960), by sweeping the correlation matrix. The term with the largest
 * partial F enters while that exceeds one threshold; after each entry, terms whose F has fallen below another leave.
 */
public final class Efroymson {
    /** A term must have this share of its variance to itself. */
    private static final double TOLERANCE = 1e-9;

    private static final double EXACT = 1e-13;

    /** One move; {@code unexplained} is 1 - R² after it. */
    public record Step(int term, boolean entered, double f, int size, double unexplained) {}

    private final double[][] swept;
    private final int response;
    private final int rows;
    private final List<Integer> chosen = new ArrayList<>();
    private final List<Step> steps = new ArrayList<>();

    /** Runs the selection; {@code leave} may not exceed {@code enter}, or it could go round in circles. */
    public Efroymson(double[][] terms, double[] y, double enter, double leave) {
        response = terms.length;
        rows = y.length;
        double[][] units = Stream.concat(Arrays.stream(terms), Stream.of(y))
                .map(Statistics::centredUnit)
                .toArray(double[][]::new);
        swept = Matrices.timesTransposed(units, units);
        while (swept[response][response] > EXACT
                && rows - chosen.size() > 2
                && steps.size() < 10 * (response + 1)
                && move(true, enter)) {
            boolean removed = true;
            while (removed) {
                removed = move(false, leave);
            }
        }
    }

    private boolean move(boolean entering, double threshold) {
        double[] f = Statistics.tabulate(
                response,
                j -> chosen.contains(j) == entering || (entering && swept[j][j] <= TOLERANCE)
                        ? Double.NaN
                        : partialF(j, entering));
        int best = Statistics.leastIndex(Statistics.tabulate(response, j -> entering ? -f[j] : f[j]));
        if (response == 0 || !(entering ? f[best] > threshold : f[best] < threshold)) {
            return false;
        }
        sweep(best);
        if (entering) {
            chosen.add(best);
        } else {
            chosen.remove(Integer.valueOf(best));
        }
        steps.add(new Step(best, entering, f[best], chosen.size(), Math.max(0, swept[response][response])));
        return true;
    }

    private double partialF(int j, boolean entering) {
        double gain = swept[j][response] * swept[j][response] / swept[j][j];
        double rest = swept[response][response] - (entering ? gain : 0);
        return gain * (rows - chosen.size() - (entering ? 2 : 1)) / Math.max(rest, EXACT);
    }

    /** The sweep operator, which is its own inverse. */
    private void sweep(int k) {
        double pivot = swept[k][k];
        for (int i = 0; i <= response; i++) {
            double factor = swept[i][k] / pivot;
            for (int j = 0; i != k && j <= response; j++) {
                swept[i][j] = j == k ? -factor : swept[i][j] - factor * swept[k][j];
            }
        }
        for (int j = 0; j <= response; j++) {
            swept[k][j] = (j == k ? 1 : swept[k][j]) / pivot;
        }
    }

    /** In the order of entry. */
    public List<Integer> chosen() {
        return List.copyOf(chosen);
    }

    public List<Step> steps() {
        return List.copyOf(steps);
    }
}
