package org.auspex.runtime.methods.arima;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Polynomials;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Autocorrelation;
import org.auspex.runtime.numerics.series.Stl;

/** Chooses how often to difference, as Hyndman and Khandakar (2008) do, with the later test of seasonal strength. */
final class Differencing {
    private static final double STRONG_SEASON = 0.64;

    /** The 5% critical value of the KPSS test. */
    private static final double KPSS_LIMIT = 0.463;

    private static final int FEWEST_FOR_TEST = 4;

    private Differencing() {}

    /** What is tested: the series less its regression on the regressors. */
    static double[] errors(History history) {
        double[] usable = Design.usable(history);
        if (history.regressors().length == 0) {
            return usable;
        }
        double[][] columns = Stream.concat(
                        Stream.of(Statistics.filled(usable.length, 1)), Arrays.stream(history.regressors()))
                .toArray(double[][]::new);
        LinearEquation equation = LinearEquation.ofCompleteRows(
                "",
                history.times(),
                usable,
                new double[usable.length],
                IntStream.range(0, columns.length).toArray(),
                columns);
        double[] explained =
                equation.spread(equation.predicted(new LeastSquares(equation.columns()).solve(equation.response())));
        return Statistics.tabulate(usable.length, t -> usable[t] - explained[t]);
    }

    static int seasonal(double[] values, int period) {
        boolean everySeason = IntStream.range(0, values.length)
                        .filter(t -> !Double.isNaN(values[t]))
                        .map(t -> t % period)
                        .distinct()
                        .count()
                == period;
        if (values.length <= 2 * period || !everySeason) {
            return 0;
        }
        Stl parts = Stl.of(values, new int[] {period}, new int[] {Stl.usualWindow(0)}, false);
        return parts.strength(parts.seasonals()[0]) > STRONG_SEASON ? 1 : 0;
    }

    static int ordinary(double[] values, int seasonal, int period, int most) {
        for (int d = 0; d < most; d++) {
            double[] differenced =
                    Statistics.present(Polynomials.apply(Polynomials.differencing(d, seasonal, period), values));
            boolean constant = !(Statistics.sd(differenced) > 1e-11 * Statistics.magnitude(values));
            if (differenced.length < FEWEST_FOR_TEST || constant || Autocorrelation.kpss(differenced) <= KPSS_LIMIT) {
                return d;
            }
        }
        return most;
    }
}
