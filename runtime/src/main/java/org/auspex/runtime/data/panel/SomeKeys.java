package org.auspex.runtime.data.panel;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoded;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Note;

/** Counts keys for a message, and remembers the first few by name. */
public final class SomeKeys implements Encoded {
    private static final int MOST_NAMED = 3;

    private final List<String> named = new ArrayList<>();
    private long count;

    public static SomeKeys of(Key key) {
        SomeKeys one = new SomeKeys();
        one.add(key);
        return one;
    }

    public void add(Key key) {
        if (count++ < MOST_NAMED) {
            named.add(Wording.shortened(key.toString()));
        }
    }

    /** Takes in keys that come after these. */
    public void add(SomeKeys later) {
        later.named.stream().limit(MOST_NAMED - named.size()).forEach(named::add);
        count += later.count;
    }

    public long count() {
        return count;
    }

    @Override
    public void write(Encoder out) {
        out.whole(count);
        out.texts(named);
    }

    public static SomeKeys read(Decoder in) {
        SomeKeys keys = new SomeKeys();
        keys.count = in.whole();
        keys.named.addAll(in.texts());
        return keys;
    }

    /** The sentence about them, if there are any. */
    public Optional<Note> warning(String before, String after) {
        return count == 0 ? Optional.empty() : Optional.of(Note.warn(before + this + after));
    }

    /** For example "5 keys (A, B, C, ...)". */
    @Override
    public String toString() {
        return Wording.count(count, "key") + " (" + names() + ")";
    }

    public String names() {
        return String.join(", ", named) + (count > named.size() ? ", ..." : "");
    }
}
