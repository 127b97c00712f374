package org.auspex.examples;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the manual. */
record Page(Path file) {
    static final Path ROOT = Path.of("..");
    static final Path DOCS = ROOT.resolve("docs");

    static List<Page> all() {
        return Stream.concat(
                        Stream.of("README.md", "CONTRIBUTING.md", "examples/README.md")
                                .map(ROOT::resolve),
                        Workspace.find(DOCS, 2, ".md").stream())
                .map(Page::new)
                .toList();
    }

    static List<Path> guides() {
        return Workspace.find(DOCS.resolve("guides"), 1, ".md");
    }

    String text() {
        return Workspace.read(file);
    }

    /** The fenced blocks that are marked with a language. */
    List<String> blocks(String language) {
        return captured("(?s)```" + language + "\n(.*?)```", text());
    }

    /** The targets of its links and pictures, but for web addresses. */
    List<String> links() {
        return captured("]\\((?!https?:)(\\S+?)\\)", prose());
    }

    /** Its headings, as GitHub writes them in a link. */
    List<String> anchors() {
        return captured("(?m)^#+ (.*)", prose()).stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\d _-]", "")
                        .replace(' ', '-'))
                .toList();
    }

    /** The first spec that it links to. */
    Path example() {
        return file.resolveSibling(links().stream()
                .filter(link -> link.endsWith(".apx"))
                .findFirst()
                .orElseThrow());
    }

    private String prose() {
        return text().replaceAll("(?s)```.*?```", "");
    }

    private static List<String> captured(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
