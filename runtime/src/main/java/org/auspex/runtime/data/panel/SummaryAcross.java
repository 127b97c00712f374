package org.auspex.runtime.data.panel;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.perturbation.Members;

/**
 * A summary across keys of the argument {@code x}, be it a series or a number. A missing number leaves a sum missing, and is
 * left out of the others.
 *
 * @param by the key columns that are left
 */
public record SummaryAcross(Summary summary, List<String> by) implements Gather {
    @Override
    public List<Key> groupsOf(Key member) {
        return List.of(member.restrictedTo(by));
    }

    @Override
    public void contribute(Member member, Topic topic, Encoder part) {
        write(member.value("x"), part);
    }

    private static void write(Value value, Encoder out) {
        out.truth(value instanceof Series);
        if (value instanceof Series series) {
            series.write(out);
        } else if (value instanceof NumberValue number) {
            out.number(number.number());
        } else {
            throw Problem.inSpec("`by:` works on a series or a number for each key, and this is neither")
                    .about("x")
                    .failure();
        }
    }

    /** What a group finished with. */
    public static Value read(Decoder in) {
        return in.truth() ? Series.read(in) : Scalar.of(in.number());
    }

    @Override
    public Group group(Key key, Topic topic) {
        return new Group() {
            private final SeriesSummary series = new SeriesSummary(summary, key);
            private final DoubleStream.Builder numbers = DoubleStream.builder();
            private final OneLevel level = new OneLevel();
            private boolean ofSeries;

            @Override
            public void add(Key member, Decoder part) {
                Value value = read(part);
                if (value instanceof Series own) {
                    if (summary == Summary.SUM) {
                        level.require(member);
                    }
                    ofSeries = true;
                    series.add(member, own);
                } else if (summary == Summary.SUM || !Double.isNaN(((NumberValue) value).number())) {
                    numbers.add(((NumberValue) value).number());
                }
            }

            @Override
            public void meet(Members given) {
                series.meet(given);
            }

            @Override
            public Map<Key, byte[]> finish() {
                Value result = ofSeries
                        ? series.finish(summary.word() + " of " + series.label())
                        : Scalar.of(summary.of(numbers.build().toArray()));
                return Map.of(key, Encoder.bytesOf(out -> write(result, out)));
            }
        };
    }
}
