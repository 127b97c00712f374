package org.auspex.runtime.report.panel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;

/** A share of the page, which keys fill in order until it is full. What it holds is the same however the keys were grouped. */
public final class Room {
    /** A text of the page, and the key that it is about. */
    public record Piece(String key, String text) {}

    private final List<Piece> pieces = new ArrayList<>();
    private final long budget;
    private long bytes;
    private volatile boolean full;

    /** The budget is in bytes. The piece that overflows it is kept, so that whatever takes in these pieces is full there too. */
    Room(long budget) {
        this.budget = budget;
    }

    void add(Piece piece) {
        if (!full && !piece.text.isBlank()) {
            pieces.add(piece);
            // A key is written in an attribute, where a character can take six bytes.
            bytes += piece.text.getBytes(UTF_8).length + 6L * piece.key.length();
            full = bytes > budget;
        }
    }

    void add(Room later) {
        later.pieces.forEach(this::add);
    }

    /** May be asked from any thread. */
    public boolean isFull() {
        return full;
    }

    public List<Piece> pieces() {
        return pieces;
    }

    void write(Encoder out) {
        out.list(pieces, out::put);
    }

    void read(Decoder in) {
        in.all(Piece.class).forEach(this::add);
    }
}
