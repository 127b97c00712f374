package org.auspex.runtime.data.cell;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** The texts of a time column, packed into pages. A panel repeats them for every key, so repeats are kept once. */
final class TimeTexts {
    private static final int MOST_REMEMBERED = 50_000;

    private static final int PAGE = 4096;

    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> pages = new ArrayList<>();
    private final StringBuilder packed = new StringBuilder();
    private final Ints ends = new Ints();
    private final Ints lines = new Ints();
    private final IntFunction<Place> places;
    private final String column;
    private boolean repeats;

    TimeTexts(IntFunction<Place> places, String column) {
        this.places = places;
        this.column = column;
    }

    /** The text's number, from 0. */
    int add(String text, int line) {
        // A column that fills the memory without one repeat is a single long series.
        Integer known = numbers.size() < MOST_REMEMBERED || repeats ? numbers.get(text) : null;
        if (known != null) {
            repeats = true;
            return known;
        }
        if (numbers.size() < MOST_REMEMBERED) {
            numbers.put(text, size());
        }
        return append(text, line);
    }

    /** Other texts under the same numbers. */
    TimeTexts respelled(UnaryOperator<String> spelling) {
        TimeTexts other = new TimeTexts(places, column);
        for (int i = 0; i < size(); i++) {
            other.append(spelling.apply(get(i)), lines.get(i));
        }
        return other;
    }

    private int append(String text, int line) {
        ends.add(packed.append(text).length());
        lines.add(line);
        if (size() % PAGE == 0) {
            pages.add(packed.toString());
            packed.setLength(0);
        }
        return size() - 1;
    }

    int size() {
        return ends.size();
    }

    String get(int number) {
        int start = number % PAGE == 0 ? 0 : ends.get(number - 1);
        return number / PAGE < pages.size()
                ? pages.get(number / PAGE).substring(start, ends.get(number))
                : packed.substring(start, ends.get(number));
    }

    /** A failure that quotes a text, and points at its first line. */
    Failure wrong(int number, String complaint, String hint) {
        return Problem.inData("`" + Wording.shortened(get(number)) + "` in " + column + " " + complaint)
                .hint(hint)
                .at(places.apply(lines.get(number)))
                .failure();
    }
}
