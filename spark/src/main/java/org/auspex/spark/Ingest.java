package org.auspex.spark;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.table.Spacing;
import scala.Tuple2;

/** Has executors read a spec's files and sort them by key. The driver gets their evidence, and the first few keys to check the spec on. */
final class Ingest {
    private static final int KEYS_A_TASK = 2000;
    private static final long BYTES_A_TASK = 16_000_000;
    private static final int SAMPLE_KEYS = 50;

    private record Keyed(List<String> columns, JavaPairRDD<Key, Piece> pieces) {}

    private final Session session;
    private final Plan plan;
    private final Optional<Integer> partitions;
    private final Map<String, Source> sources = new ConcurrentHashMap<>();
    private final Map<String, Keyed> panels = new java.util.concurrent.ConcurrentSkipListMap<>();

    Ingest(Session session, Plan plan, Optional<Integer> partitions) {
        this.session = session;
        this.plan = plan;
        this.partitions = partitions;
    }

    Dataset read(String node, ReadOptions options) {
        if (!options.shownAs().matches("\\w+:/.*") && !options.location().isOneFile()) {
            throw Problem.inSpec("a cluster reads one file or a folder of Parquet files, and `" + options.shownAs()
                            + "` is neither")
                    .hint("export it as Parquet, or run without --engine spark")
                    .about("path")
                    .failure();
        }
        return session.run("reading `" + options.shownAs() + "`", () -> {
            try {
                StoredFile file = StoredFile.of(options.shownAs(), options.file(), session.files());
                int parts = options.keys().isEmpty() ? 1 : partitions.orElse(session.context.defaultParallelism());
                return sort(
                        node,
                        options,
                        file.isFolder() || file.isParquet()
                                ? ParquetInput.read(session, plan, node, options, file, parts)
                                : TextInput.read(session, plan, node, options, file, parts));
            } catch (IOException e) {
                throw FileProblems.reading(
                                options.file(),
                                options.shownAs(),
                                e instanceof java.io.FileNotFoundException
                                        ? new NoSuchFileException(options.shownAs())
                                        : e,
                                Problem::inData)
                        .about("path")
                        .failure();
            }
        });
    }

    private Dataset sort(String node, ReadOptions options, Input input) {
        // A column that the file lacks is refused here, and not in a task.
        options.filter(input.shape().layout(options));
        JavaRDD<Parsed> parts = input.parts().persist(StorageLevel.DISK_ONLY());
        Evidence evidence = parts.map(Parsed::evidence).treeReduce(Evidence::and);
        if (evidence.problem().length > 0) {
            throw new Decoder(evidence.problem()).get(Problem.class).failure();
        }
        Findings findings = new Findings();
        evidence.findings().forEach(findings::add);
        evidence.filtered().report(findings, options.shownAs());
        Source source = new Source(
                node, input.hash(), input.shape(), evidence.entries(), findings.all(), Spacing.NONE, List.of());
        // Whatever is wrong with a time or a column shows in the witnesses, here, and not in a task.
        source.dataset(options, List.of());
        JavaRDD<Piece> pieces = parts.flatMap(part -> part.pieces().iterator());
        if (options.keys().isEmpty()) {
            Source whole = source.with(Spacing.NONE, List.copyOf(pieces.collect()));
            sources.put(node, whole);
            return whole.dataset(options, List.of());
        }
        long keys = pieces.map(piece -> piece.key().rank()).countApproxDistinct(0.02);
        int tasks = partitions.orElse((int) Math.max(
                Math.min(keys, 4L * session.context.defaultParallelism()),
                Math.max(keys / KEYS_A_TASK, evidence.bytes() / BYTES_A_TASK) + 1));
        JavaPairRDD<Key, Piece> sorted = pieces.keyBy(Piece::key).sortByKey(true, tasks);
        Source measured = source.with(spacing(session.context.broadcast(source), plan, sorted), List.of());
        sources.put(node, measured);
        panels.put(node, new Keyed(options.keys(), sorted));
        return measured.dataset(
                options,
                sorted.values().mapPartitions(Ingest::firstKeys).take(1).get(0));
    }

    private static Spacing spacing(Broadcast<Source> source, Plan plan, JavaPairRDD<Key, Piece> sorted) {
        return sorted.values()
                .glom()
                .map(pieces -> source.value()
                        .dataset(plan.optionsOf(source.value().node()), pieces)
                        .spacing())
                .reduce(Spacing::and);
    }

    private static Iterator<List<Piece>> firstKeys(Iterator<Piece> pieces) {
        Set<Key> keys = new HashSet<>();
        List<Piece> taken = new ArrayList<>();
        while (pieces.hasNext() && keys.size() <= SAMPLE_KEYS) {
            Piece next = pieces.next();
            keys.add(next.key());
            if (keys.size() <= SAMPLE_KEYS) {
                taken.add(next);
            }
        }
        return Stream.of(taken).filter(some -> !some.isEmpty()).iterator();
    }

    Map<String, Source> sources() {
        return Map.copyOf(sources);
    }

    /**
     * Every key of every panel, in order, with all the pieces that it may need; empty if there is no panel.
     *
     * @param derived more keys, which no file need have
     */
    Optional<JavaPairRDD<Key, Piece>> units(Set<Key> derived) {
        if (panels.isEmpty() || (panels.size() == 1 && derived.isEmpty())) {
            return panels.values().stream().findFirst().map(Keyed::pieces);
        }
        List<List<String>> families = Stream.concat(
                        panels.values().stream().map(Keyed::columns),
                        derived.stream().map(Key::columns))
                .distinct()
                .toList();
        JavaRDD<Key> keys = panels.values().stream()
                .map(panel -> panel.pieces.keys())
                .reduce(session.context.parallelize(new ArrayList<>(derived), 1), JavaRDD::union)
                .flatMap(key -> families.stream()
                        .filter(family -> Set.copyOf(family).equals(Set.copyOf(key.columns())))
                        .map(key::restrictedTo)
                        .iterator())
                .distinct();
        int tasks = partitions.orElse(panels.values().stream()
                .mapToInt(panel -> panel.pieces.getNumPartitions())
                .sum());
        // An empty piece holds the place of a key that has no others.
        return Optional.of(panels.values().stream()
                .map(panel -> piecesFor(keys, panel.columns, panel.pieces))
                .reduce(
                        keys.mapToPair(key -> new Tuple2<>(key, new Piece("", key, 0, new byte[0]))),
                        JavaPairRDD::union)
                .sortByKey(true, tasks));
    }

    private static JavaPairRDD<Key, Piece> piecesFor(
            JavaRDD<Key> keys, List<String> columns, JavaPairRDD<Key, Piece> pieces) {
        return keys.filter(key -> key.columns().containsAll(columns))
                .keyBy(key -> key.restrictedTo(columns))
                .join(pieces)
                .mapToPair(Tuple2::_2);
    }
}
