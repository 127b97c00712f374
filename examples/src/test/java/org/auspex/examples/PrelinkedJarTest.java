package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("thorough")
class PrelinkedJarTest {
    private static final Path JAR = Path.of("..", "compiler", "target", "auspex.jar");

    /** Asking for a class's constructors has Java verify its code, and does not run it. */
    @Test
    void javaAcceptsEveryClassThatWasRewrittenOrMade() throws Exception {
        try (JarFile jar = new JarFile(JAR.toFile());
                URLClassLoader loader =
                        new URLClassLoader(new URL[] {JAR.toUri().toURL()}, ClassLoader.getPlatformClassLoader())) {
            List<String> names = jar.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.matches("org/auspex/.*\\.class"))
                    .toList();
            assertThat(names).anyMatch(name -> name.contains("$$Lambda$"));
            for (String name : names) {
                Class<?> made = Class.forName(name.replace(".class", "").replace('/', '.'), false, loader);
                assertThat(made.getDeclaredConstructors()).isNotNull();
                assertThat(made.getNestHost().equals(made)).as(name).isEqualTo(!name.contains("$"));
            }
        }
    }
}
