package org.auspex.runtime.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.OwnerOnly;

/**
 * Bytes kept in files under addresses that are hashes. An entry is renamed into place whole and carries a checksum, so
 * runs may share the folder, and damage reads as absence. A cache that cannot be read or written is just empty.
 */
public final class Store {
    public static final long USUAL_MEGABYTES = 1000;

    /** Each shard keeps to its share of the size, so a run lists only the folders that it wrote to. */
    private static final int SHARDS = 64;

    private static final int CHECKSUM_BYTES = 32;
    private static final int DISK_BLOCK = 4096;
    private static final Pattern OWN_NAME = Pattern.compile("[0-9a-f]{64}(\\.[0-9a-f]+\\.part)?");

    private record Held(java.io.File file, long used, long size) {}

    private final Path folder;
    private final long shardBytes;
    private final AtomicLongArray unchecked = new AtomicLongArray(SHARDS);
    private final List<Lock> turns =
            Stream.<Lock>generate(ReentrantLock::new).limit(SHARDS).toList();

    public Store(Path folder, long megabytes) {
        this.folder = folder;
        this.shardBytes = megabytes * 1_000_000 / SHARDS;
    }

    /** Where this system keeps a user's caches. */
    public static Path usualFolder() {
        String system = System.getProperty("os.name", "");
        Path home = Path.of(variable("HOME").orElse(System.getProperty("user.home", ".")));
        return variable("XDG_CACHE_HOME")
                .or(() -> system.startsWith("Windows") ? variable("LOCALAPPDATA") : Optional.empty())
                .map(Path::of)
                .orElse(home.resolve(system.startsWith("Mac") ? "Library/Caches" : ".cache"))
                .resolve("auspex");
    }

    private static Optional<String> variable(String name) {
        return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isBlank());
    }

    private static int shardOf(String address) {
        return Integer.parseInt(address, 0, 2, 16) % SHARDS;
    }

    private Path shard(int number) {
        return folder.resolve("results").resolve(Integer.toString(number));
    }

    private static byte[] checksum(String address, byte[] bytes, int length) {
        MessageDigest digest = Hashes.start();
        digest.update(address.getBytes(UTF_8));
        digest.update(bytes, 0, length);
        return digest.digest();
    }

    public Optional<byte[]> get(String address) {
        Path file = shard(shardOf(address)).resolve(address);
        long size = file.toFile().length();
        try {
            byte[] bytes = size > CHECKSUM_BYTES && size <= shardBytes ? Files.readAllBytes(file) : new byte[0];
            int length = bytes.length - CHECKSUM_BYTES;
            if (length < 0
                    || !Arrays.equals(
                            checksum(address, bytes, length), 0, CHECKSUM_BYTES, bytes, length, bytes.length)) {
                return Optional.empty();
            }
            file.toFile().setLastModified(System.currentTimeMillis());
            return Optional.of(Arrays.copyOf(bytes, length));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** The size in bytes above which an entry is not kept. */
    public long largestEntry() {
        return shardBytes - DISK_BLOCK;
    }

    /** Replaces an entry by what is made of it. Threads take turns; of two processes at once, the later one's stands. */
    public void update(String address, Function<Optional<byte[]>, byte[]> change) {
        Lock turn = turns.get(shardOf(address));
        turn.lock();
        try {
            put(address, change.apply(get(address)));
        } finally {
            turn.unlock();
        }
    }

    public void put(String address, byte[] bytes) {
        if (bytes.length > largestEntry()) {
            return;
        }
        int number = shardOf(address);
        Path part = shard(number)
                .resolve(address + "."
                        + Long.toHexString(
                                java.util.concurrent.ThreadLocalRandom.current().nextLong()) + ".part");
        try {
            if (unchecked.get(number) == 0) {
                create(shard(number));
            }
            Files.write(
                    part,
                    ByteBuffer.allocate(bytes.length + CHECKSUM_BYTES)
                            .put(bytes)
                            .put(checksum(address, bytes, bytes.length))
                            .array(),
                    StandardOpenOption.CREATE_NEW);
            Files.move(part, part.resolveSibling(address), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            part.toFile().delete();
            return;
        }
        if (unchecked.addAndGet(number, onDisk(bytes.length)) > shardBytes / 4) {
            trim(number);
        }
    }

    /** Results may be private, so a user's own cache is. A folder that is chosen may be a team's, and gives what it gives. */
    private void create(Path shard) throws IOException {
        if (folder.equals(usualFolder())) {
            Files.createDirectories(shard, OwnerOnly.attributes(shard));
        } else {
            Files.createDirectories(shard);
        }
    }

    private static long onDisk(long bytes) {
        return (bytes + CHECKSUM_BYTES) / DISK_BLOCK * DISK_BLOCK + DISK_BLOCK;
    }

    /** Keeps the entries that were used last. */
    private void trim(int number) {
        unchecked.set(number, 0);
        java.io.File[] files = shard(number)
                .toFile()
                .listFiles((parent, name) -> OWN_NAME.matcher(name).matches());
        List<Held> held = Stream.of(files == null ? new java.io.File[0] : files)
                .map(file -> new Held(file, file.lastModified(), onDisk(file.length())))
                .sorted(Comparator.comparingLong(Held::used).reversed())
                .toList();
        long total = 0;
        for (Held entry : held) {
            total += entry.size;
            if (total > shardBytes) {
                entry.file.delete();
            }
        }
    }

    /** Brings the cache within its size; call at the end of a run. */
    public void trim() {
        IntStream.range(0, SHARDS).filter(number -> unchecked.get(number) > 0).forEach(this::trim);
    }
}
