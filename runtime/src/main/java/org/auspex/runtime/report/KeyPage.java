package org.auspex.runtime.report;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.report.panel.SeriesRows;

/** What the page shows when one key of a panel is chosen. */
final class KeyPage {
    private static final int MOST_TOLD = 8;

    private final SectionMarkup markup;
    private final Selection selection;
    private final Sections layout;
    private final List<Section> sections;

    KeyPage(KeyResult result, Sections layout, Selection selection, SectionMarkup markup) {
        this.markup = markup;
        this.selection = selection;
        this.layout = layout;
        this.sections = layout.ofKey(result).stream()
                .map(section ->
                        told(section, Objects.requireNonNull(result.values().get(section.name()))))
                .toList();
    }

    /** A series that is drawn from a forecast gets a sentence, as the forecast has one. */
    private Section told(Section section, Snapshot value) {
        return SeriesRows.of(value)
                .filter(rows -> selection.concludes(section.name())
                        && section.blocks(Sentence.class).findAny().isEmpty())
                .map(rows -> new Section(
                        section.item(),
                        section.word(),
                        section.rank(),
                        Stream.concat(
                                        Stream.of(new Sentence(section.caption(), valuesOf(rows))),
                                        section.blocks().stream())
                                .toList(),
                        section.notes()))
                .orElse(section);
    }

    private static String valuesOf(SeriesRows rows) {
        int last = rows.size() - 1;
        if (last > 1 && last < MOST_TOLD) {
            return "For " + rows.time(0) + " to " + rows.time(last) + " it is, in turn, "
                    + Wording.joined(
                            IntStream.rangeClosed(0, last).mapToObj(rows::text).toList(), "and") + ".";
        }
        return IntStream.of(0, last)
                .distinct()
                .mapToObj(row -> rows.text(row) + " for " + rows.time(row))
                .collect(Collectors.joining(" and ", "It is ", "."));
    }

    String inFull() {
        return render(sections);
    }

    /** The sections that {@link Selection#leads lead}, without their details. */
    String inBrief() {
        return render(sections.stream()
                .filter(section -> selection.leads(section.name()))
                .map(Section::unfolded)
                .toList());
    }

    private String render(List<Section> some) {
        return some.stream()
                .map(section -> markup.render(section, false, layout.foldsInKey(section, some)))
                .collect(Collectors.joining());
    }
}
