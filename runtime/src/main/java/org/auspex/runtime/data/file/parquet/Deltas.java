package org.auspex.runtime.data.file.parquet;

/** Whole numbers as differences, in blocks that each give their least one and pack the excess over it in miniblocks. */
final class Deltas {
    private final Bytes bytes;
    private final long miniblocks;
    private final long perMiniblock;
    private final long count;
    private Bytes widths = new Bytes(new byte[0]);
    private Bytes miniblock = widths;
    private int width;
    private long least;
    private long value;
    private long taken;

    Deltas(Bytes bytes) throws Malformed {
        this.bytes = bytes;
        long perBlock = bytes.varint();
        miniblocks = bytes.varint();
        Malformed.unless(
                perBlock > 0 && perBlock >>> 31 == 0 && miniblocks > 0 && perBlock % miniblocks == 0,
                "a block of differences has no possible size");
        perMiniblock = perBlock / miniblocks;
        count = bytes.varint();
        value = bytes.zigzag();
    }

    /** For lengths that other bytes follow: leaves {@code bytes} after the last of at most so many. */
    static Deltas before(Bytes bytes, int most) throws Malformed {
        Bytes start = bytes.duplicate();
        Deltas passed = new Deltas(bytes);
        Malformed.unless(passed.count >= 0 && passed.count <= most, "a page has more values than it declares");
        while (passed.taken < passed.count) {
            passed.next();
        }
        return new Deltas(start);
    }

    long next() throws Malformed {
        Malformed.unless(taken < count, "a page has fewer values than it declares");
        if (taken++ == 0) {
            return value;
        }
        long index = (taken - 2) % perMiniblock;
        if (index == 0) {
            if (widths.remaining() == 0) {
                least = bytes.zigzag();
                widths = bytes.slice(miniblocks);
            }
            width = widths.next();
            Malformed.unless(width <= 64, "numbers are wider than their type");
            miniblock = bytes.slice(Math.min(bytes.remaining(), perMiniblock * width / 8));
        }
        value += least + miniblock.packed(index, width);
        return value;
    }
}
