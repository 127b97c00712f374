package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Specs shown in the manual and in the help run as they are shown. */
class DocumentationTest {
    private static final Pattern SPEC = Pattern.compile("```apx\n(.*?)```", Pattern.DOTALL);

    /** What the examples of the function table take as given. */
    private static final String GIVEN = """
            data air = read("air-passengers.csv", time: "month")
            series y = air.passengers
            model m = seasonal_naive(y)
            forecast f = predict(m, horizon: 12)
            """;

    static List<String> shownSpecs() {
        return Stream.concat(
                        Stream.of(Path.of("..", "README.md")), Workspace.find(Path.of("..", "docs"), 2, ".md").stream())
                .flatMap(page -> SPEC.matcher(Workspace.read(page)).results().map(match -> match.group(1)))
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
        assertThat(new Workspace(folder).withData().run(spec).ok().err()).doesNotContain("never used");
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
    @ValueSource(strings = {"shop", "planner", "epidemic", "fishery", "economy"})
    void aGuideQuotesItsExample(String name) {
        Path guides = Path.of("..", "docs", "guides");
        String page = Workspace.read(guides.resolve(name + ".md"));
        String example = Pattern.compile("\\((\\S+\\.apx)\\)")
                .matcher(page)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        assertThat(linesOfText(page))
                .isNotEmpty()
                .isSubsetOf(Workspace.read(guides.resolve(example)).lines().toList());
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
        String page = Workspace.read(Path.of("..", "docs", "tutorial.md"));
        assertThat(linesOfText(page.substring(0, page.indexOf("## A spec of your own"))))
                .isNotEmpty()
                .isSubsetOf(run.out().lines().toList());
    }

    private static List<String> linesOfText(String page) {
        return Pattern.compile("```text\n(.*?)```", Pattern.DOTALL)
                .matcher(page)
                .results()
                .flatMap(block -> block.group(1).lines())
                .filter(line -> !line.equals("..."))
                .toList();
    }

    /** To write it again, run with {@code -Dcorpus.update=true}. */
    @Test
    void theFunctionReferenceIsTheTables(@TempDir Path folder) throws IOException {
        Path page = Path.of("..", "docs", "functions.md");
        String reference = Run.command(folder, "help", "--all").ok().out();
        if (Boolean.getBoolean("corpus.update")) {
            Files.writeString(page, reference);
        }
        assertThat(Workspace.read(page)).isEqualTo(reference);
    }
}
