package org.auspex.runtime.compare;

import static java.util.stream.Collectors.joining;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.value.External;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.report.Json;
import org.auspex.runtime.report.Version;

/**
 * What a run rested on and what came of it, in a file small enough to commit.
 *
 * @param program the versions of Auspex and Java
 * @param spec a hash of the spec and its imports, without comments or layout
 * @param editions the default edition of each function that has several, so that a call added later has one too
 */
public record Lock(
        String program,
        double tolerance,
        Map<String, String> settings,
        String spec,
        Map<String, Integer> editions,
        Map<String, Input> data,
        Map<String, Result> results) {
    /** Covers other Java versions and processors, whose last digits an optimiser magnifies. */
    public static final double USUAL_TOLERANCE = 1e-3;

    private static final int FORMAT = 1;
    private static final int HASH_DIGITS = 16;
    private static final int FIGURE_DIGITS = 12;

    /** Hashes of a data file: of its bytes, and of the series read from them. */
    public record Input(String bytes, String values) {}

    /** One declaration: the hash of its node, the files that it reads, and its headline. */
    public record Result(String definition, List<String> reads, Map<String, Scalar> figures) {}

    /**
     * The lock of a run that has written a folder.
     *
     * @param earlier results to be compared with, whose figures are taken too: a forecast's last step may by now be its third
     */
    public static Lock of(
            Execution execution, Path folder, String specEssence, double tolerance, Map<String, Result> earlier) {
        RunFolder run = RunFolder.open(folder);
        Map<String, Input> data = new TreeMap<>();
        execution.datasets().stream()
                .collect(Collectors.groupingBy(one -> one.options().shownAs()))
                .forEach((name, readings) -> data.put(
                        name,
                        new Input(
                                readings.get(0).hash(),
                                Hashes.of(readings.stream()
                                                .map(Dataset::fingerprint)
                                                .sorted()
                                                .distinct()
                                                .collect(joining()))
                                        .substring(0, HASH_DIGITS))));
        execution.program().declarations().stream()
                .flatMap(declaration -> execution.externalsOf(declaration).stream())
                .forEach(files -> data.put(
                        files.name(),
                        new Input(
                                files.hashes().get(files.hashes().size() - 1),
                                Hashes.of(String.join("", files.hashes())).substring(0, HASH_DIGITS))));
        Map<String, Integer> editions = Library.newestEditions();
        editions.putAll(execution.program().editions());
        Map<String, Result> results = new TreeMap<>();
        for (Program.Declaration declaration : execution.program().declarations()) {
            if (declaration.isOnlyShown()) {
                continue;
            }
            Result old = earlier.get(declaration.name());
            Set<String> lockedBefore = old == null ? Set.of() : old.figures.keySet();
            Map<String, Scalar> own = run.results().has(declaration.name())
                    ? Headline.of(run, declaration.name(), lockedBefore)
                    : new LinkedHashMap<>();
            own.replaceAll((path, value) -> value instanceof NumberValue number && Double.isFinite(number.number())
                    ? Scalar.of(new BigDecimal(number.number())
                            .round(new java.math.MathContext(FIGURE_DIGITS))
                            .doubleValue())
                    : value);
            results.put(
                    declaration.name(),
                    new Result(
                            definition(declaration, editions),
                            Stream.concat(
                                            execution.datasetsOf(declaration).stream()
                                                    .map(one -> one.options().shownAs()),
                                            execution.externalsOf(declaration).stream()
                                                    .map(External::name))
                                    .distinct()
                                    .sorted()
                                    .toList(),
                            own));
        }
        return new Lock(
                "Auspex " + Version.number() + " on Java " + System.getProperty("java.version"),
                tolerance,
                execution.program().settings(),
                specEssence.substring(0, HASH_DIGITS),
                editions,
                data,
                results);
    }

    /** The edition that a call had by default when this lock was made; a function that it does not list had no other. */
    public int edition(String function) {
        return editions.getOrDefault(function, 1);
    }

    /** The hash that this lock would hold for a declaration. */
    String definition(Program.Declaration declaration) {
        return definition(declaration, editions);
    }

    private static String definition(Program.Declaration declaration, Map<String, Integer> editions) {
        return declaration
                .node()
                .hashUnder(function -> editions.getOrDefault(function, 1))
                .substring(0, HASH_DIGITS);
    }

    public String text() {
        Fields.Builder head = Fields.builder()
                .put("format", FORMAT)
                .put("program", program)
                .put("tolerance", tolerance)
                .put("set", each(settings, Scalar::of))
                .put("spec", spec)
                .put("editions", each(editions, edition -> Scalar.of(edition.doubleValue())));
        return Json.pretty(head.put(
                        "data",
                        each(
                                data,
                                input -> Fields.builder()
                                        .put("sha256", input.bytes)
                                        .put("values", input.values)
                                        .build()))
                .put(
                        "results",
                        each(
                                results,
                                result -> Fields.builder()
                                        .put("definition", result.definition)
                                        .put("reads", ListValue.ofTexts(result.reads))
                                        .put("figures", Fields.of(result.figures))
                                        .build()))
                .build());
    }

    private static <T> Fields each(Map<String, T> entries, Function<T, Value> form) {
        Fields.Builder fields = Fields.builder();
        entries.forEach((name, entry) -> fields.put(name, form.apply(entry)));
        return fields.build();
    }

    public static Lock parse(byte[] content, String file) {
        try {
            Fields lock = Json.read(new ByteArrayInputStream(content)).fields();
            if (!lock.has("format") || !lock.get("format").equals(Scalar.of(FORMAT))) {
                throw new IOException("it is not of format " + FORMAT + ", so it may come from a later Auspex");
            }
            return parse(lock).orElseThrow(() -> new IOException("a field is missing, or of the wrong kind"));
        } catch (IOException e) {
            int line =
                    e instanceof com.fasterxml.jackson.core.JsonProcessingException json && json.getLocation() != null
                            ? json.getLocation().getLineNr()
                            : 1;
            throw Problem.inData("cannot read the lock file: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""))
                    .hint("restore it from git, or write it again with `auspex lock --upgrade`")
                    .at(Place.ofLine(file, line))
                    .failure();
        }
    }

    private static Optional<Lock> parse(Fields lock) {
        try {
            return Optional.of(new Lock(
                    text(lock.get("program")),
                    ((NumberValue) lock.get("tolerance")).number(),
                    entries(lock.get("set"), Lock::text),
                    text(lock.get("spec")),
                    lock.has("editions") ? entries(lock.get("editions"), Lock::readEdition) : Map.of(),
                    entries(
                            lock.get("data"),
                            input -> new Input(
                                    text(input.fields().get("sha256")),
                                    text(input.fields().get("values")))),
                    entries(
                            lock.get("results"),
                            result -> new Result(
                                    text(result.fields().get("definition")),
                                    ((ListValue) result.fields().get("reads"))
                                            .items().stream().map(Lock::text).toList(),
                                    entries(result.fields().get("figures"), Scalar.class::cast)))));
        } catch (Failure | ClassCastException e) {
            return Optional.empty();
        }
    }

    private static int readEdition(Value value) {
        double edition = ((NumberValue) value).number();
        if (edition < 1 || edition != (int) edition) {
            throw Problem.inData("an edition is a whole number from 1").failure();
        }
        return (int) edition;
    }

    private static String text(Value value) {
        return ((TextValue) value).text();
    }

    private static <T> Map<String, T> entries(Value record, Function<Value, T> reader) {
        Map<String, T> entries = new LinkedHashMap<>();
        record.fields()
                .names()
                .forEach(name -> entries.put(name, reader.apply(record.fields().get(name))));
        return entries;
    }
}
