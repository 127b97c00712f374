package org.auspex.compiler.syntax;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Place;

/** The text of one spec file. Positions count code points from 0. */
public final class Source {
    private final String shownAs;
    private final int[] codePoints;
    private final int[] lineStarts;

    /** Shared by all the places on a line, of which a long one has thousands. */
    private final String[] lines;

    /** {@code shownAs} is the path that errors print. */
    public Source(String shownAs, String text) {
        this.shownAs = shownAs;
        int[] points = (text.startsWith("\uFEFF") ? text.substring(1) : text)
                .replace("\r\n", "\n")
                .replace('\r', '\n')
                .codePoints()
                .toArray();
        this.codePoints = points;
        this.lineStarts = IntStream.rangeClosed(0, points.length)
                .filter(i -> i == 0 || points[i - 1] == '\n')
                .toArray();
        this.lines = text().split("\n", -1);
    }

    public String text() {
        return slice(0, codePoints.length);
    }

    String slice(int start, int end) {
        return new String(codePoints, start, end - start);
    }

    /** The first line of a stretch. */
    Place place(int start, int end) {
        int found = Arrays.binarySearch(lineStarts, start);
        int line = found >= 0 ? found : -found - 2;
        int lineEnd = line + 1 < lineStarts.length ? lineStarts[line + 1] - 1 : codePoints.length;
        return new Place(shownAs, line + 1, start - lineStarts[line] + 1, Math.min(end, lineEnd) - start, lines[line]);
    }

    /** The comment lines just above the line of a position, as one paragraph. */
    String commentAbove(int position) {
        Deque<String> comments = new ArrayDeque<>();
        for (int line = place(position, position).line() - 2; line >= 0; line--) {
            String text = lines[line].strip();
            if (!text.startsWith("#")) {
                break;
            }
            comments.push(text.substring(1).strip());
        }
        return String.join(" ", comments).strip();
    }
}
