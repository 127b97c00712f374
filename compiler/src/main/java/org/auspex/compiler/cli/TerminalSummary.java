package org.auspex.compiler.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.report.Outcome;
import org.auspex.runtime.report.Panel;
import org.auspex.runtime.report.Section;
import org.auspex.runtime.report.panel.Expectations;
import org.auspex.runtime.report.panel.PanelSummary;

/** The few lines that a run prints: what to do, the forecasts in words, a short table of the first, then whatever needs attention. */
record TerminalSummary(PrintWriter out, PrintWriter err) {
    private static final int MOST_FORECASTS = 4;
    private static final int MOST_BESIDE_FORECASTS = 6;
    private static final int MOST_ROWS_TO_ACT_ON = 12;

    void print(Outcome outcome, Path folder) {
        outcome.sections().stream().filter(TerminalSummary::isAction).forEach(this::printAction);
        List<Section> forecasts =
                outcome.sections().stream().filter(TerminalSummary::isForecast).toList();
        // Of a panel with no total, one table of keys is enough.
        List<Section> printed = forecasts.stream()
                .filter(section -> section.equals(forecasts.get(0))
                        || section.rank() == Section.Rank.FORECAST
                        || section.answer().isPresent())
                .limit(MOST_FORECASTS)
                .toList();
        printed.forEach(section -> printForecast(section, section.equals(forecasts.get(0))));
        List<Section> rest = outcome.sections().stream()
                .filter(section -> !forecasts.contains(section)
                        && !isAction(section)
                        && !section.gist().isEmpty())
                .toList();
        paragraph(rest.stream()
                .flatMap(section -> section.blocks(Sentence.class))
                .map(Sentence::line)
                .toList());
        // Beside a forecast, the data and models that only lead up to it are left to the report.
        List<Section> results = rest.stream()
                .filter(section ->
                        forecasts.isEmpty() || (section.rank() == Section.Rank.RESULT && !onlyCountsKeys(section)))
                .toList();
        int told = forecasts.isEmpty() ? results.size() : Math.min(MOST_BESIDE_FORECASTS, results.size());
        paragraph(gists(results.subList(0, told)));
        int untold = forecasts.size() - printed.size() + results.size() - told;
        paragraph(untold == 0 ? List.of() : List.of("The report has " + Wording.count(untold, "more result") + "."));
        out.flush();
        outcome.warnings().forEach(note -> err.println("warning: " + Wording.printable(note.text())));
        for (Expectations.Tally tally : outcome.expectations()) {
            if (!tally.holds()) {
                err.println(Problem.inSpec("expectation failed: " + Wording.printable(tally.outcome()))
                        .hint(
                                tally.failed() > 1
                                        ? folder.resolve(Panel.FAILED_EXPECTATIONS + ".csv") + " lists them all"
                                        : "")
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

    /** A panel's forecast counts if it has a total or some keys to show. */
    private static boolean isForecast(Section section) {
        return section.rank() == Section.Rank.FORECAST
                || (section.rank() == Section.Rank.SPREAD
                        && (section.word().equals("forecast")
                                || section.answer().isPresent()));
    }

    private static boolean onlyCountsKeys(Section section) {
        return section.blocks(Facts.class)
                .flatMap(facts -> facts.facts().stream())
                .allMatch(fact -> fact.label().equals(PanelSummary.KEYS));
    }

    private static boolean isAction(Section section) {
        return section.rank() == Section.Rank.ACTION;
    }

    /** One decision's sentence has its figures; those of a panel, a sheet and alerts have theirs in rows. */
    private void printAction(Section section) {
        out.println(Wording.printable(section.finding().map(Sentence::line).orElse(section.caption())));
        section.blocks(Table.class)
                .filter(table ->
                        !section.word().equals("decision") || section.finding().isEmpty())
                .findFirst()
                .ifPresent(table -> print(
                        table.rows().size() <= MOST_ROWS_TO_ACT_ON
                                ? table
                                : new Table(
                                        "The first " + MOST_ROWS_TO_ACT_ON + " rows",
                                        table.columns(),
                                        table.rows().subList(0, MOST_ROWS_TO_ACT_ON),
                                        false)));
        out.println();
    }

    /** A forecast that no one sentence sums up is given its table, as the first one always is. */
    private void printForecast(Section section, boolean first) {

        out.println(Wording.printable(section.answer().map(Sentence::line).orElse(section.caption())));
        if (first || section.answer().isEmpty()) {
            section.blocks(Table.class).findFirst().ifPresent(this::print);
        }
        if (first) {
            section.blocks(Facts.class)
                    .flatMap(facts -> facts.facts().stream())
                    .filter(fact -> fact.label().equals("Model"))
                    .findFirst()
                    .ifPresent(model -> out.println(
                            "Model: " + Wording.printable(model.value().brief())));
        }
        section.notes().stream()
                .filter(note -> note.subject() == Note.Subject.EMPTY_ROWS_SKIPPED)
                .forEach(note -> out.println(Wording.printable(note.text())));
        out.println();
    }

    private void paragraph(List<String> lines) {
        lines.forEach(line -> out.println(Wording.printable(line)));
        if (!lines.isEmpty()) {
            out.println();
        }
    }

    private static List<String> gists(List<Section> sections) {
        int width = sections.stream()
                .mapToInt(section -> section.caption().length())
                .max()
                .orElse(0);
        List<String> lines = new ArrayList<>();
        for (Section section : sections) {
            String lead = section.caption();
            for (String line : section.gist()) {
                lines.add(lead + " ".repeat(width - lead.length() + 2) + line);
                lead = "";
            }
        }
        return lines;
    }

    private void print(Table table) {
        List<List<String>> lines = Stream.concat(
                        Stream.of(table.columns()),
                        table.rows().stream()
                                .map(row -> IntStream.range(0, row.size())
                                        .mapToObj(column -> Wording.printable(
                                                Rounding.shown(table.columns().get(column), row.get(column))))
                                        .toList()))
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
                    .mapToObj(column -> {
                        String cell = line.get(column);
                        String room = " ".repeat(widths[column] - cell.length());
                        return "  " + (column == 0 ? cell + room : room + cell);
                    })
                    .collect(Collectors.joining()));
        }
    }
}
