package org.auspex.runtime.data.cell;

import java.util.HashMap;
import java.util.Map;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** The texts of a time column, packed into one buffer. A panel repeats them for every key, so repeats are kept once. */
final class TimeTexts {
    private static final int MOST_REMEMBERED = 200_000;

    private final Map<String, Integer> numbers = new HashMap<>();
    private final StringBuilder packed = new StringBuilder();
    private final Ints ends = new Ints();
    private final Ints lines = new Ints();
    private final String file;
    private final String column;

    TimeTexts(String file, String column) {
        this.file = file;
        this.column = column;
    }

    /** The text's number, from 0. */
    int add(String text, int line) {
        Integer known = numbers.get(text);
        if (known != null) {
            return known;
        }
        if (numbers.size() < MOST_REMEMBERED) {
            numbers.put(text, size());
        }
        ends.add(packed.append(text).length());
        lines.add(line);
        return size() - 1;
    }

    int size() {
        return ends.size();
    }

    String get(int number) {
        return packed.substring(number == 0 ? 0 : ends.get(number - 1), ends.get(number));
    }

    /** A failure that quotes a text, and points at its first line. */
    Failure wrong(int number, String complaint, String hint) {
        return Problem.inData("`" + Wording.shortened(get(number)) + "` in " + column + " " + complaint)
                .hint(hint)
                .at(Place.ofLine(file, lines.get(number)))
                .failure();
    }
}
