package org.auspex.runtime.methods.arima;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.methods.Simulated;
import org.auspex.runtime.methods.univariate.UnivariateRecipe;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

class ArimaTest {
    private static final Arima FIRST_ORDER = new Arima(
            List.of(),
            new ArimaOptions(
                    List.of(1, 0, 0),
                    List.of(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.of(false),
                    Optional.empty(),
                    false));

    private final double[] values = Simulated.autoregression(0.6, 120, 1);
    private final Series y = Simulated.series("y", values);
    private final Fitted fitted = new UnivariateRecipe(y, FIRST_ORDER).fit();

    /** With the variance profiled out. */
    private double logLikelihood(double phi) {
        double squares = (1 - phi * phi) * values[0] * values[0];
        for (int t = 1; t < values.length; t++) {
            squares += Math.pow(values[t] - phi * values[t - 1], 2);
        }
        return (Math.log(1 - phi * phi) - values.length * Math.log(squares)) / 2;
    }

    @Test
    void theEstimateIsThePeakOfTheExactLikelihood() {
        double best = Statistics.leastIndex(Statistics.tabulate(9999, i -> -logLikelihood(i / 1e4))) / 1e4;
        assertThat(Simulated.coefficient(fitted, "ar1")).isCloseTo(best, within(3e-4));
    }

    @Test
    void forecastsDecayAndSpreadByTheCoefficient() {
        double phi = Simulated.coefficient(fitted, "ar1");
        List<Marginal> ahead = Simulated.forecast(fitted, y, 3).marginals();
        assertThat(ahead.get(2).mean()).isCloseTo(Math.pow(phi, 3) * values[119], within(1e-9));
        assertThat(ahead.get(2).sd() / ahead.get(0).sd())
                .isCloseTo(Math.sqrt(1 + phi * phi + Math.pow(phi, 4)), within(1e-9));
    }

    @Test
    void observingMovesTheStateAndKeepsTheEstimate() {
        Series longer = Simulated.series(
                "y",
                DoubleStream.concat(Arrays.stream(values), DoubleStream.of(9, -7))
                        .toArray());
        Fitted later = new UnivariateRecipe(longer, FIRST_ORDER).refit(fitted, Kept.ESTIMATES);
        assertThat(Simulated.forecast(later, longer, 1).control()[0])
                .isCloseTo(-7 * Simulated.coefficient(fitted, "ar1"), within(1e-9));
    }

    @Test
    void pathsAgreeWithTheMarginalsAndShareTheErrorOfTheLevel() {
        SeriesForecast ahead = Simulated.forecast(fitted, y, 40);
        double[][] paths = ahead.paths().get();
        assertThat(Statistics.sd(paths[39])).isCloseTo(ahead.marginals().get(39).sd(), withinPercentage(4));
        double[] early = Statistics.tabulate(
                paths[0].length,
                m -> IntStream.range(0, 10).mapToDouble(h -> paths[h][m]).sum());
        double[] late = Statistics.tabulate(
                paths[0].length,
                m -> IntStream.range(30, 40).mapToDouble(h -> paths[h][m]).sum());
        assertThat(Statistics.correlation(early, late)).isBetween(0.03, 0.15);
    }
}
