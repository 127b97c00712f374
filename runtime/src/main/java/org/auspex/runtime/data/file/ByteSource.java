package org.auspex.runtime.data.file;

import java.io.IOException;
import java.io.InputStream;

/** Bytes that can be read more than once. */
@FunctionalInterface
public interface ByteSource {
    InputStream open() throws IOException;

    default boolean startsWith(int... signature) throws IOException {
        try (InputStream bytes = open()) {
            for (int expected : signature) {
                if (bytes.read() != expected) {
                    return false;
                }
            }
            return true;
        }
    }

    default boolean isGzip() throws IOException {
        return startsWith(0x1f, 0x8b);
    }

    default boolean isZip() throws IOException {
        return startsWith('P', 'K', 3, 4);
    }

    default boolean isParquet() throws IOException {
        return startsWith('P', 'A', 'R', '1', 0x15);
    }

    /** The same bytes, unpacked if they are gzip. */
    default ByteSource unpacked() throws IOException {
        return isGzip() ? () -> new GzipMembers(open()) : this;
    }
}
