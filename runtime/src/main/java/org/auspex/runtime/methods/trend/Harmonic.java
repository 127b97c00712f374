package org.auspex.runtime.methods.trend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.methods.regression.RegressionFit;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.methods.univariate.ExactPattern;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Spectral;

/**
 * A sum of sinusoids of unrelated frequencies. Each is found at the highest peak of the residuals' periodogram, and then
 * all are refined together. Those are kept that best predict the last part of the history from the rest.
 */
public record Harmonic(Optional<Integer> waves, int mostWaves, double checking) implements Method {
    private static final int OVERSAMPLING = 8;

    /** Frequencies closer than this many cycles over the whole history cannot be told apart, and would cancel. */
    private static final double RESOLUTION = 0.25;

    /** The waves that were kept, and the error on the checking part with none, one, and so on. */
    private record Choice(int waves, double[] parameters, double[] scores) {}

    @Override
    public String title() {
        return "harmonic";
    }

    @Override
    public Uneven uneven() {
        return Uneven.WITH_GAPS;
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
        Choice choice = history.search(this, Choice.class, () -> choose(history));
        int wanted = choice.waves;
        double[] parameters = choice.parameters;
        double[] scores = choice.scores;
        Waves curve = new Waves(wanted);
        RegressionFit fit = RegressionFit.ofCurve(
                        "harmonic trend of " + Wording.count(wanted, "wave"), history, curve, parameters)
                .updatedBy(new Harmonic(Optional.of(wanted), wanted, checking)::fit)
                .with("waves", wanted)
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

    private Choice choose(History history) {
        List<double[]> ranked = waves.isPresent() ? List.of() : rankedOnChecking(history);
        double[] scores = ranked.stream()
                .mapToDouble(candidate -> checkingError(history, candidate))
                .toArray();
        int checked = Statistics.present(Arrays.copyOfRange(history.values(), split(history), history.length())).length;
        // As in GMDH, a wave must earn its place on the checking part, by the margin of Schwarz's criterion for one
        // term.
        int wanted = waves.orElseGet(() -> Statistics.leastIndex(Statistics.tabulate(
                scores.length, k -> scores[k] * Math.pow(checked, (double) k / checked))));
        double[] parameters = waves.isPresent() || wanted == 0
                ? grow(history.values(), history.firstPosition(), wanted)
                : refined(ranked.get(wanted), history.values(), history.firstPosition());
        return new Choice(wanted, parameters, scores);
    }

    private int split(History history) {
        return Math.max(1, (int) Math.round((1 - checking) * history.length()));
    }

    /**
     * The waves of the training part, added in the order in which they help on the checking part: the parameters for none,
     * one, and so on. A slow swing that does not recur thus cannot keep out a true cycle that was found after it.
     */
    private List<double[]> rankedOnChecking(History history) {
        double[] training = Arrays.copyOf(history.values(), split(history));
        double[] all = grow(
                training, history.firstPosition(), Math.min(mostWaves, (Statistics.present(training).length - 1) / 6));
        List<double[]> unused = new ArrayList<>(IntStream.range(0, all.length / 3)
                .mapToObj(k -> Arrays.copyOfRange(all, 3 * k + 1, 3 * k + 4))
                .toList());
        List<double[]> ranked = new ArrayList<>(List.of(new double[] {Statistics.mean(Statistics.present(training))}));
        while (!unused.isEmpty()) {
            List<double[]> longer = unused.stream()
                    .map(wave -> DoubleStream.concat(Arrays.stream(ranked.get(ranked.size() - 1)), Arrays.stream(wave))
                            .toArray())
                    .toList();
            longer.forEach(one -> one[0] += Statistics.mean(
                    Statistics.present(new Waves(ranked.size()).residuals(one, training, history.firstPosition()))));
            int best = Statistics.leastIndex(longer.stream()
                    .mapToDouble(one -> checkingError(history, one))
                    .toArray());
            ranked.add(longer.get(best));
            unused.remove(best);
        }
        return ranked;
    }

    private double checkingError(History history, double[] parameters) {
        double[] rest = Arrays.copyOfRange(history.values(), split(history), history.length());
        double[] errors = Statistics.present(
                new Waves(parameters.length / 3).residuals(parameters, rest, history.firstPosition() + split(history)));
        return Statistics.dot(errors, errors) / errors.length;
    }

    private static double[] grow(double[] values, int first, int count) {
        double[] parameters = {Statistics.mean(Statistics.present(values))};
        for (int k = 0; k < count; k++) {
            parameters = refined(withWave(parameters, values, first), values, first);
        }
        return parameters;
    }

    private static double[] refined(double[] start, double[] values, int first) {
        Waves curve = new Waves(start.length / 3);
        double[] refined = curve.fit(values, first, start).point();
        return areApart(curve.frequencies(refined), values.length) ? refined : start;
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
