package org.auspex.runtime.models.trend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.models.regression.RegressionFit;
import org.auspex.runtime.models.univariate.Charts;
import org.auspex.runtime.models.univariate.ExactPattern;
import org.auspex.runtime.models.univariate.Fit;
import org.auspex.runtime.models.univariate.History;
import org.auspex.runtime.models.univariate.Method;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Spectral;

/**
 * A sum of sinusoids of unrelated frequencies. Each is found at the highest peak of the residuals' periodogram, and then
 * all are refined together. Their number is the one that best predicts the last part of the history from the rest.
 */
public record Harmonic(Optional<Integer> waves, int mostWaves, double checking) implements Method {
    private static final int OVERSAMPLING = 8;

    /** Frequencies closer than this many cycles over the whole history cannot be told apart, and would cancel. */
    private static final double RESOLUTION = 0.25;

    @Override
    public String title() {
        return "harmonic";
    }

    @Override
    public Fit fit(History history) {
        return ExactPattern.find(history)
                .filter(pattern -> waves.isEmpty() && !pattern.isSloped())
                .<Fit>map(pattern -> pattern)
                .orElseGet(() -> estimate(history));
    }

    private Fit estimate(History history) {
        history.require(3 * waves.orElse(0) + 1, "`harmonic` with " + Wording.count(waves.orElse(0), "wave"));
        double[] scores = waves.isPresent() ? new double[0] : checkingErrors(history);
        int checked = Statistics.present(Arrays.copyOfRange(history.values(), split(history), history.length())).length;
        // As in GMDH, a wave must earn its place on the checking part, by the margin of Schwarz's criterion for one
        // term.
        int wanted = waves.orElseGet(() -> Statistics.leastIndex(Statistics.tabulate(
                scores.length, k -> scores[k] * Math.pow(checked, (double) k / checked))));
        double[] parameters =
                grow(history.values(), history.firstPosition(), wanted).get(wanted);
        Waves curve = new Waves(wanted);
        RegressionFit fit = RegressionFit.ofCurve(
                        "harmonic trend of " + Wording.count(wanted, "wave"), history, curve, parameters)
                .updatedBy(new Harmonic(Optional.of(wanted), wanted, checking)::fit).with("waves", wanted)
                .with(
                        "periods",
                        ListValue.of(Arrays.stream(curve.frequencies(parameters))
                                .map(frequency -> 1 / frequency)
                                .toArray()))
                .with(
                        "amplitudes",
                        ListValue.of(Statistics.tabulate(
                                wanted, k -> Math.hypot(parameters[3 * k + 1], parameters[3 * k + 2]))));
        return scores.length > 1
                ? fit.showing(
                        () -> Charts.criterion("Mean squared error on the checking part", "waves", 0, scores, wanted))
                : fit;
    }

    private int split(History history) {
        return Math.max(1, (int) Math.round((1 - checking) * history.length()));
    }

    private double[] checkingErrors(History history) {
        double[] training = Arrays.copyOf(history.values(), split(history));
        double[] rest = Arrays.copyOfRange(history.values(), training.length, history.length());
        List<double[]> fits = grow(
                training, history.firstPosition(), Math.min(mostWaves, (Statistics.present(training).length - 1) / 6));
        return Statistics.tabulate(fits.size(), k -> {
            double[] errors = Statistics.present(
                    new Waves(k).residuals(fits.get(k), rest, history.firstPosition() + training.length));
            return Statistics.dot(errors, errors) / errors.length;
        });
    }

    /** The parameters for 0 waves up to the most. */
    private static List<double[]> grow(double[] values, int first, int most) {
        List<double[]> fits = new ArrayList<>(List.of(new double[] {Statistics.mean(Statistics.present(values))}));
        for (int count = 1; count <= most; count++) {
            double[] start = withWave(fits.get(count - 1), values, first);
            double[] refined = new Waves(count).fit(values, first, start).point();
            fits.add(areApart(new Waves(count).frequencies(refined), values.length) ? refined : start);
        }
        return fits;
    }

    private static double[] withWave(double[] before, double[] values, int first) {
        Waves known = new Waves(before.length / 3);
        double[] residuals = known.residuals(before, values, first);
        int size = Spectral.gridSize(OVERSAMPLING * values.length);
        Complex[] transform = Spectral.transform(
                Statistics.tabulate(size, i -> i < values.length && !Double.isNaN(residuals[i]) ? residuals[i] : 0));
        double[] taken = Arrays.copyOf(known.frequencies(before), known.count() + 1);
        double frequency = (double) Statistics.leastIndex(Statistics.tabulate(transform.length, j -> {
                    taken[known.count()] = (double) j / size;
                    return areApart(taken, values.length) ? -transform[j].abs() : Double.NaN;
                }))
                / size;
        int[] rows = IntStream.range(0, values.length)
                .filter(i -> !Double.isNaN(values[i]))
                .toArray();
        double[] amplitudes = new LeastSquares(new double[][] {
                    Statistics.tabulate(rows.length, i -> Math.cos(2 * Math.PI * frequency * (first + rows[i]))),
                    Statistics.tabulate(
                            rows.length,
                            i -> frequency == 0.5 ? 0 : Math.sin(2 * Math.PI * frequency * (first + rows[i])))
                })
                .solve(Statistics.present(residuals));
        return DoubleStream.concat(Arrays.stream(before), DoubleStream.of(amplitudes[0], amplitudes[1], frequency))
                .toArray();
    }

    /** Apart from each other, from zero, and from their own mirror images around one half, unless exactly there. */
    private static boolean areApart(double[] frequencies, int length) {
        double least = RESOLUTION / length;
        double[] sorted = Statistics.sorted(frequencies);
        double highest = sorted[sorted.length - 1];
        return IntStream.range(0, sorted.length).allMatch(i -> sorted[i] - (i == 0 ? 0 : sorted[i - 1]) >= least)
                && (Math.abs(highest - 0.5) < 1e-9 || highest <= 0.5 - least / 2);
    }
}
