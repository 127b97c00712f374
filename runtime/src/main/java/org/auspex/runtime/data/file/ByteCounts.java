package org.auspex.runtime.data.file;

import java.io.Serializable;

/**
 * What the bytes of a text say of its encoding. Counts of consecutive parts add up.
 *
 * @param valid the characters beyond ASCII that are well-formed UTF-8
 * @param clearLines the lines that hold several such characters and nothing ill-formed
 * @param firstInvalidLine 0 if there is none
 * @param openQuotes whether some line holds an odd number of quotes, so that a cell may run over its end
 */
public record ByteCounts(
        long lines, long valid, long invalid, long clearLines, long firstInvalidLine, boolean openQuotes)
        implements Serializable {

    public ByteCounts followedBy(ByteCounts next) {
        return new ByteCounts(
                lines + next.lines,
                valid + next.valid,
                invalid + next.invalid,
                clearLines + next.clearLines,
                invalid > 0 || next.invalid == 0 ? firstInvalidLine : lines + next.firstInvalidLine,
                openQuotes || next.openQuotes);
    }
}
