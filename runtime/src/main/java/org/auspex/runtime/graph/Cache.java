package org.auspex.runtime.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.security.MessageDigest;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.auspex.runtime.cache.Build;
import org.auspex.runtime.cache.Store;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.model.FitCache;

/**
 * The cache of results. An entry's address is a hash of the build, the node (which covers its operation, options, inputs and
 * seed), the key and the content of that key's data. Only what rests on a model is kept: the rest is as quick to compute.
 * A result that is missing is computed from the {@link KeptFits} of its key.
 */
final class Cache {
    /** How much of a panel a key's result turned out to depend on. */
    enum Reach {
        OWN_KEY,
        /** Which keys there are, and when each ends. */
        SHAPE,
        ALL_DATA
    }

    private record Extent(Set<Node> sources, Reach reach) {}

    private final Optional<Store> store;
    private final Sources sources;
    private final Memo<String> build = new Memo<>(Build::id);
    private final Map<Node, Boolean> restsOnModel = new ConcurrentHashMap<>();
    private final Map<Extent, Memo<String>> digests = new ConcurrentHashMap<>();
    private final LongAdder hits = new LongAdder();
    private final LongAdder misses = new LongAdder();
    private final KeptFits.Counts fitCounts = new KeptFits.Counts(new LongAdder(), new LongAdder());

    Cache(Optional<Store> store, Sources sources) {
        this.store = store;
        this.sources = sources;
    }

    boolean keeps(Node node) {
        return store.isPresent()
                && restsOnModel.computeIfAbsent(
                        node, unused -> node.upstream().stream().anyMatch(Node::makesModel));
    }

    private String address(Node node, Key key, String aspect) {
        return Hashes.of(node.sources().stream()
                .map(source -> sources.dataset(source).fingerprint(key))
                .collect(joining("", build.get() + node.hash(), aspect)));
    }

    private String digest(Node node, Reach reach) {
        return reach == Reach.OWN_KEY
                ? ""
                : digests.computeIfAbsent(
                                new Extent(node.sources(), reach),
                                unused -> new Memo<>(() -> {
                                    MessageDigest digest = Hashes.start();
                                    for (Key key : new TreeSet<>(sources.keysOf(node))) {
                                        digest.update((key.rank()
                                                        + sources.groupOf(node, key, true)
                                                                .ending())
                                                .getBytes(UTF_8));
                                        if (reach == Reach.ALL_DATA) {
                                            node.sources().stream()
                                                    .sorted(Comparator.comparing(Node::hash))
                                                    .forEach(source -> digest.update(sources.dataset(source)
                                                            .fingerprint(key)
                                                            .getBytes(UTF_8)));
                                        }
                                    }
                                    return Hashes.finish(digest);
                                }))
                        .get();
    }

    /** The entry, if it is there and what it depends on is unchanged. */
    Optional<Decoder> find(Node node, Key key, String aspect) {
        return store.orElseThrow()
                .get(address(node, key, aspect))
                .map(Decoder::new)
                .filter(in -> digest(node, Reach.values()[in.integer()]).equals(in.text()));
    }

    /**
     * What was kept, or else what is computed now. Failures pass through and are never kept.
     *
     * @param aspect tells apart the things that are kept of one node
     * @param reader gives nothing if the entry lacks something that is needed now
     */
    <T> T obtain(
            Scope scope,
            Node node,
            String aspect,
            Function<Decoder, Optional<T>> reader,
            Supplier<T> work,
            BiConsumer<T, Encoder> writer) {
        if (!keeps(node)) {
            return work.get();
        }
        Optional<T> kept = find(node, scope.key(), aspect).flatMap(reader);
        (kept.isPresent() ? hits : misses).increment();
        return kept.orElseGet(() -> {
            T fresh = work.get();
            Reach reach = scope.reachOf(node);
            Encoder out = new Encoder();
            out.whole(reach.ordinal());
            out.text(digest(node, reach));
            writer.accept(fresh, out);
            store.orElseThrow().put(address(node, scope.key(), aspect), out.bytes());
            return fresh;
        });
    }

    /** The fits that one scope uses, by the files that its models are made from. */
    final class Fits {
        private final Map<Set<Node>, KeptFits> bySources = new ConcurrentHashMap<>();
        private final Key key;

        private Fits(Key key) {
            this.key = key;
        }

        FitCache of(Node model) {
            if (store.isEmpty()) {
                return FitCache.NONE;
            }
            return bySources.computeIfAbsent(
                    model.sources(), unused -> new KeptFits(store.get(), () -> address(model), fitCounts));
        }

        /** It names no model, so that models share the entry; and the finer keys of a coarser panel share it too. */
        private String address(Node model) {
            Key own = key.restrictedTo(sources.keyColumns(model));
            return Hashes.of(model.sources().stream()
                    .map(source -> sources.dataset(source).fingerprint(own))
                    .sorted()
                    .collect(joining("", build.get(), "fits")));
        }

        void save() {
            bySources.values().forEach(KeptFits::save);
        }
    }

    Fits fitsOf(Key key) {
        return new Fits(key);
    }

    Optional<Execution.FitUse> fitUse() {
        return store.map(unused ->
                new Execution.FitUse(fitCounts.made().sum(), fitCounts.reused().sum()));
    }

    long hits() {
        return hits.sum();
    }

    long misses() {
        return misses.sum();
    }
}
