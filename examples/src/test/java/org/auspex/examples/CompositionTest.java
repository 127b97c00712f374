package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Functions, lists made by rule, {@code if} and {@code in} mean what they would mean written out. */
class CompositionTest {
    private static final String AIR = "series y = read(\"air-passengers.csv\", time: \"month\").passengers\n";

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void open() {
        work = new Workspace(folder).withData();
    }

    @Test
    void namesAreThoseOfThePlaceWhereTheyAreWritten() {
        work.run("""
                let k = 100
                let shifted(x) = [x + k for k in 1..2]
                let plus_k(x) = x + k
                let power(x, n: 2, m: n + 1) = x^n + m
                let sqrt(x) = x + 1
                let power = 3
                expect shifted(k)[2] == 102 and [plus_k(k) for k in 1..3][3] == 103
                expect power(power) == 12 and power(2, n: 3) == 12 and power(power(1)) == 19 and sqrt(4) == 5
                let pairs = [[a, b] for a in 1..3 for b in a..3 if not a + b in [4, 5]]
                expect count(pairs) == 3 and pairs[3][1] == 3 and count(1..0) == 0 and sum(-2..1 + 2) == 3
                """).ok();
    }

    @Test
    void aParameterMayBeAChoiceAParamOrTheValueOfARowCondition() {
        work.run(AIR + """
                let curve(x, form) = trend(x, shape: form)
                let curves = [curve(y, form) for form in [linear, "exponential"]]
                expect curves[2].fitted["1950-01"] == trend(y, shape: exponential).fitted["1950-01"]
                let growth(x) = d(x) / x
                let crowded(x, r, c) = r - c * x
                system short {
                  param r, c
                  growth(y) ~ crowded(y, r, c)
                }
                system long {
                  param r, c
                  d(y) / y ~ r - c * y
                }
                expect short.coef.c == long.coef.c and short.fit.y.n == 144
                let sales(region) = read("stores.csv", time: "month", where: region in region, aggregate: sum).sales
                expect near(sum(sales(["North"])) + sum(sales(["South"])), sum(sales(["North", "South"])), 1e-6)
                """).ok();
    }

    @Test
    void anImportedFunctionReadsFromTheFileThatNamesThePath() {
        work.write("lib/own.csv", "year,x\n2000,1\n2001,2\n");
        work.write("own.csv", "year,x\n2000,10\n2001,20\n");
        work.write("lib/tools.apx", "let total_of(path: \"own.csv\") = sum(read(path, time: \"year\").x)\n");
        work.run("import \"lib/tools.apx\"\nexpect total_of() == 3 and total_of(\"own.csv\") == 30")
                .ok();
    }

    @Test
    void anErrorInTheDataShowsTheBodyAndTheCall() {
        work.run(AIR + "let logs(x) = log(x - 200)\n\nseries z = logs(y)")
                .failsWith(3, "is not defined at 1949-01", "spec.apx:2:15", "in this call of `logs`", "spec.apx:4:12");
    }

    @Test
    void aFailedExpectationIsShownAsItIsWritten() {
        work.run("let twice(x) = 2 * x\nexpect twice(1) == twice(2)")
                .failsWith(1, "twice(1) = 2 against twice(2) = 4", "spec.apx:2:");
    }

    @Test
    void aSeriesChoosesAtEachTimeWhateverTheOtherBranchLacks() {
        work.run(AIR + """
                series mended = if(time < "1950-01", y, lag(y, 12))
                expect count(mended) == 144 and mended["1949-02"] == 118 and mended["1950-03"] == 132
                expect sum((month() in 6..8) * (y > 0)) == 36
                model kinked = regress(y, [if(t > 72, t - 72, 0)])
                model same = regress(y, [max(t - 72, 0)])
                expect predict(kinked, horizon: 2).mean["1961-02"] == predict(same, horizon: 2).mean["1961-02"]
                system switching {
                  state x = 0
                  d(x) = if(x < 2.5, 1, 0.5)
                }
                expect near(predict(switching, to: 5).control[5], 3.75, 1e-6)
                """).ok();
    }

    @Test
    void aChoiceByTheDataIsMadeAgainAtEachOriginAndSparesTheOtherBranch() {
        Run run = work.run(work.monthly(1, 2, 3, 4, 5, 6, 7, 8) + """
                model chosen = if(count(y) > 5, drift(y), naive(y))
                let exam = backtest(chosen, horizon: 1, origins: 4)
                expect exam.chosen.mae == 0.5
                series safe = if(min(y) > 1, log(y - 1), 2 * y)
                """).ok();
        assertThat(run.numbers("safe", "value")).startsWith(2, 4);
    }

    /** One key is a line and the other a step, so the winners are known. */
    @Test
    void theBestMemberIsPickedForEachKeyAndNamedByWhatChanges() {
        work.write(
                "k.csv",
                "k,n,y\n"
                        + IntStream.rangeClosed(1, 30)
                                .mapToObj(n -> "line," + n + "," + (2 * n + n % 2 / 10.0) + "\nbend," + n + ","
                                        + (n * n + n % 2 / 10.0))
                                .collect(Collectors.joining("\n")));
        Run run = work.run("""
                series y = read("k.csv", time: "n", key: "k").y
                let powers(x, degree: 1) = regress(x, [t^k for k in 1..degree])
                let tried = [powers(y, degree: k) for k in 1..2]
                collective chosen {
                  members: [tried, naive(y)]
                  combine: best(by: mae)
                }
                forecast f = predict(chosen, horizon: 1)
                let exam = backtest(tried, horizon: 1, origins: 2)
                expect exam["powers(degree: 2)"].mae < 0.2 and chosen.weights.naive == 0
                """).ok();
        assertThat(run.column("chosen", "k")).containsExactly("bend", "line");
        assertThat(run.column("chosen", "winner")).containsExactly("powers(degree: 2)", "powers(degree: 1)");
        assertThat(run.numbers("f", "median")).containsExactly(new double[] {961, 62}, within(0.2));
        assertThat(run.text("report.html")).contains("Commonest values of winner");
    }

    @Test
    void aSettingSwitchesABranchAndALength() {
        String spec = "let n = 2\nlet long = false\nlet other = 7\nlet size = if(long, other, count(1..n))";
        assertThat(work.run(spec, "--set", "n=5").ok().number("size")).isEqualTo(5);
        Run run = work.run(spec, "--set", "long=true").ok();
        assertThat(run.number("size")).isEqualTo(7);
        assertThat(run.err()).doesNotContain("`n` is never used", "`other` is never used");
    }

    @Test
    void theCommentAboveAFunctionIsItsHelp() {
        Path spec = work.write(
                "tools.apx",
                "# Not this.\n\n# Change over a year,\n# in percent.\nlet growth(x, steps: 12) = 100 * diff(x, steps) / lag(x, steps)\n");
        assertThat(Run.command(folder, "help", "growth", "--spec", spec.toString())
                        .ok()
                        .out())
                .contains("growth(x, steps:)", "Change over a year, in percent.", "12 unless given")
                .doesNotContain("Not this");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            let a = f.mean["1962-01"]                                  | has no value at 1962-01
            let a = (2 * f + 1).lo80["1960-12"]                        | has no value at 1960-12
            let a = probability(f < 400)[1961]                         | is not one period
            let a = aggregate(f, to: quarter).mean["1962-Q1"]          | has no value at 1962-Q1
            let a = total(f, to: "1962-06")                            | end within the forecast
            let a = peak(f, from: "1962-06")                           | must begin before it ends
            let a = f - predict(m, horizon: 12)                        | like:
            let a = 2 * f > predict(m, horizon: 12) + 1                | like:
            let a = predict(m, from: "1961-06")                        | a replay cannot begin
            let a = predict(m, horizon: 2, assume: [y: 3])             | has no regressor `y`
            """)
    void checkFindsWhatNeedsNoFit(String line, String message) {
        Path spec = work.write("spec.apx", AIR + "model m = ets(y)\nforecast f = predict(m, horizon: 12)\n" + line);
        Run.command(folder, "check", spec.toString()).failsWith(2, message, "spec.apx:4:");
    }
}
