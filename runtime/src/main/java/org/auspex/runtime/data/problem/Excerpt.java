package org.auspex.runtime.data.problem;

import java.util.Locale;

/** Draws a source line with carets under a place. */
final class Excerpt {
    private static final int CONTEXT = 100;

    private Excerpt() {}

    static String underline(Place place, String hint) {
        int[] line = place.sourceLine()
                .codePoints()
                .map(c -> Character.isISOControl(c) ? ' ' : c)
                .toArray();
        int start = Math.min(place.column() - 1, line.length);
        int from = Math.max(0, start - CONTEXT);
        int to = Math.min(line.length, start + CONTEXT);
        String number = String.format(Locale.ROOT, "%2d", place.line());
        String margin = " ".repeat(number.length());
        String carets = "^".repeat(Math.max(1, Math.min(place.length(), to - start)));
        return margin + "--> " + place + "\n"
                + margin + " |\n"
                + (number + " | " + new String(line, from, to - from)).stripTrailing() + "\n"
                + (margin + " | " + " ".repeat(start - from) + carets + " " + hint).stripTrailing() + "\n";
    }

    /** A caller on a line that has just been shown needs no second excerpt. */
    static String callers(Place place) {
        StringBuilder text = new StringBuilder();
        Place shown = place;
        for (Place.Caller caller : place.callers()) {
            text.append("note: ").append(Wording.printable(caller.words())).append('\n');
            text.append(caller.place().isOnLineOf(shown) ? "" : underline(caller.place(), ""));
            shown = caller.place();
        }
        return text.toString();
    }
}
