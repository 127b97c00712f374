package org.auspex.runtime.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Verdicts;
import org.auspex.runtime.inference.LinearEstimator;
import org.auspex.runtime.inference.NestedFits;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;
import org.auspex.runtime.numerics.series.Autocorrelation;

/** Tests of whether a series wanders without limit, or returns to a level or a trend. */
public final class UnitRoots {
    /** What a series that does not wander returns to. */
    public enum Trend {
        CONSTANT,
        LINEAR,
        NONE
    }

    /**
     * MacKinnon's (1994) approximation to the p-value: the normal probability of a polynomial in the statistic.
     *
     * @param least below it the polynomial turns, and above {@code most}
     * @param joint the statistic up to which the first polynomial holds
     */
    private record Surface(double least, double joint, double most, double[] low, double[] high) {
        double p(double statistic) {
            double[] factors = statistic <= joint ? low : high;
            double x = Math.max(least, Math.min(most, statistic));
            return statistic > most
                    ? 1
                    : Gaussian.cdf(Statistics.dot(factors, Statistics.tabulate(factors.length, k -> Math.pow(x, k))));
        }
    }

    private static final Surface NO_CONSTANT =
            new Surface(-19.04, -1.04, Double.POSITIVE_INFINITY, new double[] {0.6344, 1.2378, 0.032496}, new double[] {
                0.4797, 0.93557, -0.06999, 0.033066
            });
    private static final Surface WITH_TREND =
            new Surface(-16.18, -2.89, 0.7, new double[] {3.2512, 1.6047, 0.049588}, new double[] {
                2.5261, 0.61654, -0.37956, -0.060285
            });

    /** With a constant: for a series itself, then for the residuals of a regression among 2 to 6 series. */
    private static final List<Surface> WITH_CONSTANT = List.of(
            new Surface(-18.83, -1.61, 2.74, new double[] {2.1659, 1.4412, 0.038269}, new double[] {
                1.7339, 0.93202, -0.12745, -0.010368
            }),
            new Surface(-18.86, -2.62, 0.92, new double[] {2.92, 1.5012, 0.039796}, new double[] {
                2.1945, 0.64695, -0.29198, -0.042377
            }),
            new Surface(-23.48, -3.13, 0.55, new double[] {3.4699, 1.4856, 0.03164}, new double[] {
                2.5893, 0.45168, -0.36529, -0.050074
            }),
            new Surface(-28.07, -3.47, 0.61, new double[] {3.9673, 1.4777, 0.026315}, new double[] {
                3.0387, 0.45452, -0.33666, -0.041921
            }),
            new Surface(-25.96, -3.78, 0.79, new double[] {4.5509, 1.5338, 0.029545}, new double[] {
                3.5049, 0.52098, -0.29158, -0.033468
            }),
            new Surface(-23.27, -3.93, 1, new double[] {5.1399, 1.6036, 0.034445}, new double[] {
                3.9489, 0.58933, -0.25359, -0.02721
            }));

    private static final int EIGENVALUES = 200;
    private static final int FEWEST = 8;

    private UnitRoots() {}

    private static double[] valuesOf(Series y) {
        if (y.calendar().isUneven()) {
            throw Problem.inData("this test needs evenly spaced times, and those of `" + y.label() + "` are not")
                    .failure();
        }
        if (y.present().length < FEWEST || !(Statistics.sd(y.present()) > 0)) {
            throw Problem.inData("this test needs at least " + FEWEST + " values that are not all equal, and `"
                            + y.label() + "` has " + y.present().length)
                    .failure();
        }
        return y.over(y.observedTimes());
    }

    private static double[][] deterministic(Trend trend, int length) {
        double[][] both = {Statistics.filled(length, 1), Statistics.tabulate(length, t -> t)};
        return Arrays.copyOf(
                both,
                switch (trend) {
                    case NONE -> 0;
                    case CONSTANT -> 1;
                    case LINEAR -> 2;
                });
    }

    /** The change on the level before it, the deterministic terms and some earlier changes; on the rows where {@code common} lags exist. */
    private static Estimates regression(Series y, double[] values, Trend trend, int lags, int common) {
        IntFunction<double[]> change =
                k -> Statistics.tabulate(values.length, t -> t > k ? values[t - k] - values[t - k - 1] : Double.NaN);
        double[] rows = new double[values.length];
        IntStream.rangeClosed(0, common).forEach(k -> Rows.add(rows, 0, change.apply(k)));
        double[][] columns = Stream.of(
                        Stream.<double[]>of(
                                Statistics.tabulate(values.length, t -> t > 0 ? values[t - 1] : Double.NaN)),
                        Stream.of(deterministic(trend, values.length)),
                        IntStream.rangeClosed(1, lags).mapToObj(change))
                .flatMap(part -> part)
                .toArray(double[][]::new);
        int[] numbers = IntStream.range(0, columns.length).toArray();
        return LinearEstimator.estimate(
                        Arrays.stream(numbers).mapToObj(Integer::toString).toList(),
                        List.of(LinearEquation.ofCompleteRows(
                                y.label(), y.observedTimes(), change.apply(0), rows, numbers, columns)),
                        new AffineSpace(columns.length))
                .estimates();
    }

    /** Left open, the lags are chosen by AIC, up to Schwert's 12 (n / 100)^(1/4). {@code among} is 1 unless the series holds residuals. */
    public static Finding dickeyFuller(Series y, Optional<Integer> given, Trend trend, int among) {
        double[] values = valuesOf(y);
        Trend terms = among > 1 ? Trend.NONE : trend;
        int most = Math.min(
                (int) Math.ceil(12 * Math.pow(values.length / 100.0, 0.25)),
                y.present().length / 2 - deterministic(terms, 0).length - 2);
        int lags = given.orElseGet(() -> Statistics.leastIndex(Statistics.tabulate(
                most + 1,
                k -> k
                        - regression(y, values, terms, k, most)
                                .equations()
                                .get(0)
                                .logLikelihood())));
        Estimates fit = regression(y, values, terms, lags, lags);
        double statistic = fit.tValues()[0];
        if (!Double.isFinite(statistic)) {
            throw Problem.inData("`" + y.label() + "` has too few rows for " + Wording.count(lags, "lag")
                            + ", or follows an exact rule")
                    .failure();
        }
        Surface surface = switch (trend) {
            case NONE -> NO_CONSTANT;
            case CONSTANT -> WITH_CONSTANT.get(among - 1);
            case LINEAR -> WITH_TREND;
        };
        return Verdicts.of(
                        among > 1 ? "Engle-Granger" : "augmented Dickey-Fuller",
                        "a unit root in " + y.label() + " (it wanders)",
                        Fields.builder()
                                .put("statistic", statistic)
                                .put("p", surface.p(statistic))
                                .put("lags", lags)
                                .put("n", fit.equations().get(0).residuals().length)
                                .build())
                .withNotes(
                        among == 1 && y.label().matches("(residuals|innovations) of .*")
                                ? List.of(
                                        Note.warn(
                                                "If these are the residuals of a regression among series that wander, this p is too small; give their number as `among:`."))
                                : List.of());
    }

    /** Kwiatkowski, Phillips, Schmidt and Shin (1992). Left open, the lags are 4 (n / 100)^(1/4). */
    public static Finding kpss(Series y, Optional<Integer> given, Trend trend) {
        double[] values = valuesOf(y);
        int n = values.length;
        if (y.present().length < n) {
            throw Problem.inData("`kpss` needs a series without gaps, and `" + y.label() + "` has some")
                    .hint("use `adf`, or `fill` them")
                    .failure();
        }
        int lags = given.orElse((int) (4 * Math.pow(n / 100.0, 0.25)));
        if (lags >= n) {
            throw Problem.inSpec("there must be fewer lags than values")
                    .about("lags")
                    .failure();
        }
        double statistic = Autocorrelation.kpss(NestedFits.residuals(values, deterministic(trend, n)), lags);
        return Verdicts.of(
                "KPSS",
                y.label() + " returns to a " + (trend == Trend.LINEAR ? "trend" : "level") + " (is stationary)",
                Fields.builder()
                        .put("statistic", statistic)
                        .put("p", tail(statistic, trend == Trend.LINEAR))
                        .put("lags", lags)
                        .put("n", n)
                        .build());
    }

    /**
     * In the limit the statistic is a sum of squared normals with weights 1 / x². About a level, x runs through the multiples of pi;
     * about a trend, through the even ones and the roots of tan(x / 2) = x / 2. The weights that are left out count by their mean.
     */
    private static double tail(double statistic, boolean trend) {
        double[] weights = Statistics.tabulate(EIGENVALUES, j -> {
            double x = (trend ? j + 2 : j + 1) * Math.PI;
            double odd = x;
            for (int round = 0; trend && j % 2 == 1 && round < 20; round++) {
                x = odd - 2 * Math.atan(2 / x);
            }
            return 1 / (x * x);
        });
        double rest = (trend ? 1.0 / 15 : 1.0 / 6) - Statistics.sum(weights);
        return statistic > 45 * weights[0] ? 0 : Tails.weightedSquares(weights, statistic - rest);
    }
}
