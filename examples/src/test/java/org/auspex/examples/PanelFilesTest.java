package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows chosen as they are read, keys under another name, and tables with one row a key. */
class PanelFilesTest {
    private static final String SALES = "data d = read(\"d.csv\", time: \"year\", key: \"state\")\n";
    private static final String FACTS = "data s = read(\"s.csv\", key: [state: \"name\"])\n";

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void writeFiles() {
        work = new Workspace(folder);
        work.write(
                "d.csv",
                "state,year,y\nNorth,2001,2\nNorth,2002,4\nNorth,2003,8\nSouth,2001,10\nSouth,2002,30\nSouth,2003,90\n");
        work.write("s.csv", "name,people,Area (km)\nNorth,2,1.500\nSouth,10,NA\n");
    }

    private Run total(String file, String options, String column) {
        return work.run("let state = \"South\"\nlet n = sum(read(\"" + file + "\", " + options.replace('\'', '"') + ")."
                + column + ")");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            state == state ¦ 130
            state != 'South' and not y == 4 ¦ 10
            2001 < year <= 2002 or column('y') > 50 ¦ 124
            """)
    void whereChoosesRows(String condition, double total) {
        assertThat(total("d.csv", "calendar: number, where: " + condition, "y")
                        .ok()
                        .number("n"))
                .isEqualTo(total);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            name == 'north' ¦ 3 ¦ column `name` holds `North` and `South`
            nmae == 'North' ¦ 2 ¦ did you mean `name`?
            name > 'N' ¦ 2 ¦ by `==` or `!=` only
            name > 1 ¦ 3 ¦ `North` in column `name` is not a number
            people + 1 > 2 ¦ 2 ¦ a column must stand here
            people ¦ 2 ¦ not a comparison
            column('Area (km)') > 2 ¦ 3 ¦ `decimal: point`
            column('Area (km)') > 2, decimal: point ¦ 3 ¦ leaves no row
            name == 'North' or name == 'Suoth' ¦ 0 ¦ did you mean `South`?
            """)
    void aDoubtfulConditionIsExplained(String condition, int exit, String phrase) {
        total("s.csv", "where: " + condition, "people").failsWith(exit, phrase);
    }

    @Test
    void aYearLeftBlankIsTheOneAbove() {
        work.write("m.csv", "year,month,y\n2020,12,1\n2021,1,2\n,2,4\n");
        assertThat(total("m.csv", "time: ['year', 'month'], where: year == 2021", "y")
                        .ok()
                        .number("n"))
                .isEqualTo(6);
    }

    @Test
    void theHintSaysHowToRenameAKey() {
        String spec = SALES + FACTS + "series z = d.y / s.people";
        work.run(spec.replace("[state: \"name\"]", "\"name\"")).failsWith(2, "`key: [state: \"name\"]`");
        assertThat(work.run(spec).ok().text("z.csv"))
                .startsWith("state,time,value\nNorth,2001,1\n")
                .endsWith("South,2003,9\n");
    }

    @Test
    void aKeysFactIsANumberInBacktestsAndEquations() {
        work.run(SALES + FACTS + """
                series z = d.y / (s.people * 2)
                let exam = backtest([naive(z)], horizon: 1, origins: 1)
                system growth {
                  param a
                  z ~ a * s.people * lag(z)
                }
                expect exam.naive.mae == z[2003] - z[2002]
                expect z[2001] == 0.5 and s.people[1] == first(s.people)
                expect near(growth.coef.a * first(s.people), z[2002] / z[2001], 1e-9)
                """).ok();
    }

    @Test
    void factsMayKnowMoreKeysThanTheSeries() {
        Run run = work.run(SALES.replace(")", ", where: state == \"South\")") + FACTS + "series z = d.y / s.people");
        assertThat(run.ok().numbers("z", "value")).containsExactly(1, 3, 9);
    }

    @Test
    void whatVariesWithTimeIsNoNumber() {
        work.run(SALES + FACTS + "series z = d.y + t * s.people").failsWith(3, "different calendars", "`first(...)`");
        Run numbered = work.run(
                        SALES.replace("time: \"year\"", "calendar: number") + FACTS + "series z = d.y / s.people")
                .ok();
        assertThat(numbered.column("z", "time")).containsExactly("1", "1");
        assertThat(numbered.text("report.html")).contains("has a value at 1 only");
    }

    @Test
    void theCacheFollowsTheConditionAndTheFacts() {
        String spec = "let least = 0\n" + SALES.replace(")", ", where: y > least)") + FACTS
                + "series z = d.y / s.people\nforecast f = predict(drift(z), horizon: 1)";
        String cache = folder.resolve("cache").toString();
        assertThat(work.run(spec, "--cache", cache).ok().numbers("f", "mean")).containsExactly(5.5, 13);
        assertThat(work.run(spec, "--cache", cache, "--set", "least=9").numbers("f", "mean"))
                .containsExactly(13);
        work.write("s.csv", "name,people,Area (km)\nNorth,1,1.500\nSouth,10,NA\n");
        assertThat(work.run(spec, "--cache", cache).ok().numbers("f", "mean")).containsExactly(11, 13);
        work.write("s.csv", "name,people,Area (km)\nNorth,1,1.500\nSouth,10,NA\nSouth,11,NA\n");
        work.run(spec, "--cache", cache).failsWith(3, "one row for every key");
    }
}
