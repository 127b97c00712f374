package org.auspex.runtime.systems.equations;

import java.util.List;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.value.Value;

/**
 * How a system's params are estimated.
 *
 * @param instruments empty for the system's own exogenous and lagged terms
 * @param logErrors whether a trajectory is matched on logarithms
 */
public record Estimation(Kind kind, List<Formula> instruments, boolean logErrors) implements Value {
    /** The estimators, each with its name in a report. */
    public enum Kind {
        LEAST_SQUARES("least squares"),
        SUR("seemingly unrelated regression"),
        TWO_STAGE("two-stage least squares"),
        THREE_STAGE("three-stage least squares"),
        TRAJECTORY("matching the trajectory");

        public final String title;

        Kind(String title) {
            this.title = title;
        }
    }

    public static Estimation of(Kind kind) {
        return new Estimation(kind, List.of(), false);
    }

    public boolean usesInstruments() {
        return kind == Kind.TWO_STAGE || kind == Kind.THREE_STAGE;
    }

    public boolean isWeighted() {
        return kind == Kind.SUR || kind == Kind.THREE_STAGE;
    }
}
