package org.auspex.spark;

import java.io.Serializable;
import java.util.function.Consumer;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.layout.DataRow;
import org.auspex.runtime.data.table.Key;

/**
 * The entries of one key that one part of a file holds, still as text.
 *
 * @param source the hash of the node that reads the file
 * @param part its place among the file's parts
 */
record Piece(String source, Key key, int part, byte[] entries) implements Serializable {

    static void write(DataRow entry, Encoder out) {
        out.whole(entry.line());
        out.text(entry.name());
        out.text(entry.time());
        out.texts(entry.cells());
        out.text(entry.heading());
    }

    void forEach(Consumer<DataRow> sink) {
        Decoder in = new Decoder(entries);
        while (in.hasMore()) {
            sink.accept(new DataRow(in.integer(), key.values(), in.text(), in.text(), in.texts(), in.text()));
        }
    }
}
