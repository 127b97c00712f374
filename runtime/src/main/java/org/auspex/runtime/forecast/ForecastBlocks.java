package org.auspex.runtime.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Statistics;

/** Describes a forecast: the answer and a fan chart for each variable, then how it was made. */
final class ForecastBlocks {
    private static final int SAMPLE_PATHS = 25;
    private static final int MOST_VARIABLES = 12;
    private static final int FEW_VARIABLES = 3;
    private static final int LEAST_HISTORY = 40;
    private static final int USUAL_HISTORY = 150;
    private static final int MOST_HISTORY = 2000;

    private ForecastBlocks() {}

    /** For one key of a panel, nothing more is simulated. */
    static List<Block> of(Forecast forecast, boolean ofKey) {
        List<Block> blocks = new ArrayList<>();
        int count = forecast.seriesForecasts().size();
        if (count > MOST_VARIABLES) {
            blocks.add(Facts.titled("")
                    .with("Drawn here", FEW_VARIABLES + " of " + count + " variables; the CSV file has them all"));
        }
        List<SeriesForecast> drawn =
                forecast.seriesForecasts().subList(0, count > MOST_VARIABLES ? FEW_VARIABLES : count);
        String assumed = forecast.assumed().isEmpty() ? "" : "This assumes " + listed(forecast.assumed()) + ".";
        if (count > 1 && !assumed.isEmpty()) {
            blocks.add(Note.of(assumed));
        }
        blocks.addAll(Maps.of(forecast));
        if (count > 1) {
            Map<String, SeriesForecast> named = new LinkedHashMap<>();
            forecast.seriesForecasts().stream().limit(MOST_VARIABLES).forEach(one -> named.put(one.variable(), one));
            blocks.add(ForecastSummary.ends("variable", named, forecast.levels()));
        }

        boolean anyControl = false;
        List<Block> explained = new ArrayList<>();
        for (SeriesForecast seriesForecast : drawn) {
            // An estimate of the past has only its mean for a control.
            boolean control = seriesForecast.history().length() > 0 && hasOwnControl(seriesForecast);
            anyControl |= control;
            ForecastSummary answer = new ForecastSummary(seriesForecast, forecast.levels());
            Optional<HorizonTotal> total = HorizonTotal.of(forecast, seriesForecast, ofKey);

            answer.sentence()
                    .map(end -> total.map(sum -> sum.joinedTo(end)).orElse(end).followedBy(count > 1 ? "" : assumed))
                    .ifPresent(blocks::add);
            blocks.add(fan("", seriesForecast, forecast, control, ofKey));
            Table table = answer.table(total.flatMap(HorizonTotal::distribution));
            blocks.add(count > 1 ? table.folded(seriesForecast.variable() + " in numbers") : table);
            PartsBlocks parts = PartsBlocks.of(forecast, seriesForecast, answer);
            parts.note().ifPresent(blocks::add);
            explained.addAll(parts.details(ofKey));
        }
        if (anyControl) {
            blocks.add(Note.of("The control is the path with no noise and no errors in the estimates."));
        }
        blocks.addAll(explained);
        blocks.add(new Fold("How this " + drawn.get(0).noun() + " was made, and all its numbers"));
        for (SeriesForecast seriesForecast : drawn) {

            seriesForecast
                    .explanation()
                    .ifPresent(more -> blocks.addAll(more.content().get().describe()));
            if (forecast.ensemble().isPresent()) {
                blocks.addAll(HorizonSample.of(seriesForecast).describe());
                forecast.ensemble().get().sources(seriesForecast).ifPresent(blocks::add);
            }
        }
        forecast.ensemble().ifPresent(ensemble -> blocks.add(ensemble.describe()));
        blocks.add(Facts.titled("").with("Model", forecast.form()));
        if (!ofKey) {
            blocks.add(inFull(forecast));
        }
        return blocks;
    }

    private static Table inFull(Forecast forecast) {
        List<String> columns = new ArrayList<>(List.of("variable", "time"));
        columns.addAll(forecast.columns().keySet());
        Table.Builder table = Table.titled("All its numbers", columns);
        forecast.seriesForecasts()
                .forEach(one -> new ForecastSummary(one, forecast.levels()).addInFull(table, forecast.levels()));
        return table.build().folded();
    }

    /** Some {@linkplain Forecast#assumed assumptions}, each after its name. */
    static String listed(Map<String, String> assumed) {
        return Wording.joined(
                assumed.entrySet().stream()
                        .map(one -> one.getKey() + " " + one.getValue())
                        .toList(),
                "and");
    }

    /** Whether the control strays from the median by more than a tenth of the widest 80% band, which sampling error does not. */
    private static boolean hasOwnControl(SeriesForecast seriesForecast) {
        double widest = Statistics.magnitude(
                Statistics.present(seriesForecast.each(marginal -> marginal.quantile(0.9) - marginal.quantile(0.1))));
        double[] medians = seriesForecast.each(Marginal::median);
        return IntStream.range(0, medians.length)
                .filter(seriesForecast::covers)
                .anyMatch(lead -> Math.abs(seriesForecast.control()[lead] - medians[lead])
                        > widest / 10 + 1e-9 * Math.abs(medians[lead]));
    }

    /** A difference of scenarios has a history of zeros, which says nothing. */
    static boolean isEffect(SeriesForecast seriesForecast) {
        return Arrays.stream(seriesForecast.history().present()).allMatch(value -> value == 0);
    }

    /** The page opens on the end of it. Room is short for a key of a panel, which gets enough to show the season. */
    private static long historyShown(Timeline ahead, boolean ofKey) {
        long wanted = Math.max(
                LEAST_HISTORY,
                Math.max(12L * ahead.length(), 3L * ahead.calendar().period()));
        return Math.max(ofKey ? Math.min(USUAL_HISTORY, wanted) : MOST_HISTORY, 6L * ahead.length());
    }

    static long firstDrawn(SeriesForecast seriesForecast, boolean ofKey) {
        Timeline ahead = seriesForecast.times();
        return Math.min(
                ahead.first(),
                Math.max(
                        seriesForecast.history().times().first(),
                        ahead.first() - (isEffect(seriesForecast) ? 1 : historyShown(ahead, ofKey))));
    }

    static Chart fan(
            String title, SeriesForecast seriesForecast, Forecast forecast, boolean withControl, boolean ofKey) {
        Timeline ahead = seriesForecast.times();
        long first = firstDrawn(seriesForecast, ofKey);
        Timeline past = seriesForecast.observedFrom(first);
        int offset = (int) (ahead.first() - first);
        Chart chart = Chart.overTime(title, ahead.between(first, ahead.last()));
        for (double level :
                forecast.levels().stream().sorted(Comparator.reverseOrder()).toList()) {
            chart = chart.with(new Chart.Layer(
                    Chart.Mark.BAND,
                    Numbers.exact(level) + "%",
                    offset,
                    seriesForecast.shown(SeriesForecast.lower(level)),
                    seriesForecast.shown(SeriesForecast.upper(level))));
        }
        if (forecast.ensemble().isPresent()) {
            double[][] paths = seriesForecast.paths().get();
            for (int i = 0; i < Math.min(SAMPLE_PATHS, paths[0].length); i++) {
                int member = i;
                chart = chart.with(Chart.Layer.of(
                        Chart.Mark.PATH,
                        "sample members",
                        offset,
                        Statistics.tabulate(paths.length, lead -> paths[lead][member])));
            }
        }
        double[] median = seriesForecast.shown(Marginal::median);
        Optional<Mended> mended = past.last() < ahead.first() ? seriesForecast.mended() : Optional.empty();
        chart = withPast(chart, seriesForecast, mended, past)
                .with(Chart.Layer.of(Chart.Mark.LINE, "median", offset, median));
        for (Series mark : mended.map(Mended::marks).orElse(List.of())) {
            if (Statistics.present(mark.over(past)).length > 0) {
                chart = chart.with(Chart.Mark.POINTS, mark.label(), mark.over(past));
            }
        }
        return !withControl
                ? chart
                : chart.with(Chart.Layer.of(Chart.Mark.DASHED, "control", offset, seriesForecast.control()));
    }

    private static Chart withPast(Chart chart, SeriesForecast forecast, Optional<Mended> mended, Timeline past) {
        Optional<List<Series>> hidden =
                forecast.explanation().flatMap(Explanation::hidden).map(Supplier::get);
        if (hidden.isPresent()) {
            return chart.with(new Chart.Layer(
                            Chart.Mark.BAND,
                            "95%, never observed",
                            0,
                            hidden.get().get(1).over(past),
                            hidden.get().get(2).over(past)))
                    .with(
                            Chart.Mark.DASHED,
                            "estimated past",
                            hidden.get().get(0).over(past));
        }
        if (forecast.history().length() == 0) {
            return chart;
        }
        return chart.with(
                Chart.Mark.HISTORY,
                mended.isPresent() ? "so far, as screened" : "so far",
                mended.map(Mended::history).orElse(forecast.history()).over(past));
    }
}
