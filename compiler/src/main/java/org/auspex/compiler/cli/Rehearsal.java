package org.auspex.compiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.auspex.runtime.numerics.Seed;

/**
 * Goes through the common commands in one Java, so that the launcher can archive the classes that they load.
 * Its arguments are a folder to work in, and a spec to run.
 */
public final class Rehearsal {
    private static final int MONTHS = 60;

    private Rehearsal() {}

    public static void main(String[] arguments) throws IOException {
        Main.warmUp();
        System.exit(run(Files.createDirectories(Path.of(arguments[0])), Path.of(arguments[1])));
    }

    /** The highest exit code of the commands. */
    public static int run(Path folder, Path spec) throws IOException {
        Path series = Files.writeString(folder.resolve("series.csv"), "month,sales\n" + rows("", MONTHS));
        Path panel = Files.writeString(
                folder.resolve("panel.csv"),
                "shop,month,sales\n" + rows("north,", MONTHS / 3) + rows("south,", MONTHS / 3));
        return Collections.max(List.of(
                execute(folder, "forecast", series.toString(), "--horizon", "12"),
                execute(folder, "forecast", panel.toString(), "--horizon", "6"),
                execute(folder, "run", spec.toString())));
    }

    private static int execute(Path folder, String... command) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(command));
        arguments.addAll(List.of(
                "--out",
                Files.createTempDirectory(folder, "out").toString(),
                "--cache",
                folder.resolve("cache").toString()));
        PrintWriter unseen = new PrintWriter(Writer.nullWriter());
        return Main.execute(unseen, unseen, arguments.toArray(String[]::new));
    }

    /** Growing, seasonal and noisy, so that most members of {@code auto} have a part. */
    private static String rows(String key, int months) {
        double[] noise = new Seed(1).child(key).normals(months);
        StringBuilder text = new StringBuilder();
        for (int t = 0; t < months; t++) {
            long sales = Math.round(200 * Math.exp(0.01 * t + 0.2 * Math.sin(t * Math.PI / 6) + 0.03 * noise[t]));
            text.append(key + YearMonth.of(2020, 1).plusMonths(t) + "," + sales + "\n");
        }
        return text.toString();
    }
}
