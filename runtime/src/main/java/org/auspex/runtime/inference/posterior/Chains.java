package org.auspex.runtime.inference.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ListSampler;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** The draws of several Markov chains, with the diagnostics of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). */
public final class Chains {
    /**
     * How far one coordinate's draws can be trusted.
     *
     * @param rhat the spread of all chains over that within each half of one, on normal scores of the ranks, or of the ranks of the distances from the median
     * @param effective the number of independent draws that would place its middle as well, or its 5% and 95% points, whichever is fewest
     */
    public record Diagnosis(double rhat, double effective) {
        public boolean isSound() {
            return !(rhat > 1.05) && !(effective < 100);
        }
    }

    /** By step, chain and coordinate. */
    private final List<double[][]> steps;

    private final Map<Integer, Diagnosis> diagnoses = new ConcurrentHashMap<>();

    Chains(List<double[][]> steps) {
        this.steps = List.copyOf(steps);
    }

    static Chains at(double[] point) {
        return new Chains(List.<double[][]>of(new double[][] {point}));
    }

    /** With each point in other terms. */
    public Chains map(UnaryOperator<double[]> change) {
        return new Chains(steps.stream()
                .map(step -> Arrays.stream(step).map(change).toArray(double[][]::new))
                .toList());
    }

    /** In an order in which any first few are spread over all chains and steps. */
    public List<double[]> points() {
        List<double[]> points = steps.stream().flatMap(Arrays::stream).collect(Collectors.toCollection(ArrayList::new));
        ListSampler.shuffle(new Seed(0).child("order").generator(), points);
        return points;
    }

    boolean areAmple(int asked) {
        return IntStream.range(0, steps.get(0)[0].length)
                .mapToObj(this::diagnosis)
                .allMatch(one -> one.rhat < 1.03 && one.effective > Math.max(100, asked / 20.0));
    }

    /** Both are NaN for a coordinate that never moves. */
    public Diagnosis diagnosis(int coordinate) {
        return diagnoses.computeIfAbsent(coordinate, this::diagnose);
    }

    private Diagnosis diagnose(int coordinate) {
        int half = steps.size() / 2;
        double[] values = Statistics.tabulate(
                2 * steps.get(0).length * half, i -> steps.get(i % (2 * half))[i / (2 * half)][coordinate]);
        double[] sorted = Statistics.sorted(values);
        if (half < 2 || sorted[0] == sorted[sorted.length - 1]) {
            return new Diagnosis(Double.NaN, Double.NaN);
        }
        double median = Statistics.quantileOfSorted(sorted, 0.5);
        Diagnosis bulk = of(scores(values), half);
        double effective = DoubleStream.of(0.05, 0.95)
                .map(p -> Statistics.quantileOfSorted(sorted, p))
                .map(edge -> of(Statistics.tabulate(values.length, i -> values[i] <= edge ? 1 : 0), half).effective)
                .reduce(bulk.effective, (least, tail) -> tail < least ? tail : least);
        return new Diagnosis(
                Math.max(
                        bulk.rhat,
                        of(scores(Statistics.tabulate(values.length, i -> Math.abs(values[i] - median))), half).rhat),
                effective);
    }

    /** Equal values share the middle of their ranks. */
    private static double[] scores(double[] values) {
        double[] sorted = Statistics.sorted(values);
        return Statistics.tabulate(values.length, i -> {
            int low = Arrays.binarySearch(sorted, values[i]);
            int high = low;
            while (low > 0 && sorted[low - 1] == values[i]) {
                low--;
            }
            while (high + 1 < sorted.length && sorted[high + 1] == values[i]) {
                high++;
            }
            return Gaussian.quantile(((low + high) / 2.0 + 0.625) / (values.length + 0.25));
        });
    }

    /** Of chains of one length that lie end to end. Autocorrelations are summed in pairs while those are positive and falling (Geyer, 1992). */
    private static Diagnosis of(double[] values, int length) {
        int count = values.length / length;
        double[] means = Statistics.tabulate(
                count, c -> Statistics.mean(Arrays.copyOfRange(values, c * length, (c + 1) * length)));
        double[] centred = Statistics.tabulate(values.length, i -> values[i] - means[i / length]);
        IntToDoubleFunction covariance = lag -> {
            double sum = 0;
            for (int start = 0; start < centred.length; start += length) {
                for (int i = start + lag; i < start + length; i++) {
                    sum += centred[i] * centred[i - lag];
                }
            }
            return sum / count / (length - 1);
        };
        double within = covariance.applyAsDouble(0);
        double total = within * (length - 1) / length + Statistics.centredSquares(means) / (count - 1);
        double time = -1;
        double last = Double.POSITIVE_INFINITY;
        for (int lag = 0; lag + 1 < length && last > 0; lag += 2) {
            last = Math.min(
                    last, 2 - (2 * within - covariance.applyAsDouble(lag) - covariance.applyAsDouble(lag + 1)) / total);
            time += 2 * Math.max(0, last);
        }
        return new Diagnosis(Math.sqrt(total / within), values.length / Math.max(1, time));
    }
}
