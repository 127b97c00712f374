package org.auspex.runtime.data.panel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;

/** The gather behind a {@link Pool}: first a census of the keys, and then their parts. */
public record PoolGather<Q extends Record, P extends Record, R extends Record>(Pooled<Q, P, R> pooled)
        implements Gather {
    /** The keys in the order of their {@link Key#rank}, and for each a text that is equal where their rows end at the same times. */
    record Census(List<Key> keys, List<String> endings) {}

    @Override
    public List<Topic> standingTopics() {
        return List.of();
    }

    @Override
    public boolean readsCallers() {
        return pooled.readsCallers();
    }

    @Override
    public void contribute(Member member, Topic topic, Encoder part) {
        if (topic.equals(Topic.NONE)) {
            part.text(member.ending());
        } else {
            part.put(pooled.partOf(member, topic.details().get(pooled.kinds().question())));
        }
    }

    @Override
    public Group group(Key key, Topic topic) {
        Map<Key, Decoder> parts = new LinkedHashMap<>();
        return new Group() {
            @Override
            public void add(Key member, Decoder part) {
                parts.put(member, part);
            }

            @Override
            public void addFailure(Key member, Problem problem) {}

            @Override
            public Map<Key, byte[]> finish() {
                return Map.of(
                        Key.NONE, Encoder.bytesOf(topic.equals(Topic.NONE) ? census(parts) : merged(parts, topic)));
            }
        };
    }

    private static Census census(Map<Key, Decoder> parts) {
        List<Key> keys = parts.keySet().stream()
                .map(key -> Map.entry(key.rank(), key))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
        return new Census(
                keys,
                keys.stream()
                        .map(key -> Objects.requireNonNull(parts.get(key)).text())
                        .toList());
    }

    private R merged(Map<Key, Decoder> encoded, Topic topic) {
        Map<Key, P> parts = new LinkedHashMap<>();
        encoded.forEach((key, part) -> parts.put(key, part.get(pooled.kinds().part())));
        encoded.clear();
        return pooled.merged(parts, topic.details().get(pooled.kinds().question()));
    }
}
