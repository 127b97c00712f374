package org.auspex.runtime.report.panel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;

/** A share of the page. Keys may come in any order; when it is full, those of the earliest ranks keep their place. */
public final class Room {
    /** The rank of all the keys that follow those which have one of their own. */
    public static final int UNRANKED = Integer.MAX_VALUE - 1;

    /** So many pieces show how large they usually are. */
    private static final int SAMPLE = 10;

    private static final Comparator<Piece> ORDER =
            Comparator.comparingInt(Piece::rank).thenComparing(Piece::key).thenComparing(Piece::text);

    /** A text of the page, and the key that it is about. A rank below zero is always admitted. */
    public record Piece(int rank, String key, String text) {
        /** A key is written in an attribute, where a character can take six bytes. */
        private long bytes() {
            return text.getBytes(UTF_8).length + 6L * key.length();
        }
    }

    private final NavigableSet<Piece> pieces = new TreeSet<>(ORDER);
    private final long budget;
    private long bytes;

    /** The first rank that is refused. It only falls, so a thread that reads it early merely prepares a piece in vain. */
    private volatile int limit = Integer.MAX_VALUE;

    /** The budget is in bytes. */
    Room(long budget) {
        this.budget = budget;
    }

    void add(Piece piece) {
        if (admits(piece.rank) && !piece.text.isBlank() && pieces.add(piece)) {
            bytes += piece.bytes();
            while (bytes > budget && pieces.size() > 1) {
                refuseFrom(dropLast().rank);
            }
        }
    }

    void add(Room later) {
        later.pieces.forEach(this::add);
        refuseFrom(later.limit);
    }

    private Piece dropLast() {
        Piece last = Objects.requireNonNull(pieces.pollLast());
        bytes -= last.bytes();
        return last;
    }

    private void refuseFrom(long rank) {
        limit = (int) Math.max(0, Math.min(limit, rank));
    }

    /** Refuses the ranks that will not fit if every rank brings a piece of the usual size, so that they need not be drawn. */
    public void foresee() {
        if (pieces.size() >= SAMPLE) {
            refuseFrom(budget * pieces.size() / bytes);
            while (pieces.size() > 1 && !admits(pieces.last().rank)) {
                dropLast();
            }
        }
    }

    /** May be asked from any thread. */
    public boolean admits(int rank) {
        return rank < limit;
    }

    /** By rank. */
    public List<Piece> pieces() {
        return List.copyOf(pieces);
    }

    void write(Encoder out) {
        out.list(pieces, out::put);
        out.integer(limit);
    }

    void read(Decoder in) {
        in.all(Piece.class).forEach(this::add);
        refuseFrom(in.integer());
    }
}
