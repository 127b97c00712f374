package org.auspex.runtime.methods.autoregression;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.methods.univariate.Multivariate;
import org.auspex.runtime.methods.univariate.Retimed;
import org.auspex.runtime.methods.univariate.UnivariateRecipe;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.numerics.Criteria;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * An autoregression whose trend is the best solution of its own difference equation (Prasolov and Khovanov, 2007).
 *
 * @param order empty if it is to be chosen
 * @param byDeviation whether that is by the mean square deviation from the trend, rather than by AICc
 */
public record OptimalAr(Optional<Integer> order, Start start, boolean byDeviation, Deviations deviations) {
    private static final int USUAL_MOST_ORDER = 12;

    /** Where a forecast starts from. */
    public enum Start {
        OPTIMAL,
        STACKED,
        QUASI_OPTIMAL,
        LAST
    }

    /**
     * The fit of all the series, over the times that they share. Rows are times.
     *
     * @param state what the forecast starts from
     * @param covariances of each equation's coefficients
     * @param compared each order's criterion, if the order was chosen
     */
    record Solution(
            List<String> labels,
            Timeline times,
            double[][] data,
            Recurrence recurrence,
            double[][][] covariances,
            double[][] trend,
            double[][] state,
            double[] compared) {}

    private record Regression(Recurrence recurrence, double[][][] covariances, double aicc) {}

    public Recipe of(List<Series> given) {
        return of(given, Optional.empty());
    }

    private Recipe of(List<Series> given, Optional<Solution> earlier) {
        List<Series> all = Series.together(given);
        if (all.get(0).calendar().isUneven()) {
            throw Retimed.uneven("optimal_ar", all.get(0));
        }
        if (all.size() > 1 && deviations.needsOneSeries()) {
            throw Problem.inSpec("`trend: through_start`, `skip:` and `width:` are for one series")
                    .hint("the bands of several do not come from a histogram")
                    .about("y")
                    .failure();
        }
        Memo<Solution> solution =
                new Memo<>(() -> earlier.map(kept -> observe(kept, all)).orElseGet(() -> solve(all)));
        List<UnivariateRecipe> each = IntStream.range(0, all.size())
                .mapToObj(number -> new UnivariateRecipe(all.get(number), new Method() {
                    @Override
                    public String title() {
                        return "optimal_ar";
                    }

                    @Override
                    public Fit fit(History history) {
                        return new OptimalArFit(OptimalAr.this, solution.get(), number, history);
                    }
                }))
                .toList();
        return each.size() == 1
                ? each.get(0)
                : new Multivariate(
                        each,
                        () -> new VectorPaths(
                                solution.get(),
                                IntStream.range(0, all.size())
                                        .mapToObj(number -> new OptimalArFit(
                                                this,
                                                solution.get(),
                                                number,
                                                each.get(number).history()))
                                        .toList(),
                                start == Start.LAST),
                        joint -> of(given, Optional.of(((VectorPaths) joint).solution)));
    }

    private static Timeline shared(List<Series> all) {
        return all.stream().map(Series::observedTimes).reduce(Timeline::overlap).orElseThrow();
    }

    private static double[][] table(List<Series> all) {
        return Matrices.transpose(
                all.stream().map(series -> series.over(shared(all))).toArray(double[][]::new));
    }

    /** The solution of an earlier equation that lies nearest to longer series. */
    Solution observe(Solution earlier, List<Series> all) {
        return nearest(all, new Regression(earlier.recurrence, earlier.covariances, Double.NaN), earlier.compared);
    }

    private Solution solve(List<Series> all) {
        Timeline times = shared(all);
        double[][] data = table(all);
        int least = order.orElse(1);
        if (rows(data, least).length < least * all.size() + 2) {
            throw Problem.inData("an autoregression of order " + least + " needs at least "
                            + Wording.count(least * (all.size() + 1L) + 2, "value") + " without gaps, and `"
                            + all.get(0).label() + "` has " + times.length() + " in all")
                    .failure();
        }
        int most = IntStream.rangeClosed(
                        1,
                        Math.max(USUAL_MOST_ORDER, Math.min(52, times.calendar().period()) + 1))
                .filter(lags -> rows(data, lags).length >= 2 * (lags * all.size() + 2))
                .max()
                .orElse(1);
        double[] compared = order.isPresent()
                ? new double[0]
                : Statistics.tabulate(most, k -> criterion(data, k + 1, rows(data, most)));
        int lags = order.orElseGet(() -> Statistics.leastIndex(compared) + 1);
        return nearest(all, regress(data, lags, rows(data, lags)), compared);
    }

    private Solution nearest(List<Series> all, Regression regression, double[] compared) {
        double[][] data = table(all);
        Recurrence recurrence = regression.recurrence;
        int lags = recurrence.order();
        // Theorem 1 matches every state but the first, so a value counts once for each that holds it.
        double[][] trend = recurrence.nearest(
                data, time -> start == Start.STACKED ? Math.min(time + lags, data.length) - Math.max(time, lags) : 1);
        double[][] state = switch (start) {
            case QUASI_OPTIMAL -> recurrence.quasiOptimal(data).orElseThrow();
            case LAST -> Arrays.copyOfRange(data, data.length - lags, data.length);
            case OPTIMAL, STACKED -> Arrays.copyOfRange(trend, data.length - lags, data.length);
        };
        if (!Recurrence.isComplete(trend) || !Recurrence.isComplete(state)) {
            throw Problem.inData(
                            Recurrence.isComplete(trend)
                                    ? "`start: last` needs the last " + Wording.count(lags, "value")
                                            + ", and one is missing"
                                    : "the autoregression is explosive, so no solution of it stays near the data")
                    .hint("try another `order:` or `start:`")
                    .failure();
        }
        return new Solution(
                all.stream().map(Series::label).toList(),
                shared(all),
                data,
                recurrence,
                regression.covariances,
                deviations.throughStart() ? through(recurrence, state, data.length) : trend,
                state,
                compared);
    }

    private static double[][] through(Recurrence recurrence, double[][] state, int length) {
        double[][] trend = recurrence.endingIn(state, length);
        if (!Arrays.stream(trend).allMatch(row -> Math.abs(row[0]) < Math.sqrt(Double.MAX_VALUE))) {
            throw Problem.inData(
                            "the autoregression cannot be solved backwards over this history: its solution grows without limit")
                    .hint("leave `trend:` out")
                    .about("trend")
                    .failure();
        }
        return trend;
    }

    private static int[] rows(double[][] data, int lags) {
        return IntStream.range(lags, data.length)
                .filter(time -> Recurrence.isComplete(Arrays.copyOfRange(data, time - lags, time + 1)))
                .toArray();
    }

    private double criterion(double[][] data, int lags, int[] common) {
        if (!byDeviation) {
            return regress(data, lags, common).aicc;
        }
        double[][] trend = regress(data, lags, rows(data, lags)).recurrence.nearest(data, time -> 1);
        int width = data[0].length;
        return Statistics.mean(Statistics.present(Statistics.tabulate(
                data.length * width, i -> Math.pow(data[i / width][i % width] - trend[i / width][i % width], 2))));
    }

    private static Regression regress(double[][] data, int lags, int[] rows) {
        double[][] design = Arrays.stream(rows)
                .mapToObj(time -> Recurrence.terms(data, time, lags))
                .toArray(double[][]::new);
        LeastSquares qr = new LeastSquares(Matrices.transpose(design));
        double[][] coefficients = new double[data[0].length][];
        double[][][] covariances = new double[coefficients.length][][];
        double aicc = 0;
        for (int series = 0; series < coefficients.length; series++) {
            int own = series;
            double[] response = Statistics.tabulate(rows.length, i -> data[rows[i]][own]);
            coefficients[own] = qr.solve(response);
            double squares = Statistics.sum(Statistics.tabulate(
                    rows.length, i -> Math.pow(response[i] - Statistics.dot(design[i], coefficients[own]), 2)));
            covariances[own] = Matrices.scaled(qr.unscaledCovariance(), squares / (rows.length - qr.rank()));
            // Exact fits differ only by rounding error, which must not choose among them.
            double floor = 1e-22 * Statistics.dot(response, response) + Double.MIN_NORMAL;
            aicc += Criteria.aicc(
                    -0.5 * rows.length * (Math.log(2 * Math.PI * Math.max(squares, floor) / rows.length) + 1),
                    design[0].length + 1,
                    rows.length);
        }
        return new Regression(new Recurrence(coefficients), covariances, aicc);
    }
}
