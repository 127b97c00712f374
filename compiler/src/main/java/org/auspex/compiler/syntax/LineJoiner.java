package org.auspex.compiler.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;
import org.auspex.grammar.AuspexLexer;
import org.auspex.runtime.data.problem.Wording;

/**
 * Decides which line ends end a statement, and puts one before every closing brace. It also closes brackets that were
 * left open at the next declaration, so that one slip does not hide the errors after it.
 */
final class LineJoiner {
    static final Set<Integer> CONTINUING = Set.of(
            AuspexLexer.PLUS,
            AuspexLexer.MINUS,
            AuspexLexer.STAR,
            AuspexLexer.SLASH,
            AuspexLexer.CARET,
            AuspexLexer.RANGE,
            AuspexLexer.LT,
            AuspexLexer.LE,
            AuspexLexer.GT,
            AuspexLexer.GE,
            AuspexLexer.EQ,
            AuspexLexer.NE,
            AuspexLexer.AND,
            AuspexLexer.OR,
            AuspexLexer.NOT,
            AuspexLexer.ASSIGN,
            AuspexLexer.TILDE,
            AuspexLexer.COMMA,
            AuspexLexer.COLON);

    private static final Set<Integer> DECLARING = Set.of(
            AuspexLexer.LET,
            AuspexLexer.DATA,
            AuspexLexer.SERIES,
            AuspexLexer.MODEL,
            AuspexLexer.FORECAST,
            AuspexLexer.SYSTEM,
            AuspexLexer.COLLECTIVE,
            AuspexLexer.PERTURBATION,
            AuspexLexer.EXPERT,
            AuspexLexer.DECISION,
            AuspexLexer.EXPECT,
            AuspexLexer.REPORT);

    /** Bounds on the depth of the syntax tree, which later phases walk recursively. */
    private static final int DEEPEST = 100;

    private static final int LONGEST = 20_000;

    private final Source source;
    private final Problems problems;
    private final List<Token> joined = new ArrayList<>();
    private final Deque<Token> brackets = new ArrayDeque<>();
    private final Deque<Token> braces = new ArrayDeque<>();
    private final Set<Token> explained = new HashSet<>();
    private int lineLength;

    LineJoiner(Source source, Problems problems) {
        this.source = source;
        this.problems = problems;
    }

    /** Line ends at which the parser will stumble over something that is already reported. */
    Set<Token> explained() {
        return explained;
    }

    /** Empty when the text is past a limit. */
    Optional<List<Token>> join(List<Token> tokens) {
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.getType() == AuspexLexer.NEWLINE) {
                lineEnd(token, startsStatement(tokens, i + 1));
            } else if (!accept(token)) {
                return Optional.empty();
            }
        }
        if (!joined.isEmpty()) {
            lineEnd(after(last(), AuspexLexer.NEWLINE), true);
        }
        return Optional.of(joined);
    }

    private boolean accept(Token token) {
        switch (token.getType()) {
            case AuspexLexer.LPAREN, AuspexLexer.LBRACKET -> brackets.push(token);
            case AuspexLexer.RPAREN, AuspexLexer.RBRACKET -> brackets.poll();
            case AuspexLexer.LBRACE -> braces.push(token);
            case AuspexLexer.UNCLOSED_STRING -> brackets.clear();
            case AuspexLexer.RBRACE -> {
                if (!joined.isEmpty()) {
                    endStatement(after(last(), AuspexLexer.NEWLINE));
                }
                braces.poll();
            }
            default -> {}
        }
        joined.add(token);
        if (brackets.size() > DEEPEST || ++lineLength > LONGEST) {
            problems.error(
                    SpecParser.span(source, token),
                    brackets.size() > DEEPEST
                            ? "brackets are nested more than " + DEEPEST + " deep"
                            : "this statement has more than " + Wording.count(LONGEST, "token"),
                    "give its parts names of their own");
            return false;
        }
        return true;
    }

    private void lineEnd(Token token, boolean beforeStatement) {
        if (!beforeStatement && (!brackets.isEmpty() || (!joined.isEmpty() && CONTINUING.contains(last().getType())))) {
            return;
        }
        endStatement(token);
        while (beforeStatement && !braces.isEmpty()) {
            problems.error(
                    SpecParser.span(source, braces.pop()),
                    "this `{` is never closed",
                    "add `}` after the block's last line");
            joined.add(after(last(), AuspexLexer.RBRACE));
        }
    }

    private void endStatement(Token end) {
        if (!brackets.isEmpty()) {
            Token open = brackets.pop();
            problems.error(
                    SpecParser.span(source, open),
                    "this `" + open.getText() + "` is never closed",
                    "add `" + (open.getType() == AuspexLexer.LPAREN ? ")" : "]") + "`");
            brackets.clear();
            explained.add(end);
        }
        joined.add(end);
        lineLength = 0;
    }

    /** A declaring word and then a name or a title cannot be the middle of an expression. */
    static boolean startsStatement(List<Token> tokens, int at) {
        return at + 1 < tokens.size()
                && DECLARING.contains(tokens.get(at).getType())
                && (tokens.get(at + 1).getType() == AuspexLexer.NAME
                        || tokens.get(at + 1).getType() == AuspexLexer.STRING);
    }

    private Token last() {
        return joined.get(joined.size() - 1);
    }

    private static Token after(Token previous, int type) {
        CommonToken token = new CommonToken(type, "");
        token.setStartIndex(previous.getStopIndex() + 1);
        token.setStopIndex(previous.getStopIndex());
        return token;
    }
}
