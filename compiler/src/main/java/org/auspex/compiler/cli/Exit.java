package org.auspex.compiler.cli;

import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.report.Outcome;
import org.auspex.runtime.report.panel.Expectations;

/** The exit codes of the command. */
final class Exit {
    static final int DONE = 0;
    static final int EXPECTATION_FAILED = 1;
    static final int DIFFERENT = 1;
    static final int WRONG_SPEC = 2;
    static final int RUN_FAILED = 3;
    static final int SOME_KEYS_FAILED = 4;

    private Exit() {}

    static int after(List<Problem> errors) {
        return errors.stream().anyMatch(problem -> problem.kind() == Problem.Kind.SPEC) ? WRONG_SPEC : RUN_FAILED;
    }

    /** Of a run that wrote its results. */
    static int of(Outcome outcome) {
        if (outcome.failedKeys() > 0) {
            return SOME_KEYS_FAILED;
        }
        return outcome.expectations().stream().allMatch(Expectations.Tally::holds) ? DONE : EXPECTATION_FAILED;
    }
}
