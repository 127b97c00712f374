package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every example runs cleanly, and gives the same bytes on one thread and on two. */
class ExamplesTest {
    static List<Path> examples() {
        return Workspace.find(Path.of("."), 2, ".apx");
    }

    @ParameterizedTest
    @MethodSource("examples")
    void holdsAndIsReproducible(Path spec, @TempDir Path folder) {
        Run alone = Run.of(spec, folder.resolve("one"), "--threads", "1").ok();
        Run shared = Run.of(spec, folder.resolve("two"), "--threads", "2").ok();
        assertThat(alone.json("results.json").get("expectations")).isNotEmpty();
        assertThat(shared.stableFiles()).isEqualTo(alone.stableFiles());
        assertThat(alone.err()).doesNotContain("never used");
    }
}
