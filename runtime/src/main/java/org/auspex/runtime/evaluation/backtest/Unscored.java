package org.auspex.runtime.evaluation.backtest;

import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;

/** The backtest of a series too short for any origin. It has no figures, so a panel's means are over the other keys. */
public record Unscored(int minHistory, int horizon) implements Value {
    private String reason() {
        return "an origin needs " + Wording.count(minHistory, "value") + " up to it and "
                + Wording.count(horizon, "step") + " after it";
    }

    @Override
    public Value at(Value key) {
        throw Problem.inData("this series is too short to have scores: " + reason())
                .failure();
    }

    @Override
    public List<Note> notes() {
        return List.of(Note.warn("Too short to be scored, since " + reason()
                + ". Use fewer origins, a shorter horizon or a lower `min_history:`."));
    }
}
