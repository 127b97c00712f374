package org.auspex.runtime.forecast;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Statistics;

/** Explains the forecast of one variable by its {@link Parts}, which add up to its median, and a collective's by its members too. */
record PartsBlocks(
        SeriesForecast forecast, ForecastSummary summary, Optional<Parts> parts, Map<String, double[]> members) {
    private static final int MOST_EFFECTS = 6;
    private static final String REST = "the rest";

    /** What the parts leave, as simulation and the blending of members do, joins the level if it is within this share of the 80% band's width. */
    private static final double SLIGHT = 0.1;

    static PartsBlocks of(Forecast whole, SeriesForecast forecast, ForecastSummary summary) {
        Map<String, double[]> members = new LinkedHashMap<>();
        whole.members()
                .forEach((name, member) -> member.seriesForecasts().stream()
                        .filter(own -> own.variable().equals(forecast.variable())
                                && own.times().length() == forecast.times().length())
                        .forEach(own -> members.put(name, own.each(Marginal::median))));
        return new PartsBlocks(
                forecast,
                summary,
                Failure.attempt(forecast::parts)
                        .flatMap(found -> found)
                        .map(found -> completed(found, forecast, summary))
                        .filter(found -> !found.effects().isEmpty() && Double.isFinite(Statistics.sum(found.level()))),
                members.size() > 1 ? members : Map.of());
    }

    /** With the largest effects only, and with all that they leave of the median. */
    private static Parts completed(Parts all, SeriesForecast forecast, ForecastSummary summary) {
        double[] medians = forecast.each(Marginal::median);
        double noise = 1e-9 * Statistics.magnitude(medians);
        List<String> largest = all.effects().entrySet().stream()
                .filter(effect ->
                        Statistics.magnitude(effect.getValue()) > noise && isVisible(effect.getValue(), summary))
                .sorted(Comparator.comparingDouble(effect -> -Statistics.magnitude(effect.getValue())))
                .limit(MOST_EFFECTS)
                .map(Map.Entry::getKey)
                .toList();
        Map<String, double[]> kept = new LinkedHashMap<>(all.effects());
        kept.keySet().retainAll(largest);
        Parts parts = new Parts(all.level(), kept);
        double[] rest = parts.shortOf(medians);
        for (int lead = 0; lead < rest.length && !kept.isEmpty(); lead++) {
            Marginal marginal = forecast.marginals().get(lead);
            if (Math.abs(rest[lead]) > noise
                    && !(Math.abs(rest[lead]) <= SLIGHT * (marginal.quantile(0.9) - marginal.quantile(0.1)))) {
                return parts.with(REST, rest);
            }
        }
        return parts.reaching(medians);
    }

    private static boolean isVisible(double[] effect, ForecastSummary summary) {
        int top = Statistics.leastIndex(Statistics.tabulate(effect.length, lead -> -Math.abs(effect[lead])));
        return !summary.roundingAt(top)
                .of(effect[top])
                .equals(summary.roundingAt(top).of(0));
    }

    /** The parts at the last time, in words. */
    Optional<Note> note() {
        return parts.map(found -> {
            int lead = found.level().length - 1;
            Rounding rounding = summary.roundingAt(lead);
            List<String> told = new ArrayList<>(List.of("the level is " + rounding.of(found.level()[lead])));
            found.effects().forEach((name, effect) -> {
                String size = rounding.of(Math.abs(effect[lead]));
                if (!size.equals(rounding.of(0))) {
                    told.add(spoken(name) + (effect[lead] > 0 ? " adds " : " takes away ") + size);
                }
            });
            return Note.of("For " + summary.timeOf(lead) + ", " + Wording.joined(told, "and") + ".");
        });
    }

    private static String spoken(String part) {
        return Set.of(Parts.TREND, Parts.SEASON, "cycle").contains(part) ? "the " + part : part;
    }

    /** Room is short for a key of a panel, so that gets no charts. */
    List<Block> details(boolean ofKey) {
        if (summary.isEmpty() || (parts.isEmpty() && members.isEmpty())) {
            return List.of();
        }
        List<Block> blocks =
                new ArrayList<>(List.of(new Fold("What the forecast of " + forecast.variable() + " is made of")));
        boolean charted = !ofKey && forecast.times().length() > 1;
        if (parts.isPresent()) {
            Map<String, double[]> effects = parts.get().effects();
            if (charted) {
                blocks.add(lines(
                        "What "
                                + (effects.size() > 1
                                        ? "each part"
                                        : spoken(effects.keySet().iterator().next())) + " adds to the level",
                        effects));
            }
            blocks.add(table(parts.get()));
        }
        if (!members.isEmpty()) {
            if (charted) {
                blocks.add(lines("Its members' forecasts", members)
                        .with(Chart.Mark.HISTORY, "together", forecast.each(Marginal::median)));
            }
            int lead = forecast.times().length() - 1;
            Facts ends = Facts.titled("Its members, for " + summary.timeOf(lead));
            for (Map.Entry<String, double[]> member : members.entrySet()) {
                ends = ends.with(member.getKey(), summary.roundingAt(lead).cell(member.getValue()[lead]));
            }
            blocks.add(ends);
        }
        return blocks;
    }

    private Chart lines(String title, Map<String, double[]> byName) {
        Chart chart = Chart.overTime(title, forecast.times());
        for (Map.Entry<String, double[]> line : byName.entrySet()) {
            chart = chart.with(Chart.Mark.LINE, line.getKey(), line.getValue());
        }
        return chart;
    }

    private Table table(Parts found) {
        List<String> columns = new ArrayList<>(List.of("time", "level"));
        columns.addAll(found.effects().keySet());
        columns.add("forecast");
        Table.Builder table = Table.titled("", columns);
        for (int lead : summary.shownLeads()) {
            Rounding rounding = summary.roundingAt(lead);
            table.add(forecast.times().localLabel(lead)).add(rounding, found.level()[lead]);
            found.effects().values().forEach(effect -> table.add(rounding, effect[lead]));
            table.add(summary.median(lead));
        }
        return table.build();
    }
}
