package org.auspex.runtime.data.binary;

/** A class that is no record, and so writes itself. It has a static {@code read(Decoder)} to match. */
public interface Encoded {
    void write(Encoder out);
}
