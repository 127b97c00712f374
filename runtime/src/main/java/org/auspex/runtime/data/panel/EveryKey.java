package org.auspex.runtime.data.panel;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.auspex.runtime.collectives.auto.Member;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Value;

/** Brings one small value of each key together, for a step that needs them all at once. A key that fails is listed, and stops nothing. */
public record EveryKey(Function<Gather.Member, Value> part) implements Gather {
    /** What a key gives that has nothing to give. */
    public static final Value NOTHING = Fields.NONE;

    /** In key order. */
    public record Values(Map<Key, Value> byKey, Map<Key, Problem> failures) implements Value {
        public static Values of(Answers answers) {
            Values all = new Values(new LinkedHashMap<>(), new LinkedHashMap<>());
            answers.find(Topic.NONE, Key.NONE).ifPresent(in -> {
                while (in.truth()) {
                    Key key = in.get(Key.class);
                    if (!in.truth()) {
                        all.failures.put(key, in.get(Problem.class));
                        continue;
                    }
                    Decoder own = new Decoder(in.raw());
                    all.byKey.put(key, own.truth() ? Series.read(own) : own.value());
                }
            });
            return all;
        }

        /** Those that were gathered; or a value outside any panel, as that of its only key. */
        public static Values of(Value value) {
            return value instanceof Values all ? all : new Values(Map.of(Key.NONE, value), Map.of());
        }

        /** Fails with the first key that did. */
        public Map<Key, Value> whole() {
            failures.forEach((key, problem) -> {
                throw problem.during("key " + key).about(FROM_KEY).failure();
            });
            return byKey;
        }
    }

    @Override
    public void contribute(Member member, Topic topic, Encoder out) {
        Value value = part.apply(member);
        out.raw(
                value.equals(NOTHING)
                        ? new byte[0]
                        : Encoder.bytesOf(own -> {
                            own.truth(value instanceof Series);
                            if (value instanceof Series series) {
                                series.write(own);
                            } else {
                                own.value(value);
                            }
                        }));
    }

    @Override
    public Group group(Key key, Topic topic) {
        return new Group() {
            private final Encoder out = new Encoder();

            private void open(Key member, boolean given) {
                out.truth(true);
                out.put(member);
                out.truth(given);
            }

            @Override
            public void add(Key member, Decoder part) {
                byte[] value = part.raw();
                if (value.length > 0) {
                    open(member, true);
                    out.raw(value);
                }
            }

            @Override
            public void addFailure(Key member, Problem problem) {
                if (problem.kind() != Problem.Kind.DATA) {
                    throw problem.failure();
                }
                open(member, false);
                out.put(problem);
            }

            @Override
            public Map<Key, byte[]> finish() {
                out.truth(false);
                return Map.of(key, out.bytes());
            }
        };
    }
}
