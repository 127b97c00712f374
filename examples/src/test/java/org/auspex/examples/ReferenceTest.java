package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each spec under {@code reference} must give what its script computed independently. */
class ReferenceTest {
    static List<Path> specs() {
        return Workspace.find(Workspace.RESOURCES.resolve("reference"), 1, ".apx");
    }

    @ParameterizedTest
    @MethodSource("specs")
    void agreesWithTheIndependentAnswer(Path spec, @TempDir Path folder) {
        String expected = Workspace.read(Path.of(spec.toString().replace(".apx", ".expected")));
        Run run = new Workspace(folder)
                .run("import \"" + spec.toString().replace('\\', '/') + "\"\n" + expected)
                .ok();
        assertThat(run.json("results.json").get("expectations"))
                .hasSizeGreaterThanOrEqualTo((int) expected.lines()
                        .filter(line -> line.startsWith("expect"))
                        .count())
                .isNotEmpty();
    }
}
