package org.auspex.runtime.methods.boosting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Parts;
import org.auspex.runtime.methods.univariate.ForecastParts;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Statistics;

/**
 * What drove a forecast: its median as a level, plus the effect of each season and regressor.
 *
 * @param parts by name, the level first
 */
record Drivers(Timeline times, Map<String, double[]> parts) implements Value {
    /** Effects add up on the learning scale. Each is carried to the series' own by the slope between the level and the median. */
    static Drivers of(
            Learner learner, Features features, List<Situation> situations, Timeline times, List<String> regressors) {
        List<String> names = new ArrayList<>(List.of("level", "season", "long_season", "year"));
        names.addAll(regressors);
        double[][] values = new double[names.size()][situations.size()];
        Scaling scaling = features.baseline.scaling;
        for (int lead = 0; lead < situations.size(); lead++) {
            double[] effects = learner.effects(features, situations.get(lead));
            double median =
                    features.baseline.reach.clamp(learner.quantiles(features, situations.get(lead))[Learner.MEDIAN]);
            double all = Statistics.sum(effects);
            double distance = Math.abs(all) < 1e-6 ? 1e-6 : all;
            double slope = (scaling.undo(median) - scaling.undo(median - distance)) / distance;
            for (int driver = 0; driver < effects.length; driver++) {
                values[driver][lead] =
                        driver == Feature.LEVEL ? scaling.undo(median) - slope * all : slope * effects[driver];
            }
        }
        List<String> distinct = Model.distinctNames(names);
        Map<String, double[]> parts = new LinkedHashMap<>();
        IntStream.range(0, names.size())
                .filter(driver -> driver == Feature.LEVEL
                        || driver >= Feature.REGRESSORS
                        || Statistics.magnitude(values[driver]) > 0)
                .forEach(driver -> parts.put(distinct.get(driver), values[driver]));
        return new Drivers(times, parts);
    }

    @Override
    public Fields fields() {
        Fields.Builder each = Fields.builder();
        parts.forEach((name, values) -> each.put(name, Series.of(name, times, values)));
        return Fields.builder().put("drivers", each.build()).build();
    }

    /**
     * As {@link Parts} have them, with the regressors under some names. The learner's seasons need not average zero, so the season is
     * found from the path.
     */
    Map<String, double[]> effects(History history, double[] path, List<String> regressors) {
        List<double[]> all = List.copyOf(parts.values());
        int first = all.size() - regressors.size();
        double[] rest = path.clone();
        Map<String, double[]> effects = new LinkedHashMap<>();
        for (int r = 0; r < regressors.size(); r++) {
            double[] effect = all.get(first + r);
            if (!Set.of(Parts.SEASON, Parts.TREND).contains(regressors.get(r))) {
                Arrays.setAll(rest, lead -> rest[lead] - effect[lead]);
                effects.merge(
                        regressors.get(r),
                        effect,
                        (own, more) -> Statistics.tabulate(own.length, lead -> own[lead] + more[lead]));
            }
        }
        if (first > 1) {
            effects.put(Parts.SEASON, ForecastParts.season(history.values(), rest, history.period()));
        }
        return effects;
    }
}
