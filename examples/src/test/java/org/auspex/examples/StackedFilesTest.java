package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Patterns, lists and folders of files, standard input, and files that the command line puts in. */
class StackedFilesTest {
    private Workspace work;
    private Path folder;

    @BeforeEach
    void open(@TempDir Path temporary) {
        folder = temporary;
        work = new Workspace(temporary);
    }

    private static final String SUM = "data d = read(%s, time: \"month\")\nexpect sum(d.y) == %d and count(d.y) == %d";

    @Test
    void filesOfAnyFormatAreStackedByTheNamesOfTheirColumns() {
        work.write("in/part-9.csv", "Exported by the till\n\nmonth,y,z\n2020-01,1,5\n2020-02,2,5\n");
        work.write("in/part-10.csv", "Y;month\n4;2020-03\n8;2020-04\n");
        work.write("in/part-11.json", "[{\"month\": \"2020-05\", \"y\": 16, \"z\": 5}]");
        work.write("in/.hidden", "not data");
        work.write("in/~$part-9.csv", "a lock");
        assertThat(work.run(SUM.formatted("\"in\"", 31, 5)).ok().err()).contains("`in/part-10.csv` lacks `z`");
        work.run(SUM.formatted("\"i?/*.csv\"", 15, 4)).ok();
        work.run(SUM.formatted("[\"in/part-10.csv\", \"in/*.json\", \"in/part-10.csv\"]", 28, 3))
                .ok();
        work.run(SUM.formatted("\"in/*.tsv\"", 0, 0)).failsWith(3, "no file matches `in/*.tsv`");
    }

    @Test
    void whereExportsOverlapTheLaterCountsAndBothAreNamed() {
        work.write("e-9.csv", "month,y\n2020-01,1\n2020-02,2\n");
        work.write("e-10.csv", "month,y\n2020-02,20\n2020-03,4\n");
        assertThat(work.run(SUM.formatted("\"e-*.csv\"", 25, 3)).ok().err())
                .contains("`e-9.csv` and `e-10.csv` overlap in 1 row, 2020-02", "from 2 to 20");
        work.run(SUM.formatted("[\"e-10.csv\", \"e-9.csv\"]", 7, 3)).ok();
        assertThat(work.run(SUM.formatted("\"e-*.csv\", aggregate: sum", 27, 3))
                        .ok()
                        .err())
                .contains("takes the rows of both");
    }

    @Test
    void anErrorNamesTheFileAndItsOwnLine() {
        work.write("a.csv", "month,y\n2020-01,1\n2020-02,2\n");
        work.write("b.csv", "month,y\n2020-03,4\n2020-04,four\n");
        work.run(SUM.formatted("\"?.csv\"", 0, 0)).failsWith(3, "b.csv:3", "`four`");
        work.write("b.csv", "month,y\n2020-03,4\n2020-03,5\n");
        work.run(SUM.formatted("\"?.csv\"", 0, 0)).failsWith(3, "stands twice", "b.csv:3");
    }

    @Test
    void theCommandLineReplacesOneDeclarationsData() {
        work.write("a.csv", "month,y\n2020-01,1\n2020-02,2\n");
        String other = work.write("b.csv", "month,y\n2020-01,10\n2020-02,20\n").toString();
        String spec = SUM.formatted("\"a.csv\"", 30, 2)
                + "\ndata same = read(\"a.csv\", time: \"month\")\nexpect sum(same.y) == 3";
        work.run(spec, "--data", "d=" + other).ok();
        work.run(spec, "--data", "d=" + Path.of("").toAbsolutePath().relativize(Path.of(other)))
                .ok();
        work.run(SUM.formatted("database(\"none\"), query: \"select 1\"", 30, 2), "--data", "d=" + other)
                .ok();
        work.run(spec, "--data", "dd=" + other).failsWith(2, "--data names `dd`");
    }

    @Test
    void standardInputIsReadOnceForAllWhoAsk() throws Exception {
        Path spec = work.write(
                "in.apx",
                SUM.formatted("\"-\"", 3, 2)
                        + "\nexpect first(read(\"-\", time: \"month\", from: \"2020-02\").y) == 2");
        Launch.finish(
                        Launch.of(
                                        List.of(),
                                        "run",
                                        spec.toString(),
                                        "--no-cache",
                                        "--out",
                                        folder.resolve("out").toString())
                                .redirectInput(work.write("a.csv", "month,y\n2020-01,1\n2020-02,2\n")
                                        .toFile()),
                        folder)
                .ok();
        Launch.finish(
                        Launch.of(List.of(), "run", "-", "--no-cache")
                                .directory(folder.toFile())
                                .redirectInput(work.write("piped", SUM.formatted("\"a.csv\"", 3, 2))
                                        .toFile()),
                        folder)
                .ok();
    }

    @Test
    void aMissingExportIsNamedByItsNeighbours() {
        work.write("e1.csv", "month,y\n2020-01,1\n2020-02,2\n");
        work.write("e3.csv", "month,y\n2020-04,4\n");
        assertThat(work.run(SUM.formatted("\"e?.csv\"", 7, 3)).err())
                .contains("no file has a row between 2020-02, in `e1.csv`, and 2020-04");
        work.write("e2.csv", "month,y\n2020-03,3\n");
        assertThat(work.run(SUM.formatted("\"e?.csv\"", 10, 4)).ok().err()).isEmpty();
    }
}
