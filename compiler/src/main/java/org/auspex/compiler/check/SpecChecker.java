package org.auspex.compiler.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.compiler.syntax.SpecFile;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.report.Panel;

/** Checks a whole spec in one pass, and warns of declarations that serve nothing. */
public final class SpecChecker {
    private final List<SpecFile> files;
    private final Problems problems;
    private final Settings settings;
    private final long seed;
    private final Declarations declarations;

    private SpecChecker(List<SpecFile> files, Map<String, String> given, Editions editions, Problems problems) {
        this.files = files;
        this.problems = problems;
        this.settings = new Settings(given, problems);
        this.seed = only(files.get(0), Statement.SeedLine.class, Statement.SeedLine::value, "seed", problems)
                .map(line -> seed(line.value(), problems))
                .orElse(0L);
        this.declarations = new Declarations(
                files,
                new Functions(
                        files.stream()
                                .flatMap(file -> all(file, Statement.Function.class).stream())
                                .toList(),
                        problems),
                settings,
                new Pins(editions, problems),
                seed,
                problems);
    }

    /** The first file is the spec that is run; only its {@code seed} and {@code report} count. */
    public static CheckedSpec check(
            List<SpecFile> files, Map<String, String> settings, Editions editions, Problems problems) {
        return new SpecChecker(files, settings, editions, problems).check();
    }

    private CheckedSpec check() {
        files.forEach(file ->
                all(file, Statement.Definition.class).forEach(definition -> declarations.define(definition, file)));
        List<CheckedSpec.Declared> declared = new ArrayList<>();
        declarations
                .entries()
                .forEach((name, entry) ->
                        declared.add(new CheckedSpec.Declared(entry.word(), name, declarations.valueOf(name))));
        List<CheckedSpec.Expected> expectations = files.stream()
                .flatMap(file ->
                        all(file, Statement.Expect.class).stream().map(expect -> expectation(expect.condition())))
                .toList();
        Optional<Program.Layout> layout = only(
                        files.get(0), Statement.Report.class, Statement.Report::title, "report", problems)
                .map(report -> new ReportChecker(declarations, problems).layout(report, declared));
        settings.reportUnmatched();
        requireOwnFiles(declared);
        List<Statement.Function> uncalled = all(files.get(0), Statement.Function.class).stream()
                .filter(function ->
                        !declarations.functions().isUsed(function.name().text()))
                .toList();
        uncalled.forEach(
                function -> declarations.checker(function.name().text()).checkUncalled(function));
        if (!problems.hasErrors()) {
            if (files.get(0).statements().isEmpty()) {
                problems.add(Problem.warning("the spec is empty, so there is nothing to compute")
                        .hint("see that the file was saved; `auspex init` writes a spec to start from"));
            }
            warnOfUnused(layout.isPresent());
            // A file of nothing but functions is a library.
            uncalled.stream()
                    .filter(function -> !declared.isEmpty())
                    .forEach(function -> problems.warn(
                            function.name().span(),
                            "the function `" + function.name().text() + "` is never used",
                            "call it, or take it out"));
        }
        return new CheckedSpec(seed, declarations.pins().used(), declared, expectations, layout);
    }

    private static long seed(Name value, Problems problems) {
        if (value.text().matches("\\d{1,15}")) {
            return Long.parseLong(value.text());
        }
        problems.error(value.span(), "the seed must be a whole number of at most 15 digits", "");
        return 0;
    }

    private CheckedSpec.Expected expectation(Expression condition) {
        Typed typed = declarations.checker("expect").check(condition);
        new KeyChecker(declarations, problems).requireJoinable(typed);
        if (!Type.TRUTH.accepts(typed.type())) {
            problems.error(
                    condition.span(),
                    "`expect` needs something true or false, but this is "
                            + typed.type().phrase(),
                    switch (typed.type().kind()) {
                        case SERIES -> "pick a time with `[ ]`, or compare `min(...)` or `max(...)`";
                        case EVENT -> "compare its `probability(...)` at some time";
                        default -> "compare it with something, or use `near(a, b, tolerance)`";
                    });
        }
        return new CheckedSpec.Expected(typed, sides(typed));
    }

    /** The values that a condition compares, found through its connectives. */
    private static List<Typed> sides(Typed condition) {
        if (!(condition instanceof Typed.Apply call)
                || call.type().kind() != Type.Kind.TRUTH
                || call.operation().equals(Syntax.ITEM)) {
            return List.of(condition);
        }
        return call.arguments().values().stream()
                .limit(2)
                .flatMap(argument -> sides(argument).stream())
                .toList();
    }

    /** A forecast's file is named after it, and some file systems do not tell upper case from lower. */
    private void requireOwnFiles(List<CheckedSpec.Declared> declared) {
        Map<String, String> taken = new HashMap<>(Map.of(Panel.FAILURES, "the list of failed keys"));
        for (CheckedSpec.Declared one : declared) {
            String other = one.value().type().kind() == Type.Kind.FORECAST
                            && !one.word().equals(Program.Declaration.SHOWN)
                    ? taken.putIfAbsent(one.name().toLowerCase(Locale.ROOT), "`" + one.name() + "`")
                    : null;
            if (other != null) {
                problems.error(
                        nameOf(one),
                        "the file for `" + one.name() + "` would have the same name as that for " + other,
                        "rename it");
            } else if (one.name().equalsIgnoreCase(Panel.FAILURES)
                    && !one.value().keys().columns().isEmpty()
                    && !one.word().equals("data")) {
                problems.warn(
                        nameOf(one),
                        "`" + one.name() + "` gets no CSV file, since that is the name of the list of failed keys",
                        "rename it to get its values for each key");
            }
        }
    }

    private Span nameOf(CheckedSpec.Declared declared) {
        return Objects.requireNonNull(declarations.entries().get(declared.name()))
                .definition()
                .name()
                .span();
    }

    /** Without a report everything is shown, so only mere ingredients can be idle. Imported files are libraries. */
    private void warnOfUnused(boolean hasReport) {
        declarations.entries().forEach((name, entry) -> {
            Typed value = declarations.valueOf(name);
            boolean ingredient = Set.of("data", "perturbation").contains(entry.word())
                    || declarations.literalValue(value).isPresent();
            boolean idle = value.type().kind() != Type.Kind.FORECAST && (hasReport || ingredient);
            if (idle
                    && !declarations.isUsed(name)
                    && entry.file().source().equals(files.get(0).source())) {
                problems.warn(
                        entry.definition().name().span(),
                        "`" + name + "` is never used",
                        unusedHint(entry.word(), ingredient));
            }
        });
    }

    private static String unusedHint(String word, boolean ingredient) {
        if (word.equals("perturbation")) {
            return "pass it to `predict` with `under:`";
        }
        return ingredient ? "use it, or remove it" : "show it in the report, or remove it";
    }

    private static <T extends Statement> List<T> all(SpecFile file, Class<T> kind) {
        return file.statements().stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }

    private static <T extends Statement> Optional<T> only(
            SpecFile file, Class<T> kind, Function<T, Name> mark, String word, Problems problems) {
        List<T> found = all(file, kind);
        found.stream()
                .skip(1)
                .forEach(extra -> problems.error(
                        mark.apply(extra).span(),
                        "a spec has only one `" + word + "`",
                        "the first is on line "
                                + mark.apply(found.get(0)).span().place().line()));
        return found.stream().findFirst();
    }
}
