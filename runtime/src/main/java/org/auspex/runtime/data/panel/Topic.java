package org.auspex.runtime.data.panel;

import java.io.Serializable;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.table.Key;

/**
 * What a gather is asked, where that is known only as the spec runs: a horizon, say. Equal topics are gathered once.
 *
 * @param text encoded details, which mean what the gather likes
 * @param among if not empty, only these keys contribute; the text and the data must decide which they are
 * @param caller the identity of a call whose arguments the members will read; empty for none
 */
public record Topic(String text, List<Key> among, String caller) implements Serializable {
    public static final Topic NONE = new Topic("", List.of(), "");

    public static Topic of(Consumer<Encoder> details) {
        return new Topic(Base64.getEncoder().encodeToString(Encoder.bytesOf(details)), List.of(), "");
    }

    public Topic reading(String call) {
        return new Topic(text, among, call);
    }

    public Topic among(List<Key> keys) {
        return new Topic(text, List.copyOf(keys), caller);
    }

    /** The keys may be thousands, and follow from the text. */
    @Override
    public int hashCode() {
        return text.hashCode();
    }

    public Decoder details() {
        return new Decoder(Base64.getDecoder().decode(text));
    }
}
