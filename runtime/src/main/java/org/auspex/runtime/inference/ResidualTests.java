package org.auspex.runtime.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Verdicts;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.model.estimate.Sandwich;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;

/** Tests of what least squares assumes of one equation. */
public record ResidualTests(EquationFit fit) {
    /** From this many rows on, the Durbin-Watson statistic is taken as normal. */
    private static final int MOST_EXACT = 100;

    private static final double WORTH_A_WARNING = 0.01;

    private int rows() {
        return fit.residuals().length;
    }

    private double[][] columns() {
        return fit.equation().columns();
    }

    private String name() {
        return fit.equation().variable();
    }

    /** The residuals on the terms and on their own lags, which count as 0 where there are none. */
    public Finding breuschGodfrey(int order) {
        double[] all = fit.equation().spread(fit.residuals());
        int[] rows = fit.equation().rows();
        double[][] lags = IntStream.rangeClosed(1, order)
                .mapToObj(k -> Arrays.stream(rows)
                        .mapToDouble(row -> row < k || Double.isNaN(all[row - k]) ? 0 : all[row - k])
                        .toArray())
                .toArray(double[][]::new);
        NestedFits test = checked(NestedFits.of(fit.residuals(), columns(), lags));
        return Verdicts.of(
                "Breusch-Godfrey",
                "the errors of " + name() + " are not autocorrelated up to lag " + order,
                lagrange(test)
                        .put("f", test.f())
                        .put("f_p", test.p())
                        .put("durbin_watson", fit.durbinWatson())
                        .put("durbin_watson_p", durbinWatsonP(rows() < MOST_EXACT))
                        .build());
    }

    /** Koenker's form, which does not need normal errors. */
    public Finding breuschPagan() {
        double[] squares =
                Arrays.stream(fit.residuals()).map(error -> error * error).toArray();
        return Verdicts.of(
                "Breusch-Pagan",
                "the variance of the errors of " + name() + " does not move with its terms",
                lagrange(checked(NestedFits.of(squares, new double[][] {Statistics.filled(rows(), 1)}, columns())))
                        .build());
    }

    private Fields.Builder lagrange(NestedFits test) {
        double statistic = rows() * test.gain();
        return Fields.builder()
                .put("statistic", statistic)
                .put("df", test.added())
                .put("p", Tails.chiSquared(statistic, test.added()));
    }

    /** With fewer later rows than terms, this is Chow's test of their forecast errors. With a sandwich, it is Wald's. */
    public Finding chow(Period from, Optional<Sandwich> sandwich) {
        Timeline times = fit.equation().times();
        long first = times.calendar().firstIndexFrom(from) - times.first();
        int[] rows = fit.equation().rows();
        if (first <= rows[0] || first > rows[rows.length - 1]) {
            throw Problem.inSpec("the break must lie within the fitted rows")
                    .hint("they run from " + times.label(rows[0]) + " to " + times.label(rows[rows.length - 1]))
                    .about("at")
                    .failure();
        }
        double[][] later = Arrays.stream(columns())
                .map(column -> Statistics.tabulate(column.length, i -> rows[i] >= first ? column[i] : 0))
                .toArray(double[][]::new);
        NestedFits test = checked(NestedFits.of(fit.residuals(), columns(), later));
        boolean robust = sandwich.isPresent()
                && Math.min(
                                Arrays.stream(rows).filter(row -> row < first).count(),
                                Arrays.stream(rows).filter(row -> row >= first).count())
                        > 2L * later.length;
        double f = robust ? wald(later, sandwich.get()) : test.f();
        return Verdicts.of(
                        robust ? "Chow, with robust errors" : "Chow",
                        "the coefficients for " + name() + " do not change at " + times.label((int) first),
                        Fields.builder()
                                .put("f", f)
                                .put("df", test.added())
                                .put("residual_df", test.df())
                                .put("p", Tails.fisher(f, test.added(), test.df()))
                                .build())
                .withNotes(
                        sandwich.isPresent() && !robust
                                ? List.of(
                                        Note.warn(
                                                "One side of the break has too few rows for robust errors, so this takes them to be independent and alike. Move the break inward, or distrust a small p."))
                                : List.of());
    }

    /** The F form of Wald's test that some more columns have no part in the equation. */
    private double wald(double[][] more, Sandwich sandwich) {
        double[][] all = NestedFits.joined(columns(), more);
        int[] numbers = IntStream.range(0, all.length).toArray();
        LinearEquation own = fit.equation();
        LinearEstimator.Result result = LinearEstimator.estimate(
                Arrays.stream(numbers).mapToObj(Integer::toString).toList(),
                List.of(new LinearEquation(
                        name(), own.times(), own.rows(), fit.residuals(), new double[rows()], numbers, all)),
                new AffineSpace(all.length));
        int[] added = IntStream.range(columns().length, all.length)
                .filter(j -> !result.dropped().contains(j))
                .toArray();
        double[] changes =
                Statistics.tabulate(added.length, k -> result.estimates().values()[added[k]]);
        double[][] covariance = Matrices.select(
                sandwich.covariance(result.estimates().equations(), Matrices.identity(all.length)), added);
        return Statistics.dot(changes, Matrices.times(Matrices.inverseOfPositive(covariance), changes)) / added.length;
    }

    private NestedFits checked(NestedFits test) {
        if (Double.isNaN(test.f())) {
            throw Problem.inData("the equation for `" + name()
                            + "` has too few rows or terms for this test, or fits exactly")
                    .failure();
        }
        return test;
    }

    /**
     * The chance of so low a statistic under independent errors. It is e'Ae / e'e, where e = M u and M removes the terms; its
     * distribution follows from the eigenvalues of M A M, and its first two moments from traces.
     */
    double durbinWatsonP(boolean exact) {
        double[][] basis = new LeastSquares(columns()).basis();
        int df = rows() - basis.length;
        double observed = fit.durbinWatson();
        if (df < 2 || Double.isNaN(observed)) {
            return Double.NaN;
        }
        if (exact) {
            double[][] maker = Arrays.stream(Matrices.identity(rows()))
                    .map(unit -> {
                        Rows.add(unit, -1, Matrices.times(basis, unit), basis);
                        return unit;
                    })
                    .toArray(double[][]::new);
            double[][] form = Matrices.timesTransposed(
                    Arrays.stream(maker).map(this::differenced).toArray(double[][]::new), maker);
            double[] roots = Statistics.sorted(Matrices.eigenvalues(form));
            return Tails.weightedSquares(
                    Arrays.stream(roots, basis.length, roots.length)
                            .map(root -> observed - root)
                            .toArray(),
                    0);
        }
        int[] rows = fit.equation().rows();
        double trace = 0;
        double squares = 0;
        for (int i = 0; i < rows.length; i++) {
            int neighbours = (i > 0 && isPair(i) ? 1 : 0) + (i + 1 < rows.length && isPair(i + 1) ? 1 : 0);
            trace += neighbours;
            squares += neighbours * (neighbours + 1);
        }
        for (double[] column : basis) {
            double[] image = differenced(column);
            double[] within = Matrices.times(basis, image);
            trace -= Statistics.dot(column, image);
            squares += Statistics.dot(within, within) - 2 * Statistics.dot(image, image);
        }
        double mean = trace / df;
        return Gaussian.cdf((observed - mean) / Math.sqrt(2 * (squares - trace * mean) / (df * (df + 2.0))));
    }

    private boolean isPair(int row) {
        return fit.equation().rows()[row] == fit.equation().rows()[row - 1] + 1;
    }

    /** A x, where x'Ax is the sum of the squared changes between neighbouring times. */
    private double[] differenced(double[] x) {
        double[] image = new double[x.length];
        for (int i = 1; i < x.length; i++) {
            double change = isPair(i) ? x[i] - x[i - 1] : 0;
            image[i] += change;
            image[i - 1] -= change;
        }
        return image;
    }

    /** A warning for each equation whose residuals are plainly autocorrelated, unless the errors allow for that. */
    public static List<Note> warnings(List<EquationFit> fits, ErrorModel errors) {
        boolean allowed =
                errors.sandwich().filter(one -> one.lags().orElse(1) > 0).isPresent();
        List<String> names = new ArrayList<>();
        double largest = 0;
        for (EquationFit fit : fits) {
            ResidualTests tests = new ResidualTests(fit);
            // The exact value takes far longer, and is needed only where its digits are shown.
            double rough = fit.durbinWatson() < 1.5 ? tests.durbinWatsonP(false) : 1;
            double p = rough > 1e-5 && rough < 0.1 && tests.rows() < MOST_EXACT ? tests.durbinWatsonP(true) : rough;
            if (p < WORTH_A_WARNING) {
                names.add(tests.name());
                largest = Math.max(largest, p);
            }
        }
        if (names.isEmpty()) {
            return List.of();
        }
        String found = "The residuals for " + Wording.joined(names, "and") + " are autocorrelated (Durbin-Watson p "
                + (largest < 1e-4 ? "< 0.0001" : "at most " + Numbers.rounded(largest, 1)) + ")";
        boolean weighted = fits.stream().anyMatch(fit -> fit.roots().length > 0);
        String forNoise = weighted ? "a lag of the series as a term would help." : "with `errors: ar` it would.";
        String advice = weighted
                ? "Add a lag of the series as a term; `errors: hac` mends the standard errors alone."
                : remedy(errors);
        Note note = allowed
                ? Note.of(
                        found + ". The standard errors allow for that, but the noise of forecasts does not;", forNoise)
                : Note.warn(found + ", so the standard errors and bands are probably too narrow.", advice);
        return List.of(note.on(Note.Subject.AUTOCORRELATED_ERRORS));
    }

    private static String remedy(ErrorModel errors) {
        return errors.order() > 0
                ? "Try a higher `order` in `ar`."
                : "`errors: ar` models that, and `errors: hac` mends the standard errors alone.";
    }
}
