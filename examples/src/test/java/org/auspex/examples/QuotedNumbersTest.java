package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every number in the prose of a guide or of the tutorial is a result of its example, or is listed as an input.
 *
 * <p>The page's file in {@code resources/quoted} has four kinds of line, beside {@code #} comments:
 *
 * <ul>
 *   <li>a phrase of the page, with {@code {expression}} in place of each result;
 *   <li>{@code let} or {@code collective}, which those expressions may use;
 *   <li>{@code expect}, for a claim that quotes no figure of its own, such as "under 1%";
 *   <li>{@code inputs:}, the numbers that are not results.
 * </ul>
 */
@Tag("thorough")
class QuotedNumbersTest {
    private static final Pattern HOLE = Pattern.compile("\\{(.+?)}");
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(?:,\\d{3})*(?:\\.\\d+)?");
    private static final Pattern NOT_PROSE = Pattern.compile("```.*?```|`.*?`|]\\(.*?\\)");

    static Stream<Path> pages() {
        return Stream.concat(Stream.of(Page.DOCS.resolve("tutorial.md")), Page.guides().stream());
    }

    @ParameterizedTest
    @MethodSource("pages")
    void aPageQuotesWhatItsExampleGives(Path file, @TempDir Path folder) {
        Page page = new Page(file);
        String claims = file.getFileName().toString().replace(".md", ".txt");
        List<String> spec = new ArrayList<>(List.of(specOf(page)));
        List<Quote> quotes = new ArrayList<>();
        List<String> inputs = new ArrayList<>();
        String rest = page.text().replaceAll("\\s+", " ");

        for (String line : Workspace.read(Workspace.RESOURCES.resolve("quoted").resolve(claims))
                .lines()
                .filter(one -> !one.isBlank() && !one.startsWith("#"))
                .toList()) {
            if (line.matches("(let|collective|expect) .*")) {
                spec.add(line);
            } else if (line.startsWith("inputs:")) {
                inputs.addAll(numbersIn(line));
            } else {
                Matcher found = patternOf(line).matcher(rest);
                assertThat(found.find()).as("%s says: %s", file, line).isTrue();
                Matcher hole = HOLE.matcher(line);
                for (int group = 1; hole.find(); group++) {
                    quotes.add(new Quote("quoted_" + quotes.size(), hole.group(1), found.group(group)));
                }
                rest = found.replaceFirst(" ");
            }
        }
        assertThat(numbersIn(NOT_PROSE.matcher(rest).replaceAll(" ")))
                .as("the numbers that %s does not account for", claims)
                .isSubsetOf(inputs);

        quotes.forEach(quote -> spec.add("let " + quote.name() + " = " + quote.expression()));
        Run run = new Workspace(folder).withData().run(String.join("\n", spec)).ok();
        assertSoftly(softly -> quotes.forEach(quote -> softly.assertThat(run.number(quote.name()))
                .as("%s in %s", quote.expression(), file)
                .isCloseTo(quote.value().doubleValue(), within(quote.rounding()))));
    }

    /** A guide's example, or the last spec that the page shows. */
    private static String specOf(Page page) {
        List<String> shown = page.blocks("apx");
        return shown.isEmpty()
                ? "import \"" + page.example().toAbsolutePath().toString().replace('\\', '/') + "\""
                : shown.get(shown.size() - 1);
    }

    private static Pattern patternOf(String phrase) {
        return Pattern.compile(Arrays.stream(HOLE.split(phrase, -1))
                .map(Pattern::quote)
                .collect(Collectors.joining("(" + NUMBER + ")")));
    }

    private static List<String> numbersIn(String text) {
        return NUMBER.matcher(text).results().map(MatchResult::group).toList();
    }

    private record Quote(String name, String expression, String shown) {
        BigDecimal value() {
            return new BigDecimal(shown.replace(",", ""));
        }

        /** Half a unit of the last digit. Beyond its third digit, a whole number's final zeros are rounding. */
        double rounding() {
            BigDecimal value = value();
            int places = value.scale() > 0
                    ? value.scale()
                    : Math.min(0, Math.max(value.stripTrailingZeros().scale(), 3 - value.precision()));
            return Math.pow(10, -places) / 2;
        }
    }
}
