package org.auspex.runtime.data.file.xlsx;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import org.auspex.runtime.data.file.ByteSource;
import org.auspex.runtime.data.file.Inflated;

/**
 * A zip archive. The JDK's reader needs a local file, and does not compare a part with its checksum, so that a flipped bit
 * would be a wrong number.
 */
final class Archive {
    private static final int END = 0x06054b50;
    private static final int END_SIZE = 22;
    private static final int ZIP64_LOCATOR = 0x07064b50;
    private static final int LOCATOR_SIZE = 20;
    private static final int DIRECTORY_ENTRY = 0x02014b50;
    private static final int LONGEST_COMMENT = 0xffff;
    private static final long IN_ZIP64_FIELD = 0xffffffffL;
    private static final int MOST_PARTS = 100_000;

    private record Part(int method, long checksum, long size, long offset) {}

    private final ByteSource bytes;
    private final Map<String, Part> parts = new HashMap<>();

    Archive(ByteSource bytes, long length) throws IOException {
        this.bytes = bytes;
        try (InputStream directory = from(directoryOffset(length))) {
            while (record(directory, 4).getInt(0) == DIRECTORY_ENTRY) {
                readEntry(directory);
            }
        }
    }

    private long directoryOffset(long length) throws IOException {
        int size = (int) Math.min(length, LOCATOR_SIZE + END_SIZE + LONGEST_COMMENT);
        ByteBuffer tail = recordAt(length - size, size);
        for (int at = size - END_SIZE; at >= LOCATOR_SIZE; at--) {
            if (tail.getInt(at) == END) {
                return tail.getInt(at - LOCATOR_SIZE) == ZIP64_LOCATOR
                        ? recordAt(tail.getLong(at - LOCATOR_SIZE + 8), 56).getLong(48)
                        : Integer.toUnsignedLong(tail.getInt(at + 16));
            }
        }
        throw new ZipException("it is cut short");
    }

    private void readEntry(InputStream directory) throws IOException {
        ByteBuffer fixed = record(directory, 42);
        String name = new String(record(directory, fixed.getChar(24)).array(), UTF_8);
        ByteBuffer wide = zip64Field(record(directory, fixed.getChar(26)));
        directory.skipNBytes(fixed.getChar(28));
        long size = widened(fixed.getInt(20), wide);
        // The packed size is not needed, but its wide form lies between the other two.
        widened(fixed.getInt(16), wide);
        long offset = widened(fixed.getInt(38), wide);
        parts.put(plain(name), new Part(fixed.getChar(6), Integer.toUnsignedLong(fixed.getInt(12)), size, offset));
        if (parts.size() > MOST_PARTS || size < 0) {
            throw new ZipException("its list of parts is damaged");
        }
    }

    private static ByteBuffer zip64Field(ByteBuffer extra) {
        while (extra.remaining() >= 4) {
            int kind = extra.getChar();
            int size = extra.getChar();
            if (kind == 1) {
                break;
            }
            extra.position(Math.min(extra.limit(), extra.position() + size));
        }
        return extra;
    }

    private static long widened(int narrow, ByteBuffer wide) {
        long value = Integer.toUnsignedLong(narrow);
        return value == IN_ZIP64_FIELD && wide.remaining() >= 8 ? wide.getLong() : value;
    }

    private static String plain(String name) {
        return name.replace('\\', '/').replaceFirst("^/", "").toLowerCase(Locale.ROOT);
    }

    boolean has(String name) {
        return parts.containsKey(plain(name));
    }

    /** As declared; a part that turns out longer is damaged. */
    double unpackedSize() {
        return parts.values().stream().mapToDouble(Part::size).sum();
    }

    /** A part's bytes. Damage is certain to show only when they are read to their end. */
    InputStream open(String name) throws IOException {
        Part part = parts.get(plain(name));
        if (part == null) {
            throw new ZipException("it has no part `" + name + "`");
        } else if (part.method != ZipEntry.DEFLATED && part.method != ZipEntry.STORED) {
            throw new ZipException("`" + name + "` is packed by an unusual method");
        }
        ByteBuffer header = recordAt(part.offset, 30);
        InputStream packed = from(part.offset + 30 + header.getChar(26) + header.getChar(28));
        return new Verified(part.method == ZipEntry.STORED ? packed : new Inflated(packed), part, name);
    }

    private static final class Verified extends CheckedInputStream {
        private final Part part;
        private final String name;
        private long done;

        Verified(InputStream in, Part part, String name) {
            super(in, new CRC32());
            this.part = part;
            this.name = name;
        }

        @Override
        public int read(byte[] buffer, int start, int length) throws IOException {
            int count = done == part.size ? -1 : super.read(buffer, start, (int) Math.min(length, part.size - done));
            done += Math.max(0, count);
            if (count < 0 && (done < part.size || getChecksum().getValue() != part.checksum)) {
                throw new ZipException("`" + name + "` does not match its checksum");
            }
            return count;
        }
    }

    private InputStream from(long offset) throws IOException {
        InputStream in = bytes.open();
        try {
            in.skipNBytes(offset);
            return new BufferedInputStream(in, 1 << 16);
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    private ByteBuffer recordAt(long offset, int size) throws IOException {
        try (InputStream in = from(offset)) {
            return record(in, size);
        }
    }

    private static ByteBuffer record(InputStream in, int size) throws IOException {
        byte[] record = in.readNBytes(size);
        if (record.length < size) {
            throw new ZipException("it is cut short");
        }
        return ByteBuffer.wrap(record).order(ByteOrder.LITTLE_ENDIAN);
    }
}
