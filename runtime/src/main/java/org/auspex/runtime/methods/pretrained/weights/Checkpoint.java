package org.auspex.runtime.methods.pretrained.weights;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;

/**
 * Where a network's two files are: in a folder, or on the hub at a revision. Naming one reads nothing.
 *
 * @param name as the spec writes it
 * @param folder empty for one on the hub
 */
public record Checkpoint(String name, String folder) {
    public static final String DEFAULT = "amazon/chronos-2";

    static final String CONFIG = "config.json";
    static final String WEIGHTS = "model.safetensors";

    private static final int LONGEST_CONFIG = 1 << 20;
    private static final Pattern ON_HUB = Pattern.compile("(\\w[\\w.-]*/\\w[\\w.-]*)(?:@(\\w[\\w.-]*))?");

    /** The models that have been tested. */
    private static final Map<String, Hub.Pin> PINS = Map.of(
            DEFAULT,
            new Hub.Pin(
                    "915ec4364a8c2ad819c5cbfaf17fb092943969b0",
                    Map.of(
                            CONFIG,
                            "ef1143bfdc9c0376d9a056eefca46cb4b1ec3d0ffacd541ff56feb40fb708031",
                            WEIGHTS,
                            "ddcda3c7508bf2528087723e98a20707cc04b7f370ae275a9fd88078ddba4f42")));

    /** A folder goes before the hub, but never takes the name of a tested model. */
    public static Checkpoint named(String name, Path base) {
        Matcher match = ON_HUB.matcher(name);
        if (!PINS.containsKey(name) && Files.isDirectory(base.resolve(name))) {
            return new Checkpoint(
                    name, base.resolve(name).toAbsolutePath().normalize().toString());
        } else if (!match.matches() || name.contains("..")) {
            throw Problem.inSpec("there is no folder `" + name + "`")
                    .hint("give a folder with " + CONFIG + " and " + WEIGHTS
                            + ", or a model on the hub, as `owner/name@revision`")
                    .about("model")
                    .failure();
        } else if (match.group(2) == null && !PINS.containsKey(name)) {
            throw Problem.inSpec("`" + name + "` is no folder, and no model that has been tested")
                    .hint("for a model on the hub, name its revision, as in `" + name
                            + "@main`; a commit keeps the results the same")
                    .about("model")
                    .failure();
        }
        return new Checkpoint(name, "");
    }

    /** The hashes of the configuration and of the weights, if they are known without the files. */
    public Optional<List<String>> pinnedHashes() {
        return pin().map(pin -> List.of(pin.hashOf(CONFIG), pin.hashOf(WEIGHTS)));
    }

    private Optional<Hub.Pin> pin() {
        return folder.isEmpty() ? Optional.ofNullable(PINS.get(name)) : Optional.empty();
    }

    /** One of the files, fetched if need be, and checked against any hash that is known of it. */
    private Hub.Found find(String file, Hub hub) {
        if (folder.isEmpty()) {
            String[] parts = name.split("@", 2);
            return hub.find(parts[0], pin().orElseGet(() -> new Hub.Pin(parts[1], Map.of())), file);
        }
        Path path = Path.of(folder, file);
        if (!Files.isRegularFile(path)) {
            throw Problem.inData("the folder " + name + " has no " + file)
                    .hint("a model needs " + CONFIG + " and " + WEIGHTS)
                    .about("model")
                    .failure();
        }
        return new Hub.Found(path, new Memo<>(() -> hashOf(path)));
    }

    /** A file's content, and its SHA-256. */
    public record Opened<T>(T content, Supplier<String> hash) {}

    public Opened<FlatJson> config(Hub hub) {
        Hub.Found found = find(CONFIG, hub);
        try {
            if (Files.size(found.path()) > LONGEST_CONFIG) {
                throw damaged(found.path().toString(), "it is far too large");
            }
            return new Opened<>(
                    FlatJson.parse(
                            Files.readAllBytes(found.path()), found.path().toString()),
                    found.hash());
        } catch (IOException e) {
            throw unreadable(found.path(), e);
        }
    }

    public Opened<Safetensors> weights(Hub hub) {
        Hub.Found found = find(WEIGHTS, hub);
        try {
            return new Opened<>(new Safetensors(found.path()), found.hash());
        } catch (IOException e) {
            throw unreadable(found.path(), e);
        }
    }

    static String hashOf(Path file) {
        MessageDigest digest = Hashes.start();
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = Files.newInputStream(file)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                digest.update(buffer, 0, count);
            }
        } catch (IOException e) {
            throw unreadable(file, e);
        }
        return Hashes.finish(digest);
    }

    static Failure damaged(String file, String why) {
        return Problem.inData(file + " is damaged: " + why)
                .hint("copy it again; `auspex fetch` replaces one that came from the hub")
                .about("model")
                .failure();
    }

    static Failure unreadable(Path file, IOException cause) {
        return Problem.inData("cannot read " + file + ": " + cause.getClass().getSimpleName())
                .about("model")
                .failure();
    }
}
