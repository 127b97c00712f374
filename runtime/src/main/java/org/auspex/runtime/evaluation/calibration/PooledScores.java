package org.auspex.runtime.evaluation.calibration;

import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.model.Model;

/** The past scores of the argument {@code model} for a panel's keys, for any of them to borrow. */
public record PooledScores() implements Pooled<RollingOrigins, PastScores, PastScores> {
    @Override
    public Kinds<RollingOrigins, PastScores, PastScores> kinds() {
        return new Kinds<>(RollingOrigins.class, PastScores.class, PastScores.class);
    }

    @Override
    public PastScores partOf(Gather.Member member, RollingOrigins origins) {
        return origins.scoresOf((Model) member.value("model"), new Replay(member.seed(), member.workers()));
    }

    @Override
    public PastScores merged(Map<Key, PastScores> parts, RollingOrigins origins) {
        return PastScores.merged(List.copyOf(parts.values()), origins.horizon());
    }
}
