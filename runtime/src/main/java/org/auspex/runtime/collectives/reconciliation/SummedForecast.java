package org.auspex.runtime.collectives.reconciliation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Provenance;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Matrices;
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
        double[] members = new double[0];
        double mean;
        double control;
        double sumOfSds;
        double sumOfVariances;

        /** The same as the members tell it. */
        double sumOfSampleSds;

        void add(Moments moments, int lead, double[] ownCurve, double[] own) {
            Rows.add(curve, 1, ownCurve);
            members = members.length == 0
                    ? new double[own.length]
                    : Arrays.copyOf(members, Math.min(members.length, own.length));
            Rows.add(members, 1, Arrays.copyOf(own, members.length));
            mean += moments.means()[lead];
            control += moments.controls()[lead];
            sumOfSds += moments.sds()[lead];
            sumOfVariances += moments.sds()[lead] * moments.sds()[lead];
            sumOfSampleSds += Statistics.sd(Statistics.present(own));
        }

        /** The members tell how much of the keys' sds is left in their sum. Their chance errors cancel as far as the keys go together. */
        double sd() {
            return sumOfSampleSds > 0
                    ? sumOfSds * Math.min(1, Statistics.sd(Statistics.present(members)) / sumOfSampleSds)
                    : sumOfSds;
        }
    }

    /** What a group finishes with. It has no curves if the paths give its shape. */
    record Sum(
            Series history,
            Timeline times,
            List<Double> levels,
            String form,
            Moments moments,
            double[] sumsOfSds,
            List<double[]> curves,
            double[][] paths,
            Provenance provenance) {
        Forecast forecast() {
            List<Marginal> marginals = IntStream.range(0, times.length())
                    .mapToObj(lead -> curves.isEmpty()
                            ? Sample.of(paths[lead], moments.means()[lead])
                            : SummedMarginal.of(
                                    curves.get(lead), moments.means()[lead], moments.sds()[lead], sumsOfSds[lead]))
                    .toList();
            Memo<double[][]> agreeing = new Memo<>(() -> moments.bellShaped()
                    ? IntStream.range(0, paths.length)
                            .mapToObj(lead -> Sample.matched(paths[lead], marginals.get(lead)))
                            .toArray(double[][]::new)
                    : paths);
            return Forecast.of(
                            List.of(new SeriesForecast(history, times, moments.controls(), marginals, agreeing)),
                            moments.notes())
                    .withLevels(levels)
                    .madeBy(form)
                    .drawnAs(provenance);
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
    private Provenance provenance = Provenance.joined(List.of());
    private boolean bellShaped = true;
    private boolean anyJoint;
    private long start = Long.MIN_VALUE;

    SummedForecast(Key key, Summary summary) {
        this.key = key;
        this.summary = summary;
        this.history = new SeriesSummary(summary, key);
    }

    @Override
    public void add(Key member, Decoder encoded) {
        ForecastSum.Part part = encoded.get(ForecastSum.Part.class);
        Timeline times = part.times();
        Moments moments = part.moments();
        history.add(member, part.history());
        levels = part.levels();
        provenance = Provenance.joined(List.of(provenance, part.provenance()));
        bellShaped &= moments.bellShaped();
        anyJoint |= part.paths().joint();
        if (summary == Summary.SUM) {
            level.require(member);
        }
        spans.put(member, times);
        start = Math.max(start, times.first());
        leads.headMap(start).clear();
        for (long index = start; index <= times.last(); index++) {
            int own = (int) (index - times.first());
            leads.computeIfAbsent(index, first -> new Lead())
                    .add(moments, own, part.curves().get(own), part.paths().values()[own]);
        }
        if (!part.paths().joint() && Statistics.sum(moments.sds()) > 0) {
            independent.add(member);
        }
        moments.notes().stream()
                .filter(note -> note.warning() && warnings.size() < MOST_WARNINGS)
                .forEach(note -> warnings.putIfAbsent(note, member));
    }

    @Override
    public void meet(Gather.Members given) {
        history.meet(given);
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
        double[][] paths = Matrices.scaled(
                leads.values().stream().map(lead -> lead.members).toArray(double[][]::new), scale);
        boolean sampled = !bellShaped && count > 1 && paths[0].length >= JointPaths.ENOUGH_FOR_QUANTILES;
        return Map.of(
                key,
                Encoder.bytesOf(new Sum(
                        past,
                        past.times().between(leads.firstKey(), leads.lastKey()),
                        levels,
                        summary.word() + " of " + Wording.count(count, "forecast"),
                        new Moments(
                                each(lead -> scale * lead.mean),
                                each(lead -> scale * (anyJoint ? lead.sd() : Math.sqrt(lead.sumOfVariances))),
                                each(lead -> scale * lead.control),
                                bellShaped,
                                Stream.concat(notes(current).stream(), history.doubleCounting(past).stream())
                                        .toList()),
                        each(lead -> scale * lead.sumOfSds),
                        sampled
                                ? List.of()
                                : List.of(Matrices.scaled(
                                        leads.values().stream()
                                                .map(lead -> lead.curve)
                                                .toArray(double[][]::new),
                                        scale)),
                        paths,
                        new Provenance(provenance.families(), false, true))));
    }

    private double[] each(ToDoubleFunction<Lead> figure) {
        return leads.values().stream().mapToDouble(figure).toArray();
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
}
