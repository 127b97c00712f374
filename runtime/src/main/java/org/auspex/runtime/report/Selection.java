package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Node;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.graph.Snapshot.Part;
import org.auspex.runtime.model.forecast.Chances;

/** Which declarations are shown on the page, and which get a CSV file. */
final class Selection {
    private static final Set<String> MODELS = Set.of("model", "system", "collective", "perturbation", "expert");

    private final Map<String, String> words = new HashMap<>();
    private final Map<String, Program.Item> shown = new LinkedHashMap<>();
    private final Map<String, String> assumptions = new HashMap<>();
    private final Map<String, String> models = new HashMap<>();
    private final Set<String> forecasts = new HashSet<>();
    private final Set<String> chances = new HashSet<>();

    /** The series and constants that only lead up to a forecast. */
    private final Set<String> steps = new HashSet<>();

    private final boolean laidOut;

    Selection(Program program) {
        program.declarations().forEach(declaration -> words.put(declaration.name(), declaration.word()));
        program.shown().stream().filter(item -> !item.isText()).forEach(item -> shown.put(item.content(), item));
        laidOut = program.layout().isPresent();
        Map<Node, String> names = new HashMap<>();
        program.declarations().forEach(one -> names.putIfAbsent(one.node(), one.name()));
        Set<Node> upstream = new HashSet<>();
        program.declarations().stream()
                .filter(one -> one.word().equals("forecast"))
                .forEach(one -> one.node().addUpstream(upstream));
        for (Program.Declaration one : program.declarations()) {
            if (upstream.contains(one.node())
                    && (one.word().equals("series") || one.node().value().isPresent())) {
                steps.add(one.name());
            }
            assumptions.put(one.name(), one.assumed());
            if (one.node().operation().equals("probability")) {
                chances.add(one.name());
            }
            Optional.ofNullable(one.node().inputs().get("model"))
                    .map(names::get)
                    .ifPresent(model -> models.put(one.name(), model));
            if (one.word().equals("forecast") && shown.containsKey(one.name())) {
                forecasts.add(one.name());
            }
        }
    }

    Set<Part> partsOutsidePanel(String name, boolean exported) {
        Set<Part> parts = EnumSet.of(Part.FIELDS);
        if (shown.containsKey(name)) {
            parts.addAll(Set.of(Part.ROWS, Part.BLOCKS));
        }
        if (exported) {
            parts.addAll(Set.of(Part.ROWS, Part.HEADLINE));
        }
        return parts;
    }

    Set<Part> partsInPanel(String name, boolean drawn) {
        if (!shown.containsKey(name)) {
            return Set.of(Part.HEADLINE);
        }
        return drawn ? Set.of(Part.HEADLINE, Part.ROWS, Part.BLOCKS) : Set.of(Part.HEADLINE, Part.ROWS);
    }

    /** Whether a key shows this even where the page is short of room: its forecasts, or all if there are none. */
    boolean leads(String name) {
        return forecasts.isEmpty() || forecasts.contains(name);
    }

    /** The declared model behind a forecast. */
    Optional<String> modelOf(String name) {
        return Optional.ofNullable(models.get(name));
    }

    boolean isNamed(String name) {
        return !Program.Declaration.SHOWN.equals(words.get(name));
    }

    boolean isExported(String name, Snapshot value) {
        return (value.role() == Snapshot.Role.FORECAST || shown.containsKey(name))
                && isNamed(name)
                && !Panel.FAILURES.equalsIgnoreCase(name);
    }

    /** A number does not know that it is a probability, but the call that made it does. */
    Section section(String name, Snapshot value, List<Note> notes) {
        Value figure = value.headline().containsKey("value")
                ? Objects.requireNonNull(value.headline().get("value"))
                : value.fields();
        return section(
                name,
                value.role(),
                chances.contains(name) && figure instanceof NumberValue chance
                        ? Chances.of(name, chance.number())
                        : value.blocks(),
                notes);
    }

    private Section section(String name, Snapshot.Role role, List<Block> blocks, List<Note> notes) {
        String word = isNamed(name) ? words.getOrDefault(name, "") : "";
        Program.Item item = Objects.requireNonNull(shown.get(name));
        boolean alone = blocks.stream().filter(Sentence.class::isInstance).count() == 1;
        List<Block> told = new ArrayList<>();
        String assumed = assumptions.getOrDefault(name, "");
        for (Block block : blocks) {
            if (block instanceof Sentence sentence && !sentence.isVerdict()) {
                told.add(new Sentence(subjectOf(sentence, item, alone), sentence.text())
                        .followedBy(assumed.isEmpty() ? "" : "This assumes " + assumed + "."));
                assumed = "";
            } else {
                told.add(block);
            }
        }
        return new Section(
                item, word, steps.contains(name) ? Section.Rank.INPUT : rankOf(word, role, blocks), told, notes);
    }

    /** What a forecast's sentence is about, in the spec's words. Unless it is {@code alone}, it is one variable's of several. */
    private String subjectOf(Sentence sentence, Program.Item item, boolean alone) {
        String name = item.content();
        String subject = sentence.subject();
        if (alone && !item.title().isEmpty()) {
            subject = item.title();
        } else if (name.endsWith("." + subject)) {
            subject = name;
        } else if (forecasts.size() > 1 && isNamed(name) && !name.equals(subject)) {
            subject += " (" + name + ")";
        }
        return subject + (item.unit().isEmpty() ? "" : ", in " + item.unit());
    }

    private static Section.Rank rankOf(String word, Snapshot.Role role, List<Block> blocks) {
        if (role == Snapshot.Role.FORECAST
                || blocks.stream().anyMatch(block -> block instanceof Sentence sentence && !sentence.isVerdict())) {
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
        if (!Set.of("series", "forecast").contains(plain.word()) && plain.rank() != Section.Rank.FORECAST) {
            return plain;
        }
        List<Block> ofTotal = plain.blocks().stream()
                .map(block -> block instanceof Sentence total
                        ? new Sentence(total.subject() + ", in total", total.text())
                        : block)
                .toList();
        return new Section(plain.item(), plain.word(), Section.Rank.SPREAD, ofTotal, notes);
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
                // One key has too few trials for the details of a backtest to say much.
                Section section = section(name, value, value.notes());
                sections.add(value.view().isEmpty() ? section : section.unfolded());
            }
        }
        return ordered(sections);
    }

    /** Those of a key's sections that {@link #leads lead}, without their details. */
    List<Section> leading(List<Section> sections) {
        return sections.stream()
                .filter(section -> leads(section.name()))
                .map(Section::unfolded)
                .toList();
    }
}
