package org.auspex.runtime.report.folder;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A hidden folder that a run writes into. The run holds a lock in it, by which others tell it from a dead run's. */
final class Staging {
    private static final String LOCK = ".lock";

    /** Closing any channel to a file drops the process's locks on it, so this process never probes its own. */
    private static final Set<Path> OWN = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel lock;

    Staging(Path folder) throws IOException {
        OWN.add(folder);
        this.folder = folder;
        this.lock = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        FolderLock.holdIfPossible(lock);
    }

    Path folder() {
        return folder;
    }

    /** Leaves only the run's files. */
    void unlock() throws IOException {
        lock.close();
        Files.delete(folder.resolve(LOCK));
    }

    static boolean isDead(Path folder) {
        if (OWN.contains(folder)) {
            return false;
        }
        try (FileChannel probe = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.WRITE)) {
            return probe.tryLock() != null;
        } catch (IOException e) {
            return e instanceof NoSuchFileException;
        }
    }

    void discard() {
        try {
            lock.close();
        } catch (IOException e) {
            // The lock ends with the process anyway.
        }
        remove(folder);
        OWN.remove(folder);
    }

    static List<String> names(Path folder) {
        String[] names = folder.toFile().list();
        return names == null ? List.of() : Stream.of(names).sorted().toList();
    }

    /** Best effort: a leftover hidden folder harms nothing. A link is removed, never followed. */
    static void remove(Path path) {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            names(path).forEach(name -> remove(path.resolve(name)));
        }
        path.toFile().delete();
    }
}
