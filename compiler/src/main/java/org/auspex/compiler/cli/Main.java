package org.auspex.compiler.cli;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.auspex.runtime.numerics.Workers;
import org.auspex.runtime.report.Version;
import picocli.CommandLine;

/** The {@code auspex} command. */
@CommandLine.Command(
        name = "auspex",
        description = "Runs forecasting experiments that are written down in spec files.",
        versionProvider = Main.VersionLine.class,
        subcommands = {RunCommand.class, CheckCommand.class, GraphCommand.class, HelpCommand.class},
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:done",
            "1:an expectation failed; results are still written",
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
        PrintWriter out = new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8));
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8));
        System.exit(execute(out, err, arguments));
    }

    /** Runs a command line and returns its exit code. */
    public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        AtomicInteger code = new AtomicInteger(Exit.RUN_FAILED);
        Thread thread = new Thread(
                null,
                () -> code.set(commandLine(out, err, arguments).execute(arguments)),
                "auspex",
                Workers.STACK_BYTES);
        thread.setUncaughtExceptionHandler((unused, fault) -> report(fault, err, arguments));
        thread.start();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        err.flush();
        out.flush();
        return code.get();
    }

    private static CommandLine commandLine(PrintWriter out, PrintWriter err, String[] arguments) {
        return new CommandLine(new Main())
                .setOut(out)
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
            err.println("error: Auspex failed unexpectedly");
            err.println("  hint: this is a fault in Auspex; run with --debug and report what it prints");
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
