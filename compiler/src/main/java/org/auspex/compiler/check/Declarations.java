package org.auspex.compiler.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.compiler.syntax.SpecFile;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Type;

/** The named things of a spec. Each is checked when it is first used, which is how order comes not to matter. */
final class Declarations {
    private static final int LONGEST_CHAIN = 10_000;
    private static final Map<String, Type> PROMISED =
            Map.of("data", Type.DATA, "series", Type.SERIES, "model", Type.MODEL, "forecast", Type.FORECAST);

    /** A definition and the file it stands in. */
    record Declared(Statement.Definition definition, SpecFile file) {
        String word() {
            if (definition instanceof Statement.Binding binding) {
                return binding.word().text();
            }
            return definition instanceof Statement.Group group ? group.word().text() : "";
        }
    }

    private final Map<String, Declared> entries = new LinkedHashMap<>();
    private final Map<String, Typed> checked = new HashMap<>();
    private final List<String> inProgress = new ArrayList<>();

    /** By declaration, how many stand in the longest chain that it ends; 1 if it is not here. */
    private final Map<String, Integer> chains = new HashMap<>();

    private final Set<String> used = new HashSet<>();
    private final Settings settings;
    private final Pins pins;
    private final Problems problems;
    private final long seed;

    private final List<SpecFile> files;
    private final Functions functions;
    private final Constants constants = new Constants(this);

    Declarations(
            List<SpecFile> files, Functions functions, Settings settings, Pins pins, long seed, Problems problems) {
        this.files = files;
        this.functions = functions;
        this.settings = settings;
        this.pins = pins;
        this.seed = seed;
        this.problems = problems;
    }

    void define(Statement.Definition definition, SpecFile file) {
        Name name = definition.name();
        Declared earlier = entries.putIfAbsent(name.text(), new Declared(definition, file));
        if (earlier != null
                && !(definition instanceof Statement.Broken)
                && !(earlier.definition() instanceof Statement.Broken)) {
            Place first = earlier.definition().name().span().place();
            problems.error(
                    name.span(),
                    "`" + name.text() + "` is declared twice",
                    "first on line " + first.line() + (earlier.file().equals(file) ? "" : " of " + first.file())
                            + "; nothing can be reassigned");
        }
    }

    Map<String, Declared> entries() {
        return entries;
    }

    Functions functions() {
        return functions;
    }

    Settings settings() {
        return settings;
    }

    Pins pins() {
        return pins;
    }

    Constants constants() {
        return constants;
    }

    /** The folder of the file in which something is written. */
    String folderOf(Span span) {
        return files.stream()
                .filter(file -> file.source().equals(span.source()))
                .findFirst()
                .orElseThrow()
                .folder();
    }

    /** Counts every name in an expression as used, since a branch or a rule may not be written out this time. */
    void mention(Expression expression) {
        expression.withAllParts().forEach(this::mentionPart);
    }

    private void mentionPart(Expression part) {
        if (part instanceof Expression.Reference reference) {
            used.add(reference.name());
        } else if (part instanceof Expression.Invocation call
                && functions.use(call.function().text())) {
            functions
                    .find(call.function().text())
                    .ifPresent(own -> Functions.partsOf(own).forEach(this::mentionPart));
        }
    }

    /** It looks only at what is written, since the declaration may rest on the one that is being checked. */
    boolean holdsText(String name) {
        return Objects.requireNonNull(entries.get(name)).definition() instanceof Statement.Binding binding
                && binding.value() instanceof Expression.Literal literal
                && literal.value() instanceof TextValue;
    }

    boolean isUsed(String name) {
        return used.contains(name);
    }

    /** A reference to a declaration, if there is one of that name. */
    Optional<Typed> use(String name, Span span) {
        if (!entries.containsKey(name)) {
            return Optional.empty();
        }
        used.add(name);
        if (!checked.containsKey(name) && inProgress.contains(name)) {
            List<String> loop = new ArrayList<>(inProgress.subList(inProgress.indexOf(name), inProgress.size()));
            loop.add(name);
            problems.error(
                    span,
                    "`" + name + "` is defined in terms of itself",
                    loop.size() > 2 ? String.join(" -> ", loop) : "nothing can be reassigned; choose a new name");
            return Optional.of(new Typed.Invalid(span));
        }
        if (!extendsChain(name)) {
            problems.error(
                    span,
                    "more than " + Wording.count(LONGEST_CHAIN, "declaration") + " depend on one another in a chain",
                    "");
            return Optional.of(new Typed.Invalid(span));
        }
        Typed value = valueOf(name);
        return Optional.of(new Typed.Use(name, value.type().labelled(name), value.keys(), span));
    }

    /** Whether the declaration being checked may rest on another. A chain counts whole, whichever part was checked first. */
    private boolean extendsChain(String name) {
        if (inProgress.size() >= LONGEST_CHAIN) {
            return false;
        } else if (inProgress.isEmpty()) {
            return true;
        }
        valueOf(name);
        int length = chains.getOrDefault(name, 1) + 1;
        if (length > LONGEST_CHAIN) {
            return false;
        }
        chains.merge(inProgress.get(inProgress.size() - 1), length, Math::max);
        return true;
    }

    Typed valueOf(String name) {
        Typed value = checked.get(name);
        if (value == null) {
            inProgress.add(name);
            value = check(Objects.requireNonNull(entries.get(name)));
            new KeyChecker(this, problems).requireJoinable(value);
            inProgress.remove(inProgress.size() - 1);
            checked.put(name, value);
        }
        return value;
    }

    /** A checker for expressions whose random numbers belong to {@code owner}. */
    ExpressionChecker checker(String owner) {
        return new ExpressionChecker(this, problems, seed + "/" + owner);
    }

    private Typed check(Declared entry) {
        ExpressionChecker checker = checker(entry.definition().name().text());
        if (entry.definition() instanceof Statement.Group group) {
            return new BlockChecker(checker, problems).check(group);
        }
        if (!(entry.definition() instanceof Statement.Binding binding)) {
            return new Typed.Invalid(entry.definition().name().span());
        }
        Typed value = checker.check(binding.value());
        Type promised = PROMISED.getOrDefault(entry.word(), Type.UNKNOWN);
        if (!promised.accepts(value.type())) {
            String fitting = PROMISED.keySet().stream()
                    .filter(word -> Objects.requireNonNull(PROMISED.get(word)).accepts(value.type()))
                    .findFirst()
                    .orElse("let");
            problems.error(
                    binding.word().span(),
                    "`" + binding.name().text() + "` is declared as " + promised.phrase() + ", but it is "
                            + value.type().phrase(),
                    promised.equals(Type.FORECAST) && fitting.equals("model")
                            ? "forecast with `predict(..., horizon: ...)`, or write `model`"
                            : "write `" + fitting + "`");
            return new Typed.Invalid(binding.value().span());
        }
        return entry.word().equals("let") ? settings.apply(binding.name().text(), value) : value;
    }

    /** What a name, or a fixed item of a written list or record, stands for. */
    Typed resolved(Typed typed) {
        if (typed instanceof Typed.Use use) {
            return resolved(valueOf(use.name()));
        } else if (typed instanceof Typed.Apply item
                && item.operation().equals(Syntax.ITEM)
                && resolved(Objects.requireNonNull(item.arguments().get("of"))) instanceof Typed.Apply whole
                && List.of(Syntax.LIST, Syntax.RECORD).contains(whole.operation())
                && constants
                                .valueOf(Objects.requireNonNull(item.arguments().get("key")))
                                .orElse(Fields.NONE)
                        instanceof Scalar key) {
            return Optional.ofNullable(whole.arguments().get(key.exact()))
                    .map(this::resolved)
                    .orElse(typed);
        }
        return typed;
    }

    /** The value of an expression made only of literals, lists and names for them. */
    Optional<Value> literalValue(Typed typed) {
        if (typed instanceof Typed.Constant constant) {
            return Optional.of(constant.value());
        } else if (typed instanceof Typed.Use use) {
            return literalValue(valueOf(use.name()));
        } else if (typed instanceof Typed.Apply list && list.operation().equals(Syntax.LIST)) {
            List<Value> items = list.arguments().values().stream()
                    .map(this::literalValue)
                    .flatMap(Optional::stream)
                    .toList();
            return items.size() == list.arguments().size() ? Optional.of(new ListValue(items)) : Optional.empty();
        }
        return Optional.empty();
    }
}
