package org.auspex.runtime.data.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A file or a folder, on this machine or a cluster's file system. */
public interface Stored extends ByteSource {
    InputStream from(long offset) throws IOException;

    String name();

    boolean isFolder() throws IOException;

    List<Stored> children() throws IOException;

    long length() throws IOException;

    @Override
    default InputStream open() throws IOException {
        return from(0);
    }

    /** On this machine. */
    record Local(Path path) implements Stored {
        @Override
        public String name() {
            return String.valueOf(path.getFileName());
        }

        @Override
        public boolean isFolder() {
            return Files.isDirectory(path);
        }

        @Override
        public List<Stored> children() throws IOException {
            try (Stream<Path> paths = Files.list(path)) {
                return paths.<Stored>map(Local::new).toList();
            }
        }

        @Override
        public long length() throws IOException {
            return Files.size(path);
        }

        @Override
        public InputStream from(long offset) throws IOException {
            if (!Files.isRegularFile(path) && Files.exists(path)) {
                throw new FileSystemException(name(), null, "it is not an ordinary file");
            }
            return offset == 0
                    ? Files.newInputStream(path)
                    : Channels.newInputStream(Files.newByteChannel(path).position(offset));
        }
    }
}
