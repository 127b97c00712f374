package org.auspex.runtime.data.file.parquet;

import java.util.Arrays;

/** Reads through a stretch of an array, and never past its end. */
final class Bytes {
    private final byte[] array;
    private final int end;
    private int at;

    Bytes(byte[] array) {
        this(array, 0, array.length);
    }

    private Bytes(byte[] array, int from, int end) {
        this.array = array;
        this.at = from;
        this.end = end;
    }

    int remaining() {
        return end - at;
    }

    private int advance(long count) throws Malformed {
        Malformed.unless(count >= 0 && count <= remaining(), "a page ends too soon");
        at += (int) count;
        return at - (int) count;
    }

    Bytes duplicate() {
        return new Bytes(array, at, end);
    }

    Bytes slice(long count) throws Malformed {
        int from = advance(count);
        return new Bytes(array, from, at);
    }

    byte[] take(long count) throws Malformed {
        int from = advance(count);
        return Arrays.copyOfRange(array, from, at);
    }

    int next() throws Malformed {
        return array[advance(1)] & 0xff;
    }

    long littleEndian(int count) throws Malformed {
        int from = advance(count);
        long value = 0;
        for (int i = count - 1; i >= 0; i--) {
            value = value << 8 | (array[from + i] & 0xff);
        }
        return value;
    }

    long varint() throws Malformed {
        long value = 0;
        for (int shift = 0; shift < 64; shift += 7) {
            int next = next();
            value |= (long) (next & 0x7f) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw new Malformed("a number has no end");
    }

    long zigzag() throws Malformed {
        long value = varint();
        return (value >>> 1) ^ -(value & 1);
    }

    /** One of the numbers of so many bits that are packed from here on, lowest bit first. Does not advance. */
    long packed(long index, int width) throws Malformed {
        long bit = index * width;
        Malformed.unless(bit + width <= 8L * remaining(), "a page ends too soon");
        long value = 0;
        int filled = 0;
        while (filled < width) {
            int skipped = (int) (bit & 7);
            value |= (long) ((array[at + (int) (bit >> 3)] & 0xff) >> skipped) << filled;
            filled += 8 - skipped;
            bit += 8 - skipped;
        }
        return width == 64 ? value : value & ((1L << width) - 1);
    }
}
