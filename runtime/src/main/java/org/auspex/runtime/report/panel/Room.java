package org.auspex.runtime.report.panel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;

/**
 * A share of the page. When it is full, the keys of the earliest ranks keep their place, and within a rank those that came first.
 * What it holds is the same however the keys were grouped.
 */
public final class Room {
    /** The rank of all the keys that follow those which have one of their own. */
    public static final int UNRANKED = Integer.MAX_VALUE - 1;

    /** So many pieces show how large they usually are. */
    private static final int SAMPLE = 20;

    /** A text of the page, and the key that it is about. A rank below zero is always admitted. */
    public record Piece(int rank, String key, String text) {
        /** A key is written in an attribute, where a character can take six bytes. */
        private long bytes() {
            return text.getBytes(UTF_8).length + 6L * key.length();
        }
    }

    private final NavigableMap<Integer, List<Piece>> byRank = new TreeMap<>();

    /** The bytes of the first pieces that came, whether or not they stayed. */
    private final List<Long> sample = new ArrayList<>();

    private final long budget;
    private long bytes;
    private int count;

    /** The first rank that is refused. */
    private volatile int limit = Integer.MAX_VALUE;

    private volatile boolean sampled;

    /** The budget is in bytes. */
    Room(long budget) {
        this.budget = budget;
    }

    void add(Piece piece) {
        if (!piece.text.isBlank()) {
            note(piece.bytes());
            hold(piece);
        }
    }

    void add(Room later) {
        later.sample.forEach(this::note);
        later.byRank.values().forEach(pieces -> pieces.forEach(this::hold));
        refuseFrom(later.limit);
    }

    private void note(long size) {
        if (!sampled) {
            sample.add(size);
            sampled = sample.size() == SAMPLE;
        }
    }

    private void hold(Piece piece) {
        if (piece.rank < limit) {
            byRank.computeIfAbsent(piece.rank, unused -> new ArrayList<>(1)).add(piece);
            bytes += piece.bytes();
            count++;
            while (bytes > budget && count > 1) {
                refuseFrom(dropLast().rank);
            }
        }
    }

    private Piece dropLast() {
        List<Piece> pieces = Objects.requireNonNull(byRank.lastEntry()).getValue();
        Piece last = pieces.remove(pieces.size() - 1);
        if (pieces.isEmpty()) {
            byRank.remove(last.rank);
        }
        bytes -= last.bytes();
        count--;
        return last;
    }

    /** The unranked keys that are here came before the one that was refused, and may stay. */
    private void refuseFrom(long rank) {
        limit = (int) Math.max(0, Math.min(limit, rank));
        while (limit < UNRANKED && count > 0 && byRank.lastKey() >= limit) {
            dropLast();
        }
    }

    /** Refuses the ranks that will not fit if every rank brings a piece of the usual size, so that they need not be drawn. */
    void foresee() {
        if (sampled) {
            long all = 0;
            for (long size : sample) {
                all += size;
            }
            refuseFrom(Math.max(1, budget * SAMPLE / all));
        }
    }

    /** May be asked from any thread. A refusal is final, so one that asks early merely prepares a piece in vain. */
    public boolean wants(int rank) {
        return !sampled || rank < limit;
    }

    public boolean isFull() {
        return limit <= UNRANKED;
    }

    /** By rank. */
    public List<Piece> pieces() {
        return byRank.values().stream().flatMap(List::stream).toList();
    }

    void write(Encoder out) {
        out.list(sample, out::whole);
        out.list(pieces(), out::put);
        out.integer(limit);
    }

    void read(Decoder in) {
        for (int left = in.integer(); left > 0; left--) {
            note(in.whole());
        }
        in.all(Piece.class).forEach(this::hold);
        refuseFrom(in.integer());
    }
}
