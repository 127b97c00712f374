package org.auspex.compiler.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.Token;
import org.auspex.grammar.AuspexLexer;
import org.auspex.grammar.AuspexParser;

/** Turns the text of a spec into statements, and reports every line that is not one. */
public final class SpecParser {
    private SpecParser() {}

    /** What the parser made of a text, and where it gave up. */
    private record Parse(List<Token> tokens, AuspexParser.SpecContext tree, Recovery recovery) {}

    /** All tokens, comments included. */
    public static List<Token> tokens(Source source) {
        return List.copyOf(new AuspexLexer(CharStreams.fromString(source.text())).getAllTokens());
    }

    private static Parse run(Source source, Problems problems) {
        List<Token> visible = tokens(source).stream()
                .filter(token -> token.getChannel() == Token.DEFAULT_CHANNEL)
                .toList();
        SyntaxAdvice advice = new SyntaxAdvice(source, problems);
        advice.decimalCommas(visible);
        LineJoiner joiner = new LineJoiner(source, problems);
        List<Token> tokens = joiner.join(visible).orElse(List.of());
        CommonTokenStream stream = new CommonTokenStream(new ListTokenSource(tokens));
        // Advice looks at the tokens after an error too.
        stream.fill();
        AuspexParser parser = new AuspexParser(stream);
        Recovery recovery = new Recovery(advice, joiner.explained());
        parser.removeErrorListeners();
        parser.setErrorHandler(recovery);
        return new Parse(tokens, parser.spec(), recovery);
    }

    /** The parser's own tree, which has every token; empty if there are errors. */
    public static Optional<AuspexParser.SpecContext> soundTree(Source source, Problems problems) {
        var tree = run(source, problems).tree;
        return problems.hasErrors() ? Optional.empty() : Optional.of(tree);
    }

    public static List<Statement> parse(Source source, Problems problems) {
        BareDate.warnings(source).forEach(problems::add);
        Parse parse = run(source, problems);
        List<Token> tokens = parse.tokens;
        Recovery recovery = parse.recovery;
        TreeBuilder builder = new TreeBuilder(source, problems);
        List<Statement> statements = new ArrayList<>();
        for (AuspexParser.StatementContext context : parse.tree.statement()) {
            if (isSound(context, recovery.abandoned())) {
                statements.add(builder.statement(context));
            } else {
                salvage(source, tokens, context.getStart()).ifPresent(statements::add);
            }
        }
        recovery.abandoned().forEach(start -> salvage(source, tokens, start).ifPresent(statements::add));
        return statements;
    }

    private static boolean isSound(AuspexParser.StatementContext context, List<Token> abandoned) {
        if (context.exception != null) {
            return false;
        }
        boolean linesSound = context instanceof AuspexParser.BlockContext block
                ? block.entries().entry().stream().allMatch(entry -> entry.exception == null)
                : !(context instanceof AuspexParser.ReportContext report)
                        || report.items().item().stream().allMatch(item -> item.exception == null);
        return linesSound
                && abandoned.stream()
                        .noneMatch(token -> token.getTokenIndex()
                                        > context.getStart().getTokenIndex()
                                && token.getTokenIndex() < context.getStop().getTokenIndex());
    }

    /** The name that a broken line was going to define: the one just before its first {@code =} or brace. */
    private static Optional<Statement> salvage(Source source, List<Token> tokens, Token start) {
        for (int i = start.getTokenIndex(); i < Math.min(start.getTokenIndex() + 2, tokens.size() - 1); i++) {
            int next = tokens.get(i + 1).getType();
            boolean defines = next == AuspexLexer.ASSIGN
                    || next == AuspexLexer.LBRACE
                    || next == AuspexLexer.LT
                    || (next == AuspexLexer.LPAREN && i > start.getTokenIndex());
            if (defines && start.getType() != AuspexLexer.EXPECT && start.getType() != AuspexLexer.REPORT) {
                return Optional.of(
                        new Statement.Broken(new Name(tokens.get(i).getText(), span(source, tokens.get(i)))));
            }
        }
        return Optional.empty();
    }

    static Span span(Source source, Token token) {
        return new Span(source, token.getStartIndex(), token.getStopIndex() + 1);
    }
}
