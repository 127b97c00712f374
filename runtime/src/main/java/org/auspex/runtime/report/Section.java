package org.auspex.runtime.report;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.graph.Program;

/** One item of the page: a declaration with its description and its notes, or a text of the spec's. */
public record Section(Program.Item item, String word, Rank rank, List<Block> blocks, List<Note> notes) {
    /** As in {@code [low.price, high.price]}. */
    private static final Pattern ONE_VARIABLE =
            Pattern.compile("\\[\\w+\\.(\\w+)(,\\s*\\w+\\.\\1)+]", Pattern.UNICODE_CHARACTER_CLASS);

    /** Where it stands on a page that the spec does not lay out. From {@code MODEL} on, it is folded there. */
    public enum Rank {
        /** What to do: a decision, a sheet or alerts. */
        ACTION,
        FORECAST,
        VERDICT,
        RESULT,
        MODEL,
        /** Figures across the keys of a panel, which say less than the table of those keys. */
        SPREAD,
        INPUT
    }

    public String name() {
        return item.content();
    }

    /** The spec's title, or else its name; a list of results is spelled out, with a variable that they share said once. */
    public String title() {
        if (!item.title().isEmpty()) {
            return item.title();
        }
        Matcher shared = ONE_VARIABLE.matcher(name());
        String list = shared.matches()
                ? shared.group(1) + ": " + name().replaceAll("\\.[\\p{L}\\p{N}_]+|[\\[\\]]", "")
                : name().replaceFirst("(?s)^\\[(.*)]$", "$1");
        return list.replaceFirst(",\\s+(?=[\\w.]+$)", " and ");
    }

    /** With its unit. */
    public String caption() {
        return title() + (item.unit().isEmpty() ? "" : ", in " + item.unit());
    }

    public <T extends Block> Stream<T> blocks(Class<T> kind) {
        return blocks.stream().filter(kind::isInstance).map(kind::cast);
    }

    /** Without its details. */
    Section unfolded() {
        return new Section(item, word, rank, Fold.before(blocks), notes);
    }

    /** What it forecasts, if one sentence says that. */
    public Optional<Sentence> answer() {
        List<Sentence> all = blocks(Sentence.class).filter(Sentence::isAnswer).toList();
        return all.size() == 1 ? Optional.of(all.get(0)) : Optional.empty();
    }

    /** What it decides or has found. */
    public Optional<Sentence> finding() {
        return blocks(Sentence.class)
                .filter(sentence -> sentence.kind() == Sentence.Kind.FINDING)
                .findFirst();
    }

    /** The leading facts as lines: the first, and all later ones with the same labels, such as other variables'. */
    public List<String> gist() {
        List<Facts> all = blocks(Facts.class).toList();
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
                        + Rounding.shown(fact.label(), fact.value()))
                .collect(Collectors.joining(", "));
        return facts.title().isEmpty() ? all : facts.title() + ": " + all;
    }

    private static String lowerFirst(String label) {
        return label.length() > 1 && Character.isLowerCase(label.charAt(1))
                ? Character.toLowerCase(label.charAt(0)) + label.substring(1)
                : label;
    }
}
