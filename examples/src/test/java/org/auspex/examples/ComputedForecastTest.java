package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.YearMonth;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Arithmetic on random walks, whose distributions are known in closed form. */
class ComputedForecastTest {
    /** Both walks move by 1 or -1 and end at 10 in 2001-05, so at lead h each is normal with variance h. */
    private static final String WALKS = """
            data d = read("walks.csv", time: "month")
            forecast f = predict(naive(d.a), horizon: 8)
            forecast g = predict(naive(d.b), horizon: 8)
            """;

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void open() {
        work = new Workspace(folder);
        work.write(
                "walks.csv",
                "month,a,b\n"
                        + IntStream.range(0, 17)
                                .mapToObj(i ->
                                        YearMonth.of(2000, 1).plusMonths(i) + "," + (10 + i % 2) + "," + (10 - i % 2))
                                .collect(Collectors.joining("\n")));
    }

    @Test
    void aRuleOfOneForecastCarriesItsQuantilesOverExactly() {
        Run run = work.run(WALKS + """
                forecast line = 100 - 2 * f
                forecast grown = exp(f / 10)
                forecast capped = min(f, 11)
                forecast change = f - lag(d.a, 3)
                expect near(line.lo95["2001-09"], 100 - 2 * f.hi95["2001-09"], 1e-9) and near(line.sd["2001-09"], 4, 1e-9)
                expect near(grown.mean["2001-09"], exp(1.02), 1e-4) and near(grown.hi80["2001-09"], exp(f.hi80["2001-09"] / 10), 1e-9)
                expect capped.hi95["2001-09"] == 11 and capped.lo80["2001-09"] == f.lo80["2001-09"]
                """).ok();
        assertThat(run.numbers("change", "mean")).containsExactly(0, -1, 0);
        assertThat(run.notes("change")).contains("It covers 2001-06 to 2001-08");
        assertThat(run.column("line", "variable")).containsOnly("line");
    }

    @Test
    void unpairedForecastsAreIndependentEvenWithinOneDeclaration() {
        Run run = work.run(WALKS + """
                forecast both = predict(naive(d.a), horizon: 4) + predict(naive(d.b), horizon: 4)
                forecast back = (f + g) - 2 * (g / 2) - f
                forecast product = f * g
                expect near(probability(f > g + 2)["2001-07"], 0.1587, 0.02)
                expect near((total(f) - total(g)).sd, sqrt(2 * 204), 1)
                """).ok();
        assertThat(run.numbers("both", "sd")[3]).isCloseTo(Math.sqrt(8), within(0.1));
        assertThat(run.numbers("both", "mean")).containsOnly(20);
        assertThat(run.notes("both")).contains("count as independent");
        assertThat(run.numbers("back", "sd")).containsOnly(new double[] {0}, within(1e-9));
        assertThat(run.numbers("product", "sd")[3]).isCloseTo(Math.sqrt(16 + 800), within(1.2));
    }

    @Test
    void aCoarsePeriodCountsWhatIsObservedAndHowLeadsGoTogether() {
        Run run = work.run(WALKS + "forecast quarters = aggregate(f, to: quarter, by: sum)")
                .ok();
        assertThat(run.column("quarters", "time")).containsExactly("2001-Q2", "2001-Q3", "2001-Q4");
        assertThat(run.numbers("quarters", "mean")).containsExactly(31, 30, 30);
        // The variance of a sum of leads is the sum of min(i, j) over all pairs.
        assertThat(run.numbers("quarters", "sd"))
                .containsExactly(new double[] {1, Math.sqrt(23), Math.sqrt(50)}, within(0.25));
        assertThat(run.notes("quarters")).contains("2002-Q1 is left out", "counts the observed values");
    }

    /** Of two steps, the higher is the first plus the positive part of a normal, and each is the higher half the time. */
    @Test
    void aPeakIsThatOfEachPath() {
        Run run = work.run(WALKS + """
                let highest = peak(f, to: "2001-07")
                expect near(highest.mean, 10 + 1 / sqrt(2 * pi), 0.06) and near(highest.chance["2001-06"], 0.5, 0.03)
                expect highest.time.lo80 == "2001-06" and highest.time.hi80 == "2001-07" and highest.height.median == highest.median
                expect near(probability(highest < 10), 3 / 8, 0.03)
                let open = peak(f)
                """).ok();
        assertThat(run.notes("highest")).isEmpty();
        assertThat(run.notes("open")).contains("may peak later");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            log(f - 9)                | 3 | is not defined for
            f * d.b                   | 3 | `b` has no value at 2001-06
            f / 0                     | 3 | is not defined for
            total(f) + f              | 2 | a total is one number
            aggregate(f, to: month)   | 2 | no coarser
            """)
    void whatHasNoMeaningIsRefused(String value, int exit, String message) {
        work.run(WALKS + "let bad = " + value).failsWith(exit, message, "spec.apx:4:");
    }

    @Test
    void aRatioOverNearlyZeroWarnsOfItsMean() {
        assertThat(work.run(WALKS + "forecast ratio = g / (f - 10)").ok().notes("ratio"))
                .contains("unreliable");
    }

    /** The two keys' errors are opposite, so they cancel in a sum and add up in a difference. */
    @Test
    void aSumAcrossKeysKnowsWhichWayEachKeyIsTurned() {
        work.write(
                "keys.csv",
                "k,n,y\n"
                        + IntStream.rangeClosed(1, 41)
                                .mapToObj(n -> "a," + n + "," + (10 + n % 2) + "\nb," + n + "," + (10 - n % 2))
                                .collect(Collectors.joining("\n")));
        Run run = work.run("""
                data d = read("keys.csv", time: "n", key: "k")
                forecast f = predict(naive(d.y), horizon: 1)
                forecast same = sum(3 * f, by: [])
                forecast opposed = sum(if(d.k == "a", 3, -3) * f, by: [])
                """).ok();
        assertThat(run.numbers("same", "sd")[0]).isLessThan(1.5);
        assertThat(run.numbers("opposed", "sd")[0]).isCloseTo(6, within(0.3));
        assertThat(run.numbers("opposed", "mean")[0]).isCloseTo(6, within(1e-9));
    }
}
