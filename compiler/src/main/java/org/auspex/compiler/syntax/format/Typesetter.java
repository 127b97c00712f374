package org.auspex.compiler.syntax.format;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Sets statements in lines. Where the writer broke them plays no part, so there is one layout. */
final class Typesetter {
    private static final int WIDTH = 110;
    private static final int INDENT = 2;

    private final StringBuilder text = new StringBuilder();
    private int lineStart;

    /** The indent of a line that is yet to begin; -1 within a line. */
    private int pendingIndent;

    /** Sets one statement, entry or brace on a new line. */
    void line(List<Word> words, int depth, boolean blankMayLead) {
        int indent = depth * INDENT;
        List<String> above = new ArrayList<>(words.get(0).above());
        boolean closing = words.get(0).text().equals("}") || words.get(0).text().isEmpty();
        if (closing && !above.isEmpty() && above.get(above.size() - 1).isEmpty()) {
            above.remove(above.size() - 1);
        }
        if (!blankMayLead && !above.isEmpty() && above.get(0).isEmpty()) {
            above.remove(0);
        }
        above.forEach(comment -> comment(comment, words.get(0).text().equals("}") ? indent + INDENT : indent));
        List<Word> own = new ArrayList<>(words);
        own.set(
                0,
                new Word(words.get(0).text(), false, 0, List.of(), words.get(0).after()));
        if (!words.get(0).text().isEmpty()) {
            breakLine(indent);
            sequence(own, indent);
        }
    }

    String finish() {
        breakLine(0);
        return text.toString();
    }

    private void comment(String comment, int indent) {
        breakLine(indent);
        lineStart = text.append(comment.isEmpty() ? "" : " ".repeat(indent) + comment)
                .append('\n')
                .length();
    }

    private void breakLine(int indent) {
        if (text.length() > lineStart) {
            lineStart = text.append('\n').length();
        }
        pendingIndent = indent;
    }

    /** {@code indent} is where the line goes on if a comment ends it. */
    private void put(Word word, int indent) {
        word.above().stream().filter(comment -> !comment.isEmpty()).forEach(comment -> comment(comment, indent));
        if (pendingIndent >= 0) {
            text.append(" ".repeat(pendingIndent));
        } else if (word.spaced()) {
            text.append(" ");
        }
        text.append(word.text());
        pendingIndent = -1;
        if (!word.after().isEmpty()) {
            text.append("  ").append(word.after());
            breakLine(indent);
        }
    }

    private boolean fits(List<Word> words, int reserved) {
        int column = reserved + startColumn(words);
        for (int i = 0; i < words.size() && column <= WIDTH; i++) {
            Word word = words.get(i);
            if ((i > 0 && word.above().stream().anyMatch(comment -> !comment.isEmpty()))
                    || (i < words.size() - 1 && !word.after().isEmpty())) {
                return false;
            }
            column += word.text().length() + (word.spaced() ? 1 : 0);
        }
        return column <= WIDTH;
    }

    /** On a new line the indent takes the place of the space before the first word. */
    private int startColumn(List<Word> words) {
        if (pendingIndent < 0) {
            return text.length() - lineStart;
        }
        return words.get(0).spaced() ? pendingIndent - 1 : pendingIndent;
    }

    private void sequence(List<Word> words, int indent) {
        if (fits(words, 0)) {
            words.forEach(word -> put(word, indent + INDENT));
            return;
        }
        int loosest = outermost(words.subList(0, words.size() - 1))
                .map(i -> words.get(i).looseness())
                .filter(rank -> rank > 0)
                .min()
                .orElse(0);
        if (loosest > 0) {
            fill(split(words, loosest), indent, indent + INDENT);
            return;
        }
        int[] outer = outermost(words).toArray();
        for (int i = 0; i < outer.length; i++) {
            put(words.get(outer[i]), indent + INDENT);
            if (words.get(outer[i]).nesting() > 0 && outer[i + 1] > outer[i] + 1) {
                bracketed(words, outer[i], outer[i + 1], indent);
            }
        }
    }

    /** A few words that close the line count as part of the last brackets. */
    private void bracketed(List<Word> words, int open, int close, int indent) {
        int end = words.size() - close <= 4 ? words.size() : close + 1;
        List<Word> inside = words.subList(open + 1, close);
        if (pendingIndent < 0
                && fits(words.subList(open + 1, end), 0)
                && inside.get(0).above().stream().allMatch(String::isEmpty)) {
            inside.forEach(word -> put(word, indent + INDENT));
            return;
        }
        List<List<Word>> items = split(inside, Word.COMMA);
        breakLine(indent + INDENT);
        if (items.stream()
                .allMatch(item -> item.size() <= 3
                        && item.stream().noneMatch(word -> word.text().equals(":")))) {
            fill(items, indent + INDENT, indent + INDENT);
        } else {
            items.forEach(item -> {
                breakLine(indent + INDENT);
                sequence(item, indent + INDENT);
            });
        }
        words.get(close).above().stream()
                .filter(comment -> !comment.isEmpty())
                .forEach(comment -> comment(comment, indent + INDENT));
        words.set(
                close,
                new Word(
                        words.get(close).text(),
                        false,
                        0,
                        List.of(),
                        words.get(close).after()));
        breakLine(indent);
    }

    private void fill(List<List<Word>> pieces, int first, int later) {
        for (int i = 0; i < pieces.size(); i++) {
            if (i > 0 && !fits(pieces.get(i), 0)) {
                breakLine(later);
            }
            sequence(pieces.get(i), i == 0 ? first : later);
        }
    }

    /** The positions that are inside no brackets, the outermost brackets among them. */
    private static IntStream outermost(List<Word> words) {
        IntStream.Builder positions = IntStream.builder();
        int depth = 0;
        for (int i = 0; i < words.size(); i++) {
            int before = depth;
            depth += words.get(i).nesting();
            if (Math.min(before, depth) == 0) {
                positions.add(i);
            }
        }
        return positions.build();
    }

    /** Each piece ends with the word that it may break after. */
    private static List<List<Word>> split(List<Word> words, int looseness) {
        List<List<Word>> pieces = new ArrayList<>();
        int start = 0;
        for (int end : outermost(words)
                .filter(i -> words.get(i).looseness() == looseness || i == words.size() - 1)
                .toArray()) {
            pieces.add(words.subList(start, end + 1));
            start = end + 1;
        }
        return pieces;
    }
}
