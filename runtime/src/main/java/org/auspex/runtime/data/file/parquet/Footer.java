package org.auspex.runtime.data.file.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.file.Stored;

/** What the end of a file says of the rest. */
public record Footer(List<Column> columns, List<RowGroup> groups, FrameTypes types) implements Serializable {
    private static final int DEEPEST = 100;
    private static final int MAGIC = 4;
    private static final int TAIL = 8;

    /** Rows that are stored together, with a chunk for each column. */
    public record RowGroup(long rows, List<Chunk> chunks) implements Serializable {}

    /** Where the pages of one column of a row group lie, and their size in the file and unpacked. */
    public record Chunk(long start, long length, long unpacked, Codec codec) implements Serializable {}

    public static Footer of(Stored file, long length) throws IOException {
        Malformed.unless(length >= MAGIC + TAIL, "its end is missing");
        long size;
        try (InputStream in = file.from(length - TAIL)) {
            Bytes tail = new Bytes(in.readNBytes(TAIL));
            size = tail.littleEndian(4);
            String magic = new String(tail.take(MAGIC), ISO_8859_1);
            if (magic.equals("PARE")) {
                throw new IOException("it is encrypted");
            }
            Malformed.unless(magic.equals("PAR1") && size <= length - TAIL - MAGIC, "its end is missing");
        }
        long start = length - TAIL - size;
        try (InputStream in = new BufferedInputStream(file.from(start))) {
            return of(new Struct.Reader(in, size).struct(), start);
        }
    }

    private static Footer of(Struct metadata, long end) throws IOException {
        if (metadata.has(8)) {
            throw new IOException("it is encrypted");
        }
        Iterator<Struct> schema = metadata.list(2).iterator();
        Malformed.unless(schema.hasNext(), "it has no schema");
        List<Column> columns = new ArrayList<>();
        new Group("", 0, 0, false).collect(schema.next(), schema, columns);
        Malformed.unless(!schema.hasNext(), "its schema has more columns than it counts");
        List<RowGroup> groups = new ArrayList<>();
        long rows = metadata.size(3);
        for (Struct group : metadata.list(4)) {
            Malformed.unless(group.size(3) <= rows, "its counts of rows do not agree");
            rows -= group.size(3);
            if (group.size(3) > 0) {
                groups.add(rowGroup(group, columns, end));
            }
        }
        Malformed.unless(rows == 0, "its counts of rows do not agree");
        Map<String, String> notes = new HashMap<>();
        for (Struct pair : metadata.has(5) ? metadata.list(5) : List.<Struct>of()) {
            if (pair.has(2)) {
                notes.put(pair.text(1), pair.text(2));
            }
        }
        return new Footer(columns, groups, FrameTypes.of(notes));
    }

    /** The schema is a tree, written depth first. */
    private record Group(String prefix, int depth, int definition, boolean repeated) {
        void collect(Struct group, Iterator<Struct> schema, List<Column> columns) throws IOException {
            if (depth > DEEPEST) {
                throw new IOException("its columns are nested more than " + DEEPEST + " deep");
            }
            for (int i = 0; i < group.count(5); i++) {
                Malformed.unless(schema.hasNext(), "its schema has fewer columns than it counts");
                Struct child = schema.next();
                int repetition = child.count(3);
                Malformed.unless(repetition <= 2, "a column is neither required, optional nor repeated");
                // What lies inside a list or a map goes by the name of the whole.
                String joint = depth == 0 ? "" : ".";
                String name = repeated ? prefix : prefix + joint + child.text(4);
                int level = definition + Math.min(1, repetition);
                boolean many = repeated || repetition == 2;
                if (child.has(1) && (!child.has(5) || child.count(5) == 0)) {
                    columns.add(Column.of(child, name, level, many));
                } else {
                    new Group(name, depth + 1, level, many || child.has(6) || child.has(10))
                            .collect(child, schema, columns);
                }
            }
        }
    }

    private static RowGroup rowGroup(Struct group, List<Column> columns, long end) throws Malformed {
        Malformed.unless(group.list(1).size() == columns.size(), "a row group lacks a column");
        List<Chunk> chunks = new ArrayList<>();
        for (Column column : columns) {
            Struct chunk = group.list(1).get(chunks.size()).struct(3);
            long start = chunk.size(9);
            if (chunk.has(11) && chunk.size(11) > 0) {
                start = Math.min(start, chunk.size(11));
            }
            Malformed.unless(
                    start >= MAGIC
                            && chunk.size(7) <= end - start
                            && chunk.whole(1) == column.storage().ordinal()
                            && (column.meaning() == Column.Meaning.COMPOUND || chunk.size(5) == group.size(3)),
                    "column `" + column.name() + "` does not fit its description");
            chunks.add(new Chunk(start, chunk.size(7), chunk.size(6), chunk.choice(4, Codec.values())));
        }
        return new RowGroup(group.size(3), chunks);
    }
}
