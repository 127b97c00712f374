package org.auspex.runtime.data.file.parquet;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.auspex.runtime.data.file.Stored;
import org.auspex.runtime.data.file.parquet.Column.Storage;

/** Gives the values of one column of a row group as text, holding one page at a time. */
public final class ColumnReader {
    private static final int DATA_PAGE = 0;
    private static final int DICTIONARY_PAGE = 2;
    private static final int DATA_PAGE_V2 = 3;
    private static final int LARGE_PAGE = 100_000_000;

    /** Writes a stored value as text. */
    public interface Spelling {
        /** A boolean, a whole number, or the bits of a floating-point one. */
        String of(long bits) throws Malformed;

        String of(byte[] bytes) throws Malformed;
    }

    /** In the format's order. */
    private enum Encoding {
        PLAIN,
        GROUP_VAR_INT,
        PLAIN_DICTIONARY,
        RLE,
        BIT_PACKED,
        DELTA_BINARY_PACKED,
        DELTA_LENGTH_BYTE_ARRAY,
        DELTA_BYTE_ARRAY,
        RLE_DICTIONARY,
        BYTE_STREAM_SPLIT
    }

    @FunctionalInterface
    private interface Values {
        String next() throws Malformed;
    }

    private final Stored file;
    private final Column column;
    private final Footer.Chunk chunk;
    private final Spelling spelling;
    private final List<String> dictionary = new ArrayList<>();
    private Values page = () -> "";
    private long bytesLeft;
    private long rowsLeft;
    private int leftInPage;
    private long booleansTaken;
    private byte[] previous = new byte[0];

    public ColumnReader(Stored file, Column column, Footer.Chunk chunk, long rows, Spelling spelling) {
        this.file = file;
        this.column = column;
        this.chunk = chunk;
        this.spelling = spelling;
        this.bytesLeft = chunk.length();
        this.rowsLeft = rows;
    }

    /** Empty for a null. */
    public String next() throws IOException {
        while (leftInPage == 0) {
            readPage();
        }
        leftInPage--;
        return page.next();
    }

    /** The file is opened for each page, since a table may have more columns than a process may have open files. */
    private void readPage() throws IOException {
        Malformed.unless(bytesLeft > 0, "a column has fewer values than there are rows");
        Struct header;
        byte[] packed;
        try (InputStream in = new BufferedInputStream(file.from(chunk.start() + chunk.length() - bytesLeft))) {
            Struct.Reader reader = new Struct.Reader(in, bytesLeft);
            header = reader.struct();
            packed = reader.bytes(header.count(3));
            bytesLeft = reader.remaining();
        }
        if (header.has(4)) {
            CRC32 sum = new CRC32();
            sum.update(packed);
            Malformed.unless((int) sum.getValue() == (int) header.whole(4), "a page fails its checksum");
        }
        // The limits were applied to the sizes in the footer, though a writer may leave those at 0.
        int size = header.count(2);
        Malformed.unless(size <= Math.max(chunk.unpacked(), LARGE_PAGE), "a page is larger than its column");
        switch (header.count(1)) {
            case DICTIONARY_PAGE -> readDictionary(header.struct(7), unpacked(packed, size));
            case DATA_PAGE -> startFirstVersion(header.struct(5), unpacked(packed, size));
            case DATA_PAGE_V2 -> startSecondVersion(header.struct(8), new Bytes(packed), size);
            default -> throw new Malformed("a page is of no known kind");
        }
    }

    private Bytes unpacked(byte[] packed, int size) throws IOException {
        return new Bytes(chunk.codec().unpack(packed, size));
    }

    private void readDictionary(Struct header, Bytes bytes) throws Malformed {
        Malformed.unless(dictionary.isEmpty(), "a column has two dictionaries");
        Values entries = plain(bytes);
        for (int i = header.count(1); i > 0; i--) {
            dictionary.add(entries.next());
        }
    }

    private void startFirstVersion(Struct header, Bytes bytes) throws IOException {
        boolean nullable = column.definition() > 0;
        if (nullable && header.choice(3, Encoding.values()) != Encoding.RLE) {
            throw new IOException("its nulls are in an obsolete encoding; write it again");
        }
        Bytes levels = bytes.slice(nullable ? bytes.littleEndian(4) : 0);
        start(header.count(1), levels, header.choice(2, Encoding.values()), bytes);
    }

    /** Here the levels lie before the compressed bytes. */
    private void startSecondVersion(Struct header, Bytes bytes, int size) throws IOException {
        bytes.slice(header.count(6));
        Bytes levels = bytes.slice(header.count(5));
        int rest = size - header.count(6) - header.count(5);
        Malformed.unless(rest >= 0, "a page is not of the size it declares");
        boolean compressed = !header.has(7) || header.whole(7) == 1;
        Bytes values = compressed ? unpacked(bytes.take(bytes.remaining()), rest) : bytes;
        start(header.count(1), levels, header.choice(4, Encoding.values()), values);
    }

    private void start(int count, Bytes levels, Encoding encoding, Bytes bytes) throws Malformed {
        rowsLeft -= count;
        Malformed.unless(rowsLeft >= 0, "a column has more values than there are rows");
        leftInPage = count;
        int defined = column.definition();
        int width = Integer.SIZE - Integer.numberOfLeadingZeros(defined);
        int present = defined == 0 ? count : present(new RunLengths(levels.duplicate(), width), count);
        if (present == 0) {
            page = () -> "";
            return;
        }
        // With a wrong count of nulls, every later value would move to another row. Some writers pad a page with zeros.
        if (encoding == Encoding.PLAIN && column.width() > 0) {
            Bytes rest = bytes.duplicate();
            rest.slice((long) present * column.width());
            while (rest.remaining() > 0) {
                Malformed.unless(rest.next() == 0, "a page has more values than it declares");
            }
        }
        Values values = decoded(encoding, bytes, present);
        RunLengths nulls = new RunLengths(levels, width);
        Values withNulls = () -> nulls.next() == defined ? values.next() : "";
        page = present == count ? values : withNulls;
    }

    private int present(RunLengths levels, int count) throws Malformed {
        int present = 0;
        for (int i = 0; i < count; i++) {
            long level = levels.next();
            Malformed.unless(level <= column.definition(), "a value is neither null nor present");
            present += level == column.definition() ? 1 : 0;
        }
        return present;
    }

    private Values decoded(Encoding encoding, Bytes bytes, int count) throws Malformed {
        Storage storage = column.storage();
        boolean isBytes = storage == Storage.BYTE_ARRAY || storage == Storage.FIXED_LEN_BYTE_ARRAY;
        if (encoding == Encoding.PLAIN) {
            return plain(bytes);
        } else if (encoding == Encoding.PLAIN_DICTIONARY || encoding == Encoding.RLE_DICTIONARY) {
            RunLengths places = new RunLengths(bytes, bytes.next());
            return () -> entry(places.next());
        } else if (encoding == Encoding.RLE && storage == Storage.BOOLEAN) {
            RunLengths flags = new RunLengths(bytes.slice(bytes.littleEndian(4)), 1);
            return () -> spelling.of(flags.next());
        } else if (encoding == Encoding.DELTA_BINARY_PACKED && (storage == Storage.INT32 || storage == Storage.INT64)) {
            Deltas numbers = new Deltas(bytes);
            return () -> number(numbers.next());
        } else if (encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY && storage == Storage.BYTE_ARRAY) {
            Deltas lengths = Deltas.before(bytes, count);
            return () -> spelling.of(bytes.take(lengths.next()));
        } else if (encoding == Encoding.DELTA_BYTE_ARRAY && isBytes) {
            Deltas prefixes = Deltas.before(bytes, count);
            Deltas suffixes = Deltas.before(bytes, count);
            return () -> extended((int) prefixes.next(), bytes.take(suffixes.next()));
        } else if (encoding == Encoding.BYTE_STREAM_SPLIT && column.width() > 0) {
            return plain(interleaved(bytes, count));
        }
        throw new Malformed("a page's encoding does not suit its type");
    }

    private Values plain(Bytes bytes) {
        booleansTaken = 0;
        return switch (column.storage()) {
            case BOOLEAN -> () -> spelling.of(bytes.packed(booleansTaken++, 1));
            case INT32, INT64, FLOAT, DOUBLE -> () -> number(bytes.littleEndian(column.width()));
            case INT96, FIXED_LEN_BYTE_ARRAY -> () -> spelling.of(bytes.take(column.width()));
            case BYTE_ARRAY -> () -> spelling.of(bytes.take(bytes.littleEndian(4)));
        };
    }

    private String number(long bits) throws Malformed {
        return spelling.of(column.width() == Integer.BYTES ? (int) bits : bits);
    }

    private String entry(long place) throws Malformed {
        Malformed.unless(place < dictionary.size(), "a value is not in its dictionary");
        return dictionary.get((int) place);
    }

    /** A value that begins as the one before it does. */
    private String extended(int shared, byte[] suffix) throws Malformed {
        Malformed.unless(shared >= 0 && shared <= previous.length, "a value shares more than the one before it has");
        previous = Arrays.copyOf(previous, shared + suffix.length);
        System.arraycopy(suffix, 0, previous, shared, suffix.length);
        Malformed.unless(column.width() == 0 || column.width() == previous.length, "a value has the wrong length");
        return spelling.of(previous);
    }

    /** All the values' first bytes are stored first, then all their second bytes, and so on. */
    private Bytes interleaved(Bytes streams, int count) throws Malformed {
        Malformed.unless(streams.remaining() == (long) count * column.width(), "a page is not of the size it declares");
        byte[] values = new byte[streams.remaining()];
        for (int i = 0; i < values.length; i++) {
            values[i % count * column.width() + i / count] = (byte) streams.next();
        }
        return new Bytes(values);
    }
}
