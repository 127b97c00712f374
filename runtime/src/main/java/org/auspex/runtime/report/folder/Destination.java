package org.auspex.runtime.report.folder;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.OwnerOnly;

/**
 * The folder that a run's files end up in. It is never replaced, so it keeps its owner, mode, access lists and whatever
 * else the system knows of it. Putting the files there takes a few renames; if a run dies between two, the names of the
 * hidden folders it leaves tell the next run how to make the output whole.
 */
final class Destination {
    private static final String PREVIOUS = "-previous";
    private static final String READY = "-ready";
    private static final int MOST_LINKS = 40;

    private final Path target;
    private final String prefix;

    Destination(Path folder) throws IOException {
        this.target = resolved(folder);
        if (Files.exists(target) && !Files.isDirectory(target)) {
            throw new FileSystemException(folder.toString(), null, "it is a file, not a folder");
        }
        this.prefix =
                ".auspex-" + Hashes.of(String.valueOf(target.getFileName())).substring(0, 8) + "-";
    }

    /** Where a path leads, also through a link to a folder that is not there yet, or is out of sight. */
    private static Path resolved(Path folder) throws IOException {
        Path path = folder.toAbsolutePath();
        for (int links = 0; links < MOST_LINKS && Files.isSymbolicLink(path); links++) {
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        try {
            return path.toRealPath();
        } catch (NoSuchFileException absent) {
            return Files.createDirectories(resolved(Objects.requireNonNull(path.getParent())))
                    .resolve(path.getFileName())
                    .normalize();
        }
    }

    /**
     * A staging folder is made inside the target, to inherit the group and default access list that it gives to new files.
     * It is closed to others, so it can then wait beside the target, which a killed run thus leaves as it was.
     */
    Staging newStaging() throws IOException {
        return FolderLock.holding(target, () -> {
            recover();
            String name = prefix + UUID.randomUUID();
            if (!Files.exists(target)) {
                return new Staging(Files.createDirectory(target.resolveSibling(name)));
            }
            boolean beside = holdsOnly(ours());
            Path inside = Files.createDirectory(target.resolve(name), OwnerOnly.attributes(target));
            return new Staging(beside ? movedIfPossible(inside, target.resolveSibling(name)) : inside);
        });
    }

    private void recover() throws IOException {
        for (Path place : List.of(Objects.requireNonNullElse(target.getParent(), target), target)) {
            for (String name : Staging.names(place)) {
                Path left = place.resolve(name);
                if (!name.matches(prefix + "[0-9a-f-]{36}(" + PREVIOUS + "|" + READY + ")?") || !Staging.isDead(left)) {
                    continue;
                }
                if (name.endsWith(PREVIOUS) && !Files.exists(target)) {
                    Exchange.move(left, target);
                } else if (name.endsWith(READY)
                        && Files.isDirectory(target)
                        && !listedIn(left).isEmpty()) {
                    new Exchange(target, ours(), left).run();
                }
                Staging.remove(left);
            }
        }
    }

    void install(Staging staging, Set<String> names) throws IOException {
        FolderLock.holding(target, () -> {
            recover();
            Set<String> earlier = ours();
            Set<Path> replaceable = earlier.stream().map(target::resolve).collect(Collectors.toSet());
            for (String name : names) {
                Path file = target.resolve(name);
                if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
                        && !replaceable.contains(file.toRealPath(LinkOption.NOFOLLOW_LINKS))) {
                    throw new FileSystemException(name, null, "it holds a `" + name + "` that no earlier run wrote");
                }
            }
            staging.unlock();
            if (Files.exists(target)) {
                replace(earlier, staging.folder());
            } else {
                Exchange.move(staging.folder(), target);
            }
            return target;
        });
    }

    /** A folder with nothing of the user's is out of sight meanwhile, so that it is only ever seen whole. */
    private void replace(Set<String> earlier, Path staged) throws IOException {
        boolean hide = holdsOnly(earlier);
        Path ready = Exchange.move(staged, staged.resolveSibling(staged.getFileName() + READY));
        Path folder = hide ? movedIfPossible(target, target.resolveSibling(staged.getFileName() + PREVIOUS)) : target;
        try {
            new Exchange(folder, earlier, ready).run();
        } finally {
            if (!folder.equals(target)) {
                Exchange.move(folder, target);
            }
            Staging.remove(ready);
        }
    }

    private boolean holdsOnly(Set<String> names) {
        return names.containsAll(Staging.names(target));
    }

    /** Gives where the folder is then. Nothing moves across a mount point, or within a parent that is someone else's. */
    private static Path movedIfPossible(Path folder, Path to) {
        try {
            return Exchange.move(folder, to);
        } catch (IOException stays) {
            return folder;
        }
    }

    /** What the previous run wrote and is still there. A link or a folder that has taken a file's name is the user's. */
    private Set<String> ours() throws IOException {
        Set<String> listed = listedIn(target);
        return Staging.names(target).stream()
                .filter(name ->
                        listed.contains(name) && Files.isRegularFile(target.resolve(name), LinkOption.NOFOLLOW_LINKS))
                .collect(Collectors.toSet());
    }

    private static Set<String> listedIn(Path folder) throws IOException {
        Set<String> listed = new HashSet<>();
        if (!Files.isRegularFile(folder.resolve(OutputFolder.MANIFEST))) {
            return listed;
        }
        try (JsonParser json = new JsonFactory()
                .createParser(folder.resolve(OutputFolder.MANIFEST).toFile())) {
            boolean byAuspex = false;
            json.nextToken();
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String field = json.currentName();
                byAuspex |= field.equals("auspex");
                if (json.nextToken() == JsonToken.START_ARRAY && field.equals("files")) {
                    while (json.nextToken() == JsonToken.VALUE_STRING) {
                        listed.add(json.getText());
                    }
                }
                json.skipChildren();
            }
            return byAuspex ? listed : Set.of();
        } catch (JsonProcessingException notOurs) {
            return Set.of();
        }
    }
}
