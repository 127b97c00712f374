package org.auspex.runtime.analysis.screen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.forecast.Mended;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;

/**
 * A history, its flaws, and the history mended. A value that is no guide is made missing. Before a break, the values are carried
 * over to the level after it, so that they still show the season and the trend.
 */
public final class Screen implements Value {
    private final Series series;
    private final Timeline times;
    private final double[] values;
    private final List<Flaw> flaws = new ArrayList<>();
    private final List<Timeline> kept;
    private final List<Series> regressors;

    private Screen(Series series, List<Period> keep, List<Series> regressors) {
        this.series = series;
        this.times = series.observedTimes();
        this.values = series.over(times);
        this.kept = new ArrayList<>(Rulings.within(keep, times));
        this.regressors = regressors;
    }

    /** Finds nothing. */
    public static Screen none(Series series) {
        return new Screen(series, List.of(), List.of());
    }

    /**
     * Each finder sees the series as those before it left it, the gross flaws first.
     *
     * @param regressors at the times of the series; what one of them marks is left for it to explain
     */
    public static Screen of(Series series, Rulings rulings, List<Series> regressors) {
        return ofLatest(series.length(), series, rulings, regressors);
    }

    /** The same, where only codes and disruptions are looked for before some number of latest values. */
    public static Screen ofLatest(int count, Series series, Rulings rulings, List<Series> regressors) {
        Screen screen = new Screen(series, rulings.keep(), regressors);
        Timeline times = screen.times;
        double[] values = screen.values;
        Rulings.within(rulings.aside(), times)
                .forEach(stretch -> screen.mend(new Flaw(Flaw.Kind.NAMED, stretch, series.atIndex(stretch.first()))));
        if (Statistics.present(values).length < 2) {
            return screen;
        }
        screen.consider(Codes.in(times, values));
        Rulings.within(rulings.breaks(), times).forEach(screen::breakAt);
        int from = Math.max(0, values.length - count);
        Timeline lately = times.between(times.first() + from, times.last());
        Supplier<double[]> latest = () -> Arrays.copyOfRange(values, from, values.length);
        screen.runs(Runs.in(lately, latest.get()), true);
        screen.consider(Resets.in(lately, latest.get()));
        screen.consider(Steps.ofUnit(lately, latest.get()));
        screen.disruptions(Flaw.Kind.WILD);
        screen.runs(Runs.in(lately, latest.get()), false);
        screen.consider(Steps.ofLevel(lately, latest.get()).stream().toList());
        screen.consider(WildValues.in(lately, latest.get()));
        if (screen.flaws.stream().noneMatch(flaw -> flaw.kind().isLeft())) {
            screen.consider(Ends.in(lately, latest.get()).stream().toList());
        }
        return screen;
    }

    /** As the second edition of {@code auto} has it: only disruptions, and a last value that is far out of range. */
    public static Screen ofGrossest(Series series, List<Series> regressors) {
        Screen screen = new Screen(series, List.of(), regressors);
        screen.disruptions(Flaw.Kind.DISRUPTION);
        double[] present = Statistics.present(screen.values);
        if (Ends.isOutOfRange(present)) {
            long last = screen.times.last();
            screen.consider(List.of(
                    new Flaw(Flaw.Kind.FAR_END, screen.times.between(last, last), present[present.length - 1])));
        }
        return screen;
    }

    /** {@code alone} is what one of a single value is called. */
    private void disruptions(Flaw.Kind alone) {
        consider(Disruptions.in(Series.of(series.label(), times, values)).stream()
                .map(stretch -> new Flaw(
                        stretch.length() == 1 ? alone : Flaw.Kind.DISRUPTION, stretch, series.atIndex(stretch.first())))
                .toList());
    }

    /** Those before a launch would hide other flaws. Any other may be the core of a disruption, which is better found whole. */
    private void runs(List<Flaw> found, boolean beforeLaunch) {
        consider(found.stream()
                .filter(flaw -> (flaw.kind() == Flaw.Kind.BEFORE_LAUNCH) == beforeLaunch)
                .toList());
    }

    private void breakAt(Timeline stretch) {
        int position = (int) (stretch.first() - times.first());
        if (Statistics.present(Arrays.copyOf(values, position)).length > 0
                && Statistics.present(Arrays.copyOfRange(values, position, values.length)).length > 0) {
            Flaw flaw = Resets.at(times, values, position).orElseGet(() -> Steps.measured(times, values, position));
            mend(flaw);
            kept.add(flaw.times());
        }
    }

    private void consider(List<Flaw> found) {
        found.stream()
                .filter(flaw -> kept.stream()
                        .allMatch(stretch -> stretch.overlap(flaw.times()).length() == 0))
                .filter(flaw ->
                        flaw.kind() == Flaw.Kind.CODE || regressors.stream().noneMatch(x -> marks(x, flaw)))
                .forEach(this::mend);
    }

    /** Whether a regressor has values at a flaw that it has nowhere else, or seldom; or jumps at a break as it never does otherwise. */
    private boolean marks(Series regressor, Flaw flaw) {
        double[] all = regressor.values();
        double[] x =
                flaw.kind().isBreak() ? Statistics.tabulate(all.length, t -> all[t] - all[Math.max(0, t - 1)]) : all;
        int from = (int) (flaw.times().first() - regressor.times().first());
        int to = from + flaw.times().length();
        double mean = Statistics.mean(Statistics.present(Arrays.copyOfRange(x, from, to)));
        double[] elsewhere = Statistics.sorted(
                Statistics.present(Statistics.tabulate(x.length, t -> t >= from && t < to ? Double.NaN : x[t])));
        boolean anywhere = flaw.kind() == Flaw.Kind.DISRUPTION || flaw.kind() == Flaw.Kind.FAR_END;
        if (elsewhere.length == 0) {
            return anywhere && !Double.isNaN(mean);
        }
        double least = elsewhere[0];
        double most = elsewhere[elsewhere.length - 1];
        if (anywhere) {
            return mean < least || mean > most;
        }
        // A regressor that drifts is at an extreme at the end of the history, and that marks nothing.
        double low = Statistics.quantileOfSorted(elsewhere, 0.25);
        double high = Statistics.quantileOfSorted(elsewhere, 0.75);
        double margin = flaw.kind().isBreak() ? 3 * (high - low) : 1.5 * (high - low);
        return flaw.kind() != Flaw.Kind.UNIT && (mean < low - margin || mean > high + margin);
    }

    private void mend(Flaw flaw) {
        // A value is quoted as the file has it, not as an earlier mend left it.
        flaws.add(
                flaw.kind().isBreak()
                        ? flaw
                        : new Flaw(
                                flaw.kind(),
                                flaw.times(),
                                series.atIndex(flaw.times().first())));
        int first = (int) (flaw.times().first() - times.first());
        switch (flaw.kind()) {
            case UNIT, SCALE -> carryOver(first, value -> value * flaw.size());
            case RESET, LEVEL -> carryOver(first, value -> value + flaw.size());
            case DOUBTFUL, STILL_END -> {}
            default -> Arrays.fill(values, first, first + flaw.times().length(), Double.NaN);
        }
    }

    /** Counts stay counts. */
    private void carryOver(int first, DoubleUnaryOperator change) {
        boolean whole = QuantileGrid.areCounts(Statistics.present(Arrays.copyOfRange(values, first, values.length)));
        for (int t = 0; t < first; t++) {
            double moved = change.applyAsDouble(values[t]);
            values[t] = whole ? Math.rint(moved) + 0.0 : moved;
        }
    }

    public boolean changesNothing() {
        return flaws.stream().allMatch(flaw -> flaw.kind().isLeft());
    }

    /** At the times of the series. */
    public Series cleaned() {
        Series mended = Series.of(series.label(), times, values);
        return Series.of(series.label(), series.times(), mended.over(series.times()));
    }

    /** For a chart of the forecast; empty if there is no flaw. */
    public Optional<Mended> mended() {
        return flaws.isEmpty()
                ? Optional.empty()
                : Optional.of(new Mended(cleaned(), marksOn(Interpolation.linear(values))));
    }

    /** The breaks and the values set aside, each at the height of a line. */
    private List<Series> marksOn(double[] line) {
        return Stream.of(false, true)
                .filter(breaks -> flaws.stream().anyMatch(flaw -> flaw.kind().isBreak() == breaks))
                .map(breaks -> {
                    double[] marked = Statistics.filled(line.length, Double.NaN);
                    flaws.stream()
                            .filter(flaw -> flaw.kind().isBreak() == breaks)
                            .forEach(flaw -> {
                                int first = (int) (flaw.times().first() - times.first());
                                System.arraycopy(
                                        line, first, marked, first, flaw.times().length());
                            });
                    return Series.of(breaks ? "break" : "set aside", times, marked);
                })
                .toList();
    }

    private List<Flaw> inOrder() {
        return flaws.stream()
                .sorted(Comparator.comparingLong(flaw -> flaw.times().first()))
                .toList();
    }

    /** Of its own findings alone. */
    public List<Note> remarks() {
        return Remarks.on(inOrder());
    }

    /** With the series' own, since rows that stand twice and a key that is a total are found where the series is made. */
    @Override
    public List<Note> notes() {
        return Stream.concat(series.notes().stream(), remarks().stream()).toList();
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .put("count", flaws.size())
                .put(
                        "kinds",
                        ListValue.ofTexts(inOrder().stream()
                                .map(flaw -> flaw.kind().label)
                                .toList()))
                .put(
                        "times",
                        ListValue.ofTexts(inOrder().stream()
                                .map(flaw -> flaw.times().label(0))
                                .toList()))
                .lazy("cleaned", () -> cleaned().withNotes(series.notes()).named("cleaned " + series.label()))
                .build();
    }

    @Override
    public Optional<Table> rows() {
        Table.Builder table = Table.titled("What the screen found", "time", "to", "kind", "value", "factor", "shift");
        for (Flaw flaw : inOrder()) {
            boolean factor = flaw.kind() == Flaw.Kind.UNIT || flaw.kind() == Flaw.Kind.SCALE;
            boolean shift = flaw.kind() == Flaw.Kind.RESET || flaw.kind() == Flaw.Kind.LEVEL;
            table.add(flaw.times().label(0))
                    .add(flaw.times().label(flaw.times().length() - 1))
                    .add(flaw.kind().label)
                    .add(
                            series.atIndex(flaw.times().first()),
                            factor ? flaw.size() : Double.NaN,
                            shift ? flaw.size() : Double.NaN);
        }
        return Optional.of(table.build());
    }

    @Override
    public List<Block> describe() {
        Chart chart = Chart.overTime("The history as it was read", times)
                .with(Chart.Mark.HISTORY, series.label(), series.over(times));
        if (flaws.isEmpty()) {
            return List.of(Facts.titled("").with("Flaws", "none found"), chart);
        }
        for (Series mark : marksOn(series.over(times))) {
            chart = chart.with(Chart.Mark.POINTS, mark.label(), mark.values());
        }
        return List.of(
                Facts.titled("").with("Flaws", flaws.size()),
                chart,
                rows().orElseThrow().folded());
    }
}
