package org.auspex.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.auspex.api.Spec;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Locking, verifying and comparing experiments. */
class VersionControlTest {
    @TempDir
    Path folder;

    private Workspace work;
    private String text;
    private String spec;

    @BeforeEach
    void writeSpec() {
        work = new Workspace(folder);
        text = work.monthly(1, 3, 2, 5, 4, 7, 6, 9)
                + "let h = 2\nmodel line = trend(y, shape: linear)\nforecast f = predict(line, horizon: h)\nlet other = 3\n";
        spec = work.write("a.apx", text).toString();
    }

    private Run auspex(String... arguments) {
        return Run.command(folder, arguments);
    }

    @Test
    void commentsLayoutAndLineEndingsMoveNothing() {
        auspex("verify", spec).failsWith(2, "`auspex lock`");
        auspex("lock", spec, "--set", "h=3").ok();
        work.write("a.apx", "# Why\n" + text.replace(" = ", "="));
        work.write("y.csv", Workspace.read(folder.resolve("y.csv")).replace("\n", "\r\n"));
        assertThat(auspex("verify", spec).ok().out()).contains("agrees");
    }

    @Test
    void verifySaysWhatMovedWhichNumbers() {
        auspex("lock", spec).ok();
        String lock = Workspace.read(folder.resolve("a.lock"));
        work.write("a.apx", text.replace("h = 2", "h = 4"));
        assertThat(auspex("verify", spec).failsWith(1).out())
                .contains("f: moved by the spec")
                .doesNotContain("line:", "the data");
        work.write("a.apx", text);
        work.write("a.lock", lock.replace("\"coef.slope\": 1.0", "\"coef.slope\": 1.1"));
        assertThat(auspex("verify", spec).failsWith(1).out())
                .contains("line: moved by the program", "coef.slope")
                .doesNotContain("f:");
        work.write("a.lock", lock);
        work.monthly(1, 3, 2, 5, 4, 7, 6, 19);
        assertThat(auspex("verify", spec).failsWith(1).out())
                .contains("The data in y.csv changed", "line: moved by the data", "y at 2000-10: median")
                .doesNotContain("other", "the spec");
    }

    private static final String AUTO = "forecast g = predict(auto(y), horizon: 1)\n";

    /** Locks a call of `auto` as the first release did, which knew one edition and listed none. */
    private String lockFirstEdition() {
        work.write("a.apx", text + AUTO);
        auspex("lock", spec).ok();
        work.write("a.lock", lock().replaceFirst("\"editions\": \\{[^}]*},", ""));
        auspex("lock", spec).ok();
        return work.run(text + AUTO.replace("auto(y)", "auto(y, edition: 1)"))
                .ok()
                .text("g.csv");
    }

    private String lock() {
        return Workspace.read(folder.resolve("a.lock"));
    }

    private Run runLocked() {
        return Run.of(
                Path.of(spec),
                folder.resolve("locked"),
                "--cache",
                folder.resolve("cache").toString());
    }

    @Test
    void aLockKeepsItsEditionsUntilItIsUpgraded() {
        String first = lockFirstEdition();
        String newest = work.run(text + AUTO).ok().text("g.csv");
        assertThat(first).isNotEqualTo(newest);
        assertThat(lock()).contains("\"auto\": 1");
        Run pinned = runLocked().failsWith(0, "keeps `auto` at edition 1", "`auspex lock --upgrade`");
        assertThat(pinned.text("g.csv")).isEqualTo(first);
        assertThat(pinned.text("report.html")).contains("keeps auto at edition 1");
        auspex("verify", spec).failsWith(0, "keeps `auto` at edition 1");
        assertThat(Spec.load(Path.of(spec), Map.of()).run().forecast("g").get(0).mean())
                .isEqualTo(pinned.numbers("g", "mean")[0]);

        auspex("lock", spec, "--upgrade").ok();
        Run upgraded = runLocked().ok();
        assertThat(upgraded.text("g.csv")).isEqualTo(newest);
        assertThat(upgraded.err() + auspex("verify", spec).ok().err()).doesNotContain("edition");
    }

    @Test
    void onlyNamingAnotherEditionThanTheLocksIsAnEdit() {
        lockFirstEdition();
        work.write("a.apx", text + AUTO.replace("auto(y)", "auto(y, edition: 1)"));
        assertThat(auspex("verify", spec).ok().err()).doesNotContain("edition");
        work.write("a.apx", text + AUTO.replace("auto(y)", "auto(y, edition: 2)"));
        assertThat(auspex("verify", spec).failsWith(1).out()).contains("g: moved by the spec");
    }

    @Test
    void aLockReachesCallsInImportedFunctions() {
        String first = lockFirstEdition();
        work.write("own.apx", "let best(x) = auto(x)");
        work.write("a.apx", "import \"own.apx\"\n" + text + AUTO.replace("auto", "best"));
        assertThat(runLocked().ok().text("g.csv")).isEqualTo(first);
    }

    @Test
    void aCallAddedAfterLockingGetsTheEditionOfThatDay() {
        auspex("lock", spec).ok();
        work.write("a.apx", text + AUTO);
        assertThat(runLocked().ok().text("g.csv"))
                .isEqualTo(work.run(text + AUTO).ok().text("g.csv"));
    }

    @Test
    void whatTheLocksEditionCannotDoIsBlamedOnTheLock() {
        lockFirstEdition();
        work.write("a.apx", text + AUTO.replace("auto(y)", "auto(y, [t])"));
        runLocked().failsWith(2, "takes no regressors", "the lock file keeps that edition");
    }

    @Test
    void aLockThatCannotTellTheEditionStopsOnlyTheSpecsThatNeedOne() {
        lockFirstEdition();
        String lock = lock();
        work.write("a.lock", lock.replace("\"auto\": 1", "\"auto\": 99"));
        runLocked().failsWith(2, "edition 99 of `auto`", "later Auspex");
        work.write("a.lock", lock.replace("\"auto\": 1", "\"auto\": 1.5"));
        auspex("verify", spec).failsWith(3, "of the wrong kind");
        runLocked().failsWith(2, "cannot read the lock file", "`auspex lock --upgrade`");
        work.write("a.apx", text);
        runLocked().ok();
        work.write("a.apx", text + AUTO);
        auspex("lock", spec, "--upgrade").ok();
        work.write("a.lock", "another program's");
        assertThat(runLocked().ok().err()).doesNotContain("lock");
    }

    @Test
    void diffShowsWhatAnUpgradeMoved() throws Exception {
        org.junit.jupiter.api.Assumptions.assumeTrue(Launch.onPath("git").isPresent(), "needs git");
        lockFirstEdition();
        git("init");
        git("add", ".");
        git("commit", "-m", "first");
        auspex("diff", spec, "--no-cache", "--check").ok();
        auspex("lock", spec, "--upgrade").ok();
        assertThat(auspex("diff", spec, "--no-cache", "--check").failsWith(1).out())
                .contains("The same: f, file, h, line, other");
    }

    @Test
    void aLockOfTheFirstFormatStillVerifies() {
        auspex("verify", Workspace.RESOURCES.resolve("stored/format-1.apx").toString())
                .ok();
    }

    @Test
    void aDamagedOrForeignLockIsRefusedAndKept() {
        work.write("a.lock", "{\"format\": 2}");
        auspex("verify", spec).failsWith(3, "later Auspex");
        work.write("a.lock", "{\"format\": 1,\n<<<<<<< HEAD");
        auspex("verify", spec).failsWith(3, "a.lock:2");
        auspex("lock", spec).failsWith(3, "no lock file of Auspex's");
    }

    @Test
    void diffSetsTwoFoldersSideBySide() {
        String before = work.run(text).ok().folder().toString();
        work.monthly(2, 6, 4, 10, 8, 14, 12, 18);
        String after = work.run(text + "let added = 1").ok().folder().toString();
        assertThat(auspex("diff", before, after).ok().out())
                .containsPattern("coef.slope +1.0119 +2.0238 +\\+100%")
                .contains("added: only in", "y at 2000-09: median", "The same: file, h, other");
        auspex("diff", before, after, "--check").failsWith(1);
        assertThat(auspex("diff", before, before, "--check").ok().out()).contains("No differences");
        auspex("diff", before, folder.toString()).failsWith(3, "no results.json");
    }

    /** Each shop sells its number times the month's, so a drift goes on exactly so. */
    private String panel(int months, int bonus, int... shops) {
        StringBuilder csv = new StringBuilder("shop,month,y\n");
        for (int shop : shops) {
            for (int month = 1; month <= months; month++) {
                csv.append(shop + ",2020-0" + month + "," + (shop * month + (month == 2 ? bonus : 0)) + "\n");
            }
        }
        work.write("p.csv", csv.toString());
        return work.run("""
                        series y = 1 * read("p.csv", time: "month", key: "shop").y
                        forecast f = predict(naive(y), horizon: 3)
                        """).ok().folder().toString();
    }

    @Test
    void diffComparesTheKeysAndTimesThatTwoRunsShare() {
        String before = panel(4, 0, 2, 10);
        assertThat(auspex("diff", before, panel(5, 1, 10, 30)).ok().out())
                .containsPattern("10 / y at 2020-06: median +40 +50")
                .containsPattern("10 / y at 2020-07: median +40 +50")
                .containsPattern("10 at 2020-02: value +20 +21")
                .contains(": 2 / y\n", ": 30 / y\n", ": 2020-05 (10 / y)", ": 2020-08 (10 / y)")
                .doesNotContain("2020-05: median", "2020-01");
    }

    @Test
    void diffSeesWhatLeavesTheMeansAsTheyWere() {
        String sums = "series z = 2 * y\nexpect y[\"2000-01\"] == 1\n";
        String before = work.run(work.monthly(1, 2, 3, 4) + sums).ok().folder().toString();
        String after = work.run(work.monthly(2, 1, 3, 4) + sums).folder().toString();
        assertThat(auspex("diff", before, after, "--check").failsWith(1).out())
                .containsPattern("\\[2000-02] +2 +1")
                .containsPattern("at 2000-02: value +4 +2")
                .containsPattern("== 1 +true +false");
    }

    @Test
    void verifyComparesALockedStepThoughItIsNoLongerTheLast() {
        work.write("a.apx", text.replace("h = 2", "h = 4"));
        auspex("lock", spec).ok();
        work.monthly(1, 3, 2, 5, 4, 7, 6, 9, 20);
        assertThat(auspex("verify", spec).failsWith(1).out())
                .containsPattern("y at 2000-12: median +[\\d.]+ +[\\d.]+ +\\+");
    }

    @Test
    void aFigureThatTheLockLacksMovesNothing() {
        auspex("lock", spec).ok();
        String lock = Workspace.read(folder.resolve("a.lock"));
        work.write("a.lock", lock.replaceFirst("\"coef.slope\": .*\n", ""));
        assertThat(Workspace.read(folder.resolve("a.lock"))).doesNotContain("coef.slope");
        auspex("verify", spec).ok();
    }

    private void git(String... arguments) throws Exception {
        List<String> command = Stream.concat(
                        Stream.of(
                                "git",
                                "-c",
                                "user.name=Test",
                                "-c",
                                "user.email=test@example.org",
                                "-c",
                                "commit.gpgsign=false"),
                        Stream.of(arguments))
                .toList();
        Launch.finish(new ProcessBuilder(command).directory(folder.toFile()), folder)
                .ok();
    }

    @Test
    void diffRunsASpecAndItsDataAsGitHadThem() throws Exception {
        org.junit.jupiter.api.Assumptions.assumeTrue(Launch.onPath("git").isPresent(), "needs git");
        git("init");
        git("add", ".");
        git("commit", "-m", "first");
        work.monthly(2, 6, 4, 10, 8, 14, 12, 18);
        git("commit", "-am", "second");
        work.write("a.apx", text.replace("other = 3", "other = 4"));
        assertThat(auspex("diff", spec, "HEAD~1", "HEAD", "--no-cache").ok().out())
                .containsPattern("coef.slope +1.0119 +2.0238")
                .contains("The same: file, h, other");
        assertThat(auspex("diff", spec, "--no-cache").ok().out())
                .containsPattern("value +3 +4")
                .doesNotContain("coef");
        auspex("diff", spec, "nowhere").failsWith(2, "no revision `nowhere`");
    }

    @Test
    @org.junit.jupiter.api.Timeout(120)
    void watchRunsAgainWhenTheSpecOrItsDataAreSaved() throws Exception {
        Path out = folder.resolve("out");
        Process process = Launch.of(List.of(), "run", spec, "--watch", "--no-cache", "--out", out.toString())
                .redirectErrorStream(true)
                .start();
        try (BufferedReader printed = process.inputReader(UTF_8)) {
            Supplier<String> nextRun = () -> printed.lines()
                    .takeWhile(line -> !line.startsWith("Watching"))
                    .collect(joining("\n"));
            assertThat(nextRun.get()).contains("Report:");
            work.write("a.apx", text + "let sum = total(");
            assertThat(nextRun.get()).contains("a.apx changed", "never closed");
            work.write("a.apx", text + "let all = sum(y)");
            assertThat(nextRun.get()).containsPattern("all +37");
            work.monthly(1, 2, 3, 5);
            assertThat(nextRun.get()).contains("y.csv changed").containsPattern("all +11");
        } finally {
            process.destroyForcibly().waitFor();
        }
    }
}
