package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Provenance;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Seed;

/**
 * The states' distributions at each past time, given all the data. They count the error of the params where those are drawn: for a
 * system without process noise, whose states have no other, and for one with priors. Otherwise they are a filter's at the estimates.
 */
final class Smoothed {
    private static final int MEMBERS = 1000;
    private static final int FOR_EACH_DRAW = 10;
    private static final Seed STREAM = new Seed(0).child("smoother");

    private final HiddenFit fit;
    private final HiddenModel model;
    private final boolean overDraws;
    private final Memo<double[][][]> paths = new Memo<>(this::drawPaths);
    private final Memo<Marginal[][]> marginals = new Memo<>(this::findMarginals);

    Smoothed(HiddenFit fit) {
        this.fit = fit;
        this.model = fit.model;
        this.overDraws = fit.filter.isEmpty() || fit.inference.hasPriors();
    }

    /** Blocks by state, step and member, as one. */
    static double[][][] sideBySide(List<double[][][]> blocks) {
        double[][][] all = new double[blocks.get(0).length][blocks.get(0)[0].length][];
        for (int v = 0; v < all.length; v++) {
            int state = v;
            Arrays.setAll(
                    all[v],
                    step -> blocks.stream()
                            .flatMapToDouble(block -> Arrays.stream(block[state][step]))
                            .toArray());
        }
        return all;
    }

    private double[][][] drawPaths() {
        if (!overDraws) {
            return fit.filter.orElseThrow().paths(fit.inference.point, MEMBERS, STREAM);
        }
        List<double[]> draws = fit.inference.draws();
        if (fit.filter.isEmpty()) {
            return new Solution(model, model.roughSolver())
                    .byLanes(draws.subList(0, Math.min(draws.size(), 4 * MEMBERS)));
        }
        int each = Math.max(FOR_EACH_DRAW, MEMBERS / draws.size());
        return sideBySide(model.options
                .workers()
                .map(
                        Math.min(draws.size(), 2 * MEMBERS / each),
                        i -> fit.filter.orElseThrow().paths(draws.get(i), each, STREAM.child(i))));
    }

    private Marginal[][] findMarginals() {
        if (!overDraws && fit.filter.orElseThrow() instanceof ExactFilter exact) {
            return new ExactSmoother(exact, fit.inference.point).marginals();
        }
        return Arrays.stream(paths.get(), 0, model.stateCount())
                .map(state -> Arrays.stream(state)
                        .map(members -> Sample.of(members, new Sample(members).mean()))
                        .toArray(Marginal[]::new))
                .toArray(Marginal[][]::new);
    }

    /** One quantile of a state, by step. */
    double[] quantiles(int state, double probability) {
        return Arrays.stream(marginals.get()[state])
                .mapToDouble(marginal -> marginal.quantile(probability))
                .toArray();
    }

    /** It reads as a forecast does, and all states' paths are of one family. */
    Forecast of(int state) {
        int first = model.firstShown();
        Timeline times = model.times()
                .between(model.times().first() + first, model.times().last());
        List<Marginal> own = List.of(marginals.get()[state]).subList(first, model.steps() + 1);
        SeriesForecast past = new SeriesForecast(
                Series.of(model.nameOf(state), times.between(times.first(), times.first() - 1), new double[0]),
                times,
                own.stream().mapToDouble(Marginal::mean).toArray(),
                own,
                () -> Arrays.copyOfRange(paths.get()[state], first, model.steps() + 1));
        return Forecast.of(List.of(past), notes())
                .madeBy("smoothed, from the " + fit.form())
                .drawnAs(Provenance.of("smoothed " + Arrays.deepHashCode(fit.inference.table), Set.of()));
    }

    private List<Note> notes() {
        if (overDraws) {
            return fit.inference.doubts();
        }
        String remark = "These bands take the estimates as known.";
        List<String> moving = IntStream.range(0, model.shownStates())
                .filter(fit::restsOnEstimates)
                .mapToObj(model::nameOf)
                .toList();
        return List.of(
                moving.isEmpty()
                        ? Note.of(remark, "With a prior for any param, they count the params' errors too.")
                        : Note.warn(
                                remark + " Their errors would make those of " + Wording.joined(moving, "and")
                                        + " half as wide again, or more.",
                                "Give the params priors with `given`, and the bands will count them."));
    }
}
