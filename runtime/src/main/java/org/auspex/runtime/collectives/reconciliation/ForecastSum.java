package org.auspex.runtime.collectives.reconciliation;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Answers;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Summary;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.series.SeriesBytes;
import org.auspex.runtime.data.series.TimeBytes;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.model.forecast.ErrorPattern;
import org.auspex.runtime.model.forecast.Forecast;
import org.auspex.runtime.model.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Statistics;

/**
 * The sum or mean across keys of the forecast {@code x}. The keys' errors go together as their {@link ErrorPattern}s say, so the
 * sd of the sum is the length of the sum of sd times pattern. Paths are gathered only if they are asked for.
 *
 * @param by the key columns that are left
 */
public record ForecastSum(Summary summary, List<String> by) implements Gather {
    private static final Topic PATHS = Topic.of(out -> out.text("paths"));

    @Override
    public List<Key> groupsOf(Key member) {
        return List.of(member.restrictedTo(by));
    }

    @Override
    public void contribute(Member member, Topic topic, Encoder part) {
        Forecast forecast = (Forecast) member.value("x");
        SeriesForecast single = forecast.single();
        TimeBytes.write(single.times(), part);
        if (topic.equals(PATHS)) {
            part.list(List.of(single.paths().get()), part::numbers);
            return;
        }
        SeriesBytes.write(single.history(), part);
        part.list(forecast.levels(), part::number);
        Moments.of(forecast).write(part);
        part.list(single.marginals(), marginal -> part.numbers(SummedMarginal.curveOf(marginal)));
        forecast.patterns()
                .map(patterns -> patterns.apply(single.history()))
                .orElseGet(() -> new ErrorPattern(single.times(), List.of()))
                .write(part);
    }

    @Override
    public Group group(Key key, Topic topic) {
        return topic.equals(PATHS) ? new Paths(key) : new SummedForecast(key, summary);
    }

    /** The forecast that a group finished with. */
    public static Forecast read(Decoder in, Answers answers, Key key) {
        return SummedForecast.read(in, times -> {
            Decoder paths = answers.find(PATHS, key).orElseThrow();
            return paths.list(paths::numbers).stream().limit(times.length()).toArray(double[][]::new);
        });
    }

    /** Adds the keys' paths, which are drawn independently. They only lend the sum its dependence through time. */
    private static final class Paths implements Group {
        private final Key key;
        private final TreeMap<Long, double[]> sums = new TreeMap<>();
        private long start = Long.MIN_VALUE;

        Paths(Key key) {
            this.key = key;
        }

        @Override
        public void add(Key member, Decoder part) {
            Timeline times = TimeBytes.read(part);
            List<double[]> paths = part.list(part::numbers);
            start = Math.max(start, times.first());
            sums.headMap(start).clear();
            for (long index = start; index <= times.last(); index++) {
                sums.merge(
                        index,
                        paths.get((int) (index - times.first())),
                        (sum, own) -> Statistics.tabulate(Math.min(sum.length, own.length), i -> sum[i] + own[i]));
            }
        }

        @Override
        public Map<Key, byte[]> finish() {
            return Map.of(key, Encoder.bytesOf(out -> out.list(sums.values(), out::numbers)));
        }
    }
}
