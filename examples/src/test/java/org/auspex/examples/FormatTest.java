package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One layout, whatever the writer's. */
class FormatTest {
    @TempDir
    Path folder;

    private String formatted(String text) {
        Path spec = new Workspace(folder).write("a.apx", text);
        Run.command(folder, "fmt", spec.toString()).ok();
        Run.command(folder, "fmt", spec.toString(), "--check").ok();
        return Workspace.read(spec);
    }

    @Test
    void setsSpacesBlocksAndComments() {
        assertThat(
                        formatted(
                                "\n\n#top\r\nlet a=- 1+f( x ,y:[1, 2,] ) [2] . b ^ 2 #end\n\n\n\nsystem s\n{\n\nparam k=1,c\n # own\ngiven -k<c\n\n}\nreport \"R\"{show a}\nexpect(\na\n)\n# last\n\n"))
                .isEqualTo("""
                        #top
                        let a = -1 + f(x, y: [1, 2])[2].b^2  #end

                        system s {
                          param k = 1, c
                          # own
                          given -k < c
                        }
                        report "R" {
                          show a
                        }
                        expect (a)
                        # last
                        """);
    }

    @Test
    void breaksLongLinesAndThoseWithComments() {
        assertThat(formatted("let a = f(1, # one\ng(2))\nlet b = " + "a_long_name * 2 + ".repeat(7) + "1"))
                .isEqualTo("""
                let a = f(
                  1,  # one
                  g(2)
                )
                let b = a_long_name * 2 + a_long_name * 2 + a_long_name * 2 + a_long_name * 2 + a_long_name * 2 +
                  a_long_name * 2 + a_long_name * 2 + 1
                """);
    }

    @Test
    void setsFunctionsRangesAndListsMadeByRule() {
        assertThat(formatted("let f ( a,b:1 )=if (a in[1 .. b],1, 2)\nlet all=[" + "a_long_name*".repeat(6)
                        + "k for k in 1..5 if(k>2)]"))
                .isEqualTo("""
                        let f(a, b: 1) = if(a in [1..b], 1, 2)
                        let all = [
                          a_long_name * a_long_name * a_long_name * a_long_name * a_long_name * a_long_name * k
                          for k in 1..5
                          if (k > 2)
                        ]
                        """);
    }

    @Test
    void leavesABrokenSpecAloneAndCheckWritesNothing() {
        for (String text : List.of("let a=(1", "let a=max(0,5)", "let a=1")) {
            Path spec = new Workspace(folder).write("a.apx", text);
            boolean sound = text.equals("let a=1");
            Run.command(folder, "fmt", spec.toString(), sound ? "--check" : "--debug")
                    .failsWith(sound ? 1 : 2);
            assertThat(spec).hasContent(text);
        }
    }

    @ParameterizedTest
    @MethodSource("org.auspex.examples.ExamplesTest#examples")
    void breaksAndSpacesLeaveNoTraceAndNoCommentIsLost(Path spec) {
        Random random = new Random(1);
        String text = Workspace.read(spec);
        Pattern breakable = Pattern.compile("\"[^\"]*\"|#.*|(\\(|\\[|, | [+*~] )");
        for (int trial = 0; trial < 12; trial++) {
            List<String> fillers = trial == 0
                    ? List.of("", "  ", "\n", "\n\n ")
                    : List.of("", "", "", " # side\n", "\n# above\n", "\n\n");
            String scattered = breakable
                    .matcher(text)
                    .replaceAll(match -> Matcher.quoteReplacement(match.group()
                            + (match.group(1) == null ? "" : fillers.get(random.nextInt(fillers.size())))));
            String tidy = formatted(scattered);
            assertThat(tidy.replaceAll("\\s", "")).isEqualTo(scattered.replaceAll("\\s", ""));
            assertThat(trial > 0 || tidy.equals(text)).as(tidy).isTrue();
        }
    }
}
