package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.Resources;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.report.panel.PanelTally;
import org.auspex.runtime.report.panel.Room;

/** Arranges the self-contained HTML report. Its template escapes everything except the program's own scripts and markup. */
final class Page {
    private static final String ECHARTS = "/META-INF/resources/_static/echarts/6.0.0/dist/echarts.min.js";
    private static final List<String> LICENCES =
            List.of("NOTICE", "LICENSE", "LICENSE-d3", "LICENSE-zrender", "LICENSE-tslib");

    private record Link(String name, String title) {}

    private record ExpectationView(String text, boolean holds, String outcome) {}

    private record Line(String text) {}

    private record FileView(String name, List<Line> lines) {}

    private record Whole(
            String title,
            String subtitle,
            String status,
            boolean troubled,
            List<Note> warnings,
            boolean hasWarnings,
            List<Link> contents,
            List<Sentence> brief,
            String opening,
            String body,
            List<Room.Piece> keys,
            List<Room.Piece> keysInBrief,
            String keyRows,
            String keyColumns,
            boolean hasKeys,
            String keysLeftOut,
            String spec,
            String failures,
            List<ExpectationView> expectations,
            boolean hasExpectations,
            List<FileView> files,
            List<FileView> data,
            boolean hasData,
            List<String> provenance,
            String style,
            String library,
            String script) {}

    private final SectionMarkup markup = new SectionMarkup();
    private final Sections layout;

    Page(Sections layout) {
        this.layout = layout;
    }

    /** Leaves out what the page tells elsewhere: the sentences that it opens with, and warnings; unless those are all that there is. */
    private static Section withoutRepeats(Section section, List<Sentence> brief) {
        return new Section(
                section.item(),
                section.word(),
                section.rank(),
                section.blocks().stream()
                        .filter(block -> section.blocks().size() == 1
                                || !(block instanceof Sentence sentence && brief.contains(sentence)))
                        .toList(),
                section.notes().stream()
                        .filter(note -> !note.warning() || section.blocks().isEmpty())
                        .toList());
    }

    /** Of data as they were read, nothing is gathered across the keys but their number. */
    private static boolean onlyCountsKeys(Section section) {
        return section.rank() == Section.Rank.SPREAD
                && section.notes().isEmpty()
                && section.blocks().stream().allMatch(Facts.class::isInstance);
    }

    private String failures(Outcome outcome, PanelTally panel) {
        return panel.failures()
                .map(table -> markup.render(
                        new Section(
                                Program.Item.of(Program.Item.Kind.RESULT, "Keys that failed"),
                                "",
                                Section.Rank.RESULT,
                                List.of(table),
                                List.of(Note.warn(Wording.count(outcome.failedKeys(), "key") + " failed; "
                                        + Panel.FAILURES
                                        + ".csv lists them all. Mend their data, or leave them out with `keep`."))),
                        false,
                        false))
                .orElse("");
    }

    /** How many sections precede the warnings and a panel's keys. The table of keys comes before any result that it says more of. */
    private int opening(List<Section> ordered, PanelTally panel, boolean laidOut) {
        boolean hasKeys = !panel.summaries().isEmpty();
        int beforeKeys = (int) ordered.stream()
                .takeWhile(section -> section.item().isText()
                        || !panel.summaries().containsKey(section.name())
                        || (section.rank() == Section.Rank.SPREAD && !layout.folds(section, ordered)))
                .count();
        return hasKeys && laidOut ? beforeKeys : Math.min(beforeKeys, Sections.opening(ordered, hasKeys));
    }

    String whole(Program program, Outcome outcome, PanelTally panel, List<String> keyColumns, List<Dataset> datasets) {
        List<Section> ordered = layout.ordered(outcome.sections()).stream()
                .filter(section -> !onlyCountsKeys(section))
                .toList();
        List<Sentence> brief = Sections.brief(ordered);
        List<Room.Piece> rows = panel.rows().pieces();
        boolean hasKeys = !rows.isEmpty();
        List<String> sections = ordered.stream()
                .map(section -> markup.render(withoutRepeats(section, brief), true, layout.folds(section, ordered)))
                .toList();
        Set<String> inFull =
                panel.details().pieces().stream().map(Room.Piece::key).collect(Collectors.toSet());
        int opening = opening(ordered, panel, program.layout().isPresent());
        boolean troubled =
                outcome.failedKeys() > 0 || outcome.expectations().stream().anyMatch(tally -> !tally.holds());
        return SectionMarkup.compiler()
                .compile(Resources.text(Page.class, "page.mustache"))
                .execute(new Whole(
                        program.layout().map(Program.Layout::title).orElse(program.name()),
                        program.files().get(0).name(),
                        outcome.status(),
                        troubled,
                        outcome.warnings(),
                        !outcome.warnings().isEmpty(),
                        ordered.stream()
                                .filter(section -> !section.item().isText() && !layout.folds(section, ordered))
                                .map(section -> new Link(section.name(), section.title()))
                                .toList(),
                        brief,
                        String.join("", sections.subList(0, opening)),
                        String.join("", sections.subList(opening, sections.size())),
                        panel.details().pieces(),
                        panel.answers().pieces().stream()
                                .filter(piece -> !inFull.contains(piece.key()))
                                .toList(),
                        rows.stream().map(Room.Piece::text).collect(Collectors.joining(",\n")),
                        BlockView.inScript(ListValue.ofTexts(keyColumns)),
                        hasKeys,
                        !panel.rows().isFull()
                                ? ""
                                : "This page has room for " + Rounding.NONE.of(rows.size()) + " of "
                                        + Wording.count(outcome.keys(), "key")
                                        + "; the CSV files hold the results of all.",
                        program.name(),
                        failures(outcome, panel),
                        outcome.expectations().stream()
                                .map(tally ->
                                        new ExpectationView(tally.expectation().text(), tally.holds(), tally.outcome()))
                                .toList(),
                        !outcome.expectations().isEmpty(),
                        program.files().stream()
                                .map(file -> new FileView(
                                        file.name(),
                                        file.text().lines().map(Line::new).toList()))
                                .toList(),
                        datasets.stream()
                                .map(dataset -> new FileView(
                                        dataset.summary().replace("`", ""),
                                        dataset.findings().stream()
                                                .map(note ->
                                                        new Line(note.text().replace("`", "")))
                                                .toList()))
                                .distinct()
                                .toList(),
                        !datasets.isEmpty(),
                        provenance(program),
                        Resources.text(Page.class, "page.css"),
                        chartLibrary(),
                        Stream.of("charts.js", "saving.js", "address.js", "keys.js", "panel.js", "page.js")
                                .map(name -> Resources.text(Page.class, name))
                                .collect(Collectors.joining("\n"))));
    }

    /** Whoever passes a page on passes on ECharts, whose licences ask that their texts go with it. */
    private static String chartLibrary() {
        return LICENCES.stream()
                        .map(name -> Resources.text(Page.class, "/META-INF/licenses/echarts/" + name))
                        .collect(Collectors.joining("\n\n", "/*\n", "\n*/"))
                + Resources.text(Page.class, ECHARTS);
    }

    private static List<String> provenance(Program program) {
        List<String> lines = new ArrayList<>();

        program.settings().forEach((name, value) -> lines.add("Set on the command line: " + name + " = " + value));
        program.editions()
                .forEach((function, edition) ->
                        lines.add("The lock file keeps " + function + " at edition " + edition + "."));
        lines.add("Made by Auspex " + Version.number() + " with seed " + program.seed() + ".");
        return lines;
    }
}
