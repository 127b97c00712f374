package org.auspex.runtime.report.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Collects a run's files out of sight and puts them in place together. Only files that an earlier run lists in its
 * {@code run.json} are ever replaced or removed.
 */
public final class OutputFolder implements AutoCloseable {
    public static final String MANIFEST = "run.json";

    private final Destination destination;
    private final Staging staging;
    private final Map<String, Writer> files = new TreeMap<>();

    /** The name that each file has on the disk. */
    private final Map<String, String> stored = new HashMap<>();

    private final Thread cleanup = new Thread(this::abandon);

    public OutputFolder(Path folder) throws IOException {
        this.destination = new Destination(folder);
        this.staging = destination.newStaging();
        Runtime.getRuntime().addShutdownHook(cleanup);
    }

    public boolean has(String name) {
        return files.containsKey(name);
    }

    public List<String> names() {
        return stored.values().stream().sorted().toList();
    }

    /** The caller closes it. */
    public OutputStream create(String name) throws IOException {
        String free = FileNames.forNew(staging.folder(), name, System.getProperty("os.name", ""));
        stored.put(name, free);
        return Files.newOutputStream(staging.folder().resolve(free), StandardOpenOption.CREATE_NEW);
    }

    /** What has been appended to a file. */
    public Reader read(String name) throws IOException {
        Objects.requireNonNull(files.get(name)).flush();
        return Files.newBufferedReader(staging.folder().resolve(Objects.requireNonNull(stored.get(name))), UTF_8);
    }

    public void append(String name, String text) {
        try {
            Writer file = files.get(name);
            if (file == null) {
                // Unlike Files.newBufferedWriter, this replaces half a surrogate pair rather than failing on it.
                file = new BufferedWriter(new OutputStreamWriter(create(name), UTF_8));
                files.put(name, file);
            }
            file.write(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A signal that arrives meanwhile waits for this to end. */
    public synchronized void publish() throws IOException {
        closeFiles();
        destination.install(staging, new TreeSet<>(names()));
    }

    private void closeFiles() throws IOException {
        for (Writer file : files.values()) {
            file.close();
        }
    }

    private synchronized void abandon() {
        staging.discard();
    }

    @Override
    public void close() throws IOException {
        try {
            closeFiles();
        } finally {
            abandon();
            try {
                Runtime.getRuntime().removeShutdownHook(cleanup);
            } catch (IllegalStateException shuttingDown) {
                // The hook is already running, and does no more than was done above.
            }
        }
    }
}
