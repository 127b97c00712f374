package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.report.panel.Expectations;

/**
 * How a run ended.
 *
 * @param errors what stopped it; nothing was written unless this is empty
 * @param warnings of every declaration, shown or not
 */
public record Outcome(
        List<Problem> errors,
        List<Section> sections,
        List<Note> warnings,
        List<Expectations.Tally> expectations,
        long keys,
        long failedKeys,
        List<Problem> firstFailures) {
    /** How the expectations and the keys fared, in a few words; empty when there are neither. */
    public String status() {
        List<String> parts = new ArrayList<>();
        if (!expectations.isEmpty()) {
            long held = expectations.stream().filter(Expectations.Tally::holds).count();
            parts.add(held + " of " + Wording.count(expectations.size(), "expectation")
                    + (held == 1 ? " holds" : " hold"));
        }
        if (keys > 0) {
            parts.add(
                    failedKeys > 0
                            ? failedKeys + " of " + Wording.count(keys, "key") + " failed"
                            : Wording.count(keys, "key") + " done");
        }
        return String.join("; ", parts);
    }

    static Outcome stoppedBy(Collection<Problem> errors) {
        return new Outcome(List.copyOf(errors), List.of(), List.of(), List.of(), 0, 0, List.of());
    }
}
