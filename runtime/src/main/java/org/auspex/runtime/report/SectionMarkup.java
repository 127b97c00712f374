package org.auspex.runtime.report;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.Resources;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.graph.Program;

/** Renders sections as HTML. The template escapes all their text. */
final class SectionMarkup {
    private record Part(String title, List<BlockView> blocks) {}

    private record View(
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

    private final Template template = compiler()
            .compile(Resources.text(SectionMarkup.class, "sections.mustache").replaceAll("\\n\\s*", ""));

    /** An {@code anchored} section is one of the whole page, which links to it. */
    String render(Section section, boolean anchored, boolean folded) {
        Program.Item item = section.item();
        List<Note> notes = section.notes();
        return template.execute(new View(
                section.name(),
                section.title(),
                item.unit(),
                kindOf(section),
                item.isText(),
                item.kind() == Program.Item.Kind.HEADING,
                anchored,
                folded,
                notes,
                notes.size() > 2 && notes.stream().noneMatch(Note::warning),
                parts(section)));
    }

    /** A panel's summary has the same title as each key's own section, and must be told from it. */
    private static String kindOf(Section section) {
        if (section.rank() == Section.Rank.SPREAD) {
            return "across the keys";
        }
        return section.word().equals("let") || !section.item().title().isEmpty() ? "" : section.word();
    }

    private static List<Part> parts(Section section) {
        List<Part> parts = new ArrayList<>(List.of(new Part("", new ArrayList<>())));
        for (Block block : section.blocks()) {
            if (block instanceof Fold fold) {
                parts.add(new Part(fold.title(), new ArrayList<>()));
                continue;
            }
            // A verdict on another variable ends the details of the one before.
            if (block instanceof Facts facts && !facts.title().isEmpty() && section.rank() == Section.Rank.VERDICT) {
                parts.add(new Part("", new ArrayList<>()));
            }
            // The heading names the subject already.
            Block shown =
                    block instanceof Sentence sentence && sentence.subject().equals(section.caption())
                            ? sentence.about("")
                            : block;
            parts.get(parts.size() - 1).blocks().add(BlockView.of(shown));
        }
        return parts;
    }

    /** Mustache writes out each value that opens a section to see whether it is empty, which for a record is a waste. */
    static Mustache.Compiler compiler() {
        return Mustache.compiler()
                .emptyStringIsFalse(true)
                .withFormatter(value -> value instanceof Record ? "record" : String.valueOf(value));
    }
}
