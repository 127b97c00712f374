package org.auspex.compiler.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.auspex.grammar.AuspexLexer;

/**
 * What surrounds a position in a spec. It is found from tokens alone, since a spec being typed seldom parses.
 *
 * @param word the name or string that the position touches, without quotes; may be empty
 * @param start where that word begins
 * @param path the names before it, as {@code f.Y} in {@code f.Y.me} and {@code d} in {@code d["sa}
 * @param frames the block and the calls that are open there, outermost first
 * @param follower the token after the word
 * @param startsItem whether the word begins a statement, an entry or an argument
 */
public record Cursor(
        String word,
        int start,
        boolean inString,
        List<String> path,
        List<Frame> frames,
        String follower,
        boolean startsItem) {

    /**
     * An open call, block or pair of brackets.
     *
     * @param name the function or the block's word; empty for plain brackets
     * @param option the label of the argument or entry under way, or empty
     * @param position how many arguments precede it
     * @param firstString the call's first argument, if that is a string
     */
    public record Frame(String name, boolean isBlock, String option, int position, String firstString) {}

    /** The position counts code points. Empty within a comment. */
    public static Optional<Cursor> at(Source source, int position) {
        List<Token> tokens = SpecParser.tokens(source);
        int index = 0;
        while (index < tokens.size()
                && (tokens.get(index).getStopIndex() + 1 < position
                        || (tokens.get(index).getStopIndex() < position
                                && !isWord(tokens.get(index))
                                && tokens.get(index).getType() != AuspexLexer.COMMENT))) {
            index++;
        }
        Token touched =
                index < tokens.size() && tokens.get(index).getStartIndex() <= position ? tokens.get(index) : null;
        if (touched != null && touched.getType() == AuspexLexer.COMMENT && touched.getStartIndex() < position) {
            return Optional.empty();
        }
        List<Token> before = tokens.subList(0, index).stream()
                .filter(token -> token.getType() != AuspexLexer.COMMENT)
                .toList();
        Token word = touched != null && isWord(touched) ? touched : null;
        boolean inString = word != null && word.getText().startsWith("\"");
        String text = word == null ? "" : textOf(source, word, position);
        int quote = inString ? 1 : 0;
        int after = word == null ? index : index + 1;
        return Optional.of(new Cursor(
                text,
                word == null ? position : word.getStartIndex() + quote,
                inString,
                path(before, inString),
                frames(before),
                after < tokens.size() ? tokens.get(after).getText() : "",
                before.isEmpty() || Set.of("\n", "(", ",", "{").contains(textAt(before, before.size() - 1))));
    }

    /** A string that is not closed runs to the end of its line, so only what stands before the cursor counts. */
    private static String textOf(Source source, Token word, int position) {
        if (word.getType() == AuspexLexer.UNCLOSED_STRING) {
            return source.slice(word.getStartIndex() + 1, Math.max(position, word.getStartIndex() + 1));
        }
        return unquoted(word.getText());
    }

    private static boolean isName(String text) {
        return !text.isEmpty() && (Character.isLetter(text.codePointAt(0)) || text.charAt(0) == '_');
    }

    private static boolean isWord(Token token) {
        return isName(token.getText()) || token.getText().startsWith("\"");
    }

    private static String unquoted(String text) {
        return text.length() > 1 && text.startsWith("\"") ? text.substring(1, text.length() - 1) : text;
    }

    private static String textAt(List<Token> tokens, int index) {
        return index >= 0 && index < tokens.size() ? tokens.get(index).getText() : "";
    }

    private static List<String> path(List<Token> before, boolean inString) {
        List<String> path = new ArrayList<>();
        for (int i = before.size() - 1;
                textAt(before, i).equals(inString && path.isEmpty() ? "[" : ".") && isName(textAt(before, i - 1));
                i -= 2) {
            path.add(0, textAt(before, i - 1));
        }
        return path;
    }

    private static List<Frame> frames(List<Token> before) {
        List<Frame> open = new ArrayList<>();
        for (int i = 0; i < before.size(); i++) {
            String text = textAt(before, i);
            Frame top = open.isEmpty() ? null : open.get(open.size() - 1);
            if (LineJoiner.startsStatement(before, i)) {
                open.clear();
            } else if (text.equals("(") || text.equals("[")) {
                boolean call = text.equals("(") && isName(textAt(before, i - 1));
                open.add(new Frame(
                        call ? textAt(before, i - 1) : "",
                        false,
                        "",
                        0,
                        textAt(before, i + 1).startsWith("\"") ? unquoted(textAt(before, i + 1)) : ""));
            } else if (text.equals("{")) {
                open.add(new Frame(textAt(before, i - (textAt(before, i - 1).equals("\n") ? 3 : 2)), true, "", 0, ""));
            } else if (top != null && Set.of(")", "]", "}").contains(text)) {
                open.remove(open.size() - 1);
            } else if (top != null && text.equals(":")) {
                open.set(
                        open.size() - 1,
                        new Frame(top.name, top.isBlock, textAt(before, i - 1), top.position, top.firstString));
            } else if (top != null && text.equals(top.isBlock ? "\n" : ",")) {
                open.set(open.size() - 1, new Frame(top.name, top.isBlock, "", top.position + 1, top.firstString));
            }
        }
        return open;
    }
}
