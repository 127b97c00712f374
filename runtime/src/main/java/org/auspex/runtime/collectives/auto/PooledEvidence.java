package org.auspex.runtime.collectives.auto;

import java.util.LinkedHashMap;
import java.util.Map;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.model.Ability;
import org.auspex.runtime.model.Model;

/** Gathers the {@link Evidence} of the argument {@code model}, an {@link Alliance}, from some keys of a panel. */
public record PooledEvidence() implements Pooled {
    /** More keys than this would add cost and nothing to what the panel shows; the others go without evidence of their own. */
    private static final int MOST_KEYS = 600;

    /** How a key's model is asked. */
    interface Witness extends Ability.ApartFromForecasts {
        Evidence evidence(int horizon, int keys);
    }

    /** {@code byKey} has the keys that took part. */
    record Findings(Evidence ofPanel, Map<Key, Evidence> byKey) implements Pool.Result {
        static Findings read(Decoder in) {
            Map<Key, Evidence> byKey = new LinkedHashMap<>();
            in.list(() -> Map.entry(Key.read(in), Evidence.read(in)))
                    .forEach(entry -> byKey.put(entry.getKey(), entry.getValue()));
            return new Findings(Evidence.together(byKey.values()), byKey);
        }
    }

    static Findings of(Pool.Cohort cohort, int horizon) {
        return cohort.result(
                out -> out.integers(new int[] {horizon, cohort.size()}), MOST_KEYS, Findings.class, Findings::read);
    }

    @Override
    public void contribute(Gather.Member member, Decoder details, Encoder part) {
        int[] asked = details.integers();
        ((Model) member.value("model"))
                .fitted()
                .ability(Witness.class)
                .orElseThrow()
                .evidence(asked[0], asked[1])
                .write(part);
    }

    @Override
    public Merger merger(Decoder details) {
        Map<Key, Evidence> byKey = new LinkedHashMap<>();
        return new Merger() {
            @Override
            public void add(Key member, Decoder part) {
                byKey.put(member, Evidence.read(part));
            }

            @Override
            public void finish(Encoder result) {
                result.list(byKey.entrySet(), entry -> {
                    entry.getKey().write(result);
                    entry.getValue().write(result);
                });
            }
        };
    }
}
