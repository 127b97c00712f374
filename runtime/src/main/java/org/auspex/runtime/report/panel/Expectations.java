package org.auspex.runtime.report.panel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Program;

/** Counts how each {@code expect} line came out, over all keys. */
public final class Expectations {
    private final Map<Program.Expectation, Tally> tallies = new LinkedHashMap<>();

    /**
     * One line's outcome.
     *
     * @param detail the compared values, of the first key for which it failed
     */
    public record Tally(Program.Expectation expectation, long held, long failed, String detail) {
        public boolean holds() {
            return failed == 0;
        }

        public String outcome() {
            return held + failed > 1 && failed > 0
                    ? "fails for " + failed + " of " + Wording.count(held + failed, "key") + ", first " + detail
                    : detail;
        }
    }

    public void add(Key key, List<KeyResult.Verdict> verdicts) {
        for (KeyResult.Verdict verdict : verdicts) {
            String detail = key.equals(Key.NONE) ? verdict.detail() : key + ": " + verdict.detail();
            add(new Tally(verdict.expectation(), verdict.holds() ? 1 : 0, verdict.holds() ? 0 : 1, detail));
        }
    }

    public void add(Expectations later) {
        later.tallies.values().forEach(this::add);
    }

    private void add(Tally later) {
        tallies.merge(
                later.expectation,
                later,
                (old, more) -> new Tally(
                        old.expectation,
                        old.held + more.held,
                        old.failed + more.failed,
                        old.holds() && !more.holds() ? more.detail : old.detail));
    }

    public List<Tally> all() {
        return List.copyOf(tallies.values());
    }

    void write(Encoder out, Program program) {
        out.list(tallies.values(), tally -> {
            out.whole(program.expectations().indexOf(tally.expectation));
            out.whole(tally.held);
            out.whole(tally.failed);
            out.text(tally.detail);
        });
    }

    void read(Decoder in, Program program) {
        in.list(() -> new Tally(program.expectations().get(in.integer()), in.whole(), in.whole(), in.text()))
                .forEach(this::add);
    }
}
