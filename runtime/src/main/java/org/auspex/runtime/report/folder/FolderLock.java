package org.auspex.runtime.report.folder;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.auspex.runtime.data.Hashes;

/** Lets one run at a time change an output folder. The lock is kept elsewhere, since the folder itself is renamed. */
final class FolderLock {
    /** So few lock files are ever made; folders that share one only wait for each other's renames. */
    private static final int STRIPES = 16;

    interface Work<T> {
        T run() throws IOException;
    }

    private FolderLock() {}

    static synchronized <T> T holding(Path folder, Work<T> work) throws IOException {
        String user = Hashes.of(System.getProperty("user.name", "")).substring(0, 8);
        Path file = Path.of(
                System.getProperty("java.io.tmpdir"),
                ".auspex-" + user + "-" + Math.floorMod(folder.toString().hashCode(), STRIPES) + ".lock");
        FileChannel channel;
        try {
            channel = FileChannel.open(
                    file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
        } catch (IOException noTemporaryFolder) {
            return work.run();
        }
        try (channel) {
            holdIfPossible(channel);
            return work.run();
        }
    }

    static void holdIfPossible(FileChannel channel) {
        try {
            channel.lock();
        } catch (IOException e) {
            // Some network file systems have no locks, and a single run there needs none.
        }
    }
}
