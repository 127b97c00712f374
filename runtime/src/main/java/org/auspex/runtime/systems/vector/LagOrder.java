package org.auspex.runtime.systems.vector;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.inference.NestedFits;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** How a vector model's number of lags, in levels, is found. */
public record LagOrder(Optional<Integer> given, Optional<Integer> most, Criterion criterion) {

    /** Each is ln det S plus a penalty for every coefficient, on the rows that the longest order leaves. */
    public enum Criterion {
        AIC,
        HQ,
        BIC;

        double penalty(int rows) {
            return switch (this) {
                        case AIC -> 2;
                        case HQ -> 2 * Math.log(Math.log(rows));
                        case BIC -> Math.log(rows);
                    }
                    / rows;
        }
    }

    public static LagOrder of(int order) {
        return new LagOrder(Optional.of(order), Optional.empty(), Criterion.AIC);
    }

    /** The criterion of each order from 1; none if the order is given. */
    double[] compared(VectorData data, List<Formula> fixed) {
        if (given.isPresent()) {
            return new double[0];
        }
        int size = data.size();
        List<Formula> sides = IntStream.range(0, size).mapToObj(data::side).toList();
        int rows = data.columns(List.of(sides, fixed)).get(0)[0].length;
        // By default, past a season if there is room, and with three rows for every coefficient.
        int longest = most.orElse(Math.max(
                1,
                Math.min(
                        Math.max(8, Math.min(13, data.times().calendar().period() + 1)),
                        (rows - 3 * fixed.size()) / (3 * size + 1))));
        List<double[][]> columns = data.columns(List.of(
                sides,
                fixed,
                IntStream.rangeClosed(1, longest)
                        .boxed()
                        .flatMap(k -> sides.stream().<Formula>map(side -> new Formula.Lag(side, k)))
                        .toList()));
        int common = columns.get(0)[0].length;
        if (common < fixed.size() + (longest + 1) * size) {
            throw Problem.inData("comparing orders up to " + longest + " needs "
                            + Wording.count(fixed.size() + (longest + 1L) * size, "complete row") + ", and there are "
                            + common)
                    .hint("use fewer series, or give a lower `max_order:`")
                    .failure();
        }
        return Statistics.tabulate(longest, k -> {
            double[][] errors = VectorData.residuals(
                    columns.get(0), NestedFits.joined(columns.get(1), Arrays.copyOf(columns.get(2), (k + 1) * size)));
            double[][] root =
                    Matrices.cholesky(Matrices.scaled(Matrices.timesTransposed(errors, errors), 1.0 / common));
            return 2 * Statistics.sum(Statistics.tabulate(size, i -> Math.log(root[i][i])))
                    + criterion.penalty(common) * size * (fixed.size() + (k + 1) * size);
        });
    }

    int chosen(double[] compared) {
        return given.orElseGet(() -> Statistics.leastIndex(compared) + 1);
    }
}
