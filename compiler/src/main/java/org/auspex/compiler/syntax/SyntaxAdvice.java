package org.auspex.compiler.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.antlr.v4.runtime.InputMismatchException;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.auspex.grammar.AuspexParser;
import org.auspex.runtime.data.problem.Wording;

/** Words syntax errors, with advice for habits that people bring from other languages. */
record SyntaxAdvice(Source source, Problems problems) {
    private static final Map<String, String> HABITS = Map.ofEntries(
            Map.entry("'", "strings go in double quotes"),
            Map.entry("“", "use straight double quotes"),
            Map.entry("”", "use straight double quotes"),
            Map.entry("«", "use straight double quotes"),
            Map.entry("»", "use straight double quotes"),
            Map.entry("„", "use straight double quotes"),
            Map.entry("’", "use straight double quotes"),
            Map.entry("—", "type a minus as `-`"),
            Map.entry("×", "write `*`"),
            Map.entry("≤", "write `<=`"),
            Map.entry("≥", "write `>=`"),
            Map.entry("‘", "use straight double quotes"),
            Map.entry("\u00a0", "this is a no-break space; type an ordinary one"),
            Map.entry("−", "type a minus as `-`"),
            Map.entry("–", "type a minus as `-`"),
            Map.entry(";", "a statement ends with its line"),
            Map.entry("&", "write `and`"),
            Map.entry("|", "write `or`"),
            Map.entry("!", "write `not`, or `!=` for unequal"),
            Map.entry("$", "a column is `data.name`"),
            Map.entry("%", "write `mod(a, b)` for a remainder, and levels as plain numbers"));

    /** A line that begins with something no line here can begin with. */
    void badStart(TokenStream tokens, ParserRuleContext context) {
        Token first = tokens.LT(1);
        Span span = SpecParser.span(source, first);
        if (isStray(first)) {
            stray(first);
        } else if (context instanceof AuspexParser.ItemsContext) {
            problems.error(
                    span,
                    "a report holds only `show` and `text` lines",
                    Wording.didYouMean(first.getText(), List.of("show", "text")).orElse(""));
        } else if (context instanceof AuspexParser.EntriesContext) {
            problems.error(
                    span,
                    "a line of a block cannot begin with " + describe(first),
                    "write an option, a `param` or `given` line, or an equation");
        } else if (first.getType() == AuspexParser.FOR || first.getType() == AuspexParser.IF) {
            problems.error(
                    span,
                    "a statement cannot begin with " + describe(first),
                    first.getType() == AuspexParser.IF
                            ? Habits.CONDITIONAL
                            : "a list is made by rule: `let all = [f(x) for x in list]`");
        } else if (first.getType() == AuspexParser.NAME
                && (tokens.LA(2) == AuspexParser.ASSIGN || tokens.LA(2) == AuspexParser.LT)) {
            problems.error(
                    span,
                    "a declaration begins with a word such as `let`, `series` or `model`",
                    "write `let " + first.getText() + " = ...`");
        } else {
            problems.error(span, "a statement cannot begin with " + describe(first), beginningHint(first));
        }
    }

    private static String beginningHint(Token first) {
        if (first.getType() == AuspexParser.SLASH) {
            return "a comment starts with `#`";
        }
        if (LineJoiner.CONTINUING.contains(first.getType())) {
            return "to continue a line, put the operator at its end";
        }
        return Wording.suggest(first.getText(), Statement.WORDS, "statements begin with");
    }

    /**
     * Warns of 0,5 inside brackets, where it parses as two numbers. People who leave the space out of a list leave it out
     * everywhere, so only a lone pair counts; a list of just that pair must also start with 0, in a spec that spaces its commas.
     */
    void decimalCommas(List<Token> tokens) {
        boolean spaced = IntStream.range(1, tokens.size())
                .anyMatch(i ->
                        tokens.get(i - 1).getType() == AuspexParser.COMMA && !touch(tokens.get(i - 1), tokens.get(i)));
        int depth = 0;
        for (int i = 0; i + 2 < tokens.size(); i++) {
            int type = tokens.get(i).getType();
            depth += switch (type) {
                case AuspexParser.LPAREN, AuspexParser.LBRACKET -> 1;
                case AuspexParser.RPAREN, AuspexParser.RBRACKET -> -1;
                default -> 0;
            };
            if (depth > 0 && isThousands(tokens, i) && !isThousands(tokens, i - 2)) {
                thousands(tokens, i);
            } else if (depth > 0
                    && isTightPair(tokens, i)
                    && !isTightPair(tokens, i - 2)
                    && !isTightPair(tokens, i + 2)) {
                String whole = tokens.get(i - 1).getText();
                String fraction = tokens.get(i + 1).getText();
                boolean wholeList = tokens.get(i - 2).getType() == AuspexParser.LBRACKET
                        && tokens.get(i + 2).getType() == AuspexParser.RBRACKET;
                boolean padded = fraction.matches("0\\d+") && !whole.matches("0\\d+");
                if (!wholeList || padded || (spaced && whole.equals("0"))) {
                    problems.warn(
                            SpecParser.span(source, tokens.get(i - 1))
                                    .through(SpecParser.span(source, tokens.get(i + 1))),
                            "`" + whole + "," + fraction + "` is two numbers",
                            "for one, write `" + whole + "." + fraction + "`"
                                    + (fraction.length() == 3 && !whole.equals("0")
                                            ? " or `" + whole + fraction + "`"
                                            : "")
                                    + "; for two, put a space after the comma");
                }
            }
        }
    }

    /** Whether a comma stands before a group such as the {@code 000} of {@code 1,000}, which is no number of its own. */
    private static boolean isThousands(List<Token> tokens, int comma) {
        return isTightPair(tokens, comma)
                && tokens.get(comma + 1).getText().matches("0\\d\\d")
                && !tokens.get(comma - 1).getText().equals("0");
    }

    private void thousands(List<Token> tokens, int comma) {
        int first = comma;
        int last = comma;
        while (isTightPair(tokens, first - 2) && tokens.get(first - 1).getText().length() == 3) {
            first -= 2;
        }
        while (isTightPair(tokens, last + 2) && tokens.get(last + 3).getText().length() == 3) {
            last += 2;
        }
        Span span =
                SpecParser.span(source, tokens.get(first - 1)).through(SpecParser.span(source, tokens.get(last + 1)));
        problems.warn(
                span,
                "`" + span.text() + "` is " + ((last - first) / 2 + 2) + " numbers",
                "for one, write `" + span.text().replace(",", "") + "`; a comma only separates numbers");
    }

    private static boolean isTightPair(List<Token> tokens, int comma) {
        return comma > 0
                && comma + 1 < tokens.size()
                && tokens.get(comma).getType() == AuspexParser.COMMA
                && Stream.of(tokens.get(comma - 1), tokens.get(comma + 1))
                        .allMatch(side -> side.getText().matches("\\d+"))
                && touch(tokens.get(comma - 1), tokens.get(comma))
                && touch(tokens.get(comma), tokens.get(comma + 1));
    }

    private static boolean touch(Token left, Token right) {
        return left.getStopIndex() + 1 == right.getStartIndex();
    }

    /** A token that does not fit where it stands. */
    void misplaced(TokenStream tokens, RecognitionException error, ParserRuleContext line) {
        Token found = error.getOffendingToken();
        if (!isStray(found) && habit(tokens, found.getTokenIndex(), line)) {
            return;
        }
        Token previous = tokens.get(Math.max(0, found.getTokenIndex() - 1));
        Span span = SpecParser.span(source, found);
        String after = " after " + describe(previous) + ", found " + describe(found);
        boolean opening = previous.getType() == AuspexParser.LPAREN || previous.getType() == AuspexParser.LBRACKET;
        if (isStray(found)) {
            stray(found);
        } else if (line instanceof AuspexParser.EntryContext
                && found.getType() == AuspexParser.COMMA
                && tokens.get(line.getStart().getTokenIndex() + 1).getType() == AuspexParser.LBRACKET) {
            problems.error(
                    SpecParser.span(source, line.getStart()),
                    "an option needs a colon",
                    "write `" + line.getStart().getText() + ": ...`");
        } else if (error.getCtx() instanceof AuspexParser.NameContext || previous.getType() == AuspexParser.DOT) {
            problems.error(
                    span,
                    "expected a name" + after,
                    previous.getType() == AuspexParser.DOT ? "write other names like `d[\"2020 sales\"]`" : "");
        } else if (LineJoiner.CONTINUING.contains(previous.getType()) || opening) {
            problems.error(
                    span,
                    "expected a value" + after,
                    found.getType() == AuspexParser.STAR && previous.getType() == AuspexParser.STAR
                            ? "a power is written with `^`"
                            : "");
        } else if (error instanceof InputMismatchException
                && error.getExpectedTokens().size() == 1
                && !error.getExpectedTokens().contains(AuspexParser.NEWLINE)) {
            int wanted = error.getExpectedTokens().getMinElement();
            problems.error(
                    span,
                    "expected " + describe(wanted) + after,
                    wanted == AuspexParser.RPAREN || wanted == AuspexParser.RBRACKET
                            ? hint(tokens, previous, found, line)
                            : "");
        } else {
            problems.error(
                    span,
                    found.getType() == AuspexParser.NEWLINE
                            ? "this line ends too soon"
                            : "unexpected " + describe(found),
                    hint(tokens, previous, found, line));
        }
    }

    /** Reports the slip at a token if it is the way of another language. */
    private boolean habit(TokenStream tokens, int at, ParserRuleContext line) {
        Token found = tokens.get(at);
        Token first = line.getStart();
        int start = first.getTokenIndex();
        Span span = SpecParser.span(source, found);
        Optional<Span> arrow = IntStream.rangeClosed(start + 1, Math.min(at, start + 2))
                .filter(i -> tokens.get(i).getType() == AuspexParser.LT
                        && tokens.get(i + 1).getType() == AuspexParser.MINUS
                        && touch(tokens.get(i), tokens.get(i + 1)))
                .mapToObj(
                        i -> SpecParser.span(source, tokens.get(i)).through(SpecParser.span(source, tokens.get(i + 1))))
                .findFirst();
        if (arrow.isPresent() && first.getType() != AuspexParser.EXPECT && first.getType() != AuspexParser.GIVEN) {
            problems.error(
                    arrow.get(),
                    "`<-` gives nothing a name here",
                    line instanceof AuspexParser.EntryContext
                            ? "an option is `name: value`; an equation needs `~` or `=`"
                            : "write `=`, as in `model m = ...`");
        } else if (found.getType() == AuspexParser.LPAREN
                && at == start + 1
                && first.getType() == AuspexParser.FORECAST) {
            problems.error(
                    SpecParser.span(source, first),
                    "`forecast` declares a name, and is no function",
                    "write `forecast ahead = predict(model, horizon: 12)`");
        } else if (found.getType() == AuspexParser.LPAREN
                && at >= start + 3
                && tokens.get(at - 2).getType() == AuspexParser.DOT) {
            String owner = tokens.get(at - 3).getText();
            String name = tokens.get(at - 1).getText();
            problems.error(
                    SpecParser.span(source, tokens.get(at - 3)).through(SpecParser.span(source, tokens.get(at - 1))),
                    "a function's name has no dot",
                    Habits.forFunction(owner + name)
                            .or(() -> Habits.forFunction(name))
                            .orElse("a field takes no brackets, and a function is called as `" + name + "(...)`"));
        } else if (found.getType() == AuspexParser.TILDE && !(line instanceof AuspexParser.EntryContext)) {
            problems.error(
                    span,
                    "`~` stands only in the equations of a `system` block",
                    "for a regression, write `regress(y, [x, z])`");
        } else if (found.getType() == AuspexParser.NOT && tokens.get(at + 1).getType() == AuspexParser.IN) {
            problems.error(span, "`not` goes before the whole test", "write `not x in [a, b]`");
        } else if (found.getText().equals("else") || found.getText().equals("then")) {
            problems.error(span, "unexpected " + describe(found), Habits.CONDITIONAL);
        } else {
            return false;
        }
        return true;
    }

    private static String hint(TokenStream tokens, Token previous, Token found, ParserRuleContext line) {
        boolean inBlock = line instanceof AuspexParser.EntryContext;
        return switch (found.getType()) {
            case AuspexParser.ASSIGN -> "to compare, write `==`";
            case AuspexParser.TILDE -> "an equation has one `~`, between its sides";
            case AuspexParser.IF -> Habits.CONDITIONAL;
            case AuspexParser.FOR -> "a list made by rule stands in brackets: `[f(x) for x in list]`";
            case AuspexParser.COLON ->
                previous.getType() == AuspexParser.NUMBER ? "a list of whole numbers is written `1..5`" : "";
            case AuspexParser.NEWLINE -> inBlock ? "an option is `name: value`; an equation needs `~` or `=`" : "";
            case AuspexParser.COMMA -> commaHint(previous, tokens.get(found.getTokenIndex() + 1), inBlock);
            case AuspexParser.NAME, AuspexParser.NUMBER, AuspexParser.STRING, AuspexParser.LPAREN ->
                Wording.didYouMean(
                                previous.getText(),
                                inBlock && previous.equals(line.getStart())
                                        ? List.of("param", "state", "given")
                                        : List.of())
                        .orElse("is a comma or an operator missing?");
            default -> "";
        };
    }

    private static String commaHint(Token previous, Token next, boolean inBlock) {
        if (previous.getType() == AuspexParser.NUMBER && next.getType() == AuspexParser.NUMBER) {
            return "numbers take a decimal point";
        }
        return inBlock ? "put each option on a line of its own" : "";
    }

    private static boolean isStray(Token token) {
        return token.getType() == AuspexParser.STRAY || token.getType() == AuspexParser.UNCLOSED_STRING;
    }

    private void stray(Token token) {
        Span span = SpecParser.span(source, token);
        if (token.getType() == AuspexParser.UNCLOSED_STRING) {
            problems.error(
                    span,
                    "this string is never closed",
                    token.getText().matches(".*[“”»].*")
                            ? "it ends in a curly quote; use a straight one"
                            : "add `\"` before the end of the line");
            return;
        }
        int character = token.getText().codePointAt(0);
        boolean invisible = Character.isISOControl(character)
                || Character.isSpaceChar(character)
                || Character.getType(character) == Character.FORMAT;
        problems.error(
                span,
                "unexpected character "
                        + (invisible ? String.format(Locale.ROOT, "U+%04X", character) : describe(token)),
                HABITS.getOrDefault(token.getText(), characterHint(character, invisible)));
    }

    private static String characterHint(int character, boolean invisible) {
        if (Character.isSpaceChar(character)) {
            return "this only looks like a space; type an ordinary one";
        }
        return invisible ? "it is invisible; delete it" : "";
    }

    private static String describe(Token token) {
        return token.getType() == AuspexParser.NEWLINE || token.getType() == Token.EOF
                ? "the end of the line"
                : "`" + token.getText() + "`";
    }

    private static String describe(int type) {
        return switch (type) {
            case AuspexParser.STRING -> "a string in double quotes";
            case AuspexParser.NUMBER -> "a whole number";
            default -> AuspexParser.VOCABULARY.getDisplayName(type).replace('\'', '`');
        };
    }
}
