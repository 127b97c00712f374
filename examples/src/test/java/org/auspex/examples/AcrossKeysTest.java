package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Summaries across keys, and choosing among keys. */
class AcrossKeysTest {
    private static final String READ = "data d = read(\"p.csv\", time: \"year\", key: [\"state\", \"kind\"])\n";

    @TempDir
    Path folder;

    /** Each line is a key, then its values from 2001; a dash is no row, and a question mark an empty cell. */
    private Run run(String spec, String... lines) {
        StringBuilder csv = new StringBuilder("state,kind,year,y\n");
        for (String line : lines) {
            List<String> cells = List.of(line.split(" ", -1));
            for (int i = 2; i < cells.size(); i++) {
                if (!cells.get(i).equals("-")) {
                    csv.append(String.join(
                                    ",",
                                    cells.get(0),
                                    cells.get(1),
                                    "" + (1999 + i),
                                    cells.get(i).replace("?", "")))
                            .append('\n');
                }
            }
        }
        Workspace work = new Workspace(folder);
        work.write("p.csv", csv.toString());
        return work.run(READ + spec);
    }

    private Run run(String spec) {
        return run(spec, "A x 1 2 3", "A z 10 20 30", "B x 100 200 50", "B z 5 5 5");
    }

    @ParameterizedTest
    @CsvSource({"sum,116,88", "mean,29,22", "median,7.5,17.5", "min,1,3", "max,100,50"})
    void seriesAndNumbersAreSummarisedTimeByTime(String summary, double first, double last) {
        Run run = run("series all = " + summary + "(d.y, by: [])\nlet one = " + summary + "(last(d.y), by: [])")
                .ok();
        assertThat(run.numbers("all", "value")).startsWith(first).endsWith(last);
        assertThat(run.number("one")).isEqualTo(last);
    }

    @Test
    void aCoarserValueIsSeenByTheFinerKeys() {
        Run run = run("series states = sum(d.y, by: \"state\")\nseries share = d.y / states")
                .ok();
        assertThat(run.text("states.csv")).startsWith("state,time,value\nA,2001,11\n");
        assertThat(run.text("share.csv")).contains("B,x,2003," + 50 / 55.0);
    }

    @Test
    void aKeyCountsFromItsFirstValueToItsLastRowAndAGapIsNoZero() {
        Run run = run(
                        "series all = sum(d.y, by: [])\nseries typical = mean(d.y, by: [])",
                        "A x 1 1 1 1 1",
                        "A z - 10 10 10 10",
                        "B x 100 100 ? 100 -")
                .ok();
        assertThat(run.numbers("all", "value")).containsExactly(101, 111, Double.NaN, 111, 11);
        assertThat(run.numbers("typical", "value")[2]).isEqualTo(5.5);
        assertThat(run.err())
                .contains(
                        "at first without 1 key (A / z)",
                        "goes on without 1 key (B / x)",
                        "missing at the gaps of 1 key (B / x)");
    }

    @Test
    void aSumOfFilledValuesIsNotScoredAgainst() {
        Run run = run(
                        "let exam = backtest([naive(sum(fill(d.y), by: []))], horizon: 1, origins: 3)",
                        "A x 1 2 3 4 5 6",
                        "B x 1 2 3 4 ? 6")
                .ok();
        assertThat(run.number("exam.naive.n")).isEqualTo(2);
    }

    @Test
    void keysAreKeptByTheirTextsAndTheirValues() {
        Run run = run("""
                        series one = keep(d.y, d.state == "B" and d.kind != "x")
                        series large = keep(d.y, mean(d.y) > 10)
                        series state = keep(sum(d.y, by: "state"), d.state == "A")
                        series kinds = sum(keep(d.y, mean(d.y) > 50), by: "kind")
                        let wanted = d.state == "A" and d.kind == "z"
                        """).ok();
        assertThat(run.numbers("one", "value")).containsExactly(5, 5, 5);
        assertThat(run.column("large", "kind")).containsExactly("z", "z", "z", "x", "x", "x");
        assertThat(run.numbers("state", "value")).containsExactly(11, 22, 33);
        assertThat(run.column("kinds", "kind")).containsOnly("x");
        assertThat(run.column("wanted", "value")).containsExactly("false", "true", "false", "false");
    }

    @Test
    void aDroppedKeyCannotFail() {
        Run run = run(
                        "forecast f = predict(naive(keep(log(d.y), d.state == \"A\")), horizon: 1)",
                        "A x 1 2 3",
                        "B x 1 oops 0")
                .ok();
        assertThat(run.column("f", "state")).containsExactly("A");
    }

    @Test
    void theLargestKeysAreKept() {
        Run run = run("series two = top(d.y, 2)\nseries least = top(d.y, 1, by: -last(d.y))\n"
                        + "series among = top(keep(d.y, d.state == \"A\"), 1)")
                .ok();
        assertThat(run.numbers("two", "value")).containsExactly(10, 20, 30, 100, 200, 50);
        assertThat(run.numbers("least", "value")).containsExactly(1, 2, 3);
        assertThat(run.numbers("among", "value")).containsExactly(10, 20, 30);
    }

    @Test
    void keepingNothingIsSaid() {
        assertThat(run("series none = keep(d.y, d.state == \"a\")").ok().err()).contains("none: No key is left");
        run("expect last(keep(d.y, d.state == \"a\")) > 0").failsWith(1, "no key is left to test it on");
        run("series none = sum(keep(d.y, d.state == \"a\"), by: [])").failsWith(3, "no key is left for `sum`");
    }

    @Test
    void aFailedKeyTakesItsTotalsWithItAndNothingElse() {
        String[] data = {"A x 1 2 3", "B x 1 oops 3", "B z 1 2 3"};
        Run run = run("series y = d.y\nseries states = sum(y, by: \"state\")\nseries all = sum(y, by: [])", data)
                .failsWith(4, "all: It has no value: key B / x");
        assertThat(run.column("states", "state")).containsOnly("A");
        assertThat(run.column("failures", "results")).containsExactly("states", "y", "all");
        run("series all = sum(d.y, by: [])", data).failsWith(3, "key B / x", "oops");
    }

    @Test
    void aHierarchyHasEveryTotalOnce() {
        Run run = run("series both = hierarchy(d.y, crossed: [\"state\", \"kind\"])\n"
                        + "series within = hierarchy(d.y, nested: \"kind\")")
                .ok();
        assertThat(run.text("both.csv"))
                .contains("(all),(all),2001,116", "(all),x,2001,101", "B,(all),2001,105", "B,z,2001,5");
        assertThat(run.column("both", "time")).hasSize(9 * 3);
        assertThat(run.column("within", "state")).hasSize(6 * 3).doesNotContain("(all)");
    }

    @Test
    void aKeyThatEndedGoesOnAsZerosInAHierarchy() {
        Run run = run("series y = hierarchy(d.y, nested: [\"state\", \"kind\"])", "A x 1 2 3", "B x 5 5 -")
                .ok();
        assertThat(run.text("y.csv")).contains("B,x,2003,0", "B,(all),2003,0", "(all),(all),2003,3");
        assertThat(run.err()).contains("taken to go on as zeros");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sum(d.y, by: \"stat\")|did you mean `state`?",
                "sum(sum(d.y, by: \"state\"), by: \"kind\")|`kind` is not a key column here",
                "sum(sum(d.y, by: []), by: [])|this has no keys",
                "sum(d.y, by: \"state\") + sum(d.y, by: \"kind\")|this joins a panel keyed by `state` with one keyed by `kind`",
                "keep(sum(d.y, by: \"state\"), d.kind == \"x\")|it is to choose among keys of `state`",
                "top(d.y, count(d.y))|`n` of `top` cannot depend on data",
                "sum(predict(naive(d.y), horizon: 1))|needs `by:`",
                "max(d.y, 3, by: [])|not both",
                "hierarchy(d.y, nested: \"state\", crossed: \"state\")|either nested or crossed",
                "sum(hierarchy(d.y, nested: \"state\"), by: [])|would count values twice"
            })
    void mistakesAreRefused(String expression, String phrase) {
        run("let x = " + expression).failsWith(2, phrase, "spec.apx:2");
    }

    @Test
    void totalsAreNotSummedAgain() {
        run("series y = hierarchy(hierarchy(d.y, nested: \"state\"), nested: \"kind\")")
                .failsWith(4, "is a total already");
    }

    @Test
    void keyColumnsMayBeComputed() {
        Run run = run("let names = [\"kind\", \"state\"]\nseries s = sum(d.y, by: names[1 + 1])")
                .ok();
        assertThat(run.column("s", "state")).containsOnly("A", "B");
    }

    @Test
    void aSumOfForecastsHasTheBandsOfKeysThatMoveTogether() {
        Run run =
                run("""
                        forecast f = predict(naive(log(d.y)), horizon: 3)
                        forecast all = sum(f, by: [])
                        forecast again = sum(sum(f, by: "state"), by: [])
                        forecast typical = mean(f, by: [])
                        let whole = total(all).sd
                        let parts = sum(total(f).sd, by: [])
                        """, "A x 10 13 11 15 12 16 14", "B x 20 26 22 30 24 32 28").ok();
        for (String column : List.of("mean", "median", "sd", "lo95", "hi95")) {
            double own = run.numbers("f", column)[2];
            assertThat(run.numbers("all", column)[2]).isCloseTo(3 * own, withinPercentage(3));
            assertThat(run.numbers("again", column)[2]).isCloseTo(3 * own, withinPercentage(3));
            assertThat(run.numbers("typical", column)[2]).isCloseTo(1.5 * own, withinPercentage(3));
        }
        assertThat(run.number("whole")).isCloseTo(run.number("parts"), withinPercentage(8));
    }

    @Test
    void theErrorsOfKeysThatTradeWithEachOtherCancel() {
        Run run = run(
                        "forecast all = sum(predict(naive(d.y), horizon: 1), by: [])",
                        "A x 10 13 11 15 12 16",
                        "B x 20 17 19 15 18 14")
                .ok();
        assertThat(run.numbers("all", "mean")).containsExactly(30);
        assertThat(run.numbers("all", "sd")[0]).isLessThan(1e-6);
    }

    @Test
    void keysThatShareAnAssumedModelErrTogether() {
        Run run = run("""
                        series x = mean(d.y, by: [])
                        forecast f = predict(regress(d.y, [x]), horizon: 1, assume: [x: naive(x)])
                        forecast all = sum(f, by: [])
                        forecast twice = 2 * predict(naive(x), horizon: 1)
                        """, "A x 10 13 11 15 12 16 11 14 12 17 13 15", "B x 20 27 19 25 28 24 21 29 22 26 20 27")
                .ok();
        // The keys add up to 2 x exactly, so the regressor's error is all that is left of theirs.
        assertThat(run.numbers("all", "sd")[0]).isCloseTo(run.numbers("twice", "sd")[0], withinPercentage(8));
    }

    @Test
    void aKeyThatEndedLongAgoIsNoPartOfASumOfForecasts() {
        Run run = run(
                        "forecast all = sum(predict(naive(d.y), horizon: 2), by: [])",
                        "A x 5 6 7 - - - -",
                        "A z 1 2 1 2 1 2 3",
                        "B x 10 20 10 20 10 30 -")
                .ok();
        assertThat(run.column("all", "time")).containsExactly("2008");
        assertThat(run.numbers("all", "mean")).containsExactly(33);
        assertThat(run.err()).contains("without 1 key (A / x)", "cover different times");
    }
}
