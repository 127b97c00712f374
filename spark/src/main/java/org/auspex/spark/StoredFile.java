package org.auspex.spark;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.util.SerializableConfiguration;
import org.auspex.runtime.data.file.ByteSource;
import org.auspex.runtime.data.file.Stored;

/** A file on any file system that Hadoop knows, which driver and executors can all open. */
record StoredFile(URI uri, SerializableConfiguration files) implements Stored, Serializable {

    /** A path with a scheme, such as {@code hdfs://}, is taken as it is written. */
    static StoredFile of(String written, Path local, SerializableConfiguration files) {
        return new StoredFile(
                written.matches("[a-z][a-z0-9+.-]+://.*")
                        ? new org.apache.hadoop.fs.Path(written).toUri()
                        : local.toAbsolutePath().normalize().toUri(),
                files);
    }

    org.apache.hadoop.fs.Path path() {
        return new org.apache.hadoop.fs.Path(uri);
    }

    /** Without the checksum files that Hadoop would keep beside local ones. */
    FileSystem system() throws IOException {
        FileSystem system = path().getFileSystem(files.value());
        return system instanceof org.apache.hadoop.fs.LocalFileSystem local ? local.getRawFileSystem() : system;
    }

    @Override
    public FSDataInputStream open() throws IOException {
        return system().open(path());
    }

    @Override
    public InputStream from(long offset) throws IOException {
        FSDataInputStream in = open();
        in.seek(offset);
        return in;
    }

    @Override
    public String name() {
        return path().getName();
    }

    @Override
    public boolean isFolder() throws IOException {
        return system().getFileStatus(path()).isDirectory();
    }

    @Override
    public List<Stored> children() throws IOException {
        return Arrays.stream(system().listStatus(path()))
                .<Stored>map(child -> new StoredFile(child.getPath().toUri(), files))
                .toList();
    }

    @Override
    public long length() throws IOException {
        return system().getFileStatus(path()).getLen();
    }

    /** The lines that begin at or after one byte and before another. */
    ByteSource lines(long from, long to) {
        return () -> {
            long start = lineStart(from);
            long length = lineStart(to) - start;
            return org.apache.commons.io.input.BoundedInputStream.builder()
                    .setInputStream(from(start))
                    .setMaxCount(length)
                    .get();
        };
    }

    private long lineStart(long position) throws IOException {
        if (position == 0) {
            return 0;
        }
        try (FSDataInputStream in = open()) {
            in.seek(position - 1);
            InputStream bytes = new BufferedInputStream(in);
            long at = position - 1;
            int next;
            do {
                next = bytes.read();
                at += next < 0 ? 0 : 1;
            } while (next >= 0 && next != '\n');
            return at;
        }
    }
}
