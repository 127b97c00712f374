package org.auspex.compiler.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.report.Outcome;
import org.auspex.runtime.report.Section;
import org.auspex.runtime.report.panel.Expectations;

/** The few lines that a run prints: a gist of each result, then whatever needs attention. */
record TerminalSummary(PrintWriter out, PrintWriter err) {
    void print(Outcome outcome, Path folder) {
        List<Section> sections = outcome.sections().stream()
                .filter(section -> !section.gist().isEmpty())
                .toList();
        int width = sections.stream()
                .mapToInt(section -> section.name().length())
                .max()
                .orElse(0);
        for (Section section : sections) {
            String lead = section.name();
            for (String line : section.gist()) {
                out.println(lead + " ".repeat(width - lead.length() + 2) + Wording.printable(line));
                lead = "";
            }
        }
        out.println();
        out.flush();
        outcome.warnings().forEach(note -> err.println("warning: " + Wording.printable(note.text())));
        for (Expectations.Tally tally : outcome.expectations()) {
            if (!tally.holds()) {
                err.println(Problem.inSpec("expectation failed: " + Wording.printable(tally.outcome()))
                        .at(tally.expectation().place())
                        .render());
            }
        }
        outcome.firstFailures()
                .forEach(problem -> err.println(
                        problem.kind() == Problem.Kind.FAULT
                                ? problem.render()
                                : "error: " + Wording.printable(problem.message())));
        err.flush();
        if (!outcome.status().isEmpty()) {
            out.println(outcome.status() + (outcome.failedKeys() > 0 ? "; see " + folder.resolve("failures.csv") : ""));
        }
        out.println("Report: " + folder.resolve("report.html"));
    }
}
