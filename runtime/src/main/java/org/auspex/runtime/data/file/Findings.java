package org.auspex.runtime.data.file;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;

/** What reading a file detected, guessed and skipped, for {@code check} and the report to tell. */
public final class Findings {
    private static final int MOST_RANGES = 8;

    private final Set<Note> notes = new LinkedHashSet<>();
    private final Map<String, Skipped> skipped = new LinkedHashMap<>();

    private int lastSkipped;

    private static final class Skipped {
        private final List<int[]> ranges = new ArrayList<>();
        private long unlisted;
    }

    public void detected(String text) {
        notes.add(Note.of(text));
    }

    public void add(Note note) {
        notes.add(note);
    }

    public void warn(String text) {
        notes.add(Note.warn(text));
    }

    /** Lines come in ascending order. */
    public void skipped(int line, String reason) {
        lastSkipped = line;
        Skipped lines = skipped.computeIfAbsent(reason, unused -> new Skipped());
        int[] last = lines.ranges.isEmpty() ? null : lines.ranges.get(lines.ranges.size() - 1);
        if (last != null && last[1] == line - 1) {
            last[1] = line;
        } else if (lines.ranges.size() < MOST_RANGES) {
            lines.ranges.add(new int[] {line, line});
        } else {
            lines.unlisted++;
        }
    }

    public int lastSkipped() {
        return lastSkipped;
    }

    public List<Note> all() {
        List<Note> all = new ArrayList<>(notes);
        skipped.forEach((reason, lines) -> {
            List<String> parts = new ArrayList<>();
            lines.ranges.forEach(
                    range -> parts.add(range[0] == range[1] ? "" + range[0] : range[0] + " to " + range[1]));
            if (lines.unlisted > 0) {
                parts.add(lines.unlisted + " more");
            }
            boolean one = parts.size() == 1 && !parts.get(0).contains(" ");
            all.add(Note.of("skipped " + (one ? "line " : "lines ") + Wording.joined(parts, "and") + ": " + reason));
        });
        return all;
    }
}
