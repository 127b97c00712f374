package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Alignment, and errors in data files. */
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

    @Test
    void aFaultOfAWholeFileIsPlacedInTheSpec() {
        run("when,y\n", SPEC).failsWith(3, "no rows", "spec.apx:1");
        run("when,y\n1,\n2,NA\n", SPEC).failsWith(3, "has no values", "spec.apx:2");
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
