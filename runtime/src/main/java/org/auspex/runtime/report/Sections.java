package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Chances;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Node;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Snapshot;

/** Makes the sections of the results that are shown, and decides their order and which are folded. */
final class Sections {
    private static final Set<String> MODELS = Set.of("model", "system", "collective", "perturbation", "expert");

    private static final int MOST_ANSWERS = 3;

    private static final Set<String> ACTIONS = Set.of("sheet", "alerts");

    private final Selection selection;
    private final Map<String, Program.Declaration> declarations = new HashMap<>();
    private final Set<Node> beforeForecasts = new HashSet<>();
    private final boolean laidOut;

    Sections(Program program, Selection selection) {
        this.selection = selection;
        this.laidOut = program.layout().isPresent();
        for (Program.Declaration one : program.declarations()) {
            declarations.put(one.name(), one);
            if (one.word().equals("forecast")) {
                one.node().addUpstream(beforeForecasts);
            }
        }
    }

    private Program.Declaration declaration(String name) {
        return Objects.requireNonNull(declarations.get(name));
    }

    /** Whether it is a series or a constant that only leads up to a forecast. */
    private boolean isStep(Program.Declaration one) {
        return beforeForecasts.contains(one.node())
                && (one.word().equals("series") || one.node().value().isPresent());
    }

    /** A number does not know that it is a probability, but the call that made it does. */
    Section of(String name, Snapshot value, List<Note> notes) {
        Value figure = value.headline().containsKey("value")
                ? Objects.requireNonNull(value.headline().get("value"))
                : value.fields();
        return of(
                name,
                value.role(),
                declaration(name).node().operation().equals("probability") && figure instanceof NumberValue chance
                        ? Chances.of(name, chance.number())
                        : value.blocks(),
                notes);
    }

    private Section of(String name, Snapshot.Role role, List<Block> blocks, List<Note> notes) {
        String word = selection.isNamed(name) ? declaration(name).word() : "";
        Program.Item item = Objects.requireNonNull(selection.shown().get(name));
        boolean alone = blocks.stream().filter(Sentence::isAnswer).count() == 1;
        List<Block> told = new ArrayList<>();

        for (Block block : blocks) {
            if (!(block instanceof Sentence sentence) || sentence.isVerdict()) {
                told.add(block);
            } else if (Sentence.isAnswer(sentence)) {
                told.add(sentence.about(subjectOf(sentence, item, alone)));
            } else if (sentence.kind() == Sentence.Kind.FINDING) {
                told.add(sentence.about(item.title().isEmpty() ? name : item.title()));
            } else if (selection.forecastsWith(sentence.subject())) {
                told.add(sentence.about("Take care"));
            }
        }
        return new Section(titled(item, blocks), word, rankOf(declaration(name), word, role, blocks), told, notes);
    }

    /** A list of calls would be code for a heading, so it goes by what they forecast. */
    private static Program.Item titled(Program.Item item, List<Block> blocks) {
        return item.title().isEmpty()
                        && item.content().startsWith("[")
                        && item.content().contains("(")
                        && !blocks.isEmpty()
                        && blocks.get(0) instanceof Sentence first
                ? new Program.Item(item.kind(), item.content(), "Forecasts of " + first.subject(), item.unit())
                : item;
    }

    /** What a forecast's sentence is about, in the spec's words. Unless it is {@code alone}, it is one variable's of several. */
    private String subjectOf(Sentence sentence, Program.Item item, boolean alone) {
        String name = item.content();
        String subject = sentence.subject();
        if (alone && !item.title().isEmpty()) {
            subject = item.title();
        } else if (subject.isEmpty() || name.endsWith("." + subject)) {
            subject = name;
        } else if (selection.showsSeveralForecasts() && selection.isNamed(name) && !name.equals(subject)) {
            subject += " (" + name + ")";
        }
        return subject + (item.unit().isEmpty() ? "" : ", in " + item.unit());
    }

    private Section.Rank rankOf(Program.Declaration one, String word, Snapshot.Role role, List<Block> blocks) {
        if (isStep(one)) {
            return Section.Rank.INPUT;
        } else if (ACTIONS.contains(one.node().operation()) || word.equals("decision")) {
            return Section.Rank.ACTION;
        } else if (role == Snapshot.Role.FORECAST || blocks.stream().anyMatch(Sentence::isAnswer)) {
            return Section.Rank.FORECAST;
        } else if (role == Snapshot.Role.MODEL || MODELS.contains(word)) {
            return Section.Rank.MODEL;
        } else if (blocks.stream().anyMatch(block -> block instanceof Fold || block instanceof Sentence)) {
            return Section.Rank.VERDICT;
        }
        return role == Snapshot.Role.RAW || word.equals("data") ? Section.Rank.INPUT : Section.Rank.RESULT;
    }

    /** Of a whole panel. */
    Section ofPanel(String name, List<Block> blocks, List<Note> notes) {
        Section plain = of(name, Snapshot.Role.OTHER, blocks, notes);
        if (!Set.of("series", "forecast").contains(plain.word()) && plain.rank() != Section.Rank.FORECAST) {
            return plain;
        }
        List<Block> ofTotal = plain.blocks().stream()
                .map(block -> block instanceof Sentence total && Sentence.isAnswer(total)
                        ? total.about(total.subject() + ", in total")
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

    /** What a page opens with: the first few forecasts and findings, the first verdict of a backtest, and any caution on those forecasts. */
    static List<Sentence> brief(List<Section> sections) {
        List<Sentence> all = sections.stream()
                .flatMap(section -> section.blocks(Sentence.class))
                .toList();
        return Stream.of(
                        sections.stream()
                                .flatMap(section -> section.answer().or(section::finding).stream())
                                .limit(MOST_ANSWERS),
                        all.stream().filter(Sentence::isVerdict).limit(1),
                        all.stream()
                                .filter(sentence -> sentence.kind() == Sentence.Kind.CAUTION)
                                .limit(MOST_ANSWERS))
                .flatMap(some -> some)
                .distinct()
                .toList();
    }

    /** How many sections stand before the warnings and a panel's keys: all that say what to do, or else the first result, unless the keys are the answer. */
    static int opening(List<Section> ordered, boolean hasKeys) {
        int first = (int)
                ordered.stream().takeWhile(section -> section.item().isText()).count();
        int actions = (int) ordered.stream()
                .skip(first)
                .takeWhile(section -> section.rank() == Section.Rank.ACTION)
                .count();
        boolean answers =
                first < ordered.size() && (!hasKeys || ordered.get(first).rank() == Section.Rank.FORECAST);
        return first + Math.max(actions, answers ? 1 : 0);
    }

    /** Of one key's sections, a forecast folds those that are not drawn from it, unless the spec asks to show them. */
    boolean foldsInKey(Section section, List<Section> all) {
        return !laidOut
                && !selection.concludes(section.name())
                && section.rank().compareTo(Section.Rank.FORECAST) > 0
                && all.stream().anyMatch(other -> other.rank() == Section.Rank.FORECAST);
    }

    /** What leads up to a forecast is folded, unless the spec asks to show it. */
    boolean folds(Section section, List<Section> all) {
        if (section.rank()
                == Section.Rank.SPREAD) { // The table of keys and each key's own sections say more of a forecast.
            return !section.word().equals("series") || !(laidOut || selection.concludes(section.name()));
        }
        return !laidOut
                && section.rank().compareTo(Section.Rank.MODEL) >= 0
                && all.stream()
                        .anyMatch(other -> other.word().equals("forecast") || other.rank() == Section.Rank.FORECAST);
    }

    /** What is shown of one key. Room on the page is short, and the charts of models and forecasts show the raw data anyway; nor are those of a dropped key of interest. */
    List<Section> ofKey(KeyResult result) {
        Map<String, Snapshot> values = result.values();
        List<String> names =
                selection.shown().keySet().stream().filter(values::containsKey).toList();
        boolean hasResults = names.stream()
                .map(values::get)
                .anyMatch(value -> value.role() == Snapshot.Role.FORECAST || value.role() == Snapshot.Role.MODEL);
        List<Section> sections = new ArrayList<>();
        for (String name : names) {
            Snapshot value = Objects.requireNonNull(values.get(name));
            if (!(((hasResults && !laidOut) || result.dropped()) && value.role() == Snapshot.Role.RAW)) {
                // One key has too few trials for the details of a backtest to say much.
                Section section = of(name, value, value.notes());
                sections.add(value.view().isEmpty() ? section : section.unfolded());
            }
        }
        return ordered(sections);
    }
}
