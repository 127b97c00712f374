package org.auspex.runtime.numerics;

import java.util.Arrays;
import java.util.Optional;

/**
 * How far a sample is from a normal distribution with its own mean and standard deviation.
 *
 * <p>Pearson's statistic uses Sturges's number k of equally likely classes and has k - 3 degrees of freedom. Jarque and
 * Bera's is n (S^2 + K^2 / 4) / 6, with skewness S and excess kurtosis K, and has 2.
 */
public record Normality(double pearson, int df, double p, double skewness, double kurtosis, double jarqueBera) {
    public static final int FEWEST = 8;

    /** Empty for fewer than eight values, or a constant. */
    public static Optional<Normality> test(double[] sample) {
        int n = sample.length;
        double mean = Statistics.mean(sample);
        double sd = Statistics.sd(sample);
        if (n < FEWEST || !(sd > 0) || Double.isInfinite(sd)) {
            return Optional.empty();
        }
        int classes = Histogram.sturges(n);
        double[] edges = Statistics.tabulate(classes - 1, k -> Gaussian.quantile((k + 1.0) / classes));
        double[] counts = new double[classes];
        double third = 0;
        double fourth = 0;
        for (double value : sample) {
            double z = (value - mean) / sd;
            int found = Arrays.binarySearch(edges, z);
            counts[found >= 0 ? found + 1 : -found - 1]++;
            third += z * z * z / n;
            fourth += z * z * z * z / n;
        }
        double second = (n - 1.0) / n;
        double skewness = third / Math.pow(second, 1.5);
        double kurtosis = fourth / (second * second) - 3;
        double pearson = Statistics.centredSquares(counts) * classes / n;
        return Optional.of(new Normality(
                pearson,
                classes - 3,
                Tails.chiSquared(pearson, classes - 3),
                skewness,
                kurtosis,
                n * (skewness * skewness + kurtosis * kurtosis / 4) / 6));
    }

    public double jarqueBeraP() {
        return Tails.chiSquared(jarqueBera, 2);
    }
}
