package org.auspex.runtime.forecast;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Table;

/**
 * What an ensemble was made of.
 *
 * @param diverged how many members had blown up by the last time
 * @param uncertain what was perturbed, in words
 * @param widths by variable, then source of uncertainty: the width of the 80% band at the horizon with that source alone
 */
public record Ensemble(
        int size,
        int diverged,
        String uncertain,
        Supplier<Map<String, Map<String, Double>>> widths,
        Optional<Influence> influence) {
    Facts describe() {
        return Facts.titled("Ensemble")
                .with("Members", size)
                .with("Diverged", diverged)
                .with("Uncertain", uncertain);
    }

    private Map<String, Double> widthsOf(SeriesForecast seriesForecast) {
        return widths.get().getOrDefault(seriesForecast.variable(), Map.of());
    }

    /** Independent sources add in squares. */
    Fields shares(SeriesForecast seriesForecast) {
        Map<String, Double> own = widthsOf(seriesForecast);
        double total = own.values().stream().mapToDouble(width -> width * width).sum();
        return Fields.of(
                List.copyOf(own.keySet()),
                own.values().stream()
                        .mapToDouble(width -> width * width / total)
                        .toArray());
    }

    Optional<Table> sources(SeriesForecast seriesForecast) {
        Table.Builder table = Table.titled(
                "Where the spread of " + seriesForecast.variable() + " comes from",
                "source",
                "width of the 80% band with it alone",
                "share");
        Fields shares = shares(seriesForecast);
        widthsOf(seriesForecast)
                .forEach((source, width) ->
                        table.add(source).add(width).add(Numbers.percent(((NumberValue) shares.get(source)).number())));
        return Optional.of(table.build())
                .filter(built -> built.rows().size() > 1
                        && widthsOf(seriesForecast).values().stream().anyMatch(width -> width > 0));
    }
}
