package org.auspex.runtime.report;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.report.panel.PanelTally;

/** Renders the self-contained HTML report. The templates escape everything except the program's own scripts and markup. */
final class Page {
    private static final String ECHARTS = "/META-INF/resources/_static/echarts/6.0.0/dist/echarts.min.js";
    private static final List<String> LICENCES =
            List.of("NOTICE", "LICENSE", "LICENSE-d3", "LICENSE-zrender", "LICENSE-tslib");

    private static final int MOST_SENTENCES = 4;

    private record Part(String title, List<BlockView> blocks) {}

    private record SectionView(
            String name,
            String title,
            String unit,
            String word,
            boolean isText,
            boolean isHeading,
            boolean anchored,
            boolean folded,
            List<Note> notes,
            boolean manyNotes,
            List<Part> parts) {}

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
            List<String> brief,
            String opening,
            String body,
            List<PanelTally.KeyView> keys,
            String keyRows,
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

    private final Selection selection;

    Page(Selection selection) {
        this.selection = selection;
    }

    /** One key's sections, of which a forecast folds the others. */
    String ofKey(List<Section> sections) {
        return render(sections.stream()
                .map(section -> view(
                        section,
                        false,
                        section.rank() != Section.Rank.FORECAST
                                && sections.stream().anyMatch(other -> other.rank() == Section.Rank.FORECAST),
                        List.of()))
                .toList());
    }

    private String render(List<SectionView> views) {
        return sectionTemplate.execute(new Sections(views));
    }

    /** A section of the whole page leaves out its warnings and the sentences that are {@code said}, since the page has them already. */
    private static SectionView view(Section section, boolean anchored, boolean folded, List<Block> said) {
        List<Part> parts = new ArrayList<>(List.of(new Part("", new ArrayList<>())));
        for (Block block : section.blocks()) {
            if (block instanceof Fold fold) {
                parts.add(new Part(fold.title(), new ArrayList<>()));
            } else if (!said.contains(block)) {
                // A verdict on another variable ends the details of the one before.
                if (block instanceof Facts facts
                        && !facts.title().isEmpty()
                        && section.rank() == Section.Rank.VERDICT) {
                    parts.add(new Part("", new ArrayList<>()));
                }
                parts.get(parts.size() - 1).blocks().add(BlockView.of(block));
            }
        }
        List<Note> notes = section.notes().stream()
                .filter(note ->
                        !(anchored && note.warning() && !section.blocks().isEmpty()))
                .toList();
        Program.Item item = section.item();
        return new SectionView(
                section.name(),
                item.title().isEmpty() ? section.name() : item.title(),
                item.unit(),
                section.word().equals("let") || !item.title().isEmpty() ? "" : section.word(),
                item.isText(),
                item.kind() == Program.Item.Kind.HEADING,
                anchored,
                folded,
                notes,
                notes.size() > 2 && notes.stream().noneMatch(Note::warning),
                parts);
    }

    /** The first sentence of the first few forecasts, and then of a backtest, each with the section that it is from. */
    private static Map<Block, String> brief(List<Section> sections) {
        Map<Block, String> brief = new LinkedHashMap<>();
        long forecasts = sections.stream()
                .filter(section -> section.rank() == Section.Rank.FORECAST)
                .count();
        for (Section.Rank rank : List.of(Section.Rank.FORECAST, Section.Rank.VERDICT)) {
            boolean ahead = rank == Section.Rank.FORECAST;
            sections.stream()
                    .filter(section -> section.rank() == rank)
                    .limit(ahead ? MOST_SENTENCES - 1 : 1)
                    .forEach(section -> section.blocks(Sentence.class)
                            .findFirst()
                            .ifPresent(sentence -> {
                                boolean named = ahead
                                        && (!section.item().title().isEmpty()
                                                || (forecasts > 1
                                                        && !sentence.text().contains(" " + section.name() + " ")));
                                brief.putIfAbsent(sentence, (named ? section.caption() + ": " : "") + sentence.text());
                            }));
        }
        return brief;
    }

    String whole(Program program, Outcome outcome, PanelTally panel, List<Dataset> datasets) {
        List<Section> ordered = selection.ordered(outcome.sections());
        Map<Block, String> brief = brief(ordered);
        boolean hasKeys = !panel.rows().isEmpty();

        List<SectionView> sections = ordered.stream()
                .map(section -> view(section, true, selection.folds(section, ordered), List.copyOf(brief.keySet())))
                .toList();
        // The warnings and a panel's keys follow the first result, unless they are the answer themselves.
        int first = (int)
                ordered.stream().takeWhile(section -> section.item().isText()).count();
        int opening = first < ordered.size() && (!hasKeys || ordered.get(first).rank() == Section.Rank.FORECAST)
                ? first + 1
                : first;
        boolean troubled =
                outcome.failedKeys() > 0 || outcome.expectations().stream().anyMatch(tally -> !tally.holds());
        String failures = outcome.failedKeys() == 0
                ? ""
                : render(List.of(view(
                        new Section(
                                Program.Item.of(Program.Item.Kind.RESULT, "Keys that failed"),
                                "",
                                Section.Rank.RESULT,
                                List.of(panel.failures().orElseThrow()),
                                List.of(Note.warn(Wording.count(outcome.failedKeys(), "key") + " failed; "
                                        + Panel.FAILURES + ".csv lists them all."))),
                        false,
                        false,
                        List.of())));
        return engine.compile(Resources.text("page.mustache"))
                .execute(new Whole(
                        program.layout().map(Program.Layout::title).orElse(program.name()),
                        program.files().get(0).name(),
                        outcome.status(),
                        troubled,
                        outcome.warnings(),
                        !outcome.warnings().isEmpty(),
                        sections.stream().filter(section -> !section.isText()).toList(),
                        List.copyOf(brief.values()),
                        render(sections.subList(0, opening)),
                        render(sections.subList(opening, sections.size())),
                        panel.views(),
                        String.join(",\n", panel.rows()),
                        keysCaption(panel.rows().size(), outcome.keys()),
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
                        Stream.of("charts.js", "saving.js", "keys.js", "page.js")
                                .map(Resources::text)
                                .collect(Collectors.joining("\n"))));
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
