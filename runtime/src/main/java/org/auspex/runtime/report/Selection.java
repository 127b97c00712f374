package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Node;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.graph.Snapshot.Part;

/** Which declarations are shown on the page, and which get a CSV file. */
final class Selection {
    private static final Set<String> MODELS = Set.of("model", "system", "collective", "perturbation", "expert");

    private final Map<String, String> words = new HashMap<>();
    private final Map<String, Program.Item> shown = new LinkedHashMap<>();
    private final Map<String, String> assumptions = new HashMap<>();
    private final boolean laidOut;

    Selection(Program program) {
        program.declarations().forEach(declaration -> words.put(declaration.name(), declaration.word()));
        program.shown().stream().filter(item -> !item.isText()).forEach(item -> shown.put(item.content(), item));
        laidOut = program.layout().isPresent();
        program.declarations()
                .forEach(one -> assumed(program, one.node()).ifPresent(text -> assumptions.put(one.name(), text)));
    }

    /** The first line of the {@code assume:} of a forecast, or of the forecast that this is a variable of. */
    private static Optional<String> assumed(Program program, Node node) {
        return Optional.ofNullable(program.sites().get(node))
                .map(site -> site.arguments().get("assume"))
                .map(place -> {
                    int[] points = place.sourceLine()
                            .codePoints()
                            .skip(Math.max(0, place.column() - 1))
                            .limit(place.length())
                            .toArray();
                    String text = new String(points, 0, points.length).replaceFirst("^(assume:)?\\s*\\[?", "");
                    return text.endsWith("]")
                            ? text.substring(0, text.length() - 1)
                            : text + " what the spec goes on to say";
                })
                .or(() -> Optional.ofNullable(node.inputs().get("of")).flatMap(whole -> assumed(program, whole)));
    }

    Set<Part> partsOutsidePanel(String name) {
        return shown.containsKey(name) ? Set.of(Part.FIELDS, Part.ROWS, Part.BLOCKS) : Set.of(Part.FIELDS);
    }

    Set<Part> partsInPanel(String name, boolean pageHasRoom) {
        if (!shown.containsKey(name)) {
            return Set.of(Part.HEADLINE);
        }
        return pageHasRoom ? Set.of(Part.HEADLINE, Part.ROWS, Part.BLOCKS) : Set.of(Part.HEADLINE, Part.ROWS);
    }

    boolean isNamed(String name) {
        return !Program.Declaration.SHOWN.equals(words.get(name));
    }

    boolean isExported(String name, Snapshot value) {
        return (value.role() == Snapshot.Role.FORECAST || shown.containsKey(name))
                && isNamed(name)
                && !Panel.FAILURES.equalsIgnoreCase(name);
    }

    Section section(String name, Snapshot.Role role, List<Block> blocks, List<Note> notes) {
        String word = isNamed(name) ? words.getOrDefault(name, "") : "";
        String assumed = role == Snapshot.Role.FORECAST ? assumptions.get(name) : null;
        List<Block> told = blocks.stream()
                .map(block -> assumed != null && block instanceof Sentence sentence
                        ? new Sentence(sentence.text() + " This assumes " + assumed.strip() + ".")
                        : block)
                .toList();
        return new Section(Objects.requireNonNull(shown.get(name)), word, rankOf(word, role, blocks), told, notes);
    }

    private static Section.Rank rankOf(String word, Snapshot.Role role, List<Block> blocks) {
        if (role == Snapshot.Role.FORECAST) {
            return Section.Rank.FORECAST;
        } else if (role == Snapshot.Role.MODEL || MODELS.contains(word)) {
            return Section.Rank.MODEL;
        } else if (blocks.stream().anyMatch(block -> block instanceof Fold || block instanceof Sentence)) {
            return Section.Rank.VERDICT;
        }
        return role == Snapshot.Role.RAW || word.equals("data") ? Section.Rank.INPUT : Section.Rank.RESULT;
    }

    /** Of a whole panel. */
    Section summary(String name, List<Block> blocks, List<Note> notes) {
        Section plain = section(name, Snapshot.Role.OTHER, blocks, notes);
        boolean overTime = plain.word().equals("series") || plain.word().equals("forecast");
        return overTime ? new Section(plain.item(), plain.word(), Section.Rank.SPREAD, blocks, notes) : plain;
    }

    /** The answers come first, unless the spec gives an order. */
    List<Section> ordered(List<Section> sections) {
        return laidOut
                ? sections
                : sections.stream().sorted(Comparator.comparing(Section::rank)).toList();
    }

    /** What leads up to a forecast is folded, unless the spec asks to show it. */
    boolean folds(Section section, List<Section> all) {
        if (section.rank() == Section.Rank.SPREAD) {
            return true;
        }
        return !laidOut
                && section.rank().compareTo(Section.Rank.MODEL) >= 0
                && all.stream()
                        .anyMatch(other -> other.word().equals("forecast") || other.rank() == Section.Rank.FORECAST);
    }

    /** What is shown of one key. Room on the page is short, and the charts of models and forecasts show the raw data anyway; nor are those of a dropped key of interest. */
    List<Section> keySections(KeyResult result) {
        Map<String, Snapshot> values = result.values();
        List<String> names = shown.keySet().stream().filter(values::containsKey).toList();
        boolean hasResults = names.stream()
                .map(values::get)
                .anyMatch(value -> value.role() == Snapshot.Role.FORECAST || value.role() == Snapshot.Role.MODEL);
        List<Section> sections = new ArrayList<>();
        for (String name : names) {
            Snapshot value = Objects.requireNonNull(values.get(name));
            if (!((hasResults || result.dropped()) && value.role() == Snapshot.Role.RAW)) {
                sections.add(section(name, value.role(), ofKey(value), value.notes()));
            }
        }
        return ordered(sections);
    }

    /** One key has too few trials for the details of a backtest to say much. */
    private static List<Block> ofKey(Snapshot value) {
        return value.view().isEmpty()
                ? value.blocks()
                : value.blocks().stream()
                        .takeWhile(block -> !(block instanceof Fold))
                        .toList();
    }
}
