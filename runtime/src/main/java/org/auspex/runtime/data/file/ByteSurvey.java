package org.auspex.runtime.data.file;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.zip.ZipException;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** One pass over a text's bytes that keeps nothing, so that a file past a limit is refused before memory is spent on it. */
public final class ByteSurvey {
    public static final long MOST_CELLS = 200_000_000;
    public static final int LONGEST_LINE = 8_000_000;
    public static final long MOST_BYTES = 4_000_000_000L;

    private final String shownAs;
    private final boolean json;
    private final MessageDigest digest = Hashes.start();
    private final long[] seen = new long[256];
    private long bytes;
    private long lines;
    private long lineStart;
    private long valid;
    private long invalid;
    private long validBeforeLine;
    private long invalidBeforeLine;
    private long clearLines;
    private long firstInvalidLine;
    private boolean openQuotes;
    private int awaited;
    private int previous;

    public ByteSurvey(ByteSource source, String shownAs) throws IOException {
        this(source, shownAs, false);
    }

    /** JSON's lines mean nothing, and may be of any length. */
    public static ByteSurvey ofJson(ByteSource source, String shownAs) throws IOException {
        return new ByteSurvey(source, shownAs, true);
    }

    private ByteSurvey(ByteSource source, String shownAs, boolean json) throws IOException {
        this.shownAs = shownAs;
        this.json = json;
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = source.open()) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                digest.update(buffer, 0, count);
                scan(buffer, count);
                requireWithinLimits();
            }
        } catch (EOFException | ZipException e) {
            throw Problem.inData("`" + shownAs + "` is packed, and damaged or cut short")
                    .about("path")
                    .failure();
        }
        if (bytes > lineStart) {
            beyondAscii('\n');
            endLine();
        }
    }

    private void scan(byte[] buffer, int count) {
        for (int i = 0; i < count; i++) {
            int b = buffer[i] & 0xff;
            seen[b]++;
            if ((b | previous) >= 0x80) {
                beyondAscii(b);
            }
            if (b == '\r' || b == '\n') {
                if (b == '\r' || previous != '\r') {
                    endLine();
                }
                lineStart = bytes + i + 1;
            }
            previous = b;
        }
        bytes += count;
    }

    private void beyondAscii(int b) {
        boolean continuation = (b & 0xc0) == 0x80;
        if (awaited > 0 && continuation) {
            valid += --awaited == 0 ? 1 : 0;
            return;
        }
        boolean leads = b >= 0xc2 && b <= 0xf4;
        if (awaited > 0 || (b >= 0x80 && !leads)) {
            firstInvalidLine = invalid++ == 0 ? lines + 1 : firstInvalidLine;
        }
        awaited = leads ? Integer.numberOfLeadingZeros(~b << 24) - 1 : 0;
    }

    private void endLine() {
        lines++;
        clearLines += valid - validBeforeLine > 1 && invalid == invalidBeforeLine ? 1 : 0;
        validBeforeLine = valid;
        invalidBeforeLine = invalid;
        openQuotes |= seen['"'] % 2 == 1;
    }

    private void requireWithinLimits() {
        long separators = Math.max(Math.max(seen['\t'], seen['|']), seen[';'] > lines / 2 ? seen[';'] : seen[',']);
        if (!json && bytes - lineStart > LONGEST_LINE) {
            throw Problem.inData("this line is longer than 8 MB")
                    .hint("is `" + shownAs + "` a table?")
                    .at(Place.ofLine(shownAs, (int) lines + 1))
                    .failure();
        }
        if (bytes > MOST_BYTES) {
            throw tooLarge(shownAs, "4 GB of text");
        }
        requireCells((double) (json ? seen[','] : lines + separators), shownAs);
    }

    public static void requireCells(double cells, String shownAs) {
        if (cells > MOST_CELLS) {
            throw tooLarge(shownAs, Wording.count(MOST_CELLS, "cell"));
        }
    }

    public static Failure tooLarge(String shownAs, String limit) {
        return Problem.inData("`" + shownAs + "` holds more than " + limit)
                .hint("split the file, or run with --engine spark")
                .about("path")
                .failure();
    }

    /** The SHA-256 of the bytes; to be asked once. */
    public String hash() {
        return Hashes.finish(digest);
    }

    public ByteCounts counts() {
        return new ByteCounts(lines, valid, invalid, clearLines, firstInvalidLine, openQuotes);
    }
}
