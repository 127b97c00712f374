package org.auspex.runtime.collectives.reconciliation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.panel.SomeKeys;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.forecast.ErrorPattern;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** The history, one-step errors and forecasts of all keys of a hierarchy, as tables with a row for each key. */
final class BaseForecasts {
    /** A total may differ from the sum of its parts by this share of their sizes, as rounded figures in a file do. */
    private static final double TOLERANCE = 1e-3;

    /** What one key has given. */
    record OfKey(Key key, Timeline times, double[] history, boolean ended, double[] residuals, Moments forecast) {}

    private final List<Key> keys;
    private final List<Moments> forecasts;
    private final Structure structure;
    private final Timeline times;
    private final double[][] history;
    private final double[][] residuals;
    private final List<Boolean> ended;
    private final Memo<double[][]> latestDirections = new Memo<>(this::latestDirections);
    private final Memo<Double> typicalShare = new Memo<>(this::typicalShare);
    private final SomeKeys withoutBands = new SomeKeys();

    BaseForecasts(List<OfKey> all) {
        this.keys = all.stream().map(OfKey::key).toList();
        this.forecasts = all.stream().map(OfKey::forecast).toList();
        this.ended = all.stream().map(OfKey::ended).toList();
        this.structure = Structure.of(keys);
        this.times = timesWithErrors(all);
        this.history = all.stream().map(one -> over(one, one.history)).toArray(double[][]::new);
        this.residuals = all.stream().map(one -> over(one, one.residuals)).toArray(double[][]::new);
        all.stream()
                .filter(one -> Double.isNaN(Statistics.sum(one.forecast.sds())))
                .forEach(one -> withoutBands.add(one.key));
        structure.totals().forEach(this::requireSumOfParts);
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
    private void requireSumOfParts(Structure.Total total) {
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
                                "use `keep` and `fill` before `hierarchy`, and write a transformation inside the model's call")
                        .about("model")
                        .failure();
            }
        }
    }

    List<Key> keys() {
        return keys;
    }

    Structure structure() {
        return structure;
    }

    /** The columns of the tables of the past. */
    Timeline times() {
        return times;
    }

    /** The columns of {@link #errorsAt}. */
    Timeline latestTimes() {
        return times.between(Math.max(times.first(), times.last() - ErrorPattern.LONGEST + 1), times.last());
    }

    double[][] history() {
        return history;
    }

    /** Whether a key's rows end before the others', so that the zeros at the end of its history stand for none. */
    boolean hasEnded(int key) {
        return ended.get(key);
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
        return Arrays.stream(residuals).map(ErrorPattern::unit).toArray(double[][]::new);
    }

    /** A key without errors to go by gets a random direction, which makes it all but independent of the others. */
    private double[][] latestDirections() {
        int length = latestTimes().length();
        double[][] directions = new double[keys.size()][];
        Arrays.setAll(directions, key -> {
            double[] own =
                    ErrorPattern.unit(Arrays.copyOfRange(residuals[key], times.length() - length, times.length()));
            return Statistics.magnitude(own) > 0
                    ? own
                    : ErrorPattern.unit(new Seed(keys.get(key).rank()).normals(length));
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

    /** Each key's direction times its sd at a lead, so that the table times its transpose is the errors' covariance. */
    double[][] errorsAt(int lead) {
        double[][] errors = new double[keys.size()][latestTimes().length()];
        for (int key = 0; key < errors.length; key++) {
            double sd = forecasts.get(key).sds()[lead];
            Rows.add(
                    errors[key],
                    Double.isNaN(sd) ? Math.sqrt(variance(key)) : sd,
                    latestDirections.get()[key]);
        }
        return errors;
    }

    List<Note> notesOf(int key) {
        Optional<Note> guess = withoutBands.warning(
                "The reconciliation rests in part on a guess, since the history of ",
                " is too short to show the size of the errors. `method: bottom_up` does not need them.");
        Moments own = forecasts.get(key);
        // What a forecast says of its empty bands does not hold of the reconciled one.
        return Stream.concat(
                        own.notes().stream().filter(note -> !Double.isNaN(Statistics.sum(own.sds()))), guess.stream())
                .toList();
    }
}
