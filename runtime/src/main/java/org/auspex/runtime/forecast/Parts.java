package org.auspex.runtime.forecast;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.auspex.runtime.numerics.Statistics;

/**
 * What a forecast is made of at each lead, in its own unit: a level, and what each other part adds to that.
 *
 * @param effects by name, without any that is zero throughout
 */
public record Parts(double[] level, Map<String, double[]> effects) {
    public static final String TREND = "trend";
    public static final String SEASON = "season";

    /** Follows the name of a regressor whose effect is not measured from 0. */
    public static final String FROM_MEAN = " (against its mean)";

    /** Effects that cancel are scaled as if they came to this share of the largest. */
    private static final double SLIGHT = 1e-6;

    /** A number for each of some things at each lead. */
    @FunctionalInterface
    public interface Shares {
        double of(int number, int lead);
    }

    /** The forecast at a lead, were some amount taken off the scale on which its effects add up. */
    @FunctionalInterface
    public interface Without {
        double at(int lead, double amount);
    }

    static Parts ofLevel(double[] level) {
        return new Parts(level, Map.of());
    }

    /** Of effects that add up on another scale, such as the logarithm's. They keep their proportions, and together span the way from the level to the forecast. */
    public static Parts of(int leads, Map<String, double[]> effects, Without forecast) {
        double[] level = new double[leads];
        double[] slopes = new double[leads];
        for (int lead = 0; lead < leads; lead++) {
            double all = 0;
            double least = 0;
            for (double[] effect : effects.values()) {
                all += effect[lead];
                least = Math.max(least, SLIGHT * Math.abs(effect[lead]));
            }
            double distance = Math.abs(all) < least ? least : all;
            double whole = forecast.at(lead, 0);
            slopes[lead] = distance == 0 ? 0 : (whole - forecast.at(lead, distance)) / distance;
            level[lead] = whole - slopes[lead] * all;
        }
        Parts parts = ofLevel(level);
        for (Map.Entry<String, double[]> effect : effects.entrySet()) {
            parts = parts.with(
                    effect.getKey(), Statistics.tabulate(leads, lead -> slopes[lead] * effect.getValue()[lead]));
        }
        return parts;
    }

    /** Those of some forecasts, weighed. Not every model tells its trend from its level, so here those are one. */
    public static Optional<Parts> combined(List<SeriesForecast> members, Shares weights) {
        int leads = members.get(0).times().length();
        double[] level = new double[leads];
        Map<String, double[]> effects = new LinkedHashMap<>();
        for (int m = 0; m < members.size(); m++) {
            Parts own = members.get(m).wholeInParts();
            for (int lead = 0; lead < leads; lead++) {
                double weight = weights.of(m, lead);
                if (weight == 0) {
                    continue;
                }
                level[lead] += weight * own.level[lead];
                for (Map.Entry<String, double[]> effect : own.effects.entrySet()) {
                    double[] sum = effect.getKey().equals(TREND)
                            ? level
                            : effects.computeIfAbsent(effect.getKey(), unused -> new double[leads]);
                    sum[lead] += weight * effect.getValue()[lead];
                }
            }
        }
        return effects.isEmpty() ? Optional.empty() : Optional.of(new Parts(level, effects));
    }

    /** With one more effect, or with more of one that it has. */
    public Parts with(String name, double[] effect) {
        if (Statistics.magnitude(effect) == 0) {
            return this;
        }
        Map<String, double[]> all = new LinkedHashMap<>(effects);
        all.merge(name, effect, (own, more) -> Statistics.tabulate(own.length, lead -> own[lead] + more[lead]));
        return new Parts(level, all);
    }

    public Parts at(int[] leads) {
        UnaryOperator<double[]> chosen = values -> Statistics.tabulate(leads.length, i -> values[leads[i]]);
        Map<String, double[]> all = new LinkedHashMap<>(effects);
        all.replaceAll((name, effect) -> chosen.apply(effect));
        return new Parts(chosen.apply(level), all);
    }

    /** What they leave of a forecast's values. */
    double[] shortOf(double[] values) {
        double[] rest = Statistics.tabulate(level.length, lead -> values[lead] - level[lead]);
        for (double[] effect : effects.values()) {
            Arrays.setAll(rest, lead -> rest[lead] - effect[lead]);
        }
        return rest;
    }

    /** With the level that makes them add up to some values. */
    Parts reaching(double[] values) {
        double[] rest = shortOf(values);
        return new Parts(Statistics.tabulate(level.length, lead -> level[lead] + rest[lead]), effects);
    }
}
