package org.auspex.compiler;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Notices that a file has changed since it was read. It polls, which also works on network drives and through renames. */
public final class Watcher {
    private static final long POLL_MILLISECONDS = 150;

    private final Map<Path, String> stamps = new ConcurrentHashMap<>();

    /** Call just before reading, so that a save during the run is not missed. */
    public void add(Path file) {
        stamps.putIfAbsent(file, stamp(file));
    }

    /** Text that changes when the file does. */
    public static String stamp(Path file) {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            return now.lastModifiedTime() + " " + now.size() + " " + now.fileKey();
        } catch (IOException absent) {
            return "";
        }
    }

    public Optional<Path> changed() {
        return stamps.keySet().stream()
                .filter(file -> !stamp(file).equals(stamps.get(file)))
                .findFirst();
    }

    /** Waits until a file has changed and come to rest, then forgets all. Empty if interrupted. */
    public Optional<Path> await() {
        try {
            Optional<Path> changed = Optional.empty();
            while (changed.isEmpty()) {
                Thread.sleep(POLL_MILLISECONDS);
                changed = changed();
            }
            String seen;
            do {
                seen = stamp(changed.get());
                Thread.sleep(POLL_MILLISECONDS);
            } while (!seen.equals(stamp(changed.get())));
            stamps.clear();
            return changed;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }
}
