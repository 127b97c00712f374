package org.auspex.runtime.data.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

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
        // After the mark comes a page or the footer, where a text would go on with its first name.
        try (InputStream bytes = open()) {
            return new String(bytes.readNBytes(5), ISO_8859_1).matches("PAR1[\\x00\\x15\\x16\\x19]");
        }
    }

    /** The same bytes, unpacked if they are gzip. */
    default ByteSource unpacked() throws IOException {
        return isGzip() ? () -> new GzipMembers(open()) : this;
    }
}
