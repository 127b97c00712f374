package org.auspex.compiler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Writes the files that belong to the user. */
final class TextFiles {
    private TextFiles() {}

    /**
     * The file is written over, since no copy can be given its owner, access list and other names. It is not emptied first,
     * so that if the disk is full there is still room to put the old text back.
     */
    static void replace(Path file, String text) throws IOException {
        boolean existed = Files.exists(file);
        byte[] old = existed ? Files.readAllBytes(file) : new byte[0];
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.CREATE)) {
            try {
                overwrite(channel, text.getBytes(UTF_8));
            } catch (IOException e) {
                if (existed) {
                    overwrite(channel, old);
                } else {
                    Files.delete(file.toRealPath());
                }
                throw e;
            }
        }
    }

    private static void overwrite(FileChannel channel, byte[] bytes) throws IOException {
        ByteBuffer rest = ByteBuffer.wrap(bytes);
        while (rest.hasRemaining()) {
            channel.write(rest, rest.position());
        }
        channel.truncate(bytes.length);
    }
}
