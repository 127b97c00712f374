package org.auspex.runtime.evaluation.calibration;

import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.model.Model;

/** The past scores of the argument {@code model} for a panel's keys, for any of them to borrow. */
public record PooledScores() implements Pooled {
    static PastScores of(Pool.Cohort cohort, Rehearsal rehearsal) {
        return cohort.result(rehearsal::write, Integer.MAX_VALUE, PastScores.class, PastScores::read);
    }

    @Override
    public void contribute(Gather.Member member, Decoder details, Encoder part) {
        Rehearsal.read(details)
                .scoresOf((Model) member.value("model"), new Replay(member.seed(), member.workers()))
                .write(part);
    }

    @Override
    public Merger merger(Decoder details) {
        int horizon = Rehearsal.read(details).horizon();
        List<PastScores> parts = new ArrayList<>();
        return new Merger() {
            @Override
            public void add(Key member, Decoder part) {
                parts.add(PastScores.read(part));
            }

            @Override
            public void finish(Encoder result) {
                PastScores.merged(parts, horizon).write(result);
            }
        };
    }
}
