package org.auspex.runtime.methods.pretrained;

import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.value.External;
import org.auspex.runtime.methods.pretrained.kernel.Products;
import org.auspex.runtime.methods.pretrained.network.NeuralNetwork;
import org.auspex.runtime.methods.pretrained.weights.Checkpoint;
import org.auspex.runtime.methods.pretrained.weights.FlatJson;
import org.auspex.runtime.methods.pretrained.weights.Hub;
import org.auspex.runtime.methods.pretrained.weights.Safetensors;

/**
 * The network that a {@link Checkpoint} names. Its configuration is read first, so that an architecture which cannot be run is
 * refused before the weights are fetched. A process opens each once.
 */
public final class Published implements External {
    private static final Map<Checkpoint, Published> OPEN = new ConcurrentHashMap<>();

    final Checkpoint checkpoint;
    private final String stamp;
    private final Memo<Checkpoint.Opened<FlatJson>> config;
    private final Memo<NeuralNetwork.Architecture> architecture;
    private final Memo<Checkpoint.Opened<Safetensors>> weights;
    private final Memo<NeuralNetwork> network;

    private Published(Checkpoint checkpoint, Hub hub) {
        this.checkpoint = checkpoint;
        stamp = stampOf(checkpoint);
        config = new Memo<>(() -> checkpoint.config(hub));
        architecture =
                new Memo<>(() -> NeuralNetwork.architectureOf(config.get().content(), checkpoint.name()));
        weights = new Memo<>(() -> {
            architecture.get();
            Products.prepare();
            return checkpoint.weights(hub);
        });
        network = new Memo<>(() -> architecture.get().with(weights.get().content()));
    }

    /** A folder whose files have changed is opened anew. */
    public static Published of(Checkpoint checkpoint) {
        return OPEN.compute(
                checkpoint,
                (same, open) -> open != null && open.stamp.equals(stampOf(same))
                        ? open
                        : new Published(same, new Hub(System.getenv(), System.err::println, false)));
    }

    private static String stampOf(Checkpoint checkpoint) {
        File[] files = checkpoint.folder().isEmpty() ? null : new File(checkpoint.folder()).listFiles();
        return files == null
                ? ""
                : Arrays.stream(files)
                        .sorted()
                        .map(file -> file.length() + " " + file.lastModified())
                        .toList()
                        .toString();
    }

    NeuralNetwork.Architecture architecture() {
        return architecture.get();
    }

    public NeuralNetwork network() {
        return network.get();
    }

    @Override
    public String name() {
        return checkpoint.name();
    }

    @Override
    public List<String> hashes() {
        return checkpoint
                .pinnedHashes()
                .orElseGet(() ->
                        List.of(config.get().hash().get(), weights.get().hash().get()));
    }

    @Override
    public External fetched(Consumer<String> progress) {
        Published fresh = new Published(checkpoint, new Hub(System.getenv(), progress, true));
        fresh.network.compute();
        return fresh;
    }
}
