package org.auspex.runtime.systems.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * Ranks a system's states by what observing them tells of its fast-growing perturbations. A sample of those gives
 * unit-variance factors with loadings F and residual variances P, and a set S of states carries
 * 0.5 ln det(I + F_S' P_S^-1 F_S) of information about the factors.
 *
 * @param order the states, best first
 * @param gains what each adds to those before it
 */
public record InformationOrdering(List<String> names, int factors, int[] order, double[] gains) {
    private static final double EXPLAINED = 0.8;

    /** No state is taken to be explained wholly, which would give it infinite information. */
    private static final double LEAST_RESIDUAL = 1e-3;

    /** Some states along the solution, an interval apart. */
    public static List<double[]> alongSolution(Flow flow, double interval, int count, double spinUp) {
        flow.requireAffordable(spinUp + interval * count * flow.size());
        Flow here = flow;
        for (double left = spinUp; left > 0; left -= flow.period()) {
            here = here.after(Math.min(left, flow.period()));
        }
        List<double[]> states = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            states.add(here.start());
            here = here.after(interval);
        }
        return states;
    }

    /** The leading growing vector at each of some states, in units of the errors. */
    public static double[][] sample(
            Flow flow, List<double[]> states, double[] errors, Function<Flow, GrowingVectors> growing) {
        return states.stream()
                .map(state -> growing.apply(flow.from(state)).vectors()[0])
                .map(vector -> Statistics.tabulate(vector.length, s -> vector[s] / errors[s]))
                .toArray(double[][]::new);
    }

    /** Each vector counts with both signs, so the sample's mean is zero. Left open, the factors explain 80% of it. */
    public static InformationOrdering of(List<String> names, double[][] sample, Optional<Integer> wanted) {
        int size = names.size();
        SingularValueDecomposition parts = new SingularValueDecomposition(new Array2DRowRealMatrix(sample, false));
        double[] roots = Arrays.stream(parts.getSingularValues())
                .map(value -> value / Math.sqrt(sample.length))
                .toArray();
        int most = Math.min(size - 1, roots.length);
        if (wanted.orElse(1) > most) {
            throw Problem.inSpec("there must be fewer factors than states, and no more than samples")
                    .about("factors")
                    .failure();
        }
        double total = Statistics.dot(roots, roots);
        int factors = wanted.orElseGet(() -> IntStream.range(1, most)
                .filter(k -> Arrays.stream(roots, 0, k).map(root -> root * root).sum() >= EXPLAINED * total)
                .findFirst()
                .orElse(most));
        double[][] axes = parts.getV().getData();
        double[][] columns = Matrices.transpose(sample);
        double[][] rows = new double[size][];
        for (int s = 0; s < size; s++) {
            double[] axis = axes[s];
            double[] loadings = Statistics.tabulate(factors, k -> axis[k] * roots[k]);
            double residual = Math.max(
                    LEAST_RESIDUAL * total / size,
                    Statistics.dot(columns[s], columns[s]) / sample.length - Statistics.dot(loadings, loadings));
            rows[s] = Statistics.tabulate(factors, k -> loadings[k] / Math.sqrt(residual));
        }
        return greedy(names, rows);
    }

    /** A row f adds 0.5 ln(1 + f' C f), where C is the factors' covariance given the states already chosen. */
    private static InformationOrdering greedy(List<String> names, double[][] rows) {
        double[][] covariance = Matrices.identity(rows[0].length);
        int[] order = new int[rows.length];
        double[] gains = new double[rows.length];
        BitSet taken = new BitSet();
        for (int rank = 0; rank < rows.length; rank++) {
            int best = Statistics.leastIndex(Statistics.tabulate(
                    rows.length,
                    s -> taken.get(s) ? Double.NaN : -Statistics.dot(rows[s], Matrices.times(covariance, rows[s]))));
            double[] moved = Matrices.times(covariance, rows[best]);
            double ratio = 1 + Statistics.dot(rows[best], moved);
            for (int a = 0; a < moved.length; a++) {
                for (int b = 0; b < moved.length; b++) {
                    covariance[a][b] -= moved[a] * moved[b] / ratio;
                }
            }
            taken.set(best);
            order[rank] = best;
            gains[rank] = 0.5 * Math.log(ratio);
        }
        return new InformationOrdering(names, rows[0].length, order, gains);
    }

    public Finding finding() {
        Table.Builder table = Table.titled("Where to observe", "rank", "state", "gain", "information so far");
        double[] ranks = new double[order.length];
        double[] byState = new double[order.length];
        double total = 0;
        for (int rank = 0; rank < order.length; rank++) {
            total += gains[rank];
            ranks[order[rank]] = rank + 1;
            byState[order[rank]] = gains[rank];
            table.add(rank + 1).add(names.get(order[rank])).add(gains[rank], total);
        }
        List<String> ordered = Arrays.stream(order).mapToObj(names::get).toList();
        Table rows = table.build();
        return Finding.of(
                        Fields.builder()
                                .put("factors", factors)
                                .put("information", total)
                                .put("order", ListValue.ofTexts(ordered))
                                .put("gains", ListValue.of(gains))
                                .put("rank", Fields.of(names, ranks))
                                .build(),
                        List.of(
                                Facts.titled("")
                                        .with(
                                                "Observe first",
                                                String.join(", ", ordered.subList(0, Math.min(5, ordered.size()))))
                                        .with("Factors", factors)
                                        .with("Information in all (nats)", total),
                                Chart.over("What each state adds when its turn comes", "state", names)
                                        .with(Chart.Mark.BARS, "gain", byState),
                                rows.folded()))
                .withRows(rows);
    }
}
