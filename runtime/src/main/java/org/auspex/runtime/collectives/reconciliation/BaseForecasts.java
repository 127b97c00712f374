package org.auspex.runtime.collectives.reconciliation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.panel.SomeKeys;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** The history, one-step errors and forecasts of all keys of a hierarchy, as tables with a row for each key. */
final class BaseForecasts {
    /** A total may differ from the sum of its parts by this share of their sizes, as rounded figures in a file do. */
    private static final double TOLERANCE = 1e-3;

    /** This many errors give the sd of a total to about 6%, and are recent. */
    static final int LATEST = 120;

    /**
     * What one key has given.
     *
     * @param assumed for each regressor that is given values, its sum over the latest times and that over the forecast's
     * @param paths none unless they are asked for
     */
    record OfKey(
            Key key,
            Timeline times,
            double[] history,
            boolean ended,
            boolean inherits,
            double[] residuals,
            Moments forecast,
            Bounds domain,
            Map<String, double[]> assumed,
            double[][] paths) {}

    private final List<Key> keys;
    private final List<OfKey> all;
    private final List<Moments> forecasts;
    private final SummingMatrix structure;
    private final Timeline times;
    private final double[][] history;
    private final double[][] residuals;

    private final Memo<Double> typicalShare = new Memo<>(this::typicalShare);
    private final SomeKeys withoutBands = new SomeKeys();
    private final Map<String, Note> ofAssumedMeans = new TreeMap<>();
    private final Map<Integer, Note> ofTotals = new HashMap<>();

    BaseForecasts(List<OfKey> all, Set<Key> failed) {
        this.keys = all.stream().map(OfKey::key).toList();
        this.forecasts = all.stream().map(OfKey::forecast).toList();
        this.all = all;
        this.structure = SummingMatrix.of(keys);
        this.times = timesWithErrors(all);
        this.history = all.stream().map(one -> over(one, one.history)).toArray(double[][]::new);
        this.residuals = all.stream().map(one -> over(one, one.residuals)).toArray(double[][]::new);
        all.stream()
                .filter(one -> Double.isNaN(Statistics.sum(one.forecast.sds())))
                .forEach(one -> withoutBands.add(one.key));
        for (SummingMatrix.Total total : structure.totals()) {
            SomeKeys guessed = new SomeKeys();
            Arrays.stream(total.parts())
                    .mapToObj(keys::get)
                    .filter(failed::contains)
                    .forEach(guessed::add);
            guessed.warning("This total holds ", " whose model failed; simple smoothing stands in for that.")
                    .ifPresent(note -> ofTotals.put(total.key(), note));
            if (guessed.count() == 0) {
                // A total leaves out what its parts have inherited.
                if (Arrays.stream(total.parts()).noneMatch(part -> all.get(part).inherits)) {
                    requireSumOfParts(total);
                }
                requireAssumedToAddUp(total);
                noteAssumedMean(total);
            }
        }
    }

    /** From the first time at which any key has an error, to the last time of all. */
    private static Timeline timesWithErrors(List<OfKey> all) {
        long last = all.stream().mapToLong(one -> one.times.last()).max().orElseThrow();
        long first = last;
        for (OfKey one : all) {
            if (!one.times.calendar().alignsWith(all.get(0).times.calendar())) {
                throw Problem.inData("the keys " + all.get(0).key + " and " + one.key + " are on different calendars")
                        .failure();
            }
            Timeline own = Series.of("", one.times, one.residuals).observedTimes();
            first = own.length() == 0 ? first : Math.min(first, own.first());
        }
        return all.get(0).times.between(Math.max(first, last - Reconciliation.MOST_ERRORS + 1), last);
    }

    private double[] over(OfKey one, double[] values) {
        return one.times.equals(times)
                ? values
                : Series.of("", one.times, values).over(times);
    }

    /** A part counts as nothing before its first value, as it does in a hierarchy's totals. */
    private void requireSumOfParts(SummingMatrix.Total total) {
        double[] sum = new double[times.length()];
        double[] size = new double[times.length()];
        for (int part : total.parts()) {
            boolean begun = false;
            for (int t = 0; t < sum.length; t++) {
                begun |= !Double.isNaN(history[part][t]);
                sum[t] += begun ? history[part][t] : 0;
                size[t] += begun ? Math.abs(history[part][t]) : 0;
            }
        }
        for (int t = 0; t < sum.length; t++) {
            double own = history[total.key()][t];
            if (Math.abs(own - sum[t]) > TOLERANCE * size[t]) {
                throw Problem.inData(
                                "the history does not add up: " + keys.get(total.key()) + " is " + Numbers.brief(own)
                                        + " at " + times.label(t) + ", but its parts make " + Numbers.brief(sum[t]))
                        .hint(
                                "a forecast series must be summed; use `keep` and `fill` before `hierarchy`, and write a transformation inside the model's call")
                        .about("model")
                        .failure();
            }
        }
    }

    /** A regressor whose past adds up, as that of a promotion's days does, cannot be given one value for a total and for each part. */
    private void requireAssumedToAddUp(SummingMatrix.Total total) {
        all.get(total.key()).assumed.forEach((name, whole) -> {
            double[] rest = whole.clone();
            Arrays.stream(total.parts())
                    .forEach(part -> Rows.add(rest, -1, all.get(part).assumed.getOrDefault(name, new double[2])));
            if (whole[0] != 0
                    && Math.abs(rest[0]) <= TOLERANCE * Math.abs(whole[0])
                    && Math.abs(rest[1]) > 50 * TOLERANCE * Math.abs(whole[1])) {
                throw Problem.inSpec("what is assumed for `" + name + "` does not add up, though its history does: "
                                + keys.get(total.key()) + " would not get the sum of its parts")
                        .hint(
                                "assume a series that `hierarchy` has summed; or, for a price or a share, average it with `aggregate: mean` in `hierarchy`")
                        .failure();
            }
        });
    }

    /** A price that is changed for one part alone makes the totals' forecasts disagree with it, and they then pull every key. */
    private void noteAssumedMean(SummingMatrix.Total total) {
        all.get(total.key()).assumed.forEach((name, whole) -> {
            double[] rest = whole.clone();
            Arrays.stream(total.parts())
                    .forEach(part -> Rows.add(
                            rest,
                            -1.0 / total.parts().length,
                            all.get(part).assumed.getOrDefault(name, new double[2])));
            if (Math.abs(rest[0]) <= 1e-9 * Math.abs(whole[0])
                    && Math.abs(rest[1]) > 1e-6 * (Math.abs(whole[1]) + Math.abs(whole[1] - rest[1]))) {
                ofAssumedMeans.putIfAbsent(
                        name,
                        Note.warn(
                                "What is assumed for `" + name + "` at " + keys.get(total.key())
                                        + " is not the mean of its parts, as its history is. Reconciling spreads that disagreement over all the keys.",
                                "Use `method: bottom_up`, or assume a series that `hierarchy` has averaged."));
            }
        });
    }

    /** What is amiss where the totals' own forecasts count. */
    List<Note> notesOfAssumptions() {
        return List.copyOf(ofAssumedMeans.values());
    }

    Bounds domain(int key) {
        return all.get(key).domain;
    }

    boolean areBellShaped() {
        return forecasts.stream().allMatch(Moments::bellShaped);
    }

    List<Key> keys() {
        return keys;
    }

    SummingMatrix structure() {
        return structure;
    }

    /** The columns of the tables of the past. */
    Timeline times() {
        return times;
    }

    /** The columns of {@link #errors}. */
    Timeline latestTimes() {
        return times.between(Math.max(times.first(), times.last() - LATEST + 1), times.last());
    }

    double[][] history() {
        return history;
    }

    /** Whether a key's rows end before the others', so that the zeros at the end of its history stand for none. */
    boolean hasEnded(int key) {
        return all.get(key).ended;
    }

    boolean hasResidual(int key, int time) {
        return !Double.isNaN(residuals[key][time]);
    }

    /** Where a key has no fitted value its own value stands in, and where it has neither, zero. */
    double[][] fitted() {
        double[][] fitted = new double[keys.size()][];
        Arrays.setAll(
                fitted,
                key -> Statistics.tabulate(times.length(), t -> {
                    double value = history[key][t] - (hasResidual(key, t) ? residuals[key][t] : 0);
                    return Double.isNaN(value) ? 0 : value;
                }));
        return fitted;
    }

    double[] variances() {
        return Statistics.tabulate(keys.size(), this::variance);
    }

    /** The mean square of a key's errors. One without any is taken to err, for its size, as the typical key does. */
    private double variance(int key) {
        double own = meanSquare(residuals[key]);
        double guess = Double.isNaN(own) ? typicalShare.get() * meanSquare(history[key]) : own;
        return Double.isNaN(guess) ? 0 : guess;
    }

    private static double meanSquare(double[] values) {
        double[] present = Statistics.present(values);
        return Statistics.dot(present, present) / present.length;
    }

    private double typicalShare() {
        double[] shares = Arrays.stream(structure.bottoms())
                .mapToDouble(key -> meanSquare(residuals[key]) / meanSquare(history[key]))
                .filter(share -> share > 0 && Double.isFinite(share))
                .toArray();
        return shares.length == 0 ? 1 : Statistics.median(shares);
    }

    double[][] directions() {
        return Arrays.stream(residuals).map(BaseForecasts::unit).toArray(double[][]::new);
    }

    /** A key without errors to go by gets a random direction, which makes it all but independent of the others. */
    private double[][] latestDirections() {
        int length = latestTimes().length();
        double[][] directions = new double[keys.size()][];
        Arrays.setAll(directions, key -> {
            double[] own = unit(Arrays.copyOfRange(residuals[key], times.length() - length, times.length()));
            return Statistics.magnitude(own) > 0
                    ? own
                    : unit(new Seed(keys.get(key).rank()).normals(length));
        });
        return directions;
    }

    int horizon() {
        return forecasts.get(0).means().length;
    }

    double[][] table(Function<Moments, double[]> row) {
        return forecasts.stream().map(row).toArray(double[][]::new);
    }

    double[] meansAt(int lead) {
        return forecasts.stream().mapToDouble(one -> one.means()[lead]).toArray();
    }

    /** A vector scaled to length 1, with 0 for what is missing. */
    private static double[] unit(double[] values) {
        double[] present = Statistics.present(values);
        double length = Math.sqrt(Statistics.dot(present, present));
        return Statistics.tabulate(values.length, i -> length > 0 && !Double.isNaN(values[i]) ? values[i] / length : 0);
    }

    private double sd(int key, int lead) {
        double sd = forecasts.get(key).sds()[lead];
        return Double.isNaN(sd) ? Math.sqrt(variance(key)) : sd;
    }

    LeadErrors errors() {
        return new LeadErrors(
                latestDirections(),
                table(Moments::means),
                IntStream.range(0, keys.size())
                        .mapToObj(key -> Statistics.tabulate(horizon(), lead -> sd(key, lead)))
                        .toArray(double[][]::new));
    }

    /** Each key's members less its mean. One that has diverged has none, and a key without paths has normal ones of its own. */
    double[][] deviationsAt(int lead, int members) {
        return IntStream.range(0, keys.size())
                .mapToObj(key -> {
                    double[][] paths = all.get(key).paths;
                    double mean = forecasts.get(key).means()[lead];
                    if (paths.length == 0 || Double.isNaN(forecasts.get(key).sds()[lead])) {
                        return Arrays.stream(new Seed(keys.get(key).rank())
                                        .child(lead)
                                        .normals(members))
                                .map(z -> z * sd(key, lead))
                                .toArray();
                    }
                    return Arrays.stream(paths[lead])
                            .map(value -> Double.isNaN(value) ? 0 : value - mean)
                            .toArray();
                })
                .toArray(double[][]::new);
    }

    List<Note> notesOf(int key) {
        Optional<Note> guess = withoutBands.warning(
                "The reconciliation rests in part on a guess, since the history of ",
                " is too short to show the size of the errors. `method: bottom_up` does not need them.");
        Moments own = forecasts.get(key);
        // What a forecast says of its empty bands does not hold of the reconciled one.
        return Stream.concat(
                        own.notes().stream().filter(note -> !Double.isNaN(Statistics.sum(own.sds()))),
                        Stream.concat(guess.stream(), Stream.ofNullable(ofTotals.get(key))))
                .toList();
    }
}
