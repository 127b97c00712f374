package org.auspex.runtime.systems.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.special.Gamma;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.FormulaText;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Elimination;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * Johansen's (1988) reduced-rank regression: the squared canonical correlations between the changes and the lagged levels, once
 * the lagged changes and the free terms are taken out of both. The p-values are Doornik's (1998) gamma approximations.
 */
public final class Johansen {
    /** Where the constant stands. The numbers are Doornik's, for the mean and the variance of the trace, then of the greatest root. */
    public enum Constant {
        NONE(new double[][] {
            {2, -1.00, 0.07, 0.07, 0, 0},
            {3, -0.33, -0.55, 0, 0, 0},
            {0, 6.0019, -2.7558, 0.67185, 0.11490, -2.7764},
            {0, 1.8806, -15.499, 1.1136, 0.070508, 14.714}
        }),
        RESTRICTED(new double[][] {
            {2, 2.01, 0, 0.06, 0.05, 0},
            {3, 3.60, 0.75, -0.4, -0.30, 0},
            {0, 5.9498, 0.43402, 0.048360, 0.018198, -2.3669},
            {0, 2.2231, -7.9064, 0.58592, -0.034324, 12.058}
        }),
        UNRESTRICTED(new double[][] {
            {2, 1.05, -1.55, -0.50, -0.23, 0},
            {3, 1.80, 0, -2.8, -1.10, 0},
            {0, 5.8271, -1.6487, -1.6118, -0.25949, -1.5666},
            {0, 2.0785, -9.7846, -3.3680, -0.24528, 13.074}
        });

        @SuppressWarnings("ImmutableEnumChecker") // They are only read.
        private final double[][] surfaces;

        Constant(double[][] surfaces) {
            this.surfaces = surfaces;
        }

        /** {@code n} is the number of common trends under the hypothesis. */
        double p(boolean trace, int n, double statistic) {
            double[] terms = {n * n, n, 1, n == 1 ? 1 : 0, n == 2 ? 1 : 0, Math.sqrt(n)};
            double mean = Statistics.dot(surfaces[trace ? 0 : 2], terms);
            double variance = Statistics.dot(surfaces[trace ? 1 : 3], terms);
            return Gamma.regularizedGammaQ(mean * mean / variance, statistic * mean / variance);
        }
    }

    /** What the test and the model share. */
    public record Options(LagOrder order, Constant constant, boolean seasonal) {}

    final int order;
    final double[] compared;

    /** The lagged levels, then a restricted constant. */
    final List<Formula> levels = new ArrayList<>();

    /** The terms that stand outside the relations, by name. */
    final Map<String, Formula> free = new LinkedHashMap<>();

    private final VectorData data;
    private final Constant constant;
    private final int rows;
    private final double[] roots;

    /** By relation, then level. */
    private final double[][] vectors;

    public Johansen(VectorData data, Options options) {
        this.data = data;
        this.constant = options.constant;
        if (constant == Constant.UNRESTRICTED) {
            free.put("intercept", Calculus.ONE);
        }
        if (options.seasonal) {
            addSeasons();
        }
        free.putAll(data.terms());
        compared = options.order.compared(
                data,
                Stream.concat(
                                free.values().stream(),
                                constant == Constant.RESTRICTED ? Stream.of(Calculus.ONE) : Stream.empty())
                        .toList());
        order = options.order.chosen(compared);
        IntStream.range(0, data.size()).forEach(i -> levels.add(new Formula.Lag(data.side(i), 1)));
        if (constant == Constant.RESTRICTED) {
            levels.add(Calculus.ONE);
        }
        List<Formula> changes = IntStream.range(0, data.size())
                .mapToObj(i -> change(data.side(i)))
                .toList();
        List<Formula> others = Stream.concat(
                        free.values().stream(),
                        IntStream.range(1, order)
                                .boxed()
                                .flatMap(k -> changes.stream().<Formula>map(change -> new Formula.Lag(change, k))))
                .toList();
        List<double[][]> columns = data.columns(List.of(changes, levels, others));
        rows = columns.get(0)[0].length;
        LeastSquares left = new LeastSquares(VectorData.residuals(columns.get(0), columns.get(2)));
        LeastSquares right = new LeastSquares(VectorData.residuals(columns.get(1), columns.get(2)));
        if (rows <= others.size() + levels.size() + changes.size()
                || left.rank() < changes.size()
                || right.rank() < levels.size()) {
            throw Problem.inData("these " + Wording.count(rows, "complete row") + " are too few for order " + order
                            + ", or one series is a combination of the others")
                    .failure();
        }
        SingularValueDecomposition parts = new SingularValueDecomposition(
                new Array2DRowRealMatrix(Matrices.timesTransposed(right.basis(), left.basis()), false));
        roots = Arrays.stream(parts.getSingularValues())
                .map(value -> value * value)
                .toArray();
        vectors = Matrices.timesTransposed(parts.getUT().getData(), right.inverseFactor());
    }

    static Formula change(Formula level) {
        return new Formula.Titled("diff(" + level.text() + ")", Calculus.minus(level, new Formula.Lag(level, 1)));
    }

    /** Centred, so that they add no drift, which would change the statistics' distributions. */
    private void addSeasons() {
        Timeline times = data.times();
        int period = times.calendar().period();
        if (period < 2) {
            throw History.noPeriod("`seasonal:`", times.calendar());
        }
        for (int season = 2; season <= period; season++) {
            Formula place = new Formula.Binary(
                    Operator.MOD,
                    Calculus.plus(
                            new Formula.Position(OptionalLong.of(times.first())),
                            Calculus.constant(times.calendar().season(times.first()) - 1.0)),
                    Calculus.constant(period));
            free.put(
                    "season" + season,
                    new Formula.Titled(
                            "season" + season,
                            Calculus.minus(
                                    new Formula.Binary(Operator.EQUAL, place, Calculus.constant(season - 1.0)),
                                    Calculus.constant(1.0 / period))));
        }
    }

    private double[] greatest() {
        return Arrays.stream(roots).map(root -> -rows * Math.log1p(-root)).toArray();
    }

    private double[] trace() {
        return Statistics.tabulate(
                roots.length, r -> Arrays.stream(greatest(), r, roots.length).sum());
    }

    private double[] p(boolean trace) {
        double[] statistics = trace ? trace() : greatest();
        return Statistics.tabulate(roots.length, r -> constant.p(trace, roots.length - r, statistics[r]));
    }

    /** The least that the trace test does not reject at 5%. */
    int rank() {
        return IntStream.range(0, roots.length)
                .filter(r -> p(true)[r] >= 0.05)
                .findFirst()
                .orElse(roots.length);
    }

    /** The first relations, combined so that each holds one of the first series, with the factor 1, and none of the others. */
    double[][] relations(int rank) {
        double[][] byLevel = Matrices.transpose(Arrays.copyOf(vectors, rank));
        for (double[] level : byLevel) {
            Elimination.solveInPlace(
                    Arrays.stream(vectors, 0, rank)
                            .map(vector -> Arrays.copyOf(vector, rank))
                            .toArray(double[][]::new),
                    level);
        }
        System.arraycopy(Matrices.identity(rank), 0, byLevel, 0, rank);
        return Matrices.transpose(byLevel);
    }

    ListValue asFields(double[][] relations) {
        List<String> names =
                Stream.concat(data.names().stream(), Stream.of("constant")).toList();
        return new ListValue(Arrays.stream(relations)
                .<Value>map(relation -> Fields.of(names, relation))
                .toList());
    }

    Equations written(double[][] relations) {
        List<String> labels = Stream.concat(
                        data.sides().stream().map(side -> FormulaText.factor(side.formula())), Stream.of(""))
                .limit(levels.size())
                .toList();
        return new Equations(IntStream.range(0, relations.length)
                .mapToObj(r -> "gap" + (r + 1) + " = " + Equations.linear(relations[r], labels))
                .toList());
    }

    Table table() {
        Table.Builder table = Table.titled(
                "Johansen's tests", "relations at most", "eigenvalue", "trace", "p", "greatest root", "its p");
        IntStream.range(0, roots.length)
                .forEach(r -> table.add(r, roots[r], trace()[r])
                        .add(Rounding.p(p(true)[r]))
                        .add(greatest()[r])
                        .add(Rounding.p(p(false)[r])));
        return table.build();
    }

    public Finding finding() {
        double[][] each = Arrays.stream(vectors)
                .map(vector ->
                        Arrays.stream(vector).map(value -> value / vector[0]).toArray())
                .toArray(double[][]::new);
        Fields fields = Fields.builder()
                .put("rank", rank())
                .put("order", order)
                .put("n", rows)
                .put("eigenvalues", ListValue.of(roots))
                .put("trace", ListValue.of(trace()))
                .put("trace_p", ListValue.of(p(true)))
                .put("max_eigen", ListValue.of(greatest()))
                .put("max_eigen_p", ListValue.of(p(false)))
                .put("vectors", asFields(each))
                .build();
        return Finding.of(
                        fields,
                        List.of(
                                Facts.titled("")
                                        .with("Long-run relations (by the trace test at 5%)", rank())
                                        .with("Order", order),
                                table(),
                                written(relations(Math.max(1, rank())))))
                .withRows(table())
                .withNotes(
                        data.regressors().isEmpty()
                                ? List.of()
                                : List.of(
                                        Note.warn(
                                                "The p-values take no account of the regressors; a step or a trend among them changes the distributions. Check that the rank holds without them.")));
    }
}
