package org.auspex.compiler.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.DefaultErrorStrategy;
import org.antlr.v4.runtime.InputMismatchException;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.auspex.grammar.AuspexParser;

/** Gives up on a line at its first error and carries on with the next, so each slip gets exactly one message. */
final class Recovery extends DefaultErrorStrategy {
    private final SyntaxAdvice advice;
    private final Set<Token> explained;
    private final List<Token> abandoned = new ArrayList<>();

    Recovery(SyntaxAdvice advice, Set<Token> explained) {
        this.advice = advice;
        this.explained = explained;
    }

    /** The first token of each line that could not even begin to be parsed. */
    List<Token> abandoned() {
        return abandoned;
    }

    @Override
    public void reportError(Parser parser, RecognitionException error) {
        // Reported in recover, once the error has reached the line that it spoils.
    }

    @Override
    public Token recoverInline(Parser parser) {
        throw new InputMismatchException(parser);
    }

    @Override
    public void recover(Parser parser, RecognitionException error) {
        ParserRuleContext context = parser.getContext();
        boolean wholeLine = context instanceof AuspexParser.StatementContext
                || context instanceof AuspexParser.EntryContext
                || context instanceof AuspexParser.ItemContext
                || context instanceof AuspexParser.SpecContext;
        if (!wholeLine) {
            throw error;
        }
        if (!explained.contains(error.getOffendingToken())) {
            advice.misplaced(parser.getTokenStream(), error, context);
        }
        skipLine(parser);
    }

    /** Called before each turn of a loop; in the loops over lines, skips those that no line can begin like. */
    @Override
    public void sync(Parser parser) {
        ParserRuleContext context = parser.getContext();
        boolean inBraces = context.getToken(AuspexParser.LBRACE, 0) != null;
        if (!(context instanceof AuspexParser.SpecContext) && !inBraces) {
            return;
        }
        while (parser.getCurrentToken().getType() != Token.EOF
                && !parser.isExpectedToken(parser.getCurrentToken().getType())) {
            advice.badStart(parser.getTokenStream(), context);
            abandoned.add(parser.getCurrentToken());
            skipLine(parser);
        }
    }

    /** A line that opens a block takes the block with it. */
    private static void skipLine(Parser parser) {
        int depth = 0;
        for (int type = parser.getCurrentToken().getType();
                type != Token.EOF;
                type = parser.getCurrentToken().getType()) {
            parser.getTokenStream().consume();
            depth += switch (type) {
                case AuspexParser.LBRACE -> 1;
                case AuspexParser.RBRACE -> -1;
                default -> 0;
            };
            if (type == AuspexParser.NEWLINE && depth <= 0) {
                return;
            }
        }
    }
}
