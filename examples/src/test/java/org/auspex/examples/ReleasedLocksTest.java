package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The examples give the numbers that the first release locked. Those locks are never written again. The chaotic
 * example has none, since only one kind of processor repeats its path.
 */
class ReleasedLocksTest {
    /** The results that were wrong then: bands without the estimates' errors, and chances learned from the training part. */
    private static final Map<String, List<String>> CORRECTED = Map.of(
            "airline",
            List.of("year_total"),
            "drifting-noise",
            List.of("ahead", "between"),
            "field-record",
            List.of("coming_days", "smoggy"));

    static List<Path> locks() {
        return Workspace.find(Workspace.RESOURCES.resolve("stored/examples"), 1, ".lock");
    }

    @ParameterizedTest
    @MethodSource("locks")
    void onlyCorrectedResultsHaveMoved(Path lock, @TempDir Path folder) {
        String name = lock.getFileName().toString().replace(".lock", "");
        Workspace work = new Workspace(folder);
        for (String ending : List.of(".apx", ".csv")) {
            Workspace.find(Path.of(name), 1, ending)
                    .forEach(file -> work.write(file.getFileName().toString(), Workspace.read(file)));
        }
        // An example that has come to show more keeps its released text beside its lock.
        Workspace.find(lock.getParent(), 1, name + ".apx")
                .forEach(spec -> work.write(name + ".apx", Workspace.read(spec)));
        work.write(name + ".lock", Workspace.read(lock));
        List<String> corrected = CORRECTED.getOrDefault(name, List.of());
        Run run = Run.command(folder, "verify", folder.resolve(name + ".apx").toString());
        assertThat(run.out().lines().filter(line -> line.contains(": moved by")).map(line -> line.split(":", 2)[0]))
                .as(run.out())
                .containsExactlyElementsOf(corrected);
        run.failsWith(corrected.isEmpty() ? 0 : 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"first-release", "second-release"})
    void callsThatNameNoEditionKeepTheirNumbers(String name, @TempDir Path folder) {
        Path spec = Workspace.RESOURCES.resolve("stored/editions/" + name + ".apx");
        Run run = Run.command(folder, "verify", spec.toString());
        assertThat(run.out()).contains("agrees");
        run.ok();
    }
}
