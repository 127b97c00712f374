package org.auspex.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Results in a workbook and in a pipe. */
class ExportTest {
    private static final String SHOPS = """
            series y = read("d.csv", time: "day", key: "shop").y
            forecast ahead = predict(naive(y), horizon: 1)
            let answer = 6 * 7
            """;

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void open() {
        work = new Workspace(folder);
        work.write("d.csv", "day,shop,y\n2024-02-27,=1<2,1\n2024-02-28,=1<2,2.5\n2024-02-27,12,4\n2024-02-28,12,3\n");
    }

    private static String part(Run run, String name) throws IOException {
        try (ZipFile book = new ZipFile(run.folder().resolve("results.xlsx").toFile())) {
            return new String(book.getInputStream(book.getEntry(name)).readAllBytes(), UTF_8);
        }
    }

    @Test
    void aWorkbookHasRealDatesAndNumbersAndItsTextIsText() throws IOException {
        Run run = work.run(SHOPS, "--xlsx").ok();
        assertThat(part(run, "xl/workbook.xml")).containsSubsequence("name=\"ahead\"", "name=\"answer\"");
        // A spreadsheet counts 2024-02-29 as day 45351.
        assertThat(part(run, "xl/worksheets/sheet1.xml"))
                .contains("<c s=\"2\"><v>45351</v></c><c><v>2.5</v></c>", ">=1&#60;2</t>", ">12</t>")
                .doesNotContain("<f>");
        assertThat(run.json("run.json").get("files").toString()).contains("results.xlsx");
        assertThat(run.folder().resolve("results.xlsx"))
                .hasSameBinaryContentAs(work.run(SHOPS, "--xlsx").folder().resolve("results.xlsx"));
    }

    @Test
    void aPipeGetsOneResultAndNothingElse() {
        Run run = work.run(SHOPS, "--print", "ahead").ok();
        assertThat(run.out()).isEqualTo(run.text("ahead.csv"));
        assertThat(run.err()).contains("Report:");
        assertThat(work.run(SHOPS, "--print", "answer").ok().out()).endsWith("42\n");
        Path out = folder.resolve("quick");
        Run quick = Run.command(
                        out,
                        "forecast",
                        work.write("e.csv", "t,y\n1,3\n2,5\n3,4\n4,6\n5,5\n6,7\n")
                                .toString(),
                        "--horizon",
                        "1",
                        "--no-cache",
                        "--out",
                        out.toString(),
                        "--print",
                        "ahead")
                .ok();
        assertThat(quick.out()).isEqualTo(quick.text("ahead.csv"));
    }

    @Test
    void whatCannotBePrintedIsRefusedAndNothingIsWritten() {
        Run run = work.run(SHOPS, "--print", "ahaed").failsWith(2, "nothing named `ahaed`", "`ahead`");
        assertThat(run.out()).isEmpty();
        assertThat(work.run(SHOPS, "--print", "y")
                        .failsWith(2, "has no table")
                        .folder()
                        .resolve("report.html"))
                .doesNotExist();
    }
}
