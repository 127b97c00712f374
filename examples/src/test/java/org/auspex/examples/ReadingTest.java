package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Calendars, alignment, and errors in data files. */
class ReadingTest {
    private static final String SPEC =
            "data d = read(\"d.csv\", time: \"when\")\nforecast f = predict(naive(d.y), horizon: 2)\n";

    @TempDir
    Path folder;

    private Run run(String csv, String spec) {
        Workspace work = new Workspace(folder);
        work.write("d.csv", csv);
        return work.run(spec);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 2 3 | 4 5 | 1
            0.1 0.2 0.3 | 0.4 0.5 | 1
            1990 1995 2000 | 2005 2010 | 1
            2019-12-31 2020-12-31 | 2021 2022 | 1
            2020-Q3 2020Q4 | 2021-Q1 2021-Q2 | 4
            2020-03-31 2020-06-30 2020-09-30 | 2020-Q4 2021-Q1 | 4
            2020-12 2020-10 2020-11 | 2021-01 2021-02 | 12
            2020-01-31 2020-02-29 2020-03-31 | 2020-04 2020-05 | 12
            2021-01-30 2021-02-28 2021-03-30 | 2021-04 2021-05 | 12
            2020-W51 2020-W52 | 2020-W53 2021-W01 | 52
            2020-12-16 2020-12-23 | 2020-12-30 2021-01-06 | 52
            2021-01-04 2021-02-01 2021-03-01 2021-03-29 | 2021-04-26 2021-05-24 | 13
            2020-02-27 2020-02-28 | 2020-02-29 2020-03-01 | 7
            2021-03-01 2021-03-02 2021-03-03 2021-03-04 2021-03-05 2021-03-08 2021-03-09 2021-03-10 2021-03-11 2021-03-12 | 2021-03-15 2021-03-16 | 5
            2020-12-31T22:00 2020-12-31T23:00:00 | 2021-01-01T00:00 2021-01-01T01:00 | 24
            """)
    void theCalendarContinues(String past, String future, int period) {
        Run run = run("when,y\n" + past.replace(" ", ",1\n") + ",1\n", SPEC).ok();
        assertThat(String.join(" ", run.column("f", "time"))).isEqualTo(future);
        assertThat(run.number("d.period")).isEqualTo(period);
    }

    static List<Arguments> badFiles() {
        return List.of(
                Arguments.of("when,y\n1,2\n2,1d\n", "`1d` in column `y` is not a number", "d.csv:3"),
                Arguments.of("when,y\n1,2\n2,1e999\n", "`1e999` in column `y`", "d.csv:3"),
                Arguments.of("when,y\n1,2\n2,3\n1,4\n", "on lines 2 and 4", "`key:`"),
                Arguments.of("when,y\n2021-02-30,2\n", "is not a time", "d.csv:2"),
                Arguments.of("when,y\n2021-02,2\n7,1\n", "another kind of time", "d.csv:3"),
                Arguments.of("when,y\n1,2,5\n", "has 3 cells, but the header has 2", "d.csv:2"),
                Arguments.of("when,y,y\n1,2,3\n", "two columns are named `y`", "d.csv:1"),
                Arguments.of("when,y\n1949,1\n1949.083,2\n1949.167,3\n", "not evenly spaced", "spec.apx:1"),
                Arguments.of("when,y\n1,1\n2,2\n900000000,3\n", "spans more than", "mistyped"),
                Arguments.of("when,y\n1,\n2,NA\n", "has no values", "spec.apx:2"),
                Arguments.of("when,y\n", "no rows", "spec.apx:1"),
                Arguments.of("", "is empty", "spec.apx:1"));
    }

    @ParameterizedTest
    @MethodSource("badFiles")
    void badDataAreNamedWithTheirPlace(String csv, String cause, String place) {
        run(csv, SPEC).failsWith(3, cause, place);
    }

    @Test
    void seriesAlignByTimeAndGapsStayMissing() {
        new Workspace(folder).write("e.csv", "\uFEFFyear,Any name,remark\r\n2003,30,x\r\n2002,20,y\r\n2005,50,z\r\n");
        Run run = run("when,y\n2001,1\n2002,2\n2003,3\n2004,4\n", """
                data d = read("d.csv", time: "when")
                data e = read("e.csv", time: "year")
                series both = d.y + e["Any name"] + lag(d.y) / 10 + t * d.y * 100
                """).ok();
        assertThat(run.text("both.csv")).isEqualTo("time,value\n2002,422.1\n2003,933.2\n2004,\n");
        assertThat(run.notes("e")).contains("no row for 1 period, first 2004");
    }

    @Test
    void seriesOnDifferentCalendarsDoNotMix() {
        String monthly = new Workspace(folder).monthly(1, 2, 3);
        run("when,y\n2000,1\n2001,2\n", monthly + "series z = y + read(\"d.csv\", time: \"when\").y")
                .failsWith(3, "different calendars");
    }

    @Test
    void aLogarithmNamesTheFirstDateItCannotTake() {
        run("when,y\n2000,1\n2001,0\n2002,-1\n", SPEC.replace("d.y", "log(d.y)"))
                .failsWith(3, "`log(y)` is not defined at 2001, where `y` is 0");
    }
}
