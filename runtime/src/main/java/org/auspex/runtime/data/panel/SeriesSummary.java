package org.auspex.runtime.data.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Statistics;

/**
 * Makes one series of several keys' series, time by time. A key takes part from its first value to its last row, so a
 * product adds nothing before its launch. A gap within that span leaves a sum missing, since the rest would pass for the
 * whole; the other summaries are of the values present.
 */
public final class SeriesSummary {
    private static final int MOST_WARNINGS = 3;

    /** The rows of the tallies: the sum or extreme so far, and how many keys have a value, a gap and a filled value. */
    private static final int FIGURE = 0;

    private static final int PRESENT = 1;
    private static final int GAPS = 2;
    private static final int FILLED = 3;

    private record Span(Key key, long firstValue, long lastRow) {}

    private final Summary summary;
    private final List<Span> spans = new ArrayList<>();
    private final TotalKeys totals = new TotalKeys();
    private final SomeKeys gappy = new SomeKeys();
    private final Map<Note, Key> warnings = new LinkedHashMap<>();

    /** Only a median needs more than the first. */
    private final List<Series> kept = new ArrayList<>();

    /** Made when a second key comes, since most groups of a hierarchy have just one. */
    private final Memo<Tallies> tallies = new Memo<>(this::talliesOfFirst);

    private final Heirs heirs;
    private SomeKeys onlyInherited = new SomeKeys();

    /** For the members of one group. */
    public SeriesSummary(Summary summary, Key group) {
        this.summary = summary;
        this.heirs = new Heirs(group);
    }

    public void add(Key key, Series series) {
        if (summary != Summary.SUM || !heirs.holds(key, series)) {
            take(key, series);
        }
    }

    /** Call after the last series. */
    public void meet(Gather.Members given) {
        onlyInherited = heirs.release(given, kept.isEmpty(), this::take);
    }

    private void take(Key key, Series series) {
        if (!kept.isEmpty()) {
            requireAlike(kept.get(0), key, series);
            count(series, tallies.get());
        }
        if (kept.isEmpty() || summary == Summary.MEDIAN) {
            kept.add(series);
        }
        if (summary == Summary.SUM) {
            totals.add(key, series);
        }
        spans.add(new Span(key, start(series), series.times().last()));
        if (series.present().length < series.times().last() - start(series) + 1) {
            gappy.add(key);
        }
        series.notes().stream()
                .filter(note -> note.warning() && warnings.size() < MOST_WARNINGS)
                .forEach(note -> warnings.putIfAbsent(note, key));
    }

    /** A series without any value is one long gap. */
    private static long start(Series series) {
        Timeline observed = series.observedTimes();
        return observed.length() == 0 ? series.times().first() : observed.first();
    }

    private Tallies talliesOfFirst() {
        Tallies first = new Tallies(FILLED + 1, kept.get(0).times());
        count(kept.get(0), first);
        return first;
    }

    private void count(Series series, Tallies into) {
        int offset = into.cover(series.times());
        double[] real = series.observations().over(series.times());
        for (int i = (int) (start(series) - series.times().first()); i < series.length(); i++) {
            int at = offset + i;
            double value = series.get(i);
            if (Double.isNaN(value)) {
                into.row(GAPS)[at]++;
                continue;
            }
            into.row(FIGURE)[at] = into.row(PRESENT)[at] == 0 ? value : joined(into.row(FIGURE)[at], value);
            into.row(PRESENT)[at]++;
            into.row(FILLED)[at] += Double.isNaN(real[i]) ? 1 : 0;
        }
    }

    private double joined(double soFar, double value) {
        return switch (summary) {
            case MIN -> Math.min(soFar, value);
            case MAX -> Math.max(soFar, value);
            default -> soFar + value;
        };
    }

    private void requireAlike(Series earlier, Key key, Series series) {
        if (!earlier.calendar().alignsWith(series.calendar())) {
            throw Problem.inData("the keys " + spans.get(0).key + " and " + key + " are on different calendars")
                    .hint("one is " + earlier.calendar().describe() + " from "
                            + earlier.times().label(0) + ", the other "
                            + series.calendar().describe() + " from "
                            + series.times().label(0) + "; put them on one with `calendar:` in `read`")
                    .failure();
        }
    }

    /** The label of the keys' own series. */
    public String label() {
        return kept.get(0).label();
    }

    /** Call after at least one series. A time at which any value was filled does not count as observed. */
    public Series finish(String label) {
        return summed(label)
                .withNotes(onlyInherited
                        .warning(
                                "The sum is without ",
                                " that have only inherited values so far, and so a forecast of it is too. Sum the keys' own forecasts, or reconcile with `method: bottom_up`.")
                        .stream()
                        .toList());
    }

    private Series summed(String label) {
        Series first = kept.get(0);
        if (spans.size() == 1) {
            return first.derived().named(label);
        }
        Tallies all = tallies.get();
        Timeline times = all.times();
        double[] values = Statistics.tabulate(times.length(), at -> figure(all, at));
        double[] real = Statistics.tabulate(times.length(), at -> all.row(FILLED)[at] > 0 ? Double.NaN : values[at]);
        Series result = Series.of(label, times, values);
        result = Arrays.equals(values, real) ? result : result.standingFor(Series.of(label, times, real));
        result = first.isTimeless() ? result.timeless() : result;
        return result.withNotes(doubleCounting(result).stream().toList())
                .withNotes(notes(
                        times,
                        IntStream.range(0, times.length())
                                .anyMatch(at -> all.row(GAPS)[at] > 0 && all.row(PRESENT)[at] > 0)));
    }

    /** The warning, if any, that a key of a finished sum is the total of the others. */
    public Optional<Note> doubleCounting(Series sum) {
        return totals.warning(sum);
    }

    private double figure(Tallies all, int at) {
        if (all.row(PRESENT)[at] == 0) {
            return Double.NaN;
        }
        long index = all.times().first() + at;
        return switch (summary) {
            case SUM -> all.row(GAPS)[at] > 0 ? Double.NaN : all.row(FIGURE)[at];
            case MEAN -> all.row(FIGURE)[at] / all.row(PRESENT)[at];
            case MEDIAN ->
                Statistics.median(Statistics.present(
                        kept.stream().mapToDouble(one -> one.atIndex(index)).toArray()));
            default -> all.row(FIGURE)[at];
        };
    }

    /** {@code partGaps} tells whether some keys have a gap at a time at which others have values. */
    private List<Note> notes(Timeline times, boolean partGaps) {
        long start = spans.stream().mapToLong(Span::firstValue).min().orElseThrow();
        SomeKeys late = new SomeKeys();
        SomeKeys early = new SomeKeys();
        spans.stream().filter(span -> span.firstValue > start).forEach(span -> late.add(span.key));
        spans.stream().filter(span -> span.lastRow < times.last()).forEach(span -> early.add(span.key));
        String subject = "The " + summary.word();
        List<Note> notes = new ArrayList<>();
        late.warning(
                        subject + " is at first without ",
                        " that began later than the rest. A model may take their arrival for growth; `from:` in `read` starts when all are there.")
                .ifPresent(notes::add);
        early.warning(
                        subject + " goes on without ",
                        " that ended earlier than the rest. If they are only late, cut the data with `to:` in `read`.")
                .ifPresent(notes::add);
        if (partGaps) {
            gappy.warning(
                            subject + (summary == Summary.SUM ? " is missing at" : " leaves out") + " the gaps of ",
                            "; `fill` can bridge them first.")
                    .ifPresent(notes::add);
        }
        warnings.forEach((note, key) -> notes.add(note.about(key.toString())));
        return notes;
    }
}
