package org.auspex.compiler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.runtime.data.file.FileFormat;
import org.auspex.runtime.data.layout.Arrangement;
import org.auspex.runtime.data.layout.DataFile;
import org.auspex.runtime.data.layout.Roles;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.source.Location;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.report.Engine;
import org.auspex.runtime.report.Exports;
import org.auspex.runtime.report.Publication;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(name = "forecast", description = "Forecast a data file with no spec: writes one, and runs it.")
final class ForecastCommand extends Command {
    @CommandLine.Parameters(
            paramLabel = "FILE",
            description = "The data file, a folder or a quoted pattern; - is standard input.")
    Path file;

    @CommandLine.Option(names = "--horizon", paramLabel = "N", required = true, description = "How many steps ahead.")
    int horizon;

    @CommandLine.Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to write the spec and its results; out/<file name> by default.")
    @Nullable
    Path folder;

    @CommandLine.Option(
            names = "--time",
            paramLabel = "COLUMN",
            description = "The time column, if the guess is wrong; repeat it for year and month.")
    List<String> time = new ArrayList<>();

    @CommandLine.Option(names = "--key", paramLabel = "COLUMN", description = "A column that tells series apart.")
    List<String> keys = new ArrayList<>();

    @CommandLine.Option(names = "--value", paramLabel = "COLUMN", description = "The column to forecast.")
    @Nullable
    String value;

    @CommandLine.Option(
            names = "--period",
            paramLabel = "N",
            description = "The seasonal period, if the times do not show it.")
    @Nullable
    Integer period;

    @CommandLine.Option(
            names = "--pretrained",
            description = "Add a pretrained network to the models; its weights, 478 MB, are fetched once.")
    boolean pretrained;

    @CommandLine.Mixin
    RunOptions options;

    @CommandLine.Mixin
    ExportOptions exportOptions;

    @Override
    CommandLine parser() {
        CommandLine parser = super.parser();
        ReadFlags.addTo(parser.getCommandSpec());
        return parser;
    }

    @Override
    int execute() throws IOException {
        if (horizon < 1) {
            throw Problem.inSpec("--horizon must be at least 1").failure();
        }
        if (file.toString().equals(Location.STANDARD_INPUT) && !Files.exists(file)) {
            file = savedInput();
        }
        Setup setup = options.setup();
        Exports exports = exportOptions.of(this);
        Map<String, String> given = ReadFlags.given(command);
        Optional.ofNullable(period).ifPresent(length -> given.put("period", length.toString()));
        Location.Part first = Location.of(Path.of(""), file.toString()).parts().get(0);
        Optional<ReadOptions> wanted = Files.exists(first.file())
                ? new StarterSpec(
                                file,
                                file.toAbsolutePath().resolveSibling("."),
                                new Roles(time, keys, List.of(), false),
                                Optional.empty(),
                                given)
                        .options()
                : Optional.empty();
        Roles roles = Roles.guess(
                DataFile.open(
                        first.file(),
                        first.shownAs(),
                        wanted.map(ReadOptions::format).orElse(FileFormat.DETECTED)),
                wanted.map(ReadOptions::arrangement).orElse(Arrangement.of(time, keys)),
                file.toString());
        String stem = String.valueOf(file.getFileName())
                .replaceFirst("(?<=.)\\.\\w+(\\.gz)?$", "")
                .replaceAll("[-_]?[*?]", "")
                .replaceFirst("^$", "data");
        Path target = folder != null ? folder : Path.of("out", stem);
        Files.createDirectories(target);
        StarterSpec.Draft draft =
                new StarterSpec(file, target, roles, Optional.ofNullable(value), given).draft(horizon, pretrained);
        String text = draft.text();
        Path spec = target.resolve(stem + ".apx");
        // An earlier spec may have been edited, so it is never replaced.
        for (int copy = 2;
                Files.exists(spec) && !Arrays.equals(Files.readAllBytes(spec), text.getBytes(UTF_8));
                copy++) {
            spec = target.resolve(stem + "-" + copy + ".apx");
        }
        TextFiles.replace(spec, text);
        out().println("Spec: " + spec + "; edit it, and run it again with `auspex run`.\n");
        if (keys.isEmpty() && !roles.keys().isEmpty()) {
            out().println("There is a series for each " + Wording.printable(Wording.quoted(roles.keys(), "and"))
                    + "; --key changes that.\n");
        }
        if (value == null && roles.values().size() > 1) {
            out().println("Of " + roles.values().size() + " columns of numbers, "
                    + Wording.printable(Wording.quoted(roles.values().subList(0, 1), "and"))
                    + " is forecast; --value changes that.\n");
        }
        out().flush();
        draft.choice().ifPresent(reason -> err().println("warning: " + reason));
        return withProgram(
                spec,
                Map.of(),
                Overlay.NONE,
                program -> conclude(
                        new Publication(program, setup, Engine.local(), ProgressBar.onStandardError(err()))
                                .run(target, exports),
                        target));
    }

    /** The spec that is written must be able to read its data again. */
    private Path savedInput() throws IOException {
        Path target = Files.createDirectories(folder != null ? folder : Path.of("out", "input"));
        folder = target;
        return Files.write(target.resolve("input.txt"), System.in.readAllBytes());
    }
}
