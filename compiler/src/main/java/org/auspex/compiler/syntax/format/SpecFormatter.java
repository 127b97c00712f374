package org.auspex.compiler.syntax.format;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.auspex.compiler.syntax.BareDate;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Source;
import org.auspex.compiler.syntax.SpecParser;
import org.auspex.grammar.AuspexLexer;
import org.auspex.grammar.AuspexParser;
import org.auspex.runtime.data.Hashes;

/** Gives a spec its one canonical layout, and keeps its comments. */
public final class SpecFormatter {
    /** The operators after which a long line may break, in order of choice. */
    private static final List<Class<? extends ParseTree>> LOOSEST_FIRST = List.of(
            AuspexParser.OrContext.class,
            AuspexParser.AndContext.class,
            AuspexParser.ComparatorContext.class,
            AuspexParser.AdditionContext.class,
            AuspexParser.ProductContext.class);

    /** Leaves of the tree that only lay it out are not among the tokens. */
    private final List<TerminalNode> tokens = new ArrayList<>();

    private final StringBuilder shape = new StringBuilder();
    private final Set<TerminalNode> lineEnds = new HashSet<>();
    private final List<Token> comments;
    private final List<BareDate> dates;
    private int nextComment;
    private int lastLine;

    private SpecFormatter(Source source, ParseTree tree) {
        List<Token> all = SpecParser.tokens(source);
        this.dates = BareDate.in(source, all);
        this.comments = all.stream()
                .filter(token -> token.getType() == AuspexLexer.COMMENT)
                .toList();
        collect(tree);
    }

    /** Empty if the spec has syntax errors, which are then among the problems. */
    public static Optional<String> format(Source source, Problems problems) {
        return of(source, problems).map(before -> {
            String text = before.typeset();
            Optional<SpecFormatter> after = of(new Source("", text), new Problems());
            if (after.isEmpty() || !after.get().meaning().equals(before.meaning())) {
                throw new IllegalStateException("formatting would change the spec");
            }
            return text;
        });
    }

    /** A hash of the spec's tree, which layout and comments leave alone; empty if it has syntax errors. */
    public static String essence(Source source) {
        return of(source, new Problems())
                .map(spec ->
                        Hashes.of(spec.tokens.stream().map(ParseTree::getText).collect(joining("\n"))))
                .orElse("");
    }

    private static Optional<SpecFormatter> of(Source source, Problems problems) {
        return SpecParser.soundTree(source, problems).map(tree -> new SpecFormatter(source, tree));
    }

    private String meaning() {
        return shape
                + comments.stream().map(comment -> comment.getText().strip()).collect(joining("\n"));
    }

    private void collect(ParseTree node) {
        if (!(node instanceof TerminalNode leaf)) {
            shape.append('(').append(node.getClass().getSimpleName());
            for (int i = 0; i < node.getChildCount(); i++) {
                boolean lastComma = node instanceof AuspexParser.ArgumentsContext
                        && i == node.getChildCount() - 1
                        && node.getChild(i) instanceof TerminalNode;
                boolean beforeBrace =
                        (node instanceof AuspexParser.EntriesContext || node instanceof AuspexParser.ItemsContext)
                                && node.getChild(i) instanceof TerminalNode
                                && node.getChild(i).getText().isBlank();
                if (!lastComma && !beforeBrace) {
                    collect(node.getChild(i));
                }
            }
            shape.append(')');
            return;
        }
        int type = leaf.getSymbol().getType();
        if (type != AuspexLexer.NEWLINE && type != Token.EOF) {
            tokens.add(leaf);
            shape.append(' ').append(leaf.getText());
        }
        if (!tokens.isEmpty()
                && (type == AuspexLexer.NEWLINE || type == AuspexLexer.LBRACE || type == AuspexLexer.RBRACE)) {
            lineEnds.add(tokens.get(tokens.size() - 1));
        }
    }

    private String typeset() {
        Typesetter page = new Typesetter();
        List<Word> line = new ArrayList<>();
        int depth = 0;
        boolean blankMayLead = false;
        for (int i = 0; i < tokens.size(); i++) {
            int type = tokens.get(i).getSymbol().getType();
            depth -= type == AuspexLexer.RBRACE ? 1 : 0;
            line.add(word(i));
            if (lineEnds.contains(tokens.get(i))) {
                page.line(line, depth, blankMayLead);
                line = new ArrayList<>();
                blankMayLead = type != AuspexLexer.LBRACE;
                depth += blankMayLead ? 0 : 1;
            }
        }
        page.line(List.of(new Word("", false, 0, commentsBefore(Integer.MAX_VALUE), "")), 0, blankMayLead);
        return page.finish();
    }

    private List<String> commentsBefore(int line) {
        List<String> above = new ArrayList<>();
        while (true) {
            boolean more =
                    nextComment < comments.size() && comments.get(nextComment).getLine() < line;
            int next = more ? comments.get(nextComment).getLine() : line;
            if (next > lastLine + 1) {
                above.add("");
            }
            lastLine = next;
            if (!more) {
                return above;
            }
            above.add(comments.get(nextComment++).getText().strip());
        }
    }

    private Word word(int position) {
        TerminalNode leaf = tokens.get(position);
        int line = leaf.getSymbol().getLine();
        List<String> above = commentsBefore(line);
        boolean lastOnLine = position + 1 == tokens.size()
                || tokens.get(position + 1).getSymbol().getLine() > line;
        boolean commented = lastOnLine
                && nextComment < comments.size()
                && comments.get(nextComment).getLine() == line;
        int start = leaf.getSymbol().getStartIndex();
        Optional<BareDate> date = dates.stream()
                .filter(one -> one.span().start() <= start && start < one.span().end())
                .findFirst();
        // Spaces or a line break would make a date that lacks its quotes look like the sum that it is taken for.
        boolean glued = date.isPresent()
                && start > date.get().span().start()
                && tokens.get(position - 1).getSymbol().getStopIndex() + 1 == start;
        return new Word(
                leaf.getText(),
                position > 0 && !glued && !clingsToNext(tokens.get(position - 1)) && !clingsToPrevious(leaf),
                date.isPresent() ? 0 : looseness(position),
                above,
                commented ? comments.get(nextComment++).getText().strip() : "");
    }

    private static boolean clingsToNext(TerminalNode leaf) {
        return Set.of("(", "[", ".", "..", "^").contains(leaf.getText())
                || leaf.getParent() instanceof AuspexParser.SignContext;
    }

    private static boolean clingsToPrevious(TerminalNode leaf) {
        return Set.of(")", "]", ".", "..", "^", ",", ":").contains(leaf.getText())
                || leaf.getParent() instanceof AuspexParser.CallContext
                || leaf.getParent() instanceof AuspexParser.ParametersContext
                || leaf.getParent() instanceof AuspexParser.IndexContext;
    }

    /** A long list made by rule breaks before each of its clauses. */
    private boolean endsBeforeClause(int position) {
        return position + 1 < tokens.size()
                && tokens.get(position + 1).getParent() instanceof AuspexParser.ClauseContext
                && tokens.get(position + 1).getSymbol().getType() != AuspexLexer.IN;
    }

    private int looseness(int position) {
        TerminalNode leaf = tokens.get(position);
        if (leaf.getText().equals(",") || endsBeforeClause(position)) {
            return Word.COMMA;
        }
        // A line that ends in `in` would end its statement, since that may be a name.
        int rank = leaf.getSymbol().getType() == AuspexLexer.IN
                ? -1
                : LOOSEST_FIRST.indexOf(leaf.getParent().getClass());
        return rank < 0 ? 0 : Word.COMMA + 1 + rank;
    }
}
