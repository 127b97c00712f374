package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** {@code diff} gets each file as a checkout would have it, or says that it cannot. */
@DisabledOnOs(OS.WINDOWS)
class GitRevisionTest {
    private static final String OLD = "month,y\n2020-01,3\n2020-02,4\n";
    private static final String NEW = OLD + "2020-03,8\n";
    private static final String CHANGE = "value +7 +15";

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void makeRepository() throws Exception {
        Assumptions.assumeTrue(Launch.onPath("git").isPresent(), "needs git");
        work = new Workspace(folder);
        git(".", "init", "top");
    }

    private void git(String in, String... arguments) throws Exception {
        List<String> command =
                new ArrayList<>(List.of("git", "-C", folder.resolve(in).toString()));
        List.of("user.name=Test", "user.email=test@example.org", "commit.gpgsign=false")
                .forEach(setting -> command.addAll(List.of("-c", setting)));
        command.addAll(List.of(arguments));
        Launch.finish(new ProcessBuilder(command), folder).ok();
    }

    private void commit(String in) throws Exception {
        git(in, "add", ".");
        git(in, "commit", "-m", "Save");
    }

    private void commitSpecReading(String path) throws Exception {
        work.write("top/specs/a.apx", "let total = sum(read(\"" + path + "\", time: \"month\").y)\n");
        commit("top");
    }

    private Run diff() {
        return Run.command(folder, "diff", folder.resolve("top/specs/a.apx").toString(), "--check", "--no-cache");
    }

    @Test
    void aSubmoduleIsReadAtTheCommitThatWasRecorded() throws Exception {
        git("top", "init", "data");
        work.write("top/data/d.csv", OLD);
        commit("top/data");
        commitSpecReading("../data/d.csv");
        work.write("top/data/d.csv", NEW);
        commit("top/data");
        assertThat(diff().failsWith(1).out()).containsPattern(CHANGE);
        Files.move(folder.resolve("top/data/.git"), folder.resolve("elsewhere"));
        diff().failsWith(3, "`data` is not checked out");
    }

    @Test
    void aFolderOfParquetFilesHasThePartsThatItHadThen() throws Exception {
        Path part = Path.of("../runtime/src/test/resources/parquet/days.parquet");
        Files.copy(part, Files.createDirectories(folder.resolve("top/d/k=1")).resolve("a"));
        work.write("top/specs/a.apx", "let total = sum(read(\"../d\", time: \"day\", aggregate: sum).y)\n");
        commit("top");
        Files.copy(part, folder.resolve("top/d/k=1/b"));
        assertThat(diff().failsWith(1).out()).containsPattern("value +3 +6");
    }

    @Test
    void linksLeadWhereTheyLedThen() throws Exception {
        work.write("top/v1/real.csv", OLD);
        work.write("top/v2/d.csv", NEW);
        Files.createSymbolicLink(folder.resolve("top/v1/d.csv"), Path.of("real.csv"));
        Path latest = Files.createSymbolicLink(folder.resolve("top/latest"), Path.of("v1"));
        commitSpecReading("../latest/d.csv");
        assertThat(diff().ok().out()).contains("No differences");
        Files.delete(latest);
        Files.createSymbolicLink(latest, Path.of("v2"));
        assertThat(diff().failsWith(1).out()).containsPattern(CHANGE);
    }

    @Test
    void anImportIsFoundFromALinkToTheSpecsFolder() throws Exception {
        work.write("top/common.apx", "let total = 7\n");
        work.write("top/specs/a.apx", "import \"../common.apx\"\n");
        commit("top");
        work.write("top/common.apx", "let total = 15\n");
        Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("top/specs"));
        Run run = Run.command(folder, "diff", link.resolve("a.apx").toString(), "--no-cache");
        assertThat(run.ok().out()).containsPattern(CHANGE).doesNotContain("cannot show");
    }

    @Test
    void aFilterThatFailsStopsTheComparisonEvenIfGitWouldGoOn() throws Exception {
        work.write("top/d.csv", OLD);
        commitSpecReading("../d.csv");
        work.write("top/.gitattributes", "*.csv filter=big\n");
        git("top", "config", "filter.big.smudge", "false");
        diff().failsWith(3, "git cannot show `d.csv`", "external filter");
    }

    @Test
    void aPointerIsNotTakenForItsFile() throws Exception {
        work.write("top/d.csv", "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n");
        commitSpecReading("../d.csv");
        work.write("top/d.csv", NEW);
        diff().failsWith(3, "only a Git LFS pointer");
    }

    @Test
    void aFileThatGitLacksIsNotSaidToBeUnchanged() throws Exception {
        work.write("outside.csv", OLD);
        work.write("top/ignored.csv", OLD);
        work.write("top/.gitignore", "*.csv\n");
        for (String path : List.of("../../outside.csv", "../ignored.csv")) {
            commitSpecReading(path);
            Run run = diff().ok();
            assertThat(run.err()).contains("today's file stands in");
            assertThat(run.out())
                    .contains("Changes to `" + path + "` cannot show")
                    .doesNotContain("No differences");
        }
    }

    @Test
    void aHooksVariablesDoNotHideTheSpec() throws Exception {
        work.write("top/d.csv", OLD);
        commitSpecReading("../d.csv");
        git("top", "worktree", "add", "../other");
        work.write("other/d.csv", NEW);
        ProcessBuilder hook = Launch.of(List.of(), "diff", "specs/a.apx", "--no-cache")
                .directory(folder.resolve("other").toFile());
        hook.environment().put("GIT_DIR", "../top/.git/worktrees/other");
        hook.environment().put("GIT_INDEX_FILE", "../top/.git/worktrees/other/index");
        assertThat(Launch.finish(hook, folder).ok().err()).containsPattern(CHANGE);
    }
}
