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

    public static List<Statement> parse(Source source, Problems problems) {
        List<Token> visible = new AuspexLexer(CharStreams.fromString(source.text()))
                .getAllTokens().stream()
                        .filter(token -> token.getChannel() == Token.DEFAULT_CHANNEL)
                        .<Token>map(token -> token)
                        .toList();
        new SyntaxAdvice(source, problems).decimalCommas(visible);
        LineJoiner joiner = new LineJoiner(source, problems);
        List<Token> tokens = joiner.join(visible).orElse(List.of());
        if (tokens.isEmpty()) {
            return List.of();
        }
        AuspexParser parser = new AuspexParser(new CommonTokenStream(new ListTokenSource(tokens)));
        Recovery recovery = new Recovery(new SyntaxAdvice(source, problems), joiner.explained());
        parser.removeErrorListeners();
        parser.setErrorHandler(recovery);
        List<AuspexParser.StatementContext> parsed = parser.spec().statement();
        TreeBuilder builder = new TreeBuilder(source, problems);
        List<Statement> statements = new ArrayList<>();
        for (AuspexParser.StatementContext context : parsed) {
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
            boolean defines = next == AuspexLexer.ASSIGN || next == AuspexLexer.LBRACE || next == AuspexLexer.LT;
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
