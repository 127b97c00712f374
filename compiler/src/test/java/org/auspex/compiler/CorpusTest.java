package org.auspex.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.report.GraphListing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each small spec under {@code corpus} stands beside what the compiler says of it: its errors and warnings, then its
 * graph if it has one. After a deliberate change, run with {@code -Dcorpus.update=true} and read the difference.
 */
class CorpusTest {
    private static final Path CORPUS = Path.of("src", "test", "resources", "corpus");

    static List<Path> specs() throws IOException {
        try (Stream<Path> files = Files.walk(CORPUS, 2)) {
            return files.filter(file -> file.toString().endsWith(".apx"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("specs")
    void compilesAsRecorded(Path spec) throws IOException {
        Compilation compilation = Compilation.of(spec, Map.of());
        String said = compilation.problems().stream()
                        .map(problem -> problem.render() + "\n")
                        .collect(Collectors.joining())
                        .replace(spec.getParent() + File.separator, "")
                + compilation
                        .program()
                        .map(program -> new GraphListing(program, Map.of()).text())
                        .orElse("");
        Path recorded = Path.of(spec.toString().replace(".apx", ".txt"));
        if (Boolean.getBoolean("corpus.update")) {
            Files.writeString(recorded, said);
        }
        assertThat(said).isEqualTo(Files.readString(recorded));
        assertThat(compilation.program().isPresent()).isEqualTo(spec.getParent().endsWith("good"));
    }

    @Test
    void damagedSpecsGetLocatedErrorsAndNeverAFault(@TempDir Path folder) throws IOException {
        Random random = new Random(1);
        List<String> pieces = List.of(
                "(", ")", "[", "]", "{", "}", "\n", ",", ":", "=", "~", "\"", ".", " let ", " not ", "-", "y", "1");
        Path damaged = folder.resolve("damaged.apx");
        List<Path> specs = specs();
        for (int trial = 0; trial < 1500; trial++) {
            StringBuilder text = new StringBuilder(Files.readString(specs.get(trial % specs.size())));
            for (int edit = 0; edit < 3; edit++) {
                int at = random.nextInt(text.length() + 1);
                text.replace(at, at + random.nextInt(4), pieces.get(random.nextInt(pieces.size())));
            }
            Compilation compilation =
                    Compilation.of(Files.write(damaged, text.toString().getBytes(StandardCharsets.UTF_8)), Map.of());
            assertThat(compilation.program().isPresent()
                            || !compilation.problems().isEmpty())
                    .isTrue();
            assertThat(compilation.problems())
                    .as(text.toString())
                    .allMatch(problem ->
                            problem.place() != null && !problem.render().isEmpty());
        }
    }
}
