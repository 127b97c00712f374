package org.auspex.runtime.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.cache.Store;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.graph.Staleness;
import org.auspex.runtime.report.folder.OutputFolder;
import org.auspex.runtime.report.panel.Expectations;
import org.auspex.runtime.report.panel.PanelSummary;
import org.auspex.runtime.report.panel.PanelTally;
import org.jspecify.annotations.Nullable;

/** Runs a program and writes its output folder. */
public final class Publication {
    private static final int RESULTS_FORMAT = 1;
    private static final Note NO_KEY_LEFT =
            Note.warn("No key is left, so this has no value; look at the conditions of `keep`.");

    private final Program program;
    private final Execution execution;
    private final Engine engine;
    private final Setup setup;
    private final Progress progress;
    private final Selection selection;
    private final Sections layout;
    private final long started = System.nanoTime();

    /** Is told how many keys of a panel are done, from 0 to all. */
    @FunctionalInterface
    public interface Progress {
        void reached(int done, int total);
    }

    public Publication(Program program, Setup setup, Engine engine, Progress progress) {
        this.progress = progress;
        this.program = program;
        this.engine = engine;
        this.setup = setup;
        this.execution = new Execution(program, engine.setup(program, setup));
        this.selection = new Selection(program);
        this.layout = new Sections(program, selection);
    }

    public Execution execution() {
        return execution;
    }

    /** Writes every file or none. */
    public Outcome run(Path out) {
        return run(out, Exports.NONE);
    }

    public Outcome run(Path out, Exports exports) {
        List<Problem> problems = exports.problem(program).map(List::of).orElseGet(execution::check);
        if (!problems.isEmpty()) {
            return Outcome.stoppedBy(problems);
        }
        KeyResult shared =
                execution.run(Key.NONE, (name, key) -> selection.partsOutsidePanel(name, exports.wants(name)));
        if (!shared.failures().keySet().stream().allMatch(Execution::isFromOneKey)) {
            return Outcome.stoppedBy(shared.failures().keySet());
        }
        try (OutputFolder folder = new OutputFolder(out)) {
            return write(shared, folder, exports);
        } catch (IOException e) {
            return unwritable(out, e);
        } catch (UncheckedIOException e) {
            return unwritable(out, Objects.requireNonNull(e.getCause()));
        } catch (Failure failure) {
            return Outcome.stoppedBy(List.of(failure.problem()));
        } finally {
            setup.cache().ifPresent(Store::trim);
        }
    }

    private static Outcome unwritable(Path out, IOException cause) {
        return Outcome.stoppedBy(List.of(Problem.inData("cannot write to `" + out + "`: " + FileProblems.reason(cause))
                .hint("choose another folder with --out")));
    }

    private Outcome write(KeyResult shared, OutputFolder folder, Exports exports) throws IOException {
        PanelTally panel = engine.runPanel(execution, folder, progress);
        Expectations expectations = new Expectations();
        expectations.add(Key.NONE, shared.verdicts());
        expectations.add(panel.expectations());
        if (panel.isTotalLoss()) {
            return Outcome.stoppedBy(panel.firstProblems().stream()
                    .map(problem -> problem.during("every key failed"))
                    .toList());
        }
        Map<String, Value> results = new TreeMap<>();
        Map<String, List<Note>> notes = new TreeMap<>();
        if (!shared.failures().isEmpty()) {
            // A total that lacks a failed key is part of that key's failure, and takes no other result with it.
            if (panel.failedKeys() == 0) {
                return Outcome.stoppedBy(shared.failures().keySet());
            }
            Csv.of(new Panel(execution).failures(shared)).appendTo(folder, Panel.FAILURES);
            shared.failures()
                    .forEach((problem, names) -> names.stream()
                            .filter(name -> !name.equals("expect"))
                            .forEach(name -> notes.put(
                                    name,
                                    List.of(Note.warn("It has no value: " + problem.message() + ". See "
                                            + Panel.FAILURES + ".csv.")))));
        }
        shared.values().forEach((name, value) -> {
            notes.put(name, value.notes());
            results.put(name, value.fields());
            if (selection.isExported(name, value)) {
                value.rows().ifPresent(table -> Csv.of(table).appendTo(folder, name));
            }
        });
        panel.summaries().forEach((name, summary) -> {
            results.put(name, summary.fields());
            notes.put(name, summary.notes());
        });
        if (panel.failedKeys() == 0) {
            program.declarations().forEach(one -> notes.putIfAbsent(one.name(), List.of(NO_KEY_LEFT)));
            requireJudged(expectations);
        }
        Outcome outcome = new Outcome(
                List.of(),
                sections(shared, panel, notes),
                new Warnings(execution, selection).of(notes),
                expectations.all(),
                panel.keys(),
                panel.failedKeys(),
                panel.firstProblems());
        folder.append("results.json", Json.pretty(resultsFile(results, notes, expectations)));
        folder.append(
                "report.html",
                new Page(layout).whole(program, outcome, panel, execution.keyColumns(), execution.datasets()));
        exports.write(new RunFiles(execution, shared, folder));
        folder.append(OutputFolder.MANIFEST, Json.pretty(runFile(folder.names())));
        folder.publish();
        execution.staleness().ifPresent(Staleness::record);
        return outcome;
    }

    /** An expectation that is tested on no key has not held. */
    private void requireJudged(Expectations expectations) {
        Set<Program.Expectation> judged =
                expectations.all().stream().map(Expectations.Tally::expectation).collect(Collectors.toSet());
        expectations.add(
                Key.NONE,
                program.expectations().stream()
                        .filter(one -> !judged.contains(one))
                        .map(one -> new KeyResult.Verdict(one, false, "no key is left to test it on"))
                        .toList());
    }

    private List<Section> sections(KeyResult shared, PanelTally panel, Map<String, List<Note>> notes) {
        List<Section> sections = new ArrayList<>();
        for (Program.Item item : program.shown()) {
            String name = item.content();
            if (item.isText()) {
                sections.add(new Section(item, "", Section.Rank.RESULT, List.of(), List.of()));
            } else {
                Snapshot value = shared.values().get(name);
                List<Note> own = notes.getOrDefault(name, List.of());
                sections.add(
                        value == null
                                ? layout.ofPanel(
                                        name, blocksOf(panel.summaries().get(name), notes.containsKey(name)), own)
                                : layout.of(name, value, own));
            }
        }
        return sections;
    }

    private static List<Block> blocksOf(@Nullable PanelSummary summary, boolean explained) {
        if (summary != null) {
            return summary.describe();
        }
        return explained
                ? List.of()
                : List.of(Note.warn("This failed for every key; " + Panel.FAILURES + ".csv says why."));
    }

    /** Sorted by name, so that the order of the spec's lines does not show in the file. */
    private Fields resultsFile(Map<String, Value> results, Map<String, List<Note>> notes, Expectations expectations) {
        Fields.Builder values = Fields.builder();
        results.keySet().removeIf(name -> !selection.isNamed(name));
        results.forEach(values::put);
        Fields.Builder remarks = Fields.builder();
        notes.forEach((name, own) -> {
            if (!own.isEmpty() && selection.isNamed(name)) {
                remarks.put(name, ListValue.ofTexts(own.stream().map(Note::text).toList()));
            }
        });
        List<Value> verdicts = expectations.all().stream()
                .sorted(Comparator.comparing(tally -> tally.expectation().text()))
                .<Value>map(tally -> Fields.builder()
                        .put("expect", tally.expectation().text())
                        .put("holds", Scalar.of(tally.holds()))
                        .put("values", tally.outcome())
                        .build())
                .toList();
        return Fields.builder()
                .put("format", RESULTS_FORMAT)
                .put("results", values.build())
                .put("notes", remarks.build())
                .put("expectations", new ListValue(verdicts))
                .build();
    }

    private Fields runFile(List<String> files) {
        Execution.CacheUse cache = execution.cacheUse();
        Fields.Builder inputs = Fields.builder();
        program.files().forEach(file -> inputs.put(file.name(), Hashes.of(file.text())));
        execution.datasets().forEach(dataset -> inputs.put(dataset.options().shownAs(), dataset.hash()));
        Fields.Builder settings = Fields.builder();
        program.settings().forEach(settings::put);
        Fields.Builder run = Fields.builder()
                .put("format", RESULTS_FORMAT)
                .put("auspex", Version.number())
                .put("java", System.getProperty("java.version", ""))
                .put("seed", (double) program.seed())
                .put("set", settings.build())
                .put("inputs", inputs.build())
                .put("threads", setup.threads())
                .put("seconds", Math.rint((System.nanoTime() - started) / 1e6) / 1e3)
                .put("cache_hits", (double) cache.hits())
                .put("cache_misses", (double) cache.misses());
        cache.fits()
                .ifPresent(
                        fits -> run.put("fits_made", (double) fits.made()).put("fits_reused", (double) fits.reused()));
        return run.put("recomputed", ListValue.ofTexts(cache.computed()))
                .put(
                        "files",
                        ListValue.ofTexts(Stream.concat(files.stream(), Stream.of(OutputFolder.MANIFEST))
                                .toList()))
                .build();
    }
}
