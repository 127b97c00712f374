package org.auspex.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.auspex.compiler.cli.Rehearsal;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The archive's launcher and a real Java, around a program that only tells how it was started. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    @TempDir
    static Path folder;

    /** Stands in for Auspex, and ends as a failed expectation does. */
    public static final class Probe {
        public static void main(String[] arguments) throws IOException {
            System.out.println(
                    ManagementFactory.getGarbageCollectorMXBeans().get(0).getName());
            System.out.println("process " + ProcessHandle.current().pid() + " read " + System.in.read());
            System.out.println(ManagementFactory.getRuntimeMXBean().getInputArguments());
            System.exit(1);
        }
    }

    @BeforeAll
    static void layOut() throws IOException {
        Path dist = Path.of("..", "compiler", "src", "main", "dist");
        for (String file : List.of("bin/auspex", "lib/jvm.options", "lib/collector.options")) {
            new Workspace(folder).write(file, Workspace.read(dist.resolve(file)));
        }
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().put(Attributes.Name.MAIN_CLASS, Probe.class.getName());
        String entry = Probe.class.getName().replace('.', '/') + ".class";
        try (JarOutputStream jar =
                        new JarOutputStream(Files.newOutputStream(folder.resolve("lib/auspex.jar")), manifest);
                InputStream code = Probe.class.getResourceAsStream("/" + entry)) {
            jar.putNextEntry(new JarEntry(entry));
            code.transferTo(jar);
        }
        new Workspace(folder).write("serial.txt", "-XX:+UseSerialGC\n");
        new Workspace(folder).write("input", "A");
    }

    private static ProcessBuilder launcher(String variable, String value) {
        ProcessBuilder shell = new ProcessBuilder("sh", "bin/auspex")
                .directory(folder.toFile())
                .redirectInput(folder.resolve("input").toFile());
        shell.environment().keySet().removeIf(name -> name.contains("JAVA") || name.startsWith("AUSPEX"));
        shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
        shell.environment().put(variable, value);
        return shell;
    }

    private static Run launch(String variable, String value) throws Exception {
        return Launch.finish(launcher(variable, value), folder);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            JAVA_TOOL_OPTIONS | -XX:+UseG1GC                 | G1 Young
            JDK_JAVA_OPTIONS  | @serial.txt                  | Copy
            _JAVA_OPTIONS     | -XX:VMOptionsFile=serial.txt | Copy
            AUSPEX_JAVA_OPTS  | -Xmx200m -XX:+UseSerialGC    | Copy
            AUSPEX_JAVA_OPTS  | -Xmx200m                     | PS
            """)
    void theUsersCollectorWinsOverOurs(String variable, String options, String collector) throws Exception {
        launch(variable, options).failsWith(1, collector, "read 65");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            JAVA_TOOL_OPTIONS | -Xmx8x                        | Invalid maximum heap size
            AUSPEX_JAVA_OPTS  | -Xmx900000g                   | Error occurred during initialization
            _JAVA_OPTIONS     | -XX:+UseG1GC -XX:+UseSerialGC | Multiple garbage collectors
            JDK_JAVA_OPTIONS  | @absent.txt                   | absent.txt
            JAVA_HOME         | absent                        | found none
            """)
    void aJavaThatCannotStartIsAFailedRun(String variable, String value, String reason) throws Exception {
        launch(variable, value).failsWith(3, "error: ", reason, "Java 17 or later");
    }

    @Test
    void soIsOneThatIsTooOld() throws Exception {
        Path java = new Workspace(folder).write("old/bin/java", "#!/bin/sh\necho 'Unrecognized option' >&2\nexit 1\n");
        assertThat(java.toFile().setExecutable(true)).isTrue();
        launch("JAVA_HOME", "old").failsWith(3, "Java cannot start", "Unrecognized option", "Java 17 or later");
    }

    @Test
    void javaIsTriedOnceAndThenTakesTheLaunchersPlace() throws Exception {
        Path java = new Workspace(folder)
                .write("counted/bin/java", "#!/bin/sh\necho >>starts\nexec '" + Launch.JAVA + "' \"$@\"\n");
        assertThat(java.toFile().setExecutable(true)).isTrue();
        launch("JAVA_HOME", "counted").failsWith(1);
        Files.delete(folder.resolve("starts"));
        Process process = launcher("JAVA_HOME", "counted").start();
        assertThat(process.getInputStream()).asString(UTF_8).contains("process " + process.pid());
        assertThat(folder.resolve("starts")).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"small.csv, 12, true", "large.csv, 12, false", "small.csv, 5000, false", "absent.csv, 12, false"})
    void onlySmallWorkGoesWithoutTheSecondCompiler(String file, String horizon, boolean small) throws Exception {
        new Workspace(folder).write("small.csv", "1\n".repeat(100));
        new Workspace(folder).write("large.csv", "1\n".repeat(100_000));
        ProcessBuilder shell = launcher("AUSPEX_JAVA_OPTS", "");
        shell.command().addAll(List.of("forecast", file, "--horizon", horizon));
        assertThat(Launch.finish(shell, folder).failsWith(1, "read 65").err().contains("TieredStopAtLevel=1"))
                .isEqualTo(small);
    }

    @Test
    void anUpgradeLeavesNoArchiveBehind(@TempDir Path cache) throws Exception {
        ProcessBuilder shell = launcher("XDG_CACHE_HOME", cache.toString());
        shell.environment().put("AUSPEX_MANAGED", "1");
        Launch.finish(shell, folder).failsWith(1, "read 65");
        List<String> before = archivesIn(cache);
        Files.setLastModifiedTime(folder.resolve("lib/auspex.jar"), FileTime.fromMillis(0));
        Launch.finish(shell, folder).failsWith(1, "read 65");
        assertThat(archivesIn(cache)).hasSize(1).doesNotContainAnyElementsOf(before);
    }

    private static List<String> archivesIn(Path cache) throws IOException {
        try (Stream<Path> files = Files.list(cache.resolve("auspex"))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.startsWith("classes-"))
                    .toList();
        }
    }

    @Test
    void theRehearsalSucceeds() throws IOException {
        assertThat(Rehearsal.run(folder, Path.of("first-forecast", "first-forecast.apx")))
                .isZero();
    }
}
