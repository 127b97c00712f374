package org.auspex.compiler.syntax;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The syntax tree of a statement. */
public sealed interface Statement {
    /** The words that begin one. */
    List<String> WORDS = List.of(
            "let",
            "data",
            "series",
            "model",
            "forecast",
            "system",
            "collective",
            "perturbation",
            "expert",
            "decision",
            "expect",
            "report",
            "import",
            "seed");

    /** A text as a spec writes it. */
    static String quoted(String text) {
        return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"";
    }

    /** The whole expressions that it holds, apart from those of equations. */
    default List<Expression> expressions() {
        if (this instanceof Binding binding) {
            return List.of(binding.value);
        } else if (this instanceof Function function) {
            return List.of(function.body);
        } else if (this instanceof Expect expect) {
            return List.of(expect.condition);
        } else if (this instanceof Group group) {
            return group.lines.stream()
                    .filter(Option.class::isInstance)
                    .map(line -> ((Option) line).value)
                    .toList();
        }
        return this instanceof Report report
                ? report.items.stream()
                        .filter(Shown.class::isInstance)
                        .map(item -> ((Shown) item).value)
                        .toList()
                : List.of();
    }

    /** A statement that gives something a name. */
    sealed interface Definition extends Statement {
        Name name();
    }

    /** {@code seed 1990}. */
    record SeedLine(Name value) implements Statement {}

    /** {@code import "common.apx"}. */
    record Import(Name path) implements Statement {}

    /** {@code model m = ...} and the like. */
    record Binding(Name word, Name name, Expression value) implements Definition {}

    /**
     * {@code let f(a, b: 1) = ...}. Functions have names of their own, so this is no {@link Definition}.
     *
     * @param help the comment above it
     */
    record Function(Name name, List<Formal> parameters, Expression body, String help) implements Statement {
        public String signature() {
            return parameters.stream()
                    .map(one -> one.name.text()
                            + one.fallback
                                    .map(value -> ": " + value.span().text())
                                    .orElse(""))
                    .collect(Collectors.joining(", ", name.text() + "(", ")"));
        }
    }

    /** A parameter of such a function. */
    record Formal(Name name, Optional<Expression> fallback) {}

    /** {@code system s { ... }} and the like. */
    record Group(Name word, Name name, List<Line> lines) implements Definition {}

    /** A definition with a syntax error; its name is kept so that its uses raise no further errors. */
    record Broken(Name name) implements Definition {}

    /** {@code expect condition}. */
    record Expect(Expression condition) implements Statement {}

    /** {@code report "title" { ... }}. */
    record Report(Name title, List<ReportItem> items) implements Statement {}

    /** What a report holds. */
    sealed interface ReportItem {}

    /** {@code text "..."}. */
    record Paragraph(String text, boolean heading) implements ReportItem {}

    /** One of the things of a {@code show} line. */
    record Shown(Expression value, String title, String unit) implements ReportItem {}

    /** An entry of a block. */
    sealed interface Line {}

    /** {@code name: value}. */
    record Option(Name name, Expression value) implements Line {}

    /** One name of a {@code param} or {@code state} line. */
    record Unknown(Name word, Name name, Optional<Expression> start) implements Line {}

    /** {@code left ~ right} or {@code left = right}. */
    record Relation(Expression left, boolean estimated, Expression right, Span span) implements Line {}

    /** {@code given condition}, or {@code given name ~ prior}. */
    record Given(Expression condition, Optional<Expression> prior) implements Line {}
}
