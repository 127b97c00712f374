package org.auspex.runtime.data.panel;

import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.NumberValue;

/** Finds the keys for which the argument {@code by} is largest. Of equals the earlier key wins, and a missing size loses. */
public record LargestKeys(int count) implements Gather {
    private record Sized(Key key, double size) {}

    @Override
    public void contribute(Member member, Topic topic, Encoder part) {
        if (!(member.value("by") instanceof NumberValue size)) {
            throw Problem.inSpec("`top` needs a number for `by`").about("by").failure();
        }
        part.number(Double.isNaN(size.number()) ? Double.NEGATIVE_INFINITY : size.number());
    }

    /** The group leaves an empty result under each of the largest keys. */
    @Override
    public Group group(Key key, Topic topic) {
        return new Group() {
            private final PriorityQueue<Sized> largest = new PriorityQueue<>(
                    Comparator.comparingDouble(Sized::size).thenComparing(Sized::key, Comparator.reverseOrder()));

            @Override
            public void add(Key member, Decoder part) {
                largest.add(new Sized(member, part.number()));
                if (largest.size() > count) {
                    largest.remove();
                }
            }

            @Override
            public Map<Key, byte[]> finish() {
                return largest.stream().collect(Collectors.toMap(Sized::key, unused -> new byte[0]));
            }
        };
    }
}
