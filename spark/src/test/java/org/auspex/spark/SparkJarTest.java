package org.auspex.spark;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class SparkJarTest {
    /** Without the part of each path that shading changes, and without the logging that a cluster brings. */
    private static Set<String> contents(String jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar)) {
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.matches("META-INF/licenses/.*|(?!org/auspex/spark/|org/slf4j/).*\\.class"))
                    // Only the plain jar has classes for its lambdas.
                    .filter(name -> !name.contains("$$Lambda$"))
                    .map(name -> name.replaceFirst("^(org/auspex/shaded|org/apache|org/codehaus|org|com|io)/", ""))
                    .collect(toSet());
        }
    }

    /** The plain jar's licences are tested against its libraries, so they cover this one too. */
    @Test
    void itHasThePlainJarsLibrariesAndLicencesAndNoOthers() throws IOException {
        Set<String> plain = contents("../compiler/target/auspex.jar");
        Set<String> forSpark = contents("target/auspex-spark.jar");
        assertThat(forSpark).contains("META-INF/licenses/README.md");
        assertThat(forSpark.stream().filter(name -> !plain.contains(name))).isEmpty();
        assertThat(plain.stream().filter(name -> !forSpark.contains(name))).isEmpty();
    }
}
