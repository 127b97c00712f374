package org.auspex.runtime.methods.pretrained.weights;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.problem.Problem;

/**
 * The Hugging Face hub, and the cache that all its clients share: a file lies in {@code blobs} under its hash, and is linked from
 * {@code snapshots} under its commit. The network is used only for what the cache lacks.
 */
public final class Hub {
    private static final Pattern COMMIT = Pattern.compile("[0-9a-f]{40}");
    private static final Pattern SHA_256 = Pattern.compile("[0-9a-f]{64}");

    /** A file lock keeps other processes out, but not other threads. */
    private static final ReentrantLock FETCHING = new ReentrantLock();

    /** A revision, and the SHA-256 of those files for which it is known. */
    record Pin(String revision, Map<String, String> hashes) {
        String hashOf(String file) {
            return hashes.getOrDefault(file, "");
        }
    }

    record Found(Path path, Supplier<String> hash) {}

    private final Map<String, String> environment;
    private final Transfer transfer;
    private final boolean mends;

    /**
     * Reads the hub's usual variables from an environment.
     *
     * @param progress is told how a download goes
     * @param mends whether a damaged file is fetched again, and a branch looked up again
     */
    public Hub(Map<String, String> environment, Consumer<String> progress, boolean mends) {
        this.environment = environment;
        this.transfer = new Transfer(this::variable, progress);
        this.mends = mends;
    }

    private Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isBlank());
    }

    private Path cache() {
        String home = variable("HOME").orElse(System.getProperty("user.home"));
        String path = variable("HF_HUB_CACHE")
                .or(() -> variable("HUGGINGFACE_HUB_CACHE"))
                .or(() -> variable("HF_HOME").map(own -> own + "/hub"))
                .orElse(variable("XDG_CACHE_HOME").orElse(home + "/.cache") + "/huggingface/hub");
        return Path.of(path.startsWith("~/") ? home + path.substring(1) : path);
    }

    private boolean isOffline() {
        return variable("HF_HUB_OFFLINE")
                .filter(value -> Set.of("1", "ON", "YES", "TRUE").contains(value.toUpperCase(Locale.ROOT)))
                .isPresent();
    }

    Found find(String model, Pin pin, String file) {
        Path folder = cache().resolve("models--" + model.replace("/", "--"));
        boolean looksAgain =
                mends && !isOffline() && !COMMIT.matcher(pin.revision).matches();
        try {
            Optional<Found> kept = looksAgain ? Optional.empty() : cached(folder, pin, file);
            if (kept.isPresent()) {
                return kept.get();
            } else if (isOffline()) {
                throw Problem.inData(file + " of " + model + " is not in " + cache()
                                + ", and HF_HUB_OFFLINE forbids fetching it")
                        .hint("run `auspex fetch` where the hub can be reached, and copy that folder")
                        .about("model")
                        .failure();
            }
            return fetched(model, folder, pin, file);
        } catch (IOException e) {
            throw Problem.inData("cannot keep " + model + " in " + cache() + ": "
                            + e.getClass().getSimpleName() + " " + e.getMessage())
                    .hint("set HF_HOME to a folder with room, in which you may write")
                    .about("model")
                    .failure();
        }
    }

    /** The main branch will do for a pin if it has the same content. */
    private Optional<Found> cached(Path folder, Pin pin, String file) throws IOException {
        for (String revision : pin.hashes.isEmpty() ? List.of(pin.revision) : List.of(pin.revision, "main")) {
            Path reference = folder.resolve("refs").resolve(revision);
            String commit = Files.isRegularFile(reference)
                    ? Files.readString(reference, StandardCharsets.ISO_8859_1).strip()
                    : revision;
            Path path = folder.resolve("snapshots")
                    .resolve(COMMIT.matcher(commit).matches() ? commit : revision)
                    .resolve(file);
            if (Files.isRegularFile(path)) {
                String hash = Checkpoint.hashOf(path);
                String blob = path.toRealPath().getFileName().toString();
                String wanted =
                        pin.hashes.getOrDefault(file, SHA_256.matcher(blob).matches() ? blob : hash);
                if (hash.equals(wanted)) {
                    return Optional.of(new Found(path, () -> hash));
                } else if (!mends && (revision.equals(pin.revision) || blob.equals(wanted))) {
                    throw Checkpoint.damaged(path.toString(), "its SHA-256 is " + hash + ", and should be " + wanted);
                }
            }
        }
        return Optional.empty();
    }

    private Found fetched(String model, Path folder, Pin pin, String file) throws IOException {
        String revision = pin.revision;
        Optional<Transfer.Offer> answer = transfer.offer(model, revision, file);
        if (answer.isEmpty() && !pin.hashes.isEmpty()) {
            revision = "main";
            answer = transfer.offer(model, revision, file);
        }
        Transfer.Offer offer = answer.orElseThrow(() -> Problem.inData(
                        "the hub has no " + file + " of " + model + " at " + pin.revision + ", or refuses it")
                .hint("check the name; a private model needs HF_TOKEN")
                .about("model")
                .failure());
        boolean tagIsHash = SHA_256.matcher(offer.tag()).matches();
        String wanted = pin.hashes.getOrDefault(file, tagIsHash ? offer.tag() : "");
        if (tagIsHash && !wanted.equals(offer.tag())) {
            throw Problem.inData("the hub's " + file + " of " + model
                            + " is not the one that was tested: its SHA-256 is " + offer.tag())
                    .hint("to use it all the same, write `" + model + "@" + revision + "`")
                    .about("model")
                    .failure();
        }
        Path blob = folder.resolve("blobs")
                .resolve(
                        offer.tag().isEmpty() ? Hashes.of(offer.address() + offer.commit()) + "-" + file : offer.tag());
        String commit = COMMIT.matcher(offer.commit()).matches() ? offer.commit() : revision;
        Path link = folder.resolve("snapshots").resolve(commit).resolve(file);
        Path lock = cache().resolve(".locks").resolve(folder.getFileName()).resolve(blob.getFileName() + ".lock");
        for (Path path : List.of(blob, link, lock)) {
            Files.createDirectories(path.getParent());
        }
        FETCHING.lock();
        try (FileChannel channel = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            channel.lock();
            String hash = whole(blob, wanted, offer, model + "/" + file);
            replace(link, spare -> linkOrCopy(spare, blob));
            if (!commit.equals(revision)) {
                replace(
                        Files.createDirectories(folder.resolve("refs")).resolve(revision),
                        spare -> Files.writeString(spare, commit));
            }
            return new Found(link, () -> hash);
        } finally {
            FETCHING.unlock();
        }
    }

    /** Downloads a blob, unless another run has meanwhile, and gives its hash. It has its name only once it is whole and right. */
    private String whole(Path blob, String wanted, Transfer.Offer offer, String title) throws IOException {
        if (Files.isRegularFile(blob) && Checkpoint.hashOf(blob).equals(wanted)) {
            return wanted;
        }
        Path part = blob.resolveSibling(blob.getFileName() + ".auspex.incomplete");
        // What an earlier run left may be wrong, so there is one fresh start.
        for (boolean resumed = Files.exists(part); ; resumed = false) {
            transfer.download(offer, part, title);
            String hash = Checkpoint.hashOf(part);
            if (wanted.isEmpty() || hash.equals(wanted)) {
                Files.move(part, blob, StandardCopyOption.ATOMIC_MOVE);
                return hash;
            }
            Files.delete(part);
            if (!resumed) {
                throw Problem.inData(title + " came damaged: its SHA-256 is " + hash + ", and should be " + wanted)
                        .hint("try again; a proxy or a mirror may be changing it")
                        .about("model")
                        .failure();
            }
        }
    }

    private interface Writing {
        void to(Path path) throws IOException;
    }

    /** In one step, so that another run never finds it missing. */
    private static void replace(Path path, Writing writing) throws IOException {
        Path spare = path.resolveSibling(
                "." + path.getFileName() + "." + ProcessHandle.current().pid());
        Files.deleteIfExists(spare);
        writing.to(spare);
        Files.move(spare, path, StandardCopyOption.ATOMIC_MOVE);
    }

    private static void linkOrCopy(Path link, Path blob) throws IOException {
        try {
            Files.createSymbolicLink(link, Path.of("..", "..", "blobs").resolve(blob.getFileName()));
        } catch (FileSystemException | UnsupportedOperationException refused) {
            Files.copy(blob, link);
        }
    }
}
