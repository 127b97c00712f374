package org.auspex.runtime.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.inference.likelihood.Quadratic;
import org.auspex.runtime.inference.likelihood.QuadraticProgramme;
import org.auspex.runtime.model.estimate.Estimated;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;

/**
 * Tests that a model's true coefficients obey some equalities and inequalities, each a gap g = 0 or g &lt;= 0. The statistic is the
 * least (c - e)' V^-1 (c - e) over the coefficients c that obey them, for estimates e with the covariance V (Newey and West's
 * minimum chi-square, 1987). For linear gaps that is Wald's. Others are not linearised at the estimates, as in his test, since
 * the result would then depend on how they are spelt.
 */
public final class Hypothesis {
    private static final Note SQUARED = Note.warn(
            "One side of an equality only touches the other, as a sum of squares touches 0. It is counted as one restriction, so p is too small if it stands for several.",
            "Write each as a plain equality, and join them with `and`.");

    private final Estimates estimates;
    private final Formula written;
    private final List<Formula> gaps = new ArrayList<>();
    private final BitSet equalities = new BitSet();

    private Hypothesis(Estimates estimates, Formula written) {
        this.estimates = estimates;
        this.written = written;
        for (Formula.Param param : written.find(Formula.Param.class)) {
            if (!estimates.names().contains(param.name())) {
                throw refusal(
                        "the model has no coefficient `" + param.name() + "`",
                        Wording.suggest(param.name(), estimates.names(), "it has"));
            }
        }
        collect(written);
    }

    public static Finding test(Estimates estimates, Formula written) {
        return new Hypothesis(estimates, written).finding();
    }

    /** What is given of a model can be tested only on its fit without that. */
    public static Finding test(Estimated model, Formula written) {
        try {
            return test(model.estimates(), written);
        } catch (Failure failure) {
            return test(model.unrestricted().orElseThrow(() -> failure), written)
                    .withNotes(List.of(Note.of("This is tested on the fit without the `given` lines.")));
        }
    }

    private void collect(Formula part) {
        if (part instanceof Formula.Binary both && both.operator() == Operator.AND) {
            both.parts().forEach(this::collect);
            return;
        }
        if (!(part instanceof Formula.Binary comparison)
                || !comparison.operator().isComparison()
                || comparison.operator() == Operator.UNEQUAL
                || !part.isTimeless()) {
            throw refusal(
                    "a hypothesis compares coefficients and numbers by `<`, `<=`, `==`, `>=` or `>`",
                    "join several with `and`");
        }
        boolean turned = comparison.operator() == Operator.GREATER || comparison.operator() == Operator.AT_LEAST;
        equalities.set(gaps.size(), comparison.operator() == Operator.EQUAL);
        gaps.add(Calculus.minus(part.parts().get(turned ? 1 : 0), part.parts().get(turned ? 0 : 1)));
    }

    private double at(Formula formula, double[] coefficients) {
        return Interpreter.valueOf(
                formula, name -> coefficients[estimates.names().indexOf(name)]);
    }

    private double[] at(List<Formula> formulas, double[] coefficients) {
        return formulas.stream()
                .mapToDouble(formula -> at(formula, coefficients))
                .toArray();
    }

    private List<Formula> derivatives(Formula gap, int coefficients) {
        return estimates.names().subList(0, coefficients).stream()
                .map(name -> Calculus.derivative(gap, new Formula.Param(name)))
                .toList();
    }

    /**
     * How far the estimates lie from the hypothesis.
     *
     * @param margin the squared distance to its boundary, which is the statistic unless the estimates obey it
     * @param rank the number of independent comparisons
     * @param squared whether an equality may be several in one, as a sum of squares is
     */
    private record Distance(double statistic, double margin, int rank, boolean squared) {}

    private static Failure undetermined() {
        return refusal(
                "this hypothesis is about something that was fixed, or that the data do not determine",
                "if it is `given`, fit the system without that line");
    }

    /** A gap's slopes at some coefficients. Refuses a gap that has no variance there. */
    private double[] slopes(Formula gap, double[][] covariance, double[] coefficients) {
        double[] slopes = at(derivatives(gap, covariance.length), coefficients);
        double apart =
                Statistics.sum(Statistics.tabulate(slopes.length, j -> slopes[j] * slopes[j] * covariance[j][j]));
        if (!(Statistics.dot(slopes, Matrices.times(covariance, slopes)) > 1e-12 * apart)) {
            throw undetermined();
        }
        return slopes;
    }

    /** The covariance of the gaps, linearised at the estimates. */
    private double[][] spread(double[][] covariance) {
        double[][] slopes = gaps.stream()
                .map(gap -> slopes(gap, covariance, estimates.values()))
                .toArray(double[][]::new);
        return Matrices.timesTransposed(Matrices.timesTransposed(slopes, covariance), slopes);
    }

    /** Linear gaps g are normal with a covariance S, and the distance is the least (g - h)' S^-1 (g - h) over the allowed gaps h. */
    private Distance linear(double[][] covariance) {
        int count = gaps.size();
        double[] values = at(gaps, estimates.values());
        double[][] spread = spread(covariance);
        // The dual problem: the multipliers of inequalities are not negative.
        Quadratic dual = new Quadratic(0, values, spread);
        List<double[]> signs = IntStream.range(0, count)
                .filter(i -> !equalities.get(i))
                .mapToObj(i -> Statistics.tabulate(count, k -> k == i ? -1 : 0))
                .toList();
        double statistic = 2 * dual.gain(QuadraticProgramme.solve(dual, signs, new double[signs.size()]));
        double margin = isInside(statistic)
                ? IntStream.range(0, count)
                        .mapToDouble(i -> values[i] * values[i] / spread[i][i])
                        .min()
                        .orElseThrow()
                : statistic;
        return new Distance(statistic, margin, Matrices.root(spread)[0].length, false);
    }

    private boolean isInside(double statistic) {
        return equalities.isEmpty() && statistic == 0;
    }

    /** With the coefficients written as the estimates plus R u, where R R' is their covariance, the distance is the length of u. */
    private Distance curved(double[][] covariance, int[] used) {
        double[][] root = Matrices.root(Matrices.select(covariance, used));
        if (root[0].length == 0) {
            throw undetermined();
        }
        UnaryOperator<double[]> coefficients = u -> {
            double[] all = estimates.values().clone();
            IntStream.range(0, used.length).forEach(j -> all[used[j]] += Statistics.dot(root[j], u));
            return all;
        };
        double[][] directions = Matrices.transpose(root);
        NearestPoint search = new NearestPoint(
                gaps.stream()
                        .map(gap -> {
                            List<Formula> slopes = Arrays.stream(used)
                                    .mapToObj(derivatives(gap, covariance.length)::get)
                                    .toList();
                            return new NearestPoint.Gap(
                                    u -> at(gap, coefficients.apply(u)),
                                    u -> Matrices.times(directions, at(slopes, coefficients.apply(u))));
                        })
                        .toList(),
                directions.length);
        double[] nearest = search.within(equalities).orElseThrow(() -> unmet(covariance));
        double statistic = NearestPoint.squaredDistance(nearest);
        // An inequality counts by its boundary where that is nearest, and not at all if it has none.
        Map<Integer, double[]> boundaries = new TreeMap<>();
        for (int i = 0; i < gaps.size(); i++) {
            int gap = i;
            (equalities.get(gap) ? Optional.of(nearest) : search.on(gap))
                    .ifPresent(point -> boundaries.put(gap, point));
        }
        if (boundaries.isEmpty()) {
            throw unmet(covariance);
        }
        boundaries.forEach((gap, point) -> slopes(gaps.get(gap), covariance, coefficients.apply(point)));
        double margin = isInside(statistic)
                ? boundaries.values().stream()
                        .mapToDouble(NearestPoint::squaredDistance)
                        .min()
                        .orElseThrow()
                : statistic;
        return new Distance(
                statistic,
                margin,
                search.rank(boundaries),
                equalities.stream().anyMatch(gap -> search.onlyTouchesZero(gap, nearest)));
    }

    private Failure unmet(double[][] covariance) {
        if (Double.isFinite(Statistics.sum(at(gaps, estimates.values())))) {
            spread(covariance);
        }
        return refusal(
                "no values of the coefficients were found at which the two sides of this hypothesis are equal",
                "check that it can be both true and false, or write it with fewer powers and functions");
    }

    private Finding finding() {
        double[][] covariance = estimates
                .covariance()
                .orElseThrow(() -> refusal("this method gives no standard errors, and so no tests", ""))
                .get();
        int[] used = written.find(Formula.Param.class).stream()
                .mapToInt(param -> estimates.names().indexOf(param.name()))
                .sorted()
                .toArray();
        if (used.length == 0
                || used[used.length - 1] >= covariance.length
                || Arrays.stream(used).anyMatch(j -> !Double.isFinite(covariance[j][j]))) {
            throw undetermined();
        }
        boolean linear = gaps.stream()
                .flatMap(gap -> gap.find(Formula.Param.class).stream().map(param -> Calculus.derivative(gap, param)))
                .noneMatch(slope -> slope.has(Formula.Param.class));
        Distance distance = linear ? linear(covariance) : curved(covariance, used);
        double statistic = distance.statistic;
        double margin = distance.margin;
        int rank = distance.rank;
        double df = Arrays.stream(used).mapToDouble(estimates::df).min().orElseThrow();
        boolean inside = isInside(statistic);
        // With inequalities, Kodde and Palm's (1986) bound, which is exact for one.
        double p = equalities.cardinality() == gaps.size()
                ? tail(statistic, rank, df)
                : (tail(statistic, rank - 1, df) + tail(statistic, rank, df)) / 2;
        double opposite = inside ? tail(margin, 1, df) / 2 : 1;
        Fields fields = Fields.builder()
                .put("statistic", statistic)
                .put("f", statistic / rank)
                .put("df", rank)
                .put("p", inside ? 1 : p)
                .put("p_opposite", opposite)
                .put("confidence", 1 - tail(margin, Matrices.root(covariance)[0].length, df))
                .build();
        return Finding.of(
                        fields,
                        List.of(
                                Facts.titled("")
                                        .with("Hypothesis", written.text())
                                        .with("Verdict at 5%", verdict(inside ? 1 : p, opposite))
                                        .with(inside ? "p of its opposite" : "p", Rounding.p(inside ? opposite : p)),
                                Table.ofScalars(fields.scalars()).folded("The test in numbers")))
                .withNotes(distance.squared ? List.of(SQUARED) : List.of());
    }

    private static String verdict(double p, double opposite) {
        if (p < 0.05) {
            return "the data reject it";
        }
        return opposite < 0.05 ? "the data reject its opposite" : "the data leave it open";
    }

    /** Of a sum of some squared t ratios. */
    private static double tail(double statistic, int terms, double df) {
        if (terms == 0) {
            return 0;
        }
        return Double.isInfinite(df) ? Tails.chiSquared(statistic, terms) : Tails.fisher(statistic / terms, terms, df);
    }

    private static Failure refusal(String message, String hint) {
        return Problem.inSpec(message).hint(hint).about("that").failure();
    }
}
