package org.auspex.runtime.collectives.reconciliation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.OneLevel;
import org.auspex.runtime.data.panel.SeriesSummary;
import org.auspex.runtime.data.panel.SomeKeys;
import org.auspex.runtime.data.panel.Summary;
import org.auspex.runtime.data.panel.Tallies;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.SeriesBytes;
import org.auspex.runtime.data.series.TimeBytes;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.forecast.Copula;
import org.auspex.runtime.model.forecast.ErrorPattern;
import org.auspex.runtime.model.forecast.Forecast;
import org.auspex.runtime.model.forecast.Marginal;
import org.auspex.runtime.model.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * Adds up the forecasts of one group of a {@link ForecastSum}. The sum starts where the latest of them does. A key whose forecast
 * is over by then has ended, and counts as nothing, as it does in the history. The sum stops where the first of the others does.
 */
final class SummedForecast implements Gather.Group {
    private static final int MOST_WARNINGS = 3;

    /** The sums at one time. */
    private static final class Lead {
        final double[] curve = new double[SummedMarginal.SCORES];
        final Tallies errors;
        double mean;
        double control;
        double sumOfSds;

        /** That of the keys whose errors have no known pattern. */
        double independentVariance;

        Lead(Timeline past) {
            errors = new Tallies(1, past);
        }

        double sd() {
            return Math.sqrt(Statistics.dot(errors.row(0), errors.row(0)) + independentVariance);
        }
    }

    private final Key key;
    private final Summary summary;
    private final SeriesSummary history;
    private final OneLevel level = new OneLevel();
    private final TreeMap<Long, Lead> leads = new TreeMap<>();
    private final Map<Key, Timeline> spans = new LinkedHashMap<>();
    private final SomeKeys independent = new SomeKeys();
    private final Map<Note, Key> warnings = new LinkedHashMap<>();
    private List<Double> levels = List.of();
    private long start = Long.MIN_VALUE;

    SummedForecast(Key key, Summary summary) {
        this.key = key;
        this.summary = summary;
        this.history = new SeriesSummary(summary);
    }

    @Override
    public void add(Key member, Decoder part) {
        Timeline times = TimeBytes.read(part);
        history.add(member, SeriesBytes.read(part));
        levels = part.list(part::number);
        Moments moments = Moments.read(part);
        List<double[]> curves = part.list(part::numbers);
        ErrorPattern pattern = ErrorPattern.read(part);
        if (summary == Summary.SUM) {
            level.require(member);
        }
        spans.put(member, times);
        start = Math.max(start, times.first());
        leads.headMap(start).clear();
        for (long index = start; index <= times.last(); index++) {
            Lead lead = leads.computeIfAbsent(index, unused -> new Lead(times.between(start - 1, start - 1)));
            int own = (int) (index - times.first());
            double sd = moments.sds()[own];
            Rows.add(lead.curve, 1, curves.get(own));
            lead.mean += moments.means()[own];
            lead.control += moments.controls()[own];
            lead.sumOfSds += sd;
            // A pattern falls short of length 1 by the share of the variance that goes with no other key.
            double explained = pattern.isKnown() ? addErrors(lead.errors, sd, pattern.times(), pattern.at(own)) : 0;
            lead.independentVariance += sd * sd * Math.max(0, 1 - explained);
        }
        if (!pattern.isKnown() && Statistics.sum(moments.sds()) > 0) {
            independent.add(member);
        }
        moments.notes().stream()
                .filter(note -> note.warning() && warnings.size() < MOST_WARNINGS)
                .forEach(note -> warnings.putIfAbsent(note, member));
    }

    /** Returns the squared length of the direction. */
    private static double addErrors(Tallies errors, double sd, Timeline times, double[] direction) {
        int offset = errors.cover(times);
        for (int t = 0; t < direction.length; t++) {
            errors.row(0)[offset + t] += sd * direction[t];
        }
        return Statistics.dot(direction, direction);
    }

    @Override
    public Map<Key, byte[]> finish() {
        Series past = history.finish(history.label());
        List<Timeline> current =
                spans.values().stream().filter(times -> times.last() >= start).toList();
        int count = current.size();
        leads.tailMap(current.stream().mapToLong(Timeline::last).min().orElseThrow(), false)
                .clear();
        double scale = summary == Summary.MEAN ? 1.0 / count : 1;
        return Map.of(key, Encoder.bytesOf(out -> {
            SeriesBytes.write(past, out);
            TimeBytes.write(past.times().between(leads.firstKey(), leads.lastKey()), out);
            out.list(levels, out::number);
            out.text(summary.word() + " of " + Wording.count(count, "forecast"));
            new Moments(
                            each(lead -> scale * lead.mean),
                            each(lead -> scale * lead.sd()),
                            each(lead -> scale * lead.control),
                            Stream.concat(notes(current).stream(), history.doubleCounting(past).stream())
                                    .toList())
                    .write(out);
            out.numbers(each(lead -> scale * lead.sumOfSds));
            out.list(
                    leads.values(),
                    lead -> out.numbers(Statistics.tabulate(lead.curve.length, i -> scale * lead.curve[i])));
            pattern().write(out);
        }));
    }

    private double[] each(ToDoubleFunction<Lead> figure) {
        return leads.values().stream().mapToDouble(figure).toArray();
    }

    /** Every lead has covered the same past times. */
    private ErrorPattern pattern() {
        return new ErrorPattern(
                leads.firstEntry().getValue().errors.times(),
                leads.values().stream()
                        .map(lead -> {
                            double[] errors = lead.errors.row(0);
                            double sd = lead.sd();
                            return Statistics.tabulate(errors.length, t -> sd > 0 ? errors[t] / sd : 0);
                        })
                        .toList());
    }

    private List<Note> notes(List<Timeline> current) {
        List<Note> notes = new ArrayList<>();
        SomeKeys ended = new SomeKeys();
        spans.forEach((member, times) -> {
            if (times.last() < start) {
                ended.add(member);
            }
        });
        ended.warning(
                        "The " + summary.word() + " is without ",
                        " whose forecast is over before it starts; `to:` in `predict` would carry all to one end.")
                .ifPresent(notes::add);
        if (current.stream().anyMatch(times -> times.length() > leads.size())) {
            notes.add(
                    Note.warn(
                            "The keys' forecasts cover different times, so this has only those that they share; `to:` in `predict` gives them one end."));
        }
        if (current.size() > 1) {
            independent
                    .warning(
                            "The bands take ",
                            " to err independently, for want of past errors, so they may be too narrow. To check them, forecast the summed series itself.")
                    .ifPresent(notes::add);
        }
        warnings.forEach((note, member) -> notes.add(note.about(member.toString())));
        return notes;
    }

    /** {@code guide} gives paths over some times, with the right dependence between those. */
    static Forecast read(Decoder in, Function<Timeline, double[][]> guide) {
        Series past = SeriesBytes.read(in);
        Timeline times = TimeBytes.read(in);
        List<Double> levels = in.list(in::number);
        String form = in.text();
        Moments moments = Moments.read(in);
        double[] sumsOfSds = in.numbers();
        List<double[]> curves = in.list(in::numbers);
        ErrorPattern pattern = ErrorPattern.read(in);
        List<Marginal> marginals = IntStream.range(0, times.length())
                .mapToObj(lead -> SummedMarginal.of(
                        curves.get(lead), moments.means()[lead], moments.sds()[lead], sumsOfSds[lead]))
                .toList();
        Memo<double[][]> paths = new Memo<>(() -> Copula.paths(guide.apply(times), marginals));
        return Forecast.of(
                        List.of(new SeriesForecast(past, times, moments.controls(), marginals, paths)), moments.notes())
                .withLevels(levels)
                .madeBy(form)
                .erring(unused -> pattern);
    }
}
