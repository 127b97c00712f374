package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Specs shown in the manual and in the help run as they are shown. */
class DocumentationTest {
    /** What the examples of the function table take as given. */
    private static final String GIVEN = """
            data air = read("air-passengers.csv", time: "month")
            series y = air.passengers
            model m = seasonal_naive(y)
            forecast f = predict(m, horizon: 12)
            """;

    static List<String> shownSpecs() {
        return Page.all().stream()
                .flatMap(page -> page.blocks("apx").stream())
                .filter(RealWeights::suit)
                .toList();
    }

    static List<String> entries() {
        return Library.byTopic().values().stream()
                .flatMap(List::stream)
                .map(Builtin::name)
                .filter(RealWeights::suit)
                .distinct()
                .toList();
    }

    @ParameterizedTest(name = "spec {index}")
    @MethodSource("shownSpecs")
    void shownSpecRuns(String spec, @TempDir Path folder) {
        Workspace work = new Workspace(folder).withData();
        // The README's spec stands at the root of a clone.
        String airline = "examples/airline/air-passengers.csv";
        work.write(airline, Workspace.read(Page.ROOT.resolve(airline)));
        assertThat(work.run(spec).ok().err()).doesNotContain("never used");
    }

    @ParameterizedTest
    @MethodSource("entries")
    void helpHasAnExampleThatRunsAndGivesTheFieldsDeclared(String name, @TempDir Path folder) {
        String help = Run.command(folder, "help", name).ok().out();
        String example = help.substring(help.lastIndexOf("Example:\n") + "Example:\n".length());
        assertThat(example).contains(name);
        Workspace work = new Workspace(folder).withData();
        Path spec = work.write("spec.apx", GIVEN + example);
        String forecasts = DeclaredFields.of(spec).stream()
                .filter(one -> one.value().type().kind() == Type.Kind.MODEL
                        && !one.name().equals("m"))
                .map(one -> "\nforecast %1$s_ahead = predict(%1$s, horizon: 12)".formatted(one.name()))
                .collect(Collectors.joining());
        assertThat(DeclaredFields.disagreements(
                        spec, work.run(GIVEN + example + forecasts).ok()))
                .isEmpty();
    }

    /** The examples run as tests, and so then do the lines that the guides take from them. */
    @ParameterizedTest
    @MethodSource("org.auspex.examples.Page#guides")
    void aGuideQuotesItsExample(Path guide) {
        Page page = new Page(guide);
        assertThat(page.blocks("text").stream().flatMap(String::lines))
                .isNotEmpty()
                .isSubsetOf(Workspace.read(page.example()).lines().toList());
    }

    @Test
    void everyLinkLeadsToAFileAndItsHeading() {
        List<String> broken = Page.all().stream()
                .flatMap(page -> page.links().stream()
                        .filter(link -> !resolves(page, link))
                        .map(link -> page.file() + ": " + link))
                .toList();
        assertThat(broken).isEmpty();
    }

    private static boolean resolves(Page page, String link) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
        return Files.exists(target)
                && (parts.length == 1 || new Page(target).anchors().contains(parts[1]));
    }

    @Test
    void theReadmeListsEveryPage() {
        Page readme = new Page(Page.ROOT.resolve("README.md"));
        assertThat(Workspace.find(Page.DOCS, 2, ".md"))
                .isSubsetOf(readme.links().stream().map(Page.ROOT::resolve).toList());
    }

    @Test
    void theTutorialShowsWhatItsFirstCommandPrints(@TempDir Path folder) {
        new Workspace(folder).withData();
        Run run = Run.command(
                        folder,
                        "forecast",
                        folder.resolve("air-passengers.csv").toString(),
                        "--horizon",
                        "12",
                        "--out",
                        folder.resolve("out").toString(),
                        "--no-cache")
                .ok();
        String shown = new Page(Page.DOCS.resolve("tutorial.md")).blocks("text").get(0);
        assertThat(shown.replaceAll(" +", " ").lines().filter(line -> !line.equals("...")))
                .isNotEmpty()
                .isSubsetOf(run.out().replaceAll(" +", " ").lines().toList());
    }

    /** To write it again, run with {@code -Dcorpus.update=true}. */
    @Test
    void theFunctionReferenceIsTheTables(@TempDir Path folder) throws IOException {
        Path page = Page.DOCS.resolve("functions.md");
        String reference = Run.command(folder, "help", "--all").ok().out();
        if (Boolean.getBoolean("corpus.update")) {
            Files.writeString(page, reference);
        }
        assertThat(Workspace.read(page)).isEqualTo(reference);
    }
}
