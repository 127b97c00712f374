package org.auspex.runtime.methods.walk;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.ForecastParts;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Statistics;

/** A fitted {@link RandomWalk}. */
final class WalkFit implements Fit {
    private final History history;
    private final int lag;
    private final boolean drifts;
    private final double drift;
    private final double sigma;
    private final double driftVariance;
    private final double[] fitted;

    /** For each season, the position of its last observed value. */
    private final int[] latest;

    private final List<Note> notes;

    WalkFit(History history, int lag, boolean drifts, List<Note> notes) {
        this(history, lag, drifts, notes, Optional.empty());
    }

    private WalkFit(History history, int lag, boolean drifts, List<Note> notes, Optional<WalkFit> earlier) {
        this.notes = notes;
        double[] y = history.values();
        this.history = history;
        this.lag = lag;
        this.drifts = drifts;
        this.drift = earlier.map(kept -> kept.drift).orElse(drifts ? (y[y.length - 1] - y[0]) / (y.length - 1) : 0);
        this.fitted = Statistics.filled(y.length, Double.NaN);
        this.latest = new int[lag];
        Arrays.fill(latest, -1);
        double squares = 0;
        int changes = 0;
        for (int i = 0; i < y.length; i++) {
            int before = latest[i % lag];
            if (before >= 0) {
                int steps = (i - before) / lag;
                fitted[i] = y[before] + steps * drift;
                if (!Double.isNaN(y[i])) {
                    squares += (y[i] - fitted[i]) * (y[i] - fitted[i]) / steps;
                    changes++;
                }
            }
            latest[i % lag] = Double.isNaN(y[i]) ? before : i;
        }
        int df = changes - (drifts ? 1 : 0);
        this.sigma = earlier.map(kept -> kept.sigma).orElse(df > 0 ? Math.sqrt(squares / df) : Double.NaN);
        this.driftVariance =
                earlier.map(kept -> kept.driftVariance).orElse(drifts ? sigma * sigma / (y.length - 1) : 0);
        for (int season = 0; season < lag; season++) {
            if (latest[season] < 0) {
                throw Problem.inData("`" + history.label() + "` has no value at "
                                + history.times().label(season) + " or in that season of any later cycle")
                        .failure();
            }
        }
    }

    @Override
    public Optional<Fit> observe(History longer) {
        return Optional.of(new WalkFit(longer, lag, drifts, notes, Optional.of(this)));
    }

    /** The number of steps of the walk between a future period and the observation it continues. */
    private int stepsTo(int step) {
        int position = history.length() + step;
        return (position - latest[position % lag]) / lag;
    }

    @Override
    public String form() {
        if (drifts) {
            return "random walk with drift";
        }
        return lag > 1 ? "seasonal naive, period " + lag : "naive";
    }

    @Override
    public Estimates estimates() {
        return drifts
                ? Estimates.withCovariance(List.of("drift"), new double[] {drift}, new double[][] {{driftVariance}})
                : Estimates.NONE;
    }

    @Override
    public double[] fitted() {
        return fitted;
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return IntStream.range(0, steps)
                .mapToObj(step -> {
                    double k = stepsTo(step);
                    return Marginal.normal(control.get(step), Math.sqrt(k * sigma * sigma + k * k * driftVariance));
                })
                .toList();
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        double slope = drifts ? coefficients[0] : 0;
        for (int step = 0; step < path.length(); step++) {
            boolean fromData = step < lag;
            int k = fromData ? stepsTo(step) : 1;
            double from = fromData ? history.values()[latest[(history.length() + step) % lag]] : path.get(step - lag);
            path.set(step, from + k * slope + (shocks[step] == 0 ? 0 : Math.sqrt(k) * sigma * shocks[step]));
        }
    }

    @Override
    public boolean countsCoefficientError() {
        return drifts;
    }

    @Override
    public List<Note> notes() {
        return notes;
    }

    @Override
    public Fields fields() {
        return Fields.builder().put("sigma", sigma).build();
    }

    @Override
    public List<Block> describe() {
        String before = "lag(" + history.label() + (lag > 1 ? ", " + lag : "") + ")";
        String slope = drifts ? Equations.signed(drift) : "";
        return List.of(
                Equations.of(history.label() + " = " + before + slope + " + e,   sd(e) = " + Numbers.brief(sigma)));
    }

    @Override
    public Map<String, double[]> effects(Trajectory control) {
        return ForecastParts.seasonIn(history, slopes(), control, lag);
    }
}
