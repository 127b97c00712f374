package org.auspex.runtime.methods.smoothing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.methods.ets.Form;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.QuasiNewton;
import org.auspex.runtime.numerics.optimise.SumOfSquares;
import org.auspex.runtime.numerics.series.SeasonalIndices;

/** A history without its fixed seasonal pattern, and scaled to a largest value of 1. */
record Adjusted(History history, SeasonalIndices season, double scale, double[] values, List<Note> notes) {
    private static final double SMALLEST_INDEX = 1e-4;

    /** With no season, or the one given; when that is open, multiplicative if the data test as seasonal and allow it. */
    static Adjusted of(History history, Optional<Form.Component> kind) {
        List<Note> notes = new ArrayList<>();
        SeasonalIndices season = SeasonalIndices.NONE;
        if (kind.isEmpty()) {
            int period = history.usablePeriod(notes);
            if (period > 1 && history.length() > 2 * period && SeasonalIndices.isSeasonal(history.values(), period)) {
                season = SeasonalIndices.of(history.values(), period, history.isPositive());
                if (season.multiplicative()
                        && Arrays.stream(season.indices()).anyMatch(index -> index < SMALLEST_INDEX)) {
                    season = SeasonalIndices.of(history.values(), period, false);
                }
            }
        } else if (kind.get() != Form.Component.NONE) {
            int period = history.requireCycles("seasonal adjustment");
            if (kind.get() == Form.Component.MULTIPLICATIVE) {
                history.requirePositive("a multiplicative season");
            }
            season = SeasonalIndices.of(history.values(), period, kind.get() == Form.Component.MULTIPLICATIVE);
        }
        double[] adjusted = season.removeFrom(history.values());
        double size = Statistics.magnitude(adjusted);
        double scale = size > 0 ? size : 1;
        return new Adjusted(
                history, season, scale, Statistics.tabulate(adjusted.length, t -> adjusted[t] / scale), notes);
    }

    /** A longer history, under the same season and scale. */
    Adjusted continued(History longer) {
        return new Adjusted(
                longer,
                season,
                scale,
                Arrays.stream(season.removeFrom(longer.values()))
                        .map(value -> value / scale)
                        .toArray(),
                notes);
    }

    boolean isSeasonal() {
        return season.indices().length > 1;
    }

    Optional<Form.Component> kind() {
        if (!isSeasonal()) {
            return Optional.of(Form.Component.NONE);
        }
        return Optional.of(season.multiplicative() ? Form.Component.MULTIPLICATIVE : Form.Component.ADDITIVE);
    }

    /** How equations call the series. */
    String label() {
        if (!isSeasonal()) {
            return history.label();
        }
        return history.label() + (season.multiplicative() ? " / index" : " - index");
    }

    double restore(double value, int position) {
        return season.restore(scale * value, position);
    }

    /** A minimum that the cache may keep; {@code method} is the one that adjusted the history and searches it. */
    QuasiNewton.Minimum search(Record method, Supplier<QuasiNewton.Minimum> search) {
        return history.search(method, QuasiNewton.Minimum.class, search);
    }

    /** Minimises the squared one-step errors from a position on, over the smoothers that points stand for. */
    QuasiNewton.Minimum minimise(
            Function<double[], Optional<Smoother>> family,
            int from,
            double[] lower,
            double[] upper,
            List<double[]> starts) {
        int count = Statistics.present(Arrays.copyOfRange(values, from, values.length)).length;
        QuasiNewton optimiser = new QuasiNewton(
                        new SumOfSquares() {
                            @Override
                            public int residualCount() {
                                return count;
                            }

                            @Override
                            public double evaluate(double[] point, double[] residuals) {
                                return family.apply(point)
                                        .map(smoother -> errors(smoother, from, residuals))
                                        .orElse(Double.NaN);
                            }
                        },
                        lower,
                        upper)
                .withLongestStep(0.3);
        return starts.stream()
                .map(start -> optimiser.minimise(start, 1e-6, 200))
                .reduce(QuasiNewton.Minimum::better)
                .orElseThrow();
    }

    private double errors(Smoother smoother, int from, double[] residuals) {
        int row = 0;
        for (int t = 0; t < values.length; t++) {
            if (t >= from && !Double.isNaN(values[t])) {
                residuals[row++] = values[t] - smoother.predict();
            }
            smoother.learn(values[t]);
        }
        return Statistics.dot(residuals, residuals);
    }

    /** The position of the n-th value that is present, counted from 0. */
    int positionOf(int n) {
        return IntStream.range(0, values.length)
                .filter(t -> !Double.isNaN(values[t]))
                .skip(n)
                .findFirst()
                .orElse(values.length);
    }
}
