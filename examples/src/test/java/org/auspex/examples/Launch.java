package org.auspex.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.compiler.cli.Main;

/** The command in a Java process of its own, for what cannot be seen from within one: signals, heap limits, locales. */
final class Launch {
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** Those that the launcher gives. */
    private static final Path OPTIONS = Path.of("..", "compiler", "src", "main", "dist", "lib", "jvm.options")
            .toAbsolutePath();

    private Launch() {}

    static Optional<File> onPath(String... names) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                .flatMap(directory -> Arrays.stream(names).map(name -> new File(directory, name)))
                .filter(File::canExecute)
                .findFirst();
    }

    static ProcessBuilder of(List<String> javaOptions, String... arguments) {
        List<String> command = new ArrayList<>(
                List.of(JAVA, "@" + OPTIONS, "-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path")));
        command.addAll(javaOptions);
        command.add(Main.class.getName());
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }

    /** All that it prints counts as its errors. */
    static Run finish(ProcessBuilder builder, Path folder) throws IOException, InterruptedException {
        Process process = builder.redirectErrorStream(true).start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Run(process.waitFor(), "", printed, folder);
    }
}
