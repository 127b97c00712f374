package org.auspex.compiler.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.compiler.Compilation;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Source;
import org.auspex.compiler.syntax.Statement;
import org.auspex.compiler.syntax.format.SpecFormatter;
import org.auspex.runtime.data.layout.Roles;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.methods.walk.RandomWalk;

/** The commented spec that {@code auspex forecast} writes into a folder. */
record StarterSpec(Path file, Path folder, Roles roles, Optional<String> value, Map<String, String> given) {
    /** The spec's text, and what was chosen for it that its user must know. */
    record Draft(String text, Optional<String> choice) {}

    /** A backtest leaves at least this share of the longest series to fit on. */
    private static final double LEAST_HISTORY = 0.6;

    private static final int MOST_ORIGINS = 3;
    private static final int FEWEST_VALUES = 5;
    private static final Set<String> TAKEN = Set.of(
            "table", "automatic", "ahead", "simple", "exam", "and", "or", "not", "true", "false", "t", "time", "pi");

    /** The line that reads the file, with some more options. */
    String read(Map<String, String> chosen) throws IOException {
        String path =
                folder.toRealPath().relativize(file.toRealPath()).toString().replace(java.io.File.separatorChar, '/');
        Map<String, String> options = new LinkedHashMap<>(chosen);
        options.putAll(given);
        return "data table = read(" + Statement.quoted(path) + option("time", roles.time())
                + option("key", roles.keys())
                + options.entrySet().stream()
                        .map(option -> ", " + option.getKey() + ": " + option.getValue())
                        .collect(joining())
                + ")\n";
    }

    /** A flag overrides one of the three choices, and the others are made around it. */
    private Optional<RowHabits.Choice> choice(String column, boolean counts) throws IOException {
        Map<String, String> others = new LinkedHashMap<>(given);
        others.keySet().removeAll(List.of("calendar", "aggregate", "absent"));
        StarterSpec plain = new StarterSpec(file, folder, roles, value, others);
        Optional<Dataset> asWritten = datasetOf(plain.read(Map.of()));
        if (!counts
                && Stream.of("calendar", "aggregate", "duplicates").noneMatch(given::containsKey)
                && asWritten
                        .filter(table ->
                                table.spacing().rows() > table.spacing().times())
                        .isPresent()
                && datasetOf(plain.read(RowHabits.OVERLAP.options()))
                        .filter(once -> RowHabits.isOneRowEach(once, column))
                        .isPresent()) {
            return Optional.of(RowHabits.OVERLAP);
        }
        Optional<Dataset> data = asWritten.filter(table -> counts || RowHabits.isIrregular(table));
        if (data.isEmpty() || "uneven".equals(given.get("calendar"))) {
            return Optional.empty();
        }
        Optional<String> aggregate =
                Optional.ofNullable(given.get("aggregate")).or(() -> counts ? Optional.of("count") : Optional.empty());
        return datasetOf(plain.read(Map.of("aggregate", "mean", "calendar", "uneven")))
                .flatMap(joined -> RowHabits.choose(data.get(), joined, column, aggregate))
                .map(made -> made.around(given));
    }

    Draft draft(int horizon, boolean pretrained) throws IOException {
        Optional<Dataset> asWritten = datasetOf(read(Map.of()));
        List<String> columns = !roles.values().isEmpty()
                ? roles.values()
                : asWritten
                        .map(Dataset::columnNames)
                        .filter(names -> !names.isEmpty())
                        .orElse(List.of("value"));
        String column = value.orElse(columns.get(0));
        boolean counts = value.isEmpty() && roles.counts();
        Optional<RowHabits.Choice> choice = choice(column, counts);
        String read = read(choice.map(RowHabits.Choice::options).orElse(Map.of()));
        Optional<Dataset> data = choice.isPresent() ? datasetOf(read) : asWritten;
        boolean uneven =
                data.filter(table -> table.times().calendar().isUneven()).isPresent();
        if (uneven && pretrained) {
            throw Problem.inData("a pretrained network needs evenly spaced times, and these are not")
                    .hint("leave --pretrained out, or put them on a calendar with --calendar and --aggregate")
                    .failure();
        }
        List<String> others =
                columns.stream().filter(other -> !other.equals(column)).toList();
        String y = column.matches("[\\p{L}_][\\p{L}\\p{N}_]*") && !TAKEN.contains(column) ? column : "y";
        String exam = data.map(table -> backtest(table, column, y, horizon)).orElse("");
        String text =
                "# Written by `auspex forecast`, and yours to edit. `auspex help NAME` explains each function.\n\n"
                        + (roles.keys().isEmpty() ? "" : "# With `key:`, all that follows is done for each series.\n")
                        + (roles.time().isEmpty() && !roles.values().isEmpty()
                                ? "# No time column was found, so rows are numbered. Add `period: 12`, say, if they have a season.\n"
                                : "")
                        + choice.map(made -> "# " + made.reason() + "\n").orElse("")
                        + read
                        + (others.isEmpty()
                                ? ""
                                : "# The file also has " + Wording.printable(Wording.quoted(others, "and")) + ".\n")
                        + "series " + y + " = table[" + Statement.quoted(column) + "]\n\n"
                        + (uneven
                                ? "# A curve through the times, since those are uneven.\nmodel automatic = trend("
                                : "# Several models, with weights and bands that are set by their past errors.\nmodel automatic = auto(")
                        + y + (pretrained ? ", pretrained: true" : "") + ")\n"
                        + "forecast ahead = predict(automatic, horizon: " + horizon + ", levels: [80, 95])\n\n"
                        + (exam.isEmpty()
                                ? "# There is no backtest, since no series is long enough for one.\n\n"
                                : exam)
                        + "# If the values add up over time, as sales do, `show total(ahead)` gives their total with its bands.\n"
                        + "report " + Statement.quoted("Forecast of " + column) + " {\n"
                        + choice.map(made -> "text " + Statement.quoted(made.reason()) + "\n")
                                .orElse("")
                        + (y.equals(column) ? "show ahead, " : "show ahead as " + Statement.quoted(column) + "\nshow ")
                        + (exam.isEmpty() ? "" : "exam, ") + "automatic\n}\n";
        // An option that was mistyped leaves the text as it is, for the compiler to point at.
        return new Draft(
                SpecFormatter.format(new Source("", text), new Problems()).orElse(text),
                choice.map(RowHabits.Choice::warning));
    }

    private static String option(String name, List<String> columns) {
        String quoted = columns.stream().map(Statement::quoted).collect(joining(", "));
        if (columns.isEmpty()) {
            return "";
        }
        return ", " + name + ": " + (columns.size() > 1 ? "[" + quoted + "]" : quoted);
    }

    private Optional<Dataset> datasetOf(String declaration) {
        return compiled(declaration)
                .flatMap(program -> Failure.attempt(
                        () -> new Execution(program, Setup.local(1)).datasets().get(0)));
    }

    private Optional<Program> compiled(String declaration) {
        Path spec = folder.resolve("draft.apx");
        return Compilation.of(spec, Map.of(), Overlay.of(spec, declaration)).program();
    }

    /** How the file is to be read; empty if an option is wrong, which the run will report. */
    Optional<ReadOptions> options() throws IOException {
        return compiled(read(Map.of()))
                .flatMap(program -> Failure.attempt(() -> new Execution(program, Setup.local(1))
                        .optionsOf(program.declarations().get(0).node().hash())));
    }

    /**
     * The longest series sets the baseline and the origins, and the others take as many of those origins as they have room
     * for. Series that cannot be read at all are left for the run to report.
     */
    private static String backtest(Dataset data, String column, String y, int horizon) {
        IntSummaryStatistics lengths = new IntSummaryStatistics();
        int season = 1;
        boolean everySeason = true;
        for (Key key : data.keys()) {
            Optional<Series> series =
                    Failure.attempt(() -> data.frame(key, Optional.empty()).column(column));
            if (series.isPresent()) {
                lengths.accept(series.get().present().length);
                season = Math.max(season, series.get().calendar().period());
                // A key with no value at all fails under any rule.
                everySeason &= series.get().present().length == 0 || hasEverySeason(series.get());
            }
        }
        int longest = lengths.getMax();
        if (longest < FEWEST_VALUES) {
            return "";
        }
        int held = (int) ((1 - LEAST_HISTORY) * longest);
        int steps = Math.min(horizon, held);
        boolean seasonal = everySeason && season > 1 && longest - steps >= 2 * season;
        int history = seasonal ? 2 * season : Math.min(RandomWalk.FEWEST_TO_CHOOSE, longest - held);
        int origins = Math.min(MOST_ORIGINS, Math.min(held, longest - history) / steps);
        boolean uneven = lengths.getMin() < history + origins * steps;
        return "# How it would have done on the last values, unseen, beside the simplest rule.\n"
                + (uneven
                        ? "# A short series is scored from fewer origins, the same for both models, or not at all.\n"
                        : "")
                + "model simple = " + (seasonal ? "seasonal_naive" : "naive") + "(" + y + ")\n"
                + "let exam = backtest([automatic, simple], horizon: " + steps + ", origins: " + origins + ", step: "
                + steps + (uneven ? ", min_history: " + history : "") + ")\n\n";
    }

    /** The seasonal baseline fails without a value in each season, and must not take the forecast with it. */
    private static boolean hasEverySeason(Series series) {
        int period = series.calendar().period();
        int known = (int) Math.max(2.0 * period, LEAST_HISTORY * series.length());
        return series.length() < known
                || IntStream.range(0, known)
                                .filter(i -> !Double.isNaN(series.get(i)))
                                .map(i -> i % period)
                                .distinct()
                                .count()
                        == period;
    }
}
