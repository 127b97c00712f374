package org.auspex.compiler.syntax;

import java.util.List;
import java.util.Optional;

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
            "expect",
            "report",
            "import",
            "seed");

    /** A text as a spec writes it. */
    static String quoted(String text) {
        return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"";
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

    /** {@code system s { ... }} and the like. */
    record Group(Name word, Name name, List<Line> lines) implements Definition {}

    /** A definition with a syntax error; its name is kept so that its uses raise no further errors. */
    record Broken(Name name) implements Definition {}

    /** {@code expect condition}. */
    record Expect(Expression condition) implements Statement {}

    /** {@code report "title" { ... }}. */
    record Report(Name title, List<ReportItem> items) implements Statement {}

    /** A paragraph, or one name of a {@code show} line. */
    record ReportItem(boolean isText, Name content) {}

    /** An entry of a block. */
    sealed interface Line {}

    /** {@code name: value}. */
    record Option(Name name, Expression value) implements Line {}

    /** One name of a {@code param} or {@code state} line. */
    record Unknown(Name word, Name name, Optional<Expression> start) implements Line {}

    /** {@code left ~ right} or {@code left = right}. */
    record Relation(Expression left, boolean estimated, Expression right, Span span) implements Line {}

    /** {@code given condition}. */
    record Given(Expression condition) implements Line {}
}
