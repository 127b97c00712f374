package org.auspex.compiler.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.report.Outcome;
import org.auspex.runtime.report.Section;
import org.auspex.runtime.report.panel.Expectations;

/** The few lines that a run prints: a gist of the results, a short table of the forecast, then whatever needs attention. */
record TerminalSummary(PrintWriter out, PrintWriter err) {

    /** The words of declarations that only lead up to a forecast. */
    private static final Set<String> STEPS = Set.of("series", "perturbation");

    void print(Outcome outcome, Path folder) {
        List<Section> tabled = outcome.sections().stream()
                .filter(section -> section.rank() != Section.Rank.VERDICT
                        && section.blocks(Sentence.class).count() == 1)
                .limit(1)
                .toList();
        boolean forecasts =
                outcome.sections().stream().anyMatch(section -> section.word().equals("forecast"));
        List<Section> sections = outcome.sections().stream()
                .filter(section -> !section.gist().isEmpty()
                        && !tabled.contains(section)
                        && !(forecasts && STEPS.contains(section.word())))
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
        for (Section section : tabled) {
            out.println();
            section.blocks(Sentence.class)
                    .forEach(sentence -> out.println(Wording.printable(section.caption()
                            + (section.rank() == Section.Rank.SPREAD ? ", in total: " : ": ")
                            + sentence.text())));
            section.blocks(Table.class).findFirst().ifPresent(this::print);
        }
        outcome.sections().stream()
                .filter(section -> section.rank() == Section.Rank.VERDICT)
                .flatMap(section -> section.blocks(Sentence.class))
                .forEach(sentence -> out.println(Wording.printable(sentence.text())));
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

    private void print(Table table) {
        List<List<String>> lines = Stream.concat(
                        Stream.of(table.columns()),
                        table.rows().stream()
                                .map(row -> row.stream().map(Scalar::brief).toList()))
                .toList();
        int[] widths = IntStream.range(0, table.columns().size())
                .map(column -> lines.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        if (!table.title().isEmpty()) {
            out.println(table.title() + ":");
        }
        for (List<String> line : lines) {
            out.println(IntStream.range(0, widths.length)
                    .mapToObj(column ->
                            " ".repeat(2 + widths[column] - line.get(column).length()) + line.get(column))
                    .collect(Collectors.joining()));
        }
    }
}
