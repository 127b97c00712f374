package org.auspex.runtime.report;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * Collects a run's files out of sight and puts them in place together. Only files that an earlier run lists in its
 * {@code run.json} are ever replaced or removed.
 */
final class OutputFolder implements AutoCloseable {
    static final String MANIFEST = "run.json";

    private final Path target;
    private final Path staging;
    private final Map<String, Writer> files = new TreeMap<>();
    private final Thread cleanup;

    OutputFolder(Path folder) throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new FileSystemException(folder.toString(), null, "it is a file, not a folder");
        }
        this.target = Files.exists(folder)
                ? folder.toRealPath()
                : folder.toAbsolutePath().normalize();
        Path parent = isSwappable() ? Objects.requireNonNull(target.getParent()) : target;
        Files.createDirectories(parent);
        this.staging = Files.createDirectory(parent.resolve(".auspex-" + java.util.UUID.randomUUID()));
        this.cleanup = new Thread(() -> discard(staging));
        Runtime.getRuntime().addShutdownHook(cleanup);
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
                && ours().containsAll(names(target));
    }

    boolean has(String name) {
        return files.containsKey(name);
    }

    List<String> names() {
        return List.copyOf(files.keySet());
    }

    void append(String name, String text) {
        try {
            Writer file = files.get(name);
            if (file == null) {
                file = Files.newBufferedWriter(
                        staging.resolve(name), StandardCharsets.UTF_8, StandardOpenOption.CREATE_NEW);
                files.put(name, file);
            }
            file.write(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void publish() throws IOException {
        for (Writer file : files.values()) {
            file.close();
        }
        Set<String> earlier = ours();
        for (String name : files.keySet()) {
            if (Files.exists(target.resolve(name), LinkOption.NOFOLLOW_LINKS) && !earlier.contains(name)) {
                throw new FileSystemException(name, null, "it holds a `" + name + "` that no earlier run wrote");
            }
        }
        if (!staging.startsWith(target) && isSwappable()) {
            swap();
            return;
        }
        for (String name : files.keySet()) {
            Files.move(staging.resolve(name), target.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        }
        for (String stale : names(target)) {
            if (earlier.contains(stale) && !files.containsKey(stale)) {
                Files.delete(target.resolve(stale));
            }
        }
    }

    private void swap() throws IOException {
        Path previous = staging.resolveSibling(staging.getFileName() + "-previous");
        if (Files.exists(target)) {
            Files.move(target, previous, StandardCopyOption.ATOMIC_MOVE);
        }
        Files.move(staging, target, StandardCopyOption.ATOMIC_MOVE);
        discard(previous);
    }

    /** The files that the previous run into this folder wrote. */
    private Set<String> ours() throws IOException {
        Set<String> listed = new HashSet<>();
        if (!Files.isRegularFile(target.resolve(MANIFEST))) {
            return listed;
        }
        try (JsonParser json =
                Json.FACTORY.createParser(target.resolve(MANIFEST).toFile())) {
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

    private static List<String> names(Path folder) {
        String[] names = folder.toFile().list();
        return names == null ? List.of() : List.of(names);
    }

    /** Best effort: a leftover hidden folder harms nothing. */
    private static void discard(Path folder) {
        names(folder).forEach(name -> folder.resolve(name).toFile().delete());
        folder.toFile().delete();
    }

    @Override
    public void close() throws IOException {
        try {
            for (Writer file : files.values()) {
                file.close();
            }
        } finally {
            discard(staging);
            Runtime.getRuntime().removeShutdownHook(cleanup);
        }
    }
}
