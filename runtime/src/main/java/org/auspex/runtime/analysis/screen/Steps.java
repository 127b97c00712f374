package org.auspex.runtime.analysis.screen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Windows;

/** Finds sudden and lasting changes of level, by the medians of a few values on each side. */
final class Steps {
    /** A step is this many times the noise about the two levels. */
    private static final double FAR = 8;

    /** And this many times any change of level that is not a step too. */
    private static final double UNRIVALLED = 2.5;

    /** In logs. Models follow a smaller step by themselves. */
    private static final double LEAST = Math.log(1.3);

    private static final double TENFOLD = Math.log(10);
    private static final int MOST = 4;
    private static final int FEWEST_VALUES = 12;

    /** With fewer, a step's size is a rough guess, so only a large one is better mended than left. */
    private static final int FEWEST_FOR_LEVEL = 20;

    private static final double LEAST_AMONG_FEW = Math.log(1.8);

    /** {@code first} is the number of the first value at the new level. */
    private record Step(int first, double size, double noise) {}

    private final Adjusted y;

    /** The values that are looked at on each side: odd, and a cycle or so if that is a week or a day. */
    private final int window;

    /** For each value, the level from it on less the level before it. */
    private final double[] changes;

    private Steps(Adjusted y) {
        this.y = y;
        int half = Math.max(
                y.count() < 30 ? 2 : 3, y.seasons.stepDays() < 4 ? Math.min(24, y.seasons.first() / 2 + 2) : 0);
        window = 2 * half + 1;
        double[] medians = Windows.slidingMedian(y.values, half);
        int count = y.count();
        changes = Statistics.tabulate(count, i -> {
            if (i < 3 || i > count - 2) {
                return 0;
            }
            return (i + half < count ? medians[i + half] : levelFrom(i, window))
                    - (i > half ? medians[i - half - 1] : levelBefore(i, window));
        });
    }

    private double levelFrom(int number, int count) {
        return Statistics.median(y.between(number, number + count));
    }

    private double levelBefore(int number, int count) {
        return Statistics.median(y.between(number - count, number));
    }

    /** Steps by a power of ten, of which there may be several; their size is that power. */
    static List<Flaw> ofUnit(Timeline times, double[] values) {
        Adjusted sizes = Adjusted.ofSizes(times, values);
        return sizes.count() < FEWEST_VALUES ? List.of() : new Steps(sizes).units();
    }

    private List<Flaw> units() {
        List<Step> steps = outstanding(0.8 * TENFOLD, 2);
        List<Flaw> found = new ArrayList<>();
        for (Step step : steps) {
            double power = Math.rint(step.size / TENFOLD);
            boolean vast = Math.abs(power) > 1;
            boolean exact = Math.abs(step.size - power * TENFOLD) < Math.max(vast ? 0.25 : 0.1, 1.5 * step.noise);
            int after = y.count() - step.first;
            if (exact
                    && isSudden(step)
                    && Math.abs(step.size) > (vast ? FAR / 2 : 2 * FAR) * step.noise
                    && (vast || (after >= fewestAfter() && holds(step)))
                    && !y.recurs(changes, step.first)) {
                found.add(new Flaw(Flaw.Kind.UNIT, y.span(step.first, step.first), Math.pow(10, power)));
            }
        }
        return found;
    }

    /** A lone step of any other size. Several are how the series moves, as a fare does. */
    static Optional<Flaw> ofLevel(Timeline times, double[] values) {
        Adjusted y = Adjusted.of(times, values);
        int fewest = y.inLogs ? FEWEST_VALUES : FEWEST_FOR_LEVEL;
        return y.count() < fewest ? Optional.empty() : new Steps(y).level(values);
    }

    private Optional<Flaw> level(double[] values) {
        List<Step> steps = outstanding(y.least(y.count() < FEWEST_FOR_LEVEL ? LEAST_AMONG_FEW : LEAST), UNRIVALLED);
        if (steps.size() != 1) {
            return Optional.empty();
        }
        Step step = steps.get(0);
        int after = y.count() - step.first;
        double[] later = Statistics.present(Arrays.copyOfRange(values, y.position(step.first), values.length));
        double[] earlier = Statistics.present(Arrays.copyOf(values, y.position(step.first)));
        if (Math.abs(step.size) < FAR * step.noise
                || after < Math.min(Ends.LONGEST + 1, fewestAfter())
                || step.first <= Ends.LONGEST
                || !isSudden(step)
                || !holds(step)
                || WildValues.isMostlyFlat(later)
                || WildValues.isMostlyFlat(earlier)) {
            return Optional.empty();
        }
        Flaw flaw = measured(y.times, values, y.position(step.first));
        return Optional.of(after < fewestAfter() ? new Flaw(Flaw.Kind.DOUBTFUL, flaw.times(), flaw.size()) : flaw);
    }

    /** Most of it is made at once, or with one period that is part old and part new; and it is no mere pause of a trend. */
    private boolean isSudden(Step step) {
        double[] near = y.between(step.first - 2, step.first + 2);
        double most = IntStream.range(2, near.length)
                .mapToDouble(i -> (near[i] - near[i - 2]) / step.size)
                .max()
                .orElse(0);
        return most > 0.8 && 1 + y.drift * window / step.size > 0.6;
    }

    /** A holiday lasts for up to two weeks, and three months in a row are seldom all unfinished. */
    private int fewestAfter() {
        return (int) Math.max(y.inLogs && y.seasons.stepDays() > 20 ? 3 : 4, Math.ceil(14 / y.seasons.stepDays()));
    }

    /** The step at a place that has values on both sides: by a factor, unless the swings keep their size or a value is negative. */
    static Flaw measured(Timeline times, double[] values, int position) {
        Timeline at = times.between(times.first() + position, times.first() + position);
        Steps amounts = new Steps(Adjusted.ofAmounts(times, values));
        Adjusted sizes = Adjusted.ofSizes(times, values);
        int first = sizes.numberFrom(position);
        Step shift = amounts.stepAt(amounts.y.numberFrom(position));
        if (first == 0 || first == sizes.count() || Arrays.stream(values).anyMatch(value -> value < 0)) {
            return new Flaw(Flaw.Kind.LEVEL, at, shift.size);
        }
        double size = new Steps(sizes).stepAt(first).size;
        double swings = Math.log(swing(values, position, values.length) / swing(values, 0, position));
        return sizes.count() - first >= FEWEST_VALUES
                        && swings / size < 0.25
                        && Arrays.stream(values, 0, position).noneMatch(value -> value + shift.size <= 0)
                ? new Flaw(Flaw.Kind.LEVEL, at, shift.size)
                : new Flaw(Flaw.Kind.SCALE, at, Math.exp(size));
    }

    private static double swing(double[] values, int from, int to) {
        double[] seen = Statistics.present(Arrays.copyOfRange(values, from, to));
        return Statistics.mean(Statistics.tabulate(seen.length - 1, i -> Math.abs(seen[i + 1] - seen[i])));
    }

    /** The largest few changes, if there is a wide gap between them and the rest. */
    private List<Step> outstanding(double least, double gap) {
        double[] left = Statistics.tabulate(changes.length, i -> -Math.abs(changes[i]));
        List<Step> steps = new ArrayList<>();
        int clear = 0;
        int peak = Statistics.leastIndex(left);
        while (steps.size() < MOST && -left[peak] > least) {
            Step step = stepAt(sharpest(peak));
            steps.add(step);
            Arrays.fill(
                    left,
                    Math.max(0, Math.min(peak, step.first - window / 2 - 1)),
                    Math.min(left.length, Math.max(peak, step.first + window / 2 + 1) + 1),
                    0);
            peak = Statistics.leastIndex(left);
            clear = Math.abs(step.size) > Math.max(least, -gap * left[peak]) ? steps.size() : clear;
        }
        return steps.subList(0, clear);
    }

    /** Medians change as much anywhere near a step. It is where most values before are near the old level, and after near the new. */
    private int sharpest(int peak) {
        double middle = (levelBefore(peak, window) + levelFrom(peak, window)) / 2;
        int from = Math.max(1, peak - window / 2);
        int best = from;
        double cost = 0;
        double least = 0;
        for (int i = from; i < Math.min(y.count() - 1, peak + window / 2); i++) {
            cost += Math.max(-1, Math.min(1, 2 * (y.values[i] - middle) / changes[peak]));
            if (cost < least) {
                least = cost;
                best = i + 1;
            }
        }
        return best;
    }

    private Step stepAt(int first) {
        double before = levelBefore(first, window);
        double after = levelFrom(first, window);
        double[] errors = DoubleStream.concat(
                        Arrays.stream(y.between(first - window, first)).map(value -> value - before),
                        Arrays.stream(y.between(first, first + window)).map(value -> value - after))
                .toArray();
        // One value alone says nothing of a level.
        boolean alone = first == y.count() - 1;
        return new Step(first, after - before, alone ? Double.POSITIVE_INFINITY : Adjusted.noiseOf(errors));
    }

    /** Whether each side keeps its distance for a year, so that the step is not the start or the end of a passing dip or surge. */
    private boolean holds(Step step) {
        int reach = (int) Math.max(window, y.seasons.stepsAYear());
        double before = levelBefore(step.first, window);
        return IntStream.iterate(0, far -> far <= reach, far -> far + window / 2)
                .allMatch(far -> {
                    int on = Math.max(step.first, Math.min(step.first + far, y.count() - window / 2 - 1));
                    int back = Math.min(step.first, Math.max(step.first - far, window));
                    return (levelFrom(on, window) - before) / step.size > 0.6
                            && (levelBefore(back, window) - before) / step.size < 0.4;
                });
    }
}
