package org.auspex.runtime.graph;

import static java.util.stream.Collectors.joining;

import java.lang.ref.SoftReference;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.auspex.runtime.cache.Build;
import org.auspex.runtime.cache.Store;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.model.FitCache;

/**
 * The cache of results and gathers. An entry's address is a hash of the build, the node (which covers its operation, options,
 * inputs and seed), the key, that key's data, and all the data behind any gather upstream. Of results, only what rests on a
 * model is kept: the rest is as quick to compute. A result that is missing is computed from the {@link KeptFits} of its key.
 */
final class Cache {
    private final Optional<Store> store;
    private final Sources sources;
    private final Function<String, Node> nodes;
    private final Memo<String> build = new Memo<>(Build::id);
    private final Map<Node, Boolean> restsOnModel = new ConcurrentHashMap<>();
    private final Map<Node, Memo<String>> wholeFiles = new ConcurrentHashMap<>();
    private final Map<Step, Memo<String>> cutFiles = new ConcurrentHashMap<>();
    private final LongAdder hits = new LongAdder();
    private final LongAdder misses = new LongAdder();
    private final KeptFits.Counts fitCounts = new KeptFits.Counts(new LongAdder(), new LongAdder());

    /** A key meets its models again after each gather from them. Its fits wait here while there is room. */
    private final Optional<Map<Key, SoftReference<Map<Set<Node>, KeptFits>>>> inMemory;

    Cache(Optional<Store> store, Sources sources, Function<String, Node> nodes, boolean gathersFromModels) {
        this.nodes = nodes;
        this.store = store;
        this.sources = sources;
        this.inMemory = gathersFromModels ? Optional.of(new ConcurrentHashMap<>()) : Optional.empty();
    }

    boolean keeps(Node node) {
        return store.isPresent()
                && restsOnModel.computeIfAbsent(
                        node, unused -> node.upstream().stream().anyMatch(Node::makesModel));
    }

    private String address(Node node, Key key, String aspect) {
        boolean whole = node.panels().stream()
                .anyMatch(panel -> panel.gathers() && sources.gather(panel).readsCallers());
        return address(node, node.panels(), key, whole ? aspect + wholeFiles(node) : aspect);
    }

    private String wholeFiles(Node node) {
        return node.sources().stream().map(this::wholeFile).collect(joining());
    }

    private String aspectOf(Question question) {
        String caller = question.topic().caller();
        return question.aspect() + (caller.isEmpty() ? "" : wholeFiles(nodes.apply(caller)));
    }

    private String address(Node node, Set<Node> panels, Key key, String aspect) {
        return Hashes.of(panels.stream()
                .map(panel -> fingerprint(panel, key))
                .collect(joining(
                        "", build.get() + node.hash() + externals(node) + Hashes.of(Encoder.bytesOf(key)), aspect)));
    }

    private String externals(Node node) {
        return sources.externalsOf(node).stream()
                .flatMap(files -> files.hashes().stream())
                .collect(joining());
    }

    /** What a key takes from a panel. Its own text depends on no data. */
    private String fingerprint(Node panel, Key key) {
        if (panel.readsFile()) {
            return sources.dataset(panel).fingerprint(key);
        }
        return panel.isKeyText() || panel.keyMaker().isPresent() ? "" : wholeFiles(panel);
    }

    private String wholeFile(Node source) {
        return wholeFiles
                .computeIfAbsent(
                        source,
                        unused -> new Memo<>(() -> sources.dataset(source).fingerprint()))
                .get();
    }

    /** The entry, if it is there and what it depends on is unchanged. */
    Optional<Decoder> find(Node node, Key key, String aspect) {
        return store.orElseThrow().get(address(node, key, aspect)).map(Decoder::new);
    }

    /**
     * What was kept, or else what is computed now. Failures pass through and are never kept.
     *
     * @param aspect tells apart the things that are kept of one node
     * @param reader gives nothing if the entry lacks something that is needed now
     */
    <T> T obtain(
            Node node,
            Key key,
            String aspect,
            Function<Decoder, Optional<T>> reader,
            Supplier<T> work,
            BiConsumer<T, Encoder> writer) {
        if (!keeps(node)) {
            return work.get();
        }
        return counted(find(node, key, aspect).flatMap(reader)).orElseGet(() -> {
            T fresh = work.get();
            store.orElseThrow().put(address(node, key, aspect), Encoder.bytesOf(out -> writer.accept(fresh, out)));
            return fresh;
        });
    }

    private <T> Optional<T> counted(Optional<T> found) {
        (found.isPresent() ? hits : misses).increment();
        return found;
    }

    Optional<Answer> findAnswer(Node gather, Question question) {
        return store.isEmpty()
                ? Optional.empty()
                : store.get()
                        .get(answerAddress(gather, question))
                        .map(Decoder::new)
                        .map(in -> in.get(Answer.class));
    }

    void keepAnswer(Node gather, Question question, Answer answer) {
        if (answer.failures().isEmpty()) {
            store.ifPresent(kept -> kept.put(answerAddress(gather, question), Encoder.bytesOf(answer)));
        }
    }

    /** What is pooled at an origin outlives the arrival of later values, unless some step towards it can look past the origin. */
    private String answerAddress(Node gather, Question question) {
        Optional<Origin> origin = question.gather().origin();
        if (origin.isEmpty()
                || question.topic().among().isEmpty()
                || !question.topic().caller().isEmpty()
                || gather.upstream().stream().anyMatch(this::looksAhead)) {
            return address(gather, Key.NONE, aspectOf(question));
        }
        return address(
                gather,
                Set.of(),
                Key.NONE,
                question.aspect()
                        + gather.sources().stream()
                                .map(source -> cutFiles.computeIfAbsent(
                                                Step.of(source, origin),
                                                unused -> new Memo<>(() ->
                                                        sources.dataset(source).fingerprint(origin.get())))
                                        .get())
                                .collect(joining()));
    }

    /** Keys that are chosen by dated values are chosen on all the data too, when they are counted. */
    private boolean looksAhead(Node node) {
        if (node.gathers()) {
            return sources.gather(node).readsCallers();
        }
        return (node.selects() || node.keyMaker().isPresent())
                && node.writtenInputs().stream()
                        .skip(1)
                        .flatMap(input -> input.panels().stream())
                        .anyMatch(panel -> !panel.isKeyText()
                                && !panel.sources().stream()
                                        .allMatch(source ->
                                                sources.dataset(source).isTimeless()));
    }

    /** A part rests on its own key's data, so it outlives a change to the other keys. */
    private String partAddress(Node gather, Key key, Question question) {
        Set<Node> panels = new LinkedHashSet<>();
        gather.inputs().values().forEach(input -> panels.addAll(input.panels()));
        return address(gather, panels, key, "part " + aspectOf(question));
    }

    Optional<byte[]> findPart(Node gather, Key key, Question question) {
        Optional<byte[]> part =
                keeps(gather) ? store.orElseThrow().get(partAddress(gather, key, question)) : Optional.empty();
        part.ifPresent(found -> hits.increment());
        return part;
    }

    void keepPart(Node gather, Key key, Question question, byte[] part) {
        if (keeps(gather)) {
            misses.increment();
            store.orElseThrow().put(partAddress(gather, key, question), part);
        }
    }

    /** The fits that one scope uses, by the files and gathers that its models are made from. */
    final class Fits {
        private final Map<Set<Node>, KeptFits> byPanels;
        private final Key key;

        private Fits(Key key, Map<Set<Node>, KeptFits> byPanels) {
            this.key = key;
            this.byPanels = byPanels;
        }

        FitCache of(Node model) {
            if (store.isEmpty() && inMemory.isEmpty()) {
                return FitCache.NONE;
            }
            Set<Node> panels = model.panels().stream()
                    .filter(panel -> panel.readsFile() || !panel.keys().isEmpty())
                    .collect(Collectors.toSet());
            return byPanels.computeIfAbsent(
                    panels,
                    unused -> new KeptFits(
                            store,
                            () -> address(panels),
                            () -> Hashes.of(panels.stream()
                                    .filter(Node::readsFile)
                                    .map(panel -> fingerprint(panel, key))
                                    .sorted()
                                    .collect(joining())),
                            fitCounts));
        }

        /** It names no model, so that models share the entry; nor any data, since a new period leaves the fits at earlier origins as they are. */
        private String address(Set<Node> panels) {
            return Hashes.of(panels.stream()
                    .map(panel -> panel.hash() + key)
                    .sorted()
                    .collect(joining("", build.get(), "fits")));
        }

        void save() {
            byPanels.values().forEach(KeptFits::save);
        }
    }

    Fits fitsOf(Key key) {
        Map<Set<Node>, KeptFits> fits =
                inMemory.map(all -> all.get(key)).map(SoftReference::get).orElseGet(ConcurrentHashMap::new);
        inMemory.ifPresent(all -> all.put(key, new SoftReference<>(fits)));
        return new Fits(key, fits);
    }

    /** Lets go of the fits in memory of a key that has its results. */
    void release(Key key) {
        inMemory.ifPresent(all -> all.remove(key));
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
