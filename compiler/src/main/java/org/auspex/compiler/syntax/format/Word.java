package org.auspex.compiler.syntax.format;

import java.util.List;

/**
 * A token as the formatter sets it.
 *
 * @param spaced whether a space goes before it
 * @param looseness for a comma or an operator after which a long line may break, its rank from 1 (first choice); else 0
 * @param above comments on lines of their own before it; an empty text is a blank line
 * @param after the comment at the end of its line, or empty
 */
record Word(String text, boolean spaced, int looseness, List<String> above, String after) {
    static final int COMMA = 1;

    int nesting() {
        return switch (text) {
            case "(", "[" -> 1;
            case ")", "]" -> -1;
            default -> 0;
        };
    }
}
