package org.auspex.runtime.methods.boosting;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.methods.univariate.History;
import org.auspex.runtime.model.Ability;
import org.auspex.runtime.model.Model;

/** Learns from the argument {@code model}, a {@link Boosted} one, of all the keys in a pool. */
public record PooledLearning() implements Pooled {
    /** How a key's model hands over its series. */
    record Lesson(History history, int edition) implements Ability.ApartFromForecasts {}

    /** Keys may differ in their seasons or their regressors, and learn only from those that are like them. */
    private static String kindOf(History history) {
        return history.times().calendar().periods() + " " + history.regressors().length;
    }

    static String nameOf(Key key) {
        return Hashes.of(Encoder.bytesOf(key::write));
    }

    static Learner of(Pool.Cohort cohort, History history, int horizon, BitSet exempt) {
        return cohort.result(
                out -> {
                    out.integer(horizon);
                    out.integers(exempt.stream().toArray());
                    out.integer(cohort.size());
                    out.text(kindOf(history));
                },
                Integer.MAX_VALUE,
                Learner.class,
                Learner::read);
    }

    @Override
    public void contribute(Gather.Member member, Decoder details, Encoder part) {
        int horizon = details.integer();
        details.integers();
        int kept = Past.kept(details.integer(), horizon);
        Lesson lesson =
                ((Model) member.value("model")).fitted().ability(Lesson.class).orElseThrow();
        boolean alike = details.text().equals(kindOf(lesson.history));
        part.optional(
                Optional.of(Past.of("", lesson.history, lesson.edition).latest(kept))
                        .filter(unused -> alike),
                past -> past.write(part));
    }

    @Override
    public Merger merger(Decoder details) {
        int horizon = details.integer();
        BitSet exempt = Design.setOf(details.integers());
        List<Past> panel = new ArrayList<>();
        return new Merger() {
            @Override
            public void add(Key member, Decoder part) {
                part.optional(() -> Past.read(nameOf(member), part)).ifPresent(panel::add);
            }

            @Override
            public void finish(Encoder result) {
                if (panel.isEmpty()) {
                    throw Problem.inData("none of the keys that `boosted` learns from has this one's seasons")
                            .hint("add `pooled: false`")
                            .failure();
                }
                Learning.of(panel, horizon, true, exempt).write(result);
            }
        };
    }
}
