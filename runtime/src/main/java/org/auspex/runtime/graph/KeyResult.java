package org.auspex.runtime.graph;

import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;

/**
 * All that was computed for one key, or outside any panel.
 *
 * @param values by declaration, in the spec's order
 * @param failures each distinct problem, with the declarations that it stopped
 * @param dropped whether a selection left it without some declaration
 */
public record KeyResult(
        Key key,
        Map<String, Snapshot> values,
        List<Verdict> verdicts,
        Map<Problem, List<String>> failures,
        boolean dropped) {
    /**
     * The outcome of an {@code expect}.
     *
     * @param detail the values that were compared
     */
    public record Verdict(Program.Expectation expectation, boolean holds, String detail) {}
}
