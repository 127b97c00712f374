package org.auspex.runtime.data.file.parquet;

/** Small numbers as runs of one value and bit-packed groups of eight: levels, places in a dictionary, and booleans. */
final class RunLengths {
    private final Bytes bytes;
    private final int width;
    private Bytes group;
    private boolean isPacked;
    private long repeated;
    private long length;
    private long taken;

    RunLengths(Bytes bytes, int width) throws Malformed {
        Malformed.unless(width <= 32, "numbers are wider than their type");
        this.bytes = bytes;
        this.width = width;
        this.group = bytes;
    }

    long next() throws Malformed {
        while (taken == length) {
            long head = bytes.varint();
            Malformed.unless(head >>> 32 == 0, "a run is too long");
            isPacked = (head & 1) == 1;
            length = isPacked ? 8 * (head >> 1) : head >> 1;
            taken = 0;
            if (isPacked) {
                // Some writers do not pad the last group.
                group = bytes.slice(Math.min(bytes.remaining(), length / 8 * width));
            } else {
                repeated = bytes.littleEndian((width + 7) / 8);
            }
        }
        taken++;
        return isPacked ? group.packed(taken - 1, width) : repeated;
    }
}
