package org.auspex.runtime.data.file.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A record in Thrift's compact protocol, in which footers and the headers of pages are written. Fields go by number. */
final class Struct {
    private static final int DEEPEST = 32;
    private static final int MOST_VALUES = 20_000_000;

    private sealed interface Field {}

    private record Whole(long value) implements Field {}

    private record Text(String value) implements Field {}

    private record Structs(List<Struct> values) implements Field {}

    private final Map<Integer, Field> fields = new HashMap<>();

    private Struct() {}

    boolean has(int id) {
        return fields.containsKey(id);
    }

    /** A whole number, or 1 for true and 0 for false. */
    long whole(int id) throws Malformed {
        if (fields.get(id) instanceof Whole whole) {
            return whole.value;
        }
        throw lacking();
    }

    long size(int id) throws Malformed {
        Malformed.unless(whole(id) >= 0, "a size is negative");
        return whole(id);
    }

    int count(int id) throws Malformed {
        Malformed.unless(size(id) < Integer.MAX_VALUE - 8, "a count is too large");
        return (int) size(id);
    }

    <T> T choice(int id, T[] choices) throws Malformed {
        Malformed.unless(size(id) < choices.length, "a type, an encoding or a compression is unknown");
        return choices[count(id)];
    }

    String text(int id) throws Malformed {
        if (fields.get(id) instanceof Text text) {
            return text.value;
        }
        throw lacking();
    }

    List<Struct> list(int id) throws Malformed {
        if (fields.get(id) instanceof Structs structs) {
            return structs.values;
        }
        throw lacking();
    }

    Struct struct(int id) throws Malformed {
        if (list(id).size() != 1) {
            throw lacking();
        }
        return list(id).get(0);
    }

    private static Malformed lacking() {
        return new Malformed("its description of itself lacks a field");
    }

    /** Reads structs, and the bytes between them, from a stream of known length. */
    static final class Reader {
        private final InputStream in;
        private long remaining;
        private int values;

        Reader(InputStream in, long length) {
            this.in = in;
            this.remaining = length;
        }

        long remaining() {
            return remaining;
        }

        byte[] bytes(long count) throws IOException {
            Malformed.unless(
                    count >= 0 && count <= Math.min(remaining, Integer.MAX_VALUE - 8), "a length is too great");
            byte[] bytes = in.readNBytes((int) count);
            Malformed.unless(bytes.length == count, "it ends too soon");
            remaining -= count;
            return bytes;
        }

        private int next() throws IOException {
            int next = in.read();
            Malformed.unless(next >= 0 && remaining-- > 0, "its description of itself ends too soon");
            return next;
        }

        private long varint() throws IOException {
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

        private long zigzag() throws IOException {
            long value = varint();
            return (value >>> 1) ^ -(value & 1);
        }

        Struct struct() throws IOException {
            return struct(0);
        }

        private Struct struct(int depth) throws IOException {
            Struct struct = new Struct();
            int id = 0;
            for (int head = next(); head != 0; head = next()) {
                id = head >> 4 == 0 ? (int) zigzag() : id + (head >> 4);
                int type = head & 15;
                // A field that is true or false has its value in its type.
                struct.fields.put(id, type == 1 || type == 2 ? new Whole(2L - type) : value(type, depth + 1));
            }
            return struct;
        }

        private Field value(int type, int depth) throws IOException {
            Malformed.unless(depth <= DEEPEST && ++values <= MOST_VALUES, "its description of itself is too large");
            return switch (type) {
                case 1, 2, 3 -> new Whole(next());
                case 4, 5, 6 -> new Whole(zigzag());
                case 7 -> new Whole(new Bytes(bytes(8)).littleEndian(8));
                case 8 -> new Text(new String(bytes(varint()), UTF_8));
                case 9, 10 -> list(depth);
                case 12 -> new Structs(List.of(struct(depth)));
                default -> throw new Malformed("its description of itself has a field of no known type");
            };
        }

        /** Only lists of structs are needed; the items of any other are passed over. */
        private Field list(int depth) throws IOException {
            int head = next();
            long size = head >> 4 == 15 ? varint() : head >> 4;
            List<Struct> structs = new ArrayList<>();
            for (long i = 0; i < size; i++) {
                if (value(head & 15, depth + 1) instanceof Structs item) {
                    structs.addAll(item.values);
                }
            }
            return new Structs(structs);
        }
    }
}
