package org.auspex.runtime.numerics.series;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.auspex.runtime.numerics.Statistics;

/**
 * A spectrum or cross-spectrum by Blackman and Tukey's method: the sum of w(k / m) c(k) exp(-2 pi i f k) over the lags from
 * -m to m, with Parzen's window w. For white noise it is the variance at every frequency.
 *
 * @param weighted the windowed covariances, from lag -m
 */
public record Spectral(double[] weighted) {
    /** Parzen's window has this many degrees of freedom for each n / m. */
    public static final double DF_FACTOR = 3.708614;

    public static Spectral of(double[] x, double[] y, int lags) {
        IntToDoubleFunction covariance = Autocorrelation.crossCovariance(x, y);
        return new Spectral(Statistics.tabulate(2 * lags + 1, i -> {
            double u = Math.abs(i - lags) / (double) lags;
            double value = covariance.applyAsDouble(i - lags);
            return Double.isNaN(value) ? 0 : value * parzen(u);
        }));
    }

    private static double parzen(double u) {
        return u <= 0.5 ? 1 - 6 * u * u * (1 - u) : 2 * Math.pow(1 - u, 3);
    }

    public Complex at(double frequency) {
        double real = 0;
        double imaginary = 0;
        for (int i = 0, lag = -(weighted.length / 2); i < weighted.length; i++, lag++) {
            real += weighted[i] * Math.cos(2 * Math.PI * frequency * lag);
            imaginary -= weighted[i] * Math.sin(2 * Math.PI * frequency * lag);
        }
        return new Complex(real, imaginary);
    }

    /** At the frequencies j / size for j from 0 to size / 2; the size is a power of two above 2m. */
    public Complex[] onGrid(int size) {
        double[] wrapped = new double[size];
        for (int i = 0; i < weighted.length; i++) {
            wrapped[Math.floorMod(i - weighted.length / 2, size)] = weighted[i];
        }
        return transform(wrapped);
    }

    /** The first half of the discrete Fourier transform. */
    public static Complex[] transform(double[] powerOfTwo) {
        return Arrays.copyOf(
                new FastFourierTransformer(DftNormalization.STANDARD).transform(powerOfTwo, TransformType.FORWARD),
                powerOfTwo.length / 2 + 1);
    }

    /** The least power of two that is at least a number. */
    public static int gridSize(int least) {
        return Integer.highestOneBit(least - 1) * 2;
    }
}
