package org.auspex.runtime.report;

import java.util.List;
import java.util.stream.Collectors;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Note;

/** One declaration as it is shown: its description and its notes. */
public record Section(String name, String word, List<Block> blocks, List<Note> notes) {
    /** The word of a paragraph from the {@code report} statement, whose name is its text. */
    public static final String TEXT = "text";

    /** The leading facts as lines: the first, and all later ones with the same labels, such as other variables'. */
    public List<String> gist() {
        List<Facts> all = blocks.stream()
                .filter(Facts.class::isInstance)
                .map(Facts.class::cast)
                .toList();
        return all.stream()
                .filter(facts -> labels(facts).equals(labels(all.get(0))))
                .map(Section::line)
                .toList();
    }

    private static List<String> labels(Facts facts) {
        return facts.facts().stream().map(Facts.Fact::label).toList();
    }

    private static String line(Facts facts) {
        String all = facts.facts().stream()
                .map(fact -> (fact.label().equals("Value") ? "" : lowerFirst(fact.label()) + " ")
                        + fact.value().brief())
                .collect(Collectors.joining(", "));
        return facts.title().isEmpty() ? all : facts.title() + ": " + all;
    }

    private static String lowerFirst(String label) {
        return label.length() > 1 && Character.isLowerCase(label.charAt(1))
                ? Character.toLowerCase(label.charAt(0)) + label.substring(1)
                : label;
    }
}
