package org.auspex.runtime.graph;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;

/**
 * A compiled spec.
 *
 * @param name the spec's file name without its ending
 * @param folder where the spec lies
 * @param files the spec first, then what it imports
 * @param settings the values given with {@code --set}
 * @param pins the functions whose calls a lock file keeps at an earlier edition
 * @param sites where each node was first written
 */
public record Program(
        String name,
        Path folder,
        List<SourceText> files,
        Map<String, String> settings,
        Map<String, Pin> pins,
        long seed,
        List<Declaration> declarations,
        List<Expectation> expectations,
        Optional<Layout> layout,
        Map<Node, Site> sites) {

    /** The edition that a function's calls get if they name none, and the one that they would get without a lock. */
    public record Pin(int edition, int newest) {}

    /** A spec file; {@code name} is relative to the folder. */
    public record SourceText(String name, String text) {}

    /**
     * A named result.
     *
     * @param word the word that declared it
     *
     */
    public record Declaration(String name, String word, Node node) {
        /** The word of an expression in a {@code show} line. Its text stands for a name, and it is only for the page. */
        public static final String SHOWN = "show";

        public boolean isOnlyShown() {
            return word.equals(SHOWN);
        }
    }

    /**
     * An {@code expect} line.
     *
     * @param sides the values to print when it fails, by their text
     */
    public record Expectation(String text, Node node, Map<String, Node> sides, Place place) {}

    /** A {@code report} statement. */
    public record Layout(String title, List<Item> items) {}

    /** A paragraph, a heading, or the name of a declaration to show, whose title and unit may be empty. */
    public record Item(Kind kind, String content, String title, String unit) {
        /** What the content is. */
        public enum Kind {
            TEXT,
            HEADING,
            RESULT
        }

        public static Item of(Kind kind, String content) {
            return new Item(kind, content, "", "");
        }

        public boolean isText() {
            return kind != Kind.RESULT;
        }
    }

    /** The place of a call, and of each argument that was written. */
    public record Site(Place place, Map<String, Place> arguments) {}

    /** The pinned edition, by function. */
    public Map<String, Integer> editions() {
        Map<String, Integer> editions = new TreeMap<>();
        pins.forEach((function, pin) -> editions.put(function, pin.edition));
        return editions;
    }

    /** What the page shows, in order. */
    public List<Item> shown() {
        return layout.map(Layout::items)
                .orElseGet(() -> declarations.stream()
                        .map(declaration -> Item.of(Item.Kind.RESULT, declaration.name()))
                        .toList());
    }

    /** Every node once, each after its inputs. */
    public List<Node> nodes() {
        Set<Node> ordered = new LinkedHashSet<>();
        declarations.forEach(declaration -> declaration.node().addUpstream(ordered));
        expectations.forEach(expectation -> expectation.node().addUpstream(ordered));
        return List.copyOf(ordered);
    }

    /** Gives a problem that has no place that of the node, or of the argument it is about. */
    Problem locate(Problem problem, Node node) {
        Site site = sites.get(node);
        return problem.place() != null || site == null
                ? problem
                : problem.at(site.arguments().getOrDefault(problem.argument(), site.place()));
    }
}
