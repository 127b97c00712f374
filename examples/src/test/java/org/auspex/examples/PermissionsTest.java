package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.report.folder.OutputFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who may read a folder or a file is the user's choice, and no command changes it. */
@DisabledOnOs(OS.WINDOWS)
class PermissionsTest {
    @TempDir
    Path folder;

    private Run shell(String script) throws Exception {
        return Launch.finish(new ProcessBuilder("sh", "-ec", script).directory(folder.toFile()), folder);
    }

    private static Map<String, ?> access(Path path) throws IOException {
        return Files.readAttributes(path, "unix:mode,uid,gid");
    }

    private Run runInto(Path out) {
        Workspace work = new Workspace(folder);
        return Run.of(work.write("a.apx", work.monthly(1, 2, 4)), out);
    }

    /** Only root may give a folder to any group; others test with their own. */
    @ParameterizedTest
    @ValueSource(strings = {"700", "2770", "3775"})
    void aFolderKeepsItsModeAndGroupAndGivesThemToItsFiles(String mode) throws Exception {
        shell("for d in out twin; do mkdir $d; chown 4001:4002 $d || :; chmod " + mode + " $d; done; : >twin/file")
                .ok();
        for (int run = 0; run < 2; run++) {
            runInto(folder.resolve("out")).ok();
            assertThat(access(folder.resolve("out"))).isEqualTo(access(folder.resolve("twin")));
            assertThat(access(folder.resolve("out/results.json"))).isEqualTo(access(folder.resolve("twin/file")));
        }
    }

    @Test
    void aFolderKeepsItsAccessListsAndGainsNoneFromItsParent() throws Exception {
        assumeTrue(
                shell("mkdir out twin; setfacl -m u:4001:rx,d:g:4002:rw,d:o::- out twin; setfacl -m d:u:4003:rwx .")
                                .exit()
                        == 0,
                "needs access lists");
        runInto(folder.resolve("out")).ok();
        assertThat(shell("getfacl -cn out out/results.json").ok().err())
                .isEqualTo(
                        shell(": >twin/file; getfacl -cn twin twin/file").ok().err())
                .contains("user:4001:r-x", "default:group:4002:rw-")
                .doesNotContain("4003");
    }

    @Test
    void resultsAreClosedToOthersWhileTheyAreStaged() throws Exception {
        shell("mkdir -m 700 out").ok();
        try (OutputFolder out = new OutputFolder(folder.resolve("out"))) {
            out.append("secret.csv", "1");
            Path staged = Workspace.find(folder, 3, "secret.csv").get(0);
            assertThat(Files.getPosixFilePermissions(staged.getParent()))
                    .allMatch(permission -> permission.name().startsWith("OWNER"));
        }
        assertThat(folder.toFile().list()).containsExactly("out");
    }

    @Test
    void aLinkStaysALinkWhetherOrNotItsFolderIsThereYet() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("latest"), Path.of("runs/first"));
        for (int run = 0; run < 2; run++) {
            runInto(link).ok();
            assertThat(link).isSymbolicLink();
            assertThat(folder.resolve("runs/first/results.json")).isRegularFile();
        }
    }

    @Test
    void fmtAndLockKeepAllButAFilesText() throws Exception {
        Path spec = new Workspace(folder).write("a.apx", "let   a   =   1");
        Run.command(folder, "lock", spec.toString(), "--no-cache").ok();
        shell("ln a.apx also.apx; chmod 660 a.apx a.lock; setfacl -m d:u:4003:rw . || :")
                .ok();
        String listing = "ls -lin a.apx a.lock | awk '{ print $1, $2, $3, $4, $5 }'";
        String before = shell(listing).ok().err();
        Files.writeString(spec, "let   a   =   2");
        Run.command(folder, "fmt", spec.toString()).ok();
        Run.command(folder, "lock", spec.toString(), "--no-cache").ok();
        assertThat(shell(listing).err()).isEqualTo(before);
        assertThat(folder.resolve("also.apx")).content().isEqualTo("let a = 2\n");
        Run.command(folder, "verify", spec.toString(), "--no-cache").ok();
    }

    @Test
    void aUsersOwnCacheIsClosedToOthers() throws Exception {
        Workspace work = new Workspace(folder);
        Path spec = work.write("a.apx", work.monthly(1, 2, 4) + "forecast f = predict(naive(y), horizon: 1)");
        ProcessBuilder run =
                Launch.of(List.of("-XX:TieredStopAtLevel=1"), "run", spec.toString(), "--out", folder + "/out");
        run.environment().remove("AUSPEX_CACHE");
        run.environment().put("XDG_CACHE_HOME", folder.toString());
        Launch.finish(run, folder).ok();
        assertThat(Files.getPosixFilePermissions(folder.resolve("auspex")))
                .allMatch(permission -> permission.name().startsWith("OWNER"));
    }
}
