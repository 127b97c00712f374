package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checker cannot know the type of an item that the data pick from a mixed list, so the wrong one is found when it is used. */
class MixedListTest {
    @TempDir
    Path folder;

    private Run run(String lines) {
        Workspace work = new Workspace(folder);
        return work.run(work.monthly(1, 3, 2, 5, 4, 7, 6, 9) + "let xs = [1, naive(y), \"2010\", y]\n"
                + lines.replaceAll("(?<=xs|])\\[(\\d)]", "[$1 * first(y)]"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            collective c { members: [xs[1], drift(y)] }                      | models for `members`, but this holds a number
            collective c { members: [[[a: xs[2]], [a: y]][2].a, drift(y)] }  | this holds a series
            let p = pareto([[drift(y)], [2]][2])                             | this holds a number
            let f = predict(xs[2], horizon: 1, assume: xs[1])                | for `assume`, but this is a number
            let f = predict(regress(y, [t]), horizon: 1, assume: [t: xs[3]]) | this holds a string
            let q = aggregate(y, xs[3])                                      | but this is a string
            let n = not xs[3]                                                | only numbers
            expect xs[1]                                                     | true or false
            """)
    void anItemOfTheWrongTypeIsAMistakeInTheSpec(String line, String message) {
        run(line).failsWith(2, message, "spec.apx:4:");
    }

    @Test
    void aCollectiveDoesNotSpareAMemberThatHoldsAMistake() {
        run("collective inner { members: [xs[1], drift(y)] }\ncollective outer { members: [inner, drift(y)] }")
                .failsWith(2, "this holds a number, `1`");
    }

    @Test
    void itemsOfTheRightTypeServe() {
        Run run = run("""
                        collective c {
                          members: [xs[2], [[1], [drift(xs[4])]][2][1]]
                          combine: fixed([0.75, xs[1] / 4])
                        }
                        forecast f = predict(c, horizon: xs[1])
                        """).ok();
        assertThat(run.numbers("f", "mean")[0]).isBetween(9 + 2 / 7.0 - 1e-9, 9 + 2 / 7.0 + 1e-9);
    }
}
