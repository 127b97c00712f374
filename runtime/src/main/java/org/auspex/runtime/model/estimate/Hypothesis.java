package org.auspex.runtime.model.estimate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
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
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;
import org.auspex.runtime.numerics.likelihood.Quadratic;
import org.auspex.runtime.numerics.likelihood.QuadraticProgramme;

/**
 * Wald's test that a model's true coefficients obey some equalities and inequalities. Each is written as a gap g = 0 or g &lt;= 0
 * and linearised at the estimates, so the gaps are normal with a covariance S. The statistic is the least (g - h)' S^-1 (g - h)
 * over the gaps h that the hypothesis allows.
 */
public final class Hypothesis {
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

    private double at(Formula formula) {
        return Interpreter.valueOf(
                formula, name -> estimates.values()[estimates.names().indexOf(name)]);
    }

    private Finding finding() {
        double[][] covariance = estimates
                .covariance()
                .orElseThrow(() -> refusal("this method gives no standard errors, and so no tests", ""))
                .get();
        int count = gaps.size();
        double[] values = gaps.stream().mapToDouble(this::at).toArray();
        double[][] slopes = gaps.stream()
                .map(gap -> Statistics.tabulate(
                        covariance.length,
                        j -> at(Calculus.derivative(
                                gap, new Formula.Param(estimates.names().get(j))))))
                .toArray(double[][]::new);
        double[][] spread = Matrices.timesTransposed(Matrices.timesTransposed(slopes, covariance), slopes);
        boolean covered = written.find(Formula.Param.class).stream()
                .allMatch(param -> estimates.names().indexOf(param.name()) < covariance.length);
        if (!covered
                || IntStream.range(0, count)
                        .anyMatch(i -> !(spread[i][i]
                                > 1e-12
                                        * Statistics.sum(Statistics.tabulate(
                                                covariance.length,
                                                j -> slopes[i][j] * slopes[i][j] * covariance[j][j]))))) {
            throw refusal(
                    "this hypothesis is about something that was fixed, or that the data do not determine",
                    "if it is `given`, fit the system without that line");
        }
        // The dual problem: the multipliers of inequalities are not negative.
        Quadratic dual = new Quadratic(0, values, spread);
        List<double[]> signs = IntStream.range(0, count)
                .filter(i -> !equalities.get(i))
                .mapToObj(i -> Statistics.tabulate(count, k -> k == i ? -1 : 0))
                .toList();
        double statistic = 2 * dual.gain(QuadraticProgramme.solve(dual, signs, new double[signs.size()]));
        int rank = Matrices.root(spread)[0].length;
        double df = written.find(Formula.Param.class).stream()
                .mapToDouble(param -> estimates.df(estimates.names().indexOf(param.name())))
                .min()
                .orElseThrow();
        boolean inside = equalities.isEmpty() && statistic == 0;
        double margin = inside
                ? IntStream.range(0, count)
                        .mapToDouble(i -> values[i] * values[i] / spread[i][i])
                        .min()
                        .orElseThrow()
                : statistic;
        // With inequalities, Kodde and Palm's (1986) bound, which is exact for one.
        double p = signs.isEmpty()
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
                        Table.ofScalars(fields.scalars()).folded("The test in numbers")));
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
