package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.model.input.Scenario;

/** Watches a forecast for a stock that runs out, after which what is seen of it has no logarithm. Values are by variable, step and lane. */
final class Collapses {
    private record Collapse(int step, int state) {}

    private final HiddenModel model;
    private final Scenario scenario;
    private final Timeline ahead;
    private final int origin;
    /** The states that have always been positive, and that an observation reads whose logarithm is taken. */
    private final int[] amounts;

    Collapses(HiddenFit fit, Scenario scenario, Timeline ahead, int origin) {
        this.model = fit.model;
        this.scenario = scenario;
        this.ahead = ahead;
        this.origin = origin;
        Set<Integer> read =
                model.dynamics.feeding(logged().mapToObj(model::firstOf).toList());
        amounts = IntStream.range(0, model.shownStates())
                .filter(v -> read.contains(v)
                        && Arrays.stream(fit.inference.table[v]).allMatch(value -> value > 0))
                .toArray();
    }

    private IntStream logged() {
        return IntStream.range(0, model.observations.size())
                .filter(k -> !model.observations.get(k).family().counts()
                        && model.observations.get(k).isOfAmounts());
    }

    /** The first step at which an amount is no longer positive, and an observation has lost its value. */
    private Optional<Collapse> firstIn(double[][][] values, int lane) {
        for (int step = origin + 1; step <= scenario.steps() && amounts.length > 0; step++) {
            for (int v : amounts) {
                for (int k = 0; k < model.observations.size() && values[v][step][lane] <= 0; k++) {
                    if (!Double.isFinite(values[model.firstOf(k)][step][lane])) {
                        return Optional.of(new Collapse(step, v));
                    }
                }
            }
        }
        return Optional.empty();
    }

    void requireNone(double[][][] control) {
        firstIn(control, 0).ifPresent(at -> {
            String state = model.nameOf(at.state);
            throw Problem.inData("`" + state + "` falls below zero at "
                            + model.times().calendar().at(scenario.start() + at.step)
                            + ", even without perturbation, and what is seen of it then has no logarithm")
                    .hint("it collapses there; to forecast on, give it a floor, as in `" + state
                            + " = max(..., 0.001)`")
                    .failure();
        });
    }

    /** Leaving such a member out would hide the very risk that is asked about, so it stays at zero. The cells are those of the observations, then of {@code states}. */
    void hold(double[][] cells, int[] states, double[][][] values) {
        int leads = ahead.length();
        for (int lane = 0; lane < cells[0].length; lane++) {
            Optional<Collapse> at = firstIn(values, lane);
            for (int cell = 0; cell < cells.length && at.isPresent(); cell++) {
                int k = cell / leads - model.observations.size();
                if (ahead.first() + cell % leads >= scenario.start() + at.get().step
                        && ((k >= 0 && states[k] == at.get().state) || !Double.isFinite(cells[cell][lane]))) {
                    cells[cell][lane] = 0;
                }
            }
        }
    }

    List<Note> notesOn(Forecast forecast) {
        int last = ahead.length() - 1;
        double share = amounts.length == 0
                ? 0
                : logged().mapToDouble(k -> forecast.seriesForecasts()
                                .get(k)
                                .marginals()
                                .get(last)
                                .cdf(0))
                        .max()
                        .orElse(0);
        return share > 0
                ? List.of(Note.of("In " + Numbers.percent(share) + " of the members a state collapses by "
                        + ahead.label(last) + "; from then on it counts as zero."))
                : List.of();
    }
}
