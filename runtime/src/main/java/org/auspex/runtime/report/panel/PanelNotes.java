package org.auspex.runtime.report.panel;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.SomeKeys;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Note;

/** The notes of one declaration over the keys of a panel: one of each kind, with the keys that have it. */
final class PanelNotes {
    private static final int MOST_SHOWN = 12;

    private static final class Kind {
        final Note first;
        final SomeKeys keys = new SomeKeys();

        /** Whether the keys' notes differ, so that the first is only an example. */
        boolean varies;

        Kind(Note first) {
            this.first = first;
        }

        /** A warning names some of its keys. */
        Note told() {
            String whom = first.warning() ? keys.toString() : Wording.count(keys.count(), "key");
            return first.about(varies && keys.count() > 1 ? whom + ", for example" : whom);
        }
    }

    private final Map<String, Kind> kinds = new LinkedHashMap<>();

    /** For the first key only. */
    void add(Key key, List<Note> notes) {
        for (Note note : notes) {
            Kind kind = kinds.computeIfAbsent(note.kind(), unused -> new Kind(note));
            kind.varies |= !kind.first.equals(note);
            if (kind.keys.count() == 0) {
                kind.keys.add(key);
            }
        }
    }

    /** Takes in the keys that follow. Kinds are admitted in the order in which they first occur, up to a limit. */
    void add(PanelNotes later, int limit) {
        later.kinds.forEach((name, more) -> {
            if (kinds.size() < limit || kinds.containsKey(name)) {
                Kind kind = kinds.computeIfAbsent(name, unused -> new Kind(more.first));
                kind.varies |= more.varies || !kind.first.equals(more.first);
                kind.keys.add(more.keys);
            }
        });
    }

    /** The commonest. */
    List<Note> told() {
        return kinds.values().stream()
                .sorted(Comparator.comparingLong(kind -> -kind.keys.count()))
                .limit(MOST_SHOWN)
                .map(Kind::told)
                .toList();
    }

    void write(Encoder out) {
        out.list(kinds.values(), kind -> {
            out.put(kind.first);
            out.truth(kind.varies);
            kind.keys.write(out);
        });
    }

    void read(Decoder in) {
        for (long left = in.whole(); left > 0; left--) {
            Kind kind = new Kind(in.get(Note.class));
            kind.varies = in.truth();
            kind.keys.add(SomeKeys.read(in));
            kinds.put(kind.first.kind(), kind);
        }
    }
}
