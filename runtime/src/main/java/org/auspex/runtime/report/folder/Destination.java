package org.auspex.runtime.report.folder;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.auspex.runtime.data.Hashes;

/**
 * The folder that a run's files end up in. Putting them there takes a few renames; if a run dies between two, the names
 * of the hidden folders it leaves tell the next run how to make the output whole.
 */
final class Destination {
    private static final String PREVIOUS = "-previous";
    private static final String READY = "-ready";

    private final Path target;
    private final String prefix;

    Destination(Path folder) throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new FileSystemException(folder.toString(), null, "it is a file, not a folder");
        }
        Path whole = folder.toAbsolutePath().normalize();
        this.target = Files.exists(folder)
                ? folder.toRealPath()
                : Files.createDirectories(Objects.requireNonNull(whole.getParent()))
                        .toRealPath()
                        .resolve(whole.getFileName());
        this.prefix =
                ".auspex-" + Hashes.of(String.valueOf(target.getFileName())).substring(0, 8) + "-";
    }

    Staging newStaging() throws IOException {
        return FolderLock.holding(target, () -> {
            recover();
            return new Staging((isSwappable() ? Objects.requireNonNull(target.getParent()) : target)
                    .resolve(prefix + UUID.randomUUID()));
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
                    Files.move(left, target, StandardCopyOption.ATOMIC_MOVE);
                } else if (name.endsWith(READY) && Files.isDirectory(target)) {
                    moveIn(left);
                }
                Staging.remove(left);
            }
        }
    }

    /** Whether the whole folder can be exchanged by renaming: it holds nothing of the user's, and nobody stands in it. */
    private boolean isSwappable() throws IOException {
        if (!Files.exists(target)) {
            return true;
        }
        Path parent = target.getParent();
        return parent != null
                && Files.isWritable(parent)
                && Files.getFileStore(parent).equals(Files.getFileStore(target))
                && !Path.of("").toRealPath().startsWith(target)
                && ours().containsAll(Staging.names(target));
    }

    void install(Staging staging, Set<String> names) throws IOException {
        FolderLock.holding(target, () -> {
            recover();
            Set<String> earlier = ours();
            for (String name : names) {
                if (Files.exists(target.resolve(name), LinkOption.NOFOLLOW_LINKS) && !earlier.contains(name)) {
                    throw new FileSystemException(name, null, "it holds a `" + name + "` that no earlier run wrote");
                }
            }
            staging.unlock();
            Path folder = staging.folder();
            boolean swap = !folder.startsWith(target) && isSwappable();
            Path aside = folder.resolveSibling(folder.getFileName() + (swap ? PREVIOUS : READY));
            if (!swap) {
                moveIn(Files.move(folder, aside, StandardCopyOption.ATOMIC_MOVE));
            } else {
                if (Files.exists(target)) {
                    Files.move(target, aside, StandardCopyOption.ATOMIC_MOVE);
                }
                Files.move(folder, target, StandardCopyOption.ATOMIC_MOVE);
            }
            Staging.remove(aside);
            return target;
        });
    }

    /** The manifest goes last, so that until then the old one says what may be replaced. */
    private void moveIn(Path ready) throws IOException {
        Set<String> listed = listedIn(ready);
        if (listed.isEmpty()) {
            return;
        }
        for (String stale : ours()) {
            if (!listed.contains(stale)) {
                Staging.remove(target.resolve(stale));
            }
        }
        for (String name : Staging.names(ready)) {
            if (!name.equals(OutputFolder.MANIFEST)) {
                Files.move(ready.resolve(name), target.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            }
        }
        Files.move(
                ready.resolve(OutputFolder.MANIFEST),
                target.resolve(OutputFolder.MANIFEST),
                StandardCopyOption.ATOMIC_MOVE);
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
