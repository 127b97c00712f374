package org.auspex.runtime.report;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.report.panel.PanelTally;

/** Renders the self-contained HTML report. The templates escape everything except the program's own scripts and markup. */
final class Page {
    private static final String ECHARTS = "/META-INF/resources/_static/echarts/6.0.0/dist/echarts.min.js";
    private static final List<String> LICENCES =
            List.of("NOTICE", "LICENSE", "LICENSE-d3", "LICENSE-zrender", "LICENSE-tslib");

    private record SectionView(
            String name, String word, boolean isText, boolean anchored, List<Note> notes, List<BlockView> blocks) {}

    private record Sections(List<SectionView> sections) {}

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
            List<SectionView> contents,
            String body,
            List<PanelTally.KeyView> keys,
            String keysCaption,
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

    private final Mustache.Compiler engine = Mustache.compiler().emptyStringIsFalse(true);
    private final Template sectionTemplate =
            engine.compile(Resources.text("sections.mustache").replaceAll("\\n\\s*", ""));

    String keySections(List<Section> sections) {
        return sectionTemplate.execute(new Sections(views(sections, false)));
    }

    private static List<SectionView> views(List<Section> sections, boolean anchored) {
        return sections.stream()
                .map(section -> new SectionView(
                        section.name(),
                        section.word().equals("let") ? "" : section.word(),
                        section.word().equals(Section.TEXT),
                        anchored,
                        section.notes(),
                        section.blocks().stream().map(BlockView::of).toList()))
                .toList();
    }

    String whole(Program program, Outcome outcome, PanelTally panel, List<Dataset> datasets) {
        List<SectionView> sections = views(outcome.sections(), true);
        boolean troubled =
                outcome.failedKeys() > 0 || outcome.expectations().stream().anyMatch(tally -> !tally.holds());
        String failures = outcome.failedKeys() == 0
                ? ""
                : keySections(List.of(new Section(
                        "Keys that failed",
                        "",
                        List.of(panel.failures().orElseThrow()),
                        List.of(Note.warn(Wording.count(outcome.failedKeys(), "key") + " failed; " + Panel.FAILURES
                                + ".csv lists them all.")))));
        return engine.compile(Resources.text("page.mustache"))
                .execute(new Whole(
                        program.layout().map(Program.Layout::title).orElse(program.name()),
                        program.files().get(0).name(),
                        outcome.status(),
                        troubled,
                        outcome.warnings(),
                        !outcome.warnings().isEmpty(),
                        sections.stream().filter(section -> !section.isText()).toList(),
                        sectionTemplate.execute(new Sections(sections)),
                        panel.views(),
                        keysCaption(panel.views().size(), outcome.keys()),
                        failures,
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
                        Resources.text("page.css"),
                        chartLibrary(),
                        Resources.text("page.js")));
    }

    /** Whoever passes a page on passes on ECharts, whose licences ask that their texts go with it. */
    private static String chartLibrary() {
        return LICENCES.stream()
                        .map(name -> Resources.text("/META-INF/licenses/echarts/" + name))
                        .collect(Collectors.joining("\n\n", "/*\n", "\n*/"))
                + Resources.text(ECHARTS);
    }

    private static String keysCaption(int shown, long keys) {
        if (shown == 0) {
            return "";
        }
        return shown == keys
                ? Wording.count(keys, "key")
                : "This page holds " + shown + " of " + Wording.count(keys, "key")
                        + "; the CSV files hold the results of all.";
    }

    private static List<String> provenance(Program program) {
        List<String> lines = new ArrayList<>();

        program.settings().forEach((name, value) -> lines.add("Set on the command line: " + name + " = " + value));
        lines.add("Made by Auspex " + Version.number() + " with seed " + program.seed() + ".");
        return lines;
    }
}
