package org.auspex.compiler.lower;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.auspex.compiler.check.CheckedSpec;
import org.auspex.compiler.check.Typed;
import org.auspex.compiler.syntax.Span;
import org.auspex.compiler.syntax.SpecFile;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.graph.Node;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.Type;

/** Turns a checked spec into a graph in which equal sub-expressions are one node. */
public final class Lowering {
    /** Values that carry their declaration's name into equations, scores and files. */
    private static final Set<Type.Kind> NAMED = EnumSet.of(Type.Kind.SERIES, Type.Kind.MODEL, Type.Kind.UNKNOWN);

    private final Map<String, Typed> definitions = new HashMap<>();
    private final Map<String, Node> declared = new HashMap<>();
    /** An item of a list may be used many times over without being checked again. */
    private final IdentityHashMap<Typed, Node> lowered = new IdentityHashMap<>();

    private final Map<Node, Node> shared = new HashMap<>();
    private final Map<Node, Program.Site> sites = new HashMap<>();

    private Lowering() {}

    public static Program lower(Path spec, List<SpecFile> files, Map<String, String> settings, CheckedSpec checked) {
        return lower(spec, files, settings, checked, checked);
    }

    /** The program of one declaration, which needs only what it depends on to be sound. */
    public static Program lowerOnly(String name, Path spec, List<SpecFile> files, CheckedSpec checked) {
        return lower(
                spec,
                files,
                Map.of(),
                checked,
                new CheckedSpec(
                        checked.seed(),
                        checked.pins(),
                        checked.declarations().stream()
                                .filter(one -> one.name().equals(name))
                                .toList(),
                        List.of(),
                        Optional.empty()));
    }

    private static Program lower(
            Path spec, List<SpecFile> files, Map<String, String> settings, CheckedSpec whole, CheckedSpec checked) {
        Lowering lowering = new Lowering();
        whole.declarations().forEach(one -> lowering.definitions.put(one.name(), one.value()));
        List<Program.Declaration> declarations = checked.declarations().stream()
                .map(one -> new Program.Declaration(one.name(), one.word(), lowering.declaration(one.name())))
                .toList();
        List<Program.Expectation> expectations =
                checked.expectations().stream().map(lowering::expectation).toList();
        return new Program(
                files.get(0).path().toString().replaceFirst("(?<=.)\\.apx$", ""),
                spec.resolveSibling(""),
                files.stream()
                        .map(file -> new Program.SourceText(
                                file.path().toString(), file.source().text()))
                        .toList(),
                new TreeMap<>(settings),
                checked.pins(),
                checked.seed(),
                declarations,
                expectations,
                checked.layout(),
                lowering.sites);
    }

    private Program.Expectation expectation(CheckedSpec.Expected expected) {
        Map<String, Node> sides = new LinkedHashMap<>();
        expected.sides().forEach(side -> sides.put(side.span().text(), node(side)));
        Span span = expected.condition().span();
        return new Program.Expectation(span.text(), node(expected.condition()), sides, span.place());
    }

    private Node declaration(String name) {
        Node node = declared.get(name);
        if (node == null) {
            Typed value = Objects.requireNonNull(definitions.get(name));
            node = node(
                    NAMED.contains(value.type().kind()) || value.type().marks().contains(Type.Mark.COMPUTED)
                            ? Typed.syntax(
                                    Syntax.NAME,
                                    List.of("of", "as"),
                                    List.of(value, Typed.text(name, value.span())),
                                    value.type(),
                                    value.span())
                            : value);
            declared.put(name, node);
        }
        return node;
    }

    private Node node(Typed typed) {
        if (typed instanceof Typed.Constant constant) {
            return Node.constant(constant.value());
        } else if (typed instanceof Typed.Use use) {
            return declaration(use.name());
        }
        Node node = lowered.get(typed);
        if (node == null) {
            node = call((Typed.Apply) typed);
            lowered.put(typed, node);
        }
        return node;
    }

    private Node call(Typed.Apply call) {
        Map<String, Node> inputs = new LinkedHashMap<>();
        call.arguments().forEach((name, argument) -> inputs.put(name, node(argument)));
        Expanding expanding = new Expanding(call, inputs);
        Map<String, Node> steps = new TreeMap<>();
        call.function().expansion().of(expanding).forEach((name, step) -> steps.put(name, expanding.node(step)));
        return placed(
                Node.of(
                        call.operation(),
                        call.function(),
                        inputs,
                        steps,
                        call.keys().columns()),
                call);
    }

    private Node placed(Node made, Typed.Apply call) {
        Node node = shared.computeIfAbsent(made, first -> first);
        sites.computeIfAbsent(node, unused -> site(call));
        return node;
    }

    /** Lowers the steps that one call is made of. They all stand in the call's place. */
    private final class Expanding implements Expansion.Written {
        private final Typed.Apply call;
        private final Map<String, Node> arguments;

        Expanding(Typed.Apply call, Map<String, Node> arguments) {
            this.call = call;
            this.arguments = arguments;
        }

        @Override
        public boolean has(String name) {
            return arguments.containsKey(name);
        }

        @Override
        public Type type(String name) {
            return Objects.requireNonNull(call.arguments().get(name), name).type();
        }

        @Override
        public boolean hasKeys() {
            return !call.keys().columns().isEmpty();
        }

        @Override
        public boolean hasKeys(String name) {
            return !Objects.requireNonNull(arguments.get(name), name).keys().isEmpty();
        }

        @Override
        public Optional<Scalar> literal(String name) {
            return Optional.ofNullable(arguments.get(name)).flatMap(Node::value);
        }

        Node node(Expansion.Step step) {
            Map<String, Node> inputs = new LinkedHashMap<>();
            step.inputs().forEach((name, part) -> {
                if (part instanceof Expansion.Step inner) {
                    inputs.put(name, node(inner));
                } else {
                    Optional.ofNullable(arguments.get(((Expansion.Argument) part).name()))
                            .ifPresent(argument -> inputs.put(name, argument));
                }
            });
            return placed(Node.of(step.function().name(), step.function(), inputs), call);
        }
    }

    private static Program.Site site(Typed.Apply call) {
        Map<String, Place> arguments = new HashMap<>();
        call.arguments()
                .forEach((name, argument) -> arguments.put(name, argument.span().place()));
        return new Program.Site(call.site().place(), arguments);
    }
}
