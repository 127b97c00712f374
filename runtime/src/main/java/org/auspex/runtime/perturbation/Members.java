package org.auspex.runtime.perturbation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.distribution.Tally;
import org.auspex.runtime.forecast.Ensemble;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Statistics;

/**
 * Runs an ensemble block by block, and turns it into a forecast. The first members' paths are kept; any others are only
 * tallied, so memory does not grow with their number. A cell is one variable at one lead.
 */
public final class Members {
    /** Up to this many members are kept whole. */
    public static final int KEPT = 20_000;

    private static final long MOST_VALUES = 100_000_000;

    /** Members a block: enough for vector loops to pay, few enough for the registers to stay in cache. */
    private static final int BLOCK = 400;

    /** Members a share of the tallied ones. Shares are merged in order, so sums do not depend on who computed them. */
    private static final int SHARE = 50_000;

    private static final int MEMBERS_FOR_A_SOURCE = 2000;

    /** A member this many times larger than the history and the control has blown up, though it is still finite. */
    private static final double RUNAWAY = 1e9;

    /** An sd below this share of the history is that of something that has died away, and needs no warning. */
    private static final double NEGLIGIBLE = 1e-5;

    /** Simulates the members of one scheme. */
    @FunctionalInterface
    public interface Simulator {
        /**
         * The values of some consecutive members, by cell (variable, then lead), then member.
         *
         * @param spent an earlier block, or no rows; they may be written over, and are still in the processor's cache
         */
        double[][] run(int first, int count, double[][] spent);
    }

    /** Makes simulators. */
    @FunctionalInterface
    public interface Setup {
        /** {@code regressorsVary} is false when every member is to read the control's regressors. */
        Simulator under(Scheme scheme, boolean regressorsVary);
    }

    private final List<Series> variables;
    private final Timeline times;
    private final double[][] control;
    private final double[] bounds;
    private final Request request;

    /** {@code control} is indexed by variable, then lead. */
    public Members(List<Series> variables, double[][] control, Request request) {
        this.variables = variables;
        this.times = request.times();
        this.control = control;
        this.request = request;
        this.bounds = Statistics.tabulate(variables.size(), v -> {
            double size = Math.max(Statistics.magnitude(variables.get(v).values()), Statistics.magnitude(control[v]));
            return size > 0 ? RUNAWAY * size : 1e100;
        });
    }

    /** Refuses a control path that is not finite: there is then nothing to perturb. */
    public static void requireFinite(Series variable, Timeline times, double[] control) {
        for (int lead = 0; lead < control.length; lead++) {
            if (!Double.isFinite(control[lead])) {
                throw Problem.inData("the forecast of `" + variable.label() + "` blows up at " + times.label(lead)
                                + ", even without perturbation")
                        .hint("shorten the horizon, or change the model")
                        .failure();
            }
        }
    }

    private int cells() {
        return variables.size() * times.length();
    }

    private int atHorizon(int variable) {
        return (variable + 1) * times.length() - 1;
    }

    public Forecast forecast(Scheme scheme, boolean regressorsVary, Setup setup) {
        int size = request.draws().members(scheme.members());
        Simulator simulator = setup.under(scheme, regressorsVary);
        double[][] kept = paths(simulator, Math.min(KEPT, size));
        int last = cells() - 1;
        List<Sample> samples = request.workers().map(cells(), cell -> new Sample(kept[cell]));
        int keptAlive = Statistics.present(kept[last]).length;
        List<Tally> tallies = size > KEPT && keptAlive > 0 ? tallies(simulator, size, kept, samples) : List.of();
        int diverged = size - (tallies.isEmpty() ? keptAlive : tallies.get(last).count());
        List<Note> notes = new ArrayList<>(divergence(scheme, diverged));
        if (!tallies.isEmpty()) {
            notes.add(Note.of(
                    "Means and sd are exact. Quantiles come from bins, and are off by less than 0.4% of their distance from the median plus half the"
                            + " interquartile range. Totals, joint events and the histogram use the first "
                            + Wording.count(KEPT, "member") + "."));
        }
        List<Marginal> marginals = List.copyOf(tallies.isEmpty() ? samples : tallies);
        List<SeriesForecast> seriesForecasts = new ArrayList<>();
        List<String> unsteady = new ArrayList<>();
        int few = Math.max(1, (size - diverged) / 1000);
        double least = 1;
        for (int v = 0; v < variables.size(); v++) {
            int from = v * times.length();
            double[][] own = Arrays.copyOfRange(kept, from, from + times.length());
            seriesForecasts.add(new SeriesForecast(
                    variables.get(v), times, control[v], marginals.subList(from, from + times.length()), () -> own));
            double share = tallies.isEmpty()
                    ? samples.get(atHorizon(v)).shareOfFarthest(few)
                    : tallies.get(atHorizon(v)).shareOfFarthest(few);
            // In a normal sample, one member in a thousand makes about 1% of the variance.
            boolean negligible = marginals.get(atHorizon(v)).sd() < NEGLIGIBLE * bounds[v] / RUNAWAY
                    && variables.get(v).length() > 1;
            if (size - diverged >= 100 && share > 0.5 && !negligible) {
                unsteady.add(variables.get(v).label());
                least = Math.min(least, share);
            }
        }
        if (!unsteady.isEmpty()) {
            notes.add(Note.warn(
                    "At " + times.label(times.length() - 1) + ", "
                            + (unsteady.size() > 1 && least < 0.999 ? "at least " : "") + Numbers.percent(least)
                            + " of the variance of "
                            + Wording.quoted(unsteady, "and").replace("`", "") + " comes from "
                            + Wording.count(few, "member")
                            + ".",
                    "The mean and sd are unreliable; use the median and the bands."));
        }
        return Forecast.of(seriesForecasts, notes)
                .withEnsemble(new Ensemble(
                        size,
                        diverged,
                        scheme.summary(),
                        new Memo<>(() -> widths(scheme, regressorsVary, setup, marginals)),
                        Optional.empty()));
    }

    private List<Note> divergence(Scheme scheme, int diverged) {
        int size = request.draws().members(scheme.members());
        String count = String.format(
                Locale.ROOT, "%,d of %,d members (%s)", diverged, size, Numbers.percent((double) diverged / size));
        // A joint ensemble repeats one that has been judged, with fewer members.
        if ((diverged > scheme.mostDiverged() * size && request.draws().joint().isEmpty()) || diverged == size) {
            throw Problem.inData(count + " diverged by " + times.label(times.length() - 1) + "; at most "
                            + Numbers.percent(scheme.mostDiverged()) + " may")
                    .hint("shorten the horizon, or raise `max_diverged:` in a perturbation")
                    .failure();
        }
        return diverged == 0
                ? List.of()
                : List.of(
                        Note.warn(
                                count + " diverged.",
                                "Each counts until it blows up, and is left out after that. If the far tails matter, shorten the horizon."));
    }

    private double[][] paths(Simulator simulator, int count) {
        if ((long) variables.size() * times.length() * count > MOST_VALUES) {
            throw Problem.inSpec("this ensemble would hold more than " + Wording.count(MOST_VALUES, "value"))
                    .hint("use fewer members or a shorter horizon")
                    .failure();
        }
        double[][] paths = new double[cells()][count];
        request.workers().forEach((count + BLOCK - 1) / BLOCK, number -> {
            double[][] block = block(simulator, number * BLOCK, count, new double[0][]);
            for (int cell = 0; cell < paths.length; cell++) {
                System.arraycopy(block[cell], 0, paths[cell], number * BLOCK, block[cell].length);
            }
        });
        return paths;
    }

    private List<Tally> tallies(Simulator simulator, int size, double[][] kept, List<Sample> samples) {
        double[][] frames = samples.stream().map(Tally::frameOf).toArray(double[][]::new);
        Supplier<List<Tally>> empty = () -> Arrays.stream(frames)
                .map(frame -> new Tally(frame[0], frame[1]))
                .toList();
        List<Tally> all = empty.get();
        Tally.addRows(all, kept);
        request.workers()
                .inOrder(
                        request.seed().child(Arrays.deepHashCode(kept)),
                        (size - KEPT + SHARE - 1) / SHARE,
                        share -> {
                            List<Tally> own = empty.get();
                            int start = KEPT + share * SHARE;
                            int end = Math.min(size, start + SHARE);
                            double[][] block = new double[0][];
                            for (int first = start; first < end; first += BLOCK) {
                                block = block(simulator, first, end, block);
                                Tally.addRows(own, block);
                            }
                            return own.stream().map(Tally::contents).toArray(double[][]::new);
                        },
                        contents -> IntStream.range(0, cells())
                                .forEach(cell -> all.get(cell).merge(contents[cell])));
        return all;
    }

    /** From the first time at which any variable of a member runs away, all its values are NaN. */
    private double[][] block(Simulator simulator, int first, int end, double[][] spent) {
        double[][] block = simulator.run(first, Math.min(BLOCK, end - first), spent);
        double[] largest = new double[block[0].length];
        for (int v = 0; v < bounds.length; v++) {
            Arrays.fill(largest, 0);
            for (int lead = 0; lead < times.length(); lead++) {
                raise(largest, block[v * times.length() + lead]);
            }
            for (int member = 0; member < largest.length; member++) {
                if (!(largest[member] <= bounds[v])) {
                    drop(block, v, member);
                }
            }
        }
        return block;
    }

    /** The JIT compiler vectorises this, unlike a loop that looks for the few members that are lost. It keeps NaN. */
    private static void raise(double[] largest, double[] values) {
        for (int member = 0; member < values.length; member++) {
            largest[member] = Math.max(largest[member], Math.abs(values[member]));
        }
    }

    private void drop(double[][] block, int variable, int member) {
        boolean lost = false;
        for (int lead = 0; lead < times.length(); lead++) {
            lost |= !(Math.abs(block[variable * times.length() + lead][member]) <= bounds[variable]);
            for (int v = 0; lost && v < bounds.length; v++) {
                block[v * times.length() + lead][member] = Double.NaN;
            }
        }
    }

    /** Widths rather than variances, which a few members near a blow-up would decide. */
    private Map<String, Map<String, Double>> widths(
            Scheme scheme, boolean regressorsVary, Setup setup, List<Marginal> whole) {
        List<String> sources = new ArrayList<>(scheme.sources());
        if (regressorsVary) {
            sources.add("regressors");
        }
        Map<String, Map<String, Double>> widths = new HashMap<>();
        int size = request.draws().members(Math.min(MEMBERS_FOR_A_SOURCE, scheme.members()));
        for (String source : sources) {
            double[][] alone = sources.size() == 1
                    ? new double[0][]
                    : paths(setup.under(scheme.only(source, size), source.equals("regressors")), size);
            for (int v = 0; v < variables.size(); v++) {
                Marginal end = sources.size() == 1 ? whole.get(atHorizon(v)) : new Sample(alone[atHorizon(v)]);
                widths.computeIfAbsent(variables.get(v).label(), unused -> new LinkedHashMap<>())
                        .put(source, end.quantile(0.9) - end.quantile(0.1));
            }
        }
        return widths;
    }
}
