package org.auspex.compiler.cli;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.numerics.Workers;
import org.auspex.runtime.report.Version;
import picocli.CommandLine;

/** The {@code auspex} command. */
@CommandLine.Command(
        name = "auspex",
        description = "Runs forecasting experiments that are written down in spec files.",
        versionProvider = Main.VersionLine.class,
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:done",
            "1:an expectation failed, or a check found a difference",
            "2:the command line or the spec is wrong",
            "3:the data are wrong, or the run failed",
            "4:some keys of a panel failed; see failures.csv"
        })
public final class Main {
    @CommandLine.Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @CommandLine.Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] arguments) {
        warmUp();
        PrintWriter out = new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8));
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8));
        int code = execute(out, err, arguments);
        // Where a cluster calls this method, it must get control back to report success: YARN takes any exit for a
        // failure.
        if (code != Exit.DONE || !"cluster".equals(System.getProperty("spark.submit.deployMode"))) {
            System.exit(code);
        }
    }

    /** Sets up the function table and the hash on another core, while this one parses. */
    static void warmUp() {
        Thread thread = new Thread(
                () -> {
                    Library.byTopic();
                    // Enough to have the hash compiled before the graph needs it.
                    Hashes.of(" ".repeat(100_000));
                },
                "auspex-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    /** Runs a command line and returns its exit code. */
    public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        int code;
        try {
            code = Workers.onDeepStack(() -> dispatch(out, err, arguments));
        } catch (RuntimeException | Error fault) {
            code = report(fault, err, arguments);
        }
        err.flush();
        out.flush();
        return code;
    }

    /** A plain {@code check} is run on every save, and has no options to parse: it is spared Picocli's start-up. */
    private static int dispatch(PrintWriter out, PrintWriter err, String[] arguments) {
        if (arguments.length == 2 && arguments[0].equals("check") && !arguments[1].startsWith("-")) {
            CheckCommand check = new CheckCommand();
            check.spec = Path.of(arguments[1]);
            return check.callWith(out, err);
        }
        return commandLine(out, err, arguments).execute(arguments);
    }

    private static Map<String, Supplier<Command>> commands() {
        Map<String, Supplier<Command>> commands = new LinkedHashMap<>();
        commands.put("forecast", ForecastCommand::new);
        commands.put("init", InitCommand::new);
        commands.put("run", RunCommand::new);
        commands.put("check", CheckCommand::new);
        commands.put("graph", GraphCommand::new);
        commands.put("fmt", FormatCommand::new);
        commands.put("lock", LockCommand::new);
        commands.put("verify", VerifyCommand::new);
        commands.put("diff", DiffCommand::new);
        commands.put("fetch", FetchCommand::new);
        commands.put("lsp", LspCommand::new);
        commands.put("completion", CompletionCommand::new);
        commands.put("help", HelpCommand::new);
        return commands;
    }

    private static CommandLine commandLine(PrintWriter out, PrintWriter err, String[] arguments) {
        Map<String, Supplier<Command>> commands = commands();
        // Picocli's reflection is a good part of the start-up time, so it is spent on the one command that is named.
        boolean named = arguments.length > 0
                && commands.containsKey(arguments[0])
                && !Set.of("help", "completion").contains(arguments[0]);
        CommandLine line = new CommandLine(new Main());
        commands.forEach((name, command) -> {
            if (!named || name.equals(arguments[0])) {
                line.addSubcommand(name, command.get().parser());
            }
        });
        return line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((error, unused) -> {
                    err.println("error: " + error.getMessage());
                    if (!CommandLine.UnmatchedArgumentException.printSuggestions(error, err)) {
                        error.getCommandLine().usage(err);
                    }
                    return Exit.WRONG_SPEC;
                })
                .setExecutionExceptionHandler((fault, command, parsed) -> report(fault, err, arguments));
    }

    private static int report(Throwable fault, PrintWriter err, String[] arguments) {
        if (fault instanceof OutOfMemoryError) {
            err.println("error: out of memory");
            err.println("  hint: give Java more, as in AUSPEX_JAVA_OPTS=-Xmx8g, or use fewer members or threads");
        } else if (fault instanceof InvalidPathException path) {
            err.println("error: this system cannot name a file `" + path.getInput() + "`");
            err.println("  hint: use a UTF-8 locale, as in LC_ALL=C.UTF-8");
        } else {
            err.print(Fault.unexpected("Auspex", fault).render());
        }
        if (List.of(arguments).contains("--debug")) {
            fault.printStackTrace(err);
        }
        return Exit.RUN_FAILED;
    }

    static final class VersionLine implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"auspex " + Version.number()};
        }
    }
}
