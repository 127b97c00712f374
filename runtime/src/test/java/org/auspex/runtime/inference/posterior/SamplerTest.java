package org.auspex.runtime.inference.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

class SamplerTest {
    private static final double FAR = Double.POSITIVE_INFINITY;

    private static double[][] columns(ToDoubleFunction<double[]> density, double[] lower, double[] peak) {
        Chains chains = Sampler.draw(
                new Surface(
                        points -> points.stream().mapToDouble(density).toArray(),
                        lower,
                        Statistics.filled(peak.length, FAR)),
                peak,
                Matrices.identity(peak.length),
                Sampler.Effort.of(8000));
        IntStream.range(0, peak.length)
                .forEach(j -> assertThat(chains.diagnosis(j).isSound()).isTrue());
        return Arrays.stream(Matrices.transpose(chains.points().toArray(double[][]::new)))
                .map(Statistics::sorted)
                .toArray(double[][]::new);
    }

    @Test
    void itReachesTheEndsOfACurvedRidge() {
        // x is standard normal, and y lies within 0.2 of its square.
        double[][] draws = columns(
                p -> -p[0] * p[0] / 2 - Math.pow((p[1] - p[0] * p[0]) / 0.2, 2) / 2,
                new double[] {-FAR, -FAR},
                new double[2]);
        assertThat(Statistics.quantileOfSorted(draws[0], 0.025)).isCloseTo(-1.96, within(0.2));
        assertThat(Statistics.quantileOfSorted(draws[1], 0.95)).isCloseTo(3.84, within(0.5));
    }

    @Test
    void itFillsALongTail() {
        // The chance beyond x is (1 + x)^-2.
        double[][] draws = columns(p -> -3 * Math.log1p(p[0]), new double[1], new double[1]);
        assertThat(Statistics.quantileOfSorted(draws[0], 0.99)).isCloseTo(9, within(2.0));
    }

    @Test
    void chainsThatStayApartAreUnsound() {
        Random random = new Random(1);
        Chains apart = new Chains(IntStream.range(0, 500)
                .mapToObj(step -> new double[][] {{random.nextGaussian()}, {2 + random.nextGaussian()}})
                .toList());
        assertThat(apart.diagnosis(0).rhat()).isGreaterThan(1.3);
    }
}
