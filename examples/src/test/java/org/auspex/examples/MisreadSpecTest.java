package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Specs that run, and mean something other than they seem to, are told what to write. */
class MisreadSpecTest {
    @TempDir
    Path folder;

    private Workspace work;

    /** Months from 2000-01 to 2002-12 as {@code y}, and days from 1999-12-22 to 2000-01-20 as {@code x}. */
    private String data;

    @BeforeEach
    void writeData() {
        work = new Workspace(folder);
        work.write(
                "x.csv",
                IntStream.range(0, 30)
                        .mapToObj(i -> LocalDate.of(1999, 12, 22).plusDays(i) + "," + (i + 1))
                        .collect(Collectors.joining("\n", "day,x\n", "\n")));
        data = work.monthly(IntStream.rangeClosed(1, 36).asDoubleStream().toArray())
                + "series x = read(\"x.csv\", time: \"day\").x\n";
    }

    private Run check(String spec) {
        return Run.command(folder, "check", work.write("a.apx", spec).toString());
    }

    @ParameterizedTest
    @CsvSource({
        "2001-04-01, 2001-04-01", "2001-04, 2001-04", "2001-10, 2001-10", "2001-4-1, 2001-04-01",
        "2001/04/01, 2001-04-01", "2001/04, 2001-04", "01/04/2001, 2001-04-01", "4/30/2001, 2001-04-30",
        "30-04-2001, 2001-04-30", "04/2001, 2001-04", "01/04/01, 2001-04-01", "2001 - 04 - 01, 2001-04-01",
        "2001 - 12 - 31, 2001-12-31", "2001-Q2, 2001-Q2", "2001-W07, 2001-W07", "30.04.2001, 2001-04-30",
        "2001-04-01T13:00, 2001-04-01T13:00"
    })
    void aDateWithoutQuotesIsGivenThem(String written, String meant) {
        assertThat(check("let since = " + written).err())
                .contains("warning: `" + written + "` has no quotes", "write `\"" + meant + "\"`");
    }

    @ParameterizedTest
    @CsvSource({"2001.06, 2001-06", "06.2001, 2001-06", "6.2001, 2001-06", "13/1/20, 2020-01-13"})
    void whatMayBeADateIsOneBesideTheTime(String written, String meant) {
        assertThat(check("let late = time >= " + written + " and time < 2001.25 and time > 2000.5")
                        .ok()
                        .err())
                .containsOnlyOnce("no quotes")
                .contains("write `\"" + meant + "\"`");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2020 - 1",
                "2020-1",
                "2020 - 12",
                "time - 1990",
                "time-1990-1",
                "2020-1990",
                "2000/12",
                "1/2000",
                "2010.05",
                "1-0.05",
                "2000-10*t",
                "100/4/5",
                "2020 - 1 - 1",
                "(2020)-12",
                "\"2010-01\" # 2010-01"
            })
    void arithmeticIsLeftInPeace(String sum) {
        assertThat(check("let z = " + sum).ok().err()).doesNotContain("no quotes");
    }

    @Test
    void theSpecKeepsItsMeaningAndTheAdviceGivesTheIntendedOne() {
        String spec = data + "let n = sum(time >= 2002-01-01 and y > 0)\nlet since = last((time - 2002-01-01) + 0 * y)";
        Run asWritten = work.run(spec).ok();
        assertThat(asWritten.err()).contains("has no quotes");
        assertThat(asWritten.number("n")).isEqualTo(36);
        Run mended = work.run(spec.replace("2002-01-01", "\"2002-01-01\"")).ok();
        assertThat(mended.err()).isEmpty();
        assertThat(mended.number("n")).isEqualTo(12);
        assertThat(mended.number("since")).isBetween(11 / 12.0 - 1e-9, 11 / 12.0 + 1e-9);
        work.run("let since = 2002", "--set", "since=2002-06").failsWith(2, "`let since = \"2002-06\"`");
    }

    @Test
    void formattingDoesNotMakeASumOfADate() {
        Path spec = work.write("a.apx", "let a=2010-12\nlet b=1/2/2010+2020-1990\n");
        assertThat(Run.command(folder, "fmt", spec.toString()).ok().err()).contains("has no quotes");
        assertThat(Workspace.read(spec)).isEqualTo("let a = 2010-12\nlet b = 1/2/2010 + 2020 - 1990\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x | time >= 2000     | time >= "2000-01-01"               | 20
            x | 20000105 > time  | time < "2000-01-05"                | 14
            y | time > 2001      | time > "2001-12"                   | 12
            y | time <= 2001     | time <= "2001-12"                  | 24
            y | time == 2001     | "2001-01" <= time <= "2001-12"     | 12
            y | time >= 200207   | time >= "2002-07"                  | 6
            y | t >= 2002        | time >= "2002-01"                  | 12
            y | t >= "2002-07"   | time >= "2002-07"                  | 6
            """)
    void aComparisonThatTheCalendarDefeatsIsRewritten(String series, String written, String advice, int count) {
        String spec = data + "let n = sum(" + series + " > 0 and CONDITION)";
        assertThat(check(spec.replace("CONDITION", written)).ok().err()).contains("write `" + advice + "`");
        assertThat(work.run(spec.replace("CONDITION", written)).ok().err()).contains("write `" + advice + "`");
        Run mended = work.run(spec.replace("CONDITION", advice)).ok();
        assertThat(mended.err()).isEmpty();
        assertThat(mended.number("n")).isEqualTo(count);
    }

    @Test
    void soundComparisonsGetNoWarning() {
        assertThat(check(data + "let n = sum(y > 2001 and 2001 <= time < 2002 and time > 2001.5 and t > 12)\n"
                                + "let m = sum(x > 0 and time > 10960)")
                        .ok()
                        .err())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"[1,000] | 1000", "[2,500,000] | 2500000", "[1,05] | 1.05", "[1,500, 2] | 1500"})
    void aNumberWithCommasIsGivenWithout(String list, String meant) {
        assertThat(check("let z = sum(" + list + ")").ok().err()).contains("`" + meant + "`");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Zu\u0308rich Nord", "Z\u00fcrich\u00a0Nord"})
    void aPastedTextMatchesTheKeyThatLooksTheSame(String pasted) {
        work.write("cities.csv", "city,y\nZ\u00fcrich Nord,3\nBern,30\n");
        Run run = work.run("""
                data d = read("cities.csv", key: "city")
                let others = sum(keep(first(d.y), d.city != "%s"), by: [])
                let own = sum(keep(first(d.y), d.city in ["%1$s"]), by: [])
                """.formatted(pasted)).ok();
        assertThat(run.number("others")).isEqualTo(30);
        assertThat(run.number("own")).isEqualTo(3);
    }

    @Test
    void namesThatDifferOnlyInHowTheirAccentsAreStoredAreExplained() {
        check("let gr\u00f6sse = 1\nexpect gro\u0308sse == 1").failsWith(2, "accents as separate characters");
    }

    @Test
    void anEmptySpecIsWarnedOf() {
        check("# To do\n").failsWith(0, "the spec is empty");
    }
}
