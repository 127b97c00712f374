package org.auspex.runtime.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StockOutsTest {
    private static final int LENGTH = 208;
    private static final Timeline WEEKS =
            new Timeline(Calendar.of(Unit.WEEK, 1, 0).withPeriods(List.of(52)), 2600, LENGTH);

    /** Demand has a trend and a season. Stock is a noisy guess at it, which leaves about a given share of the weeks sold out. */
    @ParameterizedTest
    @CsvSource({
        "poisson, 4, 0.1",
        "poisson, 4, 0.5",
        "poisson, 200, 0.5",
        "lumpy, 8, 0.3",
        "lumpy, 8, 0.5",
        "gamma, 50, 0.1",
        "gamma, 50, 0.5",
        "lognormal, 50, 0.5",
        "normal, 50, 0.5"
    })
    void meanDemandIsRightWithinThreePercent(String kind, double level, double share) {
        RandomDataGenerator random = new RandomDataGenerator(new Well19937c(1));
        DoubleUnaryOperator draw = mean -> switch (kind) {
            case "poisson" -> (double) random.nextPoisson(mean);
            case "lumpy" -> (double) random.nextPoisson(random.nextGamma(3, mean / 3));
            case "gamma" -> random.nextGamma(8, mean / 8);
            case "lognormal" -> mean * Math.exp(random.nextGaussian(0, 0.35));
            default -> random.nextGaussian(mean, 6);
        };
        double ratio = Statistics.quantileOfSorted(
                Statistics.sorted(Statistics.tabulate(2000, i -> draw.applyAsDouble(level) / level)), 1 - share);
        double[] means = Statistics.tabulate(
                LENGTH, t -> level * (0.8 + 0.4 * t / LENGTH) * (1 + 0.3 * Math.sin(2 * Math.PI * t / 52)));
        double truth = 0;
        double found = 0;
        for (int series = 0; series < 20; series++) {
            double[] demand = Arrays.stream(means).map(draw).toArray();
            double[] stock = Arrays.stream(means)
                    .map(mean -> Math.ceil(mean * ratio * random.nextUniform(0.9, 1.1)))
                    .toArray();
            truth += Statistics.sum(demand);
            found += Statistics.sum(StockOuts.uncensored(
                            Series.of("sales", WEEKS, Statistics.tabulate(LENGTH, t -> Math.min(demand[t], stock[t]))),
                            Series.of("out", WEEKS, Statistics.tabulate(LENGTH, t -> demand[t] >= stock[t] ? 1 : 0)))
                    .values());
        }
        assertThat(found).isCloseTo(truth, withinPercentage(3));
    }
}
