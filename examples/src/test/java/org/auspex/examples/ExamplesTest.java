package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every example runs cleanly, and gives the same bytes on one thread, on two, and from the cache. */
class ExamplesTest {
    static List<Path> examples() {
        return Workspace.find(Path.of("."), 2, ".apx");
    }

    @ParameterizedTest
    @MethodSource("examples")
    void holdsAndIsReproducible(Path spec, @TempDir Path folder) {
        String cache = folder.resolve("cache").toString();
        Run alone = Run.of(spec, folder.resolve("one"), "--cache", cache, "--threads", "1")
                .ok();
        Run shared = Run.of(spec, folder.resolve("two"), "--threads", "2").ok();
        assertThat(alone.json("results.json").get("expectations")).isNotEmpty();
        assertThat(shared.stableFiles()).isEqualTo(alone.stableFiles());
        assertThat(alone.err()).doesNotContain("never used");

        Run cached = Run.of(spec, folder.resolve("three"), "--cache", cache).ok();
        assertThat(cached.stableFiles()).isEqualTo(alone.stableFiles());
        assertThat(cached.json("run.json").get("cache_misses").asInt()).isZero();
        assertThat(cached.json("run.json").get("cache_hits").asInt()).isPositive();
    }
}
