package org.auspex.runtime.collectives.reconciliation;

import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Answers;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Summary;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Provenance;
import org.auspex.runtime.forecast.SeriesForecast;

/**
 * The sum or mean across keys of the forecast {@code x}, from the keys' {@link JointPaths}. The keys are first counted, since a
 * large panel gets fewer members.
 *
 * @param by the key columns that are left
 */
public record ForecastSum(Summary summary, List<String> by) implements Gather {
    /** These give the sd of a sum to about 3%, and its shape then comes from the keys' own. */
    private static final int FEWEST_MEMBERS = 500;

    /** What one key gives; {@code curves} are those of {@link SummedMarginal}. */
    record Part(
            Series history,
            Timeline times,
            List<Double> levels,
            Moments moments,
            List<double[]> curves,
            JointPaths paths,
            Provenance provenance) {}

    @Override
    public List<Key> groupsOf(Key member) {
        return List.of(member.restrictedTo(by));
    }

    @Override
    public void contribute(Member member, Topic topic, Encoder part) {
        if (topic.equals(Topic.NONE)) {
            return;
        }
        Forecast forecast = (Forecast) member.value("x");
        SeriesForecast single = forecast.single();
        int members = Math.max(
                FEWEST_MEMBERS,
                JointPaths.members(topic.details().integer(), single.times().length()));
        part.put(new Part(
                single.history(),
                single.times(),
                forecast.levels(),
                Moments.of(forecast),
                single.marginals().stream().map(SummedMarginal::curveOf).toList(),
                JointPaths.of(forecast, members, member.key()),
                forecast.provenance()));
    }

    @Override
    public Group group(Key key, Topic topic) {
        if (!topic.equals(Topic.NONE)) {
            return new SummedForecast(key, summary);
        }
        return new Group() {
            @Override
            public void add(Key member, Decoder part) {}

            @Override
            public Map<Key, byte[]> finish() {
                return Map.of(key, new byte[0]);
            }
        };
    }

    /** The forecast of a group that has members. */
    public static Forecast of(Answers answers, Key key) {
        int keys = answers.size(Topic.NONE);
        return answers.find(Topic.of(out -> out.integer(keys)), key)
                .orElseThrow()
                .get(SummedForecast.Sum.class)
                .forecast();
    }
}
