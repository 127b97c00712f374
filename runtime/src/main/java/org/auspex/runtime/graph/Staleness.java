package org.auspex.runtime.graph;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.cache.Build;
import org.auspex.runtime.cache.Store;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Key;

/** Says which results the next run would compute, and why, by comparing with a record that each run leaves in the cache. */
public final class Staleness {
    /** How a declaration stands with the cache. */
    public record Status(int keys, int stale, String reason) {
        @Override
        public String toString() {
            if (stale == 0) {
                return "cached";
            }
            if (keys <= 1) {
                return "stale: " + reason;
            }
            return "stale for " + (stale == keys ? "all " : stale + " of ") + Wording.count(keys, "key") + ": "
                    + reason;
        }
    }

    /** Hashes, by declaration and by file. */
    private record LastRun(String build, long seed, Map<String, String> nodes, Map<String, String> files) {}

    private final Program program;
    private final Sources sources;
    private final Cache cache;
    private final Store store;

    Staleness(Program program, Sources sources, Cache cache, Store store) {
        this.program = program;
        this.sources = sources;
        this.cache = cache;
        this.store = store;
    }

    private String address() {
        return Hashes.of("last run of "
                + program.folder()
                        .toAbsolutePath()
                        .normalize()
                        .resolve(program.files().get(0).name()));
    }

    /** Records this run as the last. */
    public void record() {
        Map<String, String> nodes = new HashMap<>();
        Map<String, String> files = new HashMap<>();
        for (Program.Declaration declaration : program.declarations()) {
            nodes.put(declaration.name(), declaration.node().hash());
            declaration.node().sources().stream()
                    .map(sources::dataset)
                    .forEach(data -> files.put(data.options().shownAs(), data.hash()));
        }
        store.put(address(), Encoder.bytesOf(new LastRun(Build.id(), program.seed(), nodes, files)));
    }

    /** For each declaration that the cache keeps, in the spec's order. */
    public Map<String, Status> statuses() {
        Optional<LastRun> last = store.get(address()).map(Decoder::new).map(in -> in.get(LastRun.class));
        Map<String, Status> all = new LinkedHashMap<>();
        for (Program.Declaration declaration : program.declarations()) {
            Node node = declaration.node();
            if (cache.keeps(node)) {
                Set<Key> keys = sources.keysOf(node);
                int stale = (int) keys.stream()
                        .filter(key -> cache.find(node, key, KeyRun.RESULT).isEmpty())
                        .count();
                all.put(
                        declaration.name(),
                        new Status(
                                keys.size(),
                                stale,
                                last.map(before -> reason(declaration, before))
                                        .orElse("no run of this spec has finished")));
            }
        }
        return all;
    }

    private String reason(Program.Declaration declaration, LastRun last) {
        List<String> changedFiles = declaration.node().sources().stream()
                .map(sources::dataset)
                .filter(data ->
                        !data.hash().equals(last.files.get(data.options().shownAs())))
                .map(data -> data.options().shownAs())
                .distinct()
                .toList();
        if (!last.nodes.containsKey(declaration.name())) {
            return "it is new";
        } else if (hasChanged(declaration, last)) {
            List<Program.Declaration> changed = changedUpstream(declaration, last);
            List<String> first = changed.stream()
                    .filter(one -> changedUpstream(one, last).isEmpty())
                    .map(Program.Declaration::name)
                    .toList();
            if (last.seed != program.seed()) {
                return "the seed changed";
            }
            return first.isEmpty()
                    ? "its definition changed"
                    : "it depends on " + Wording.quoted(first, "and") + ", which changed";
        } else if (!changedFiles.isEmpty()) {
            return "the data in " + Wording.quoted(changedFiles, "and") + " changed";
        }
        return last.build.equals(Build.id()) ? "it failed last time, or has left the cache" : "Auspex or Java changed";
    }

    private static boolean hasChanged(Program.Declaration declaration, LastRun last) {
        return !declaration.node().hash().equals(last.nodes.get(declaration.name()));
    }

    private List<Program.Declaration> changedUpstream(Program.Declaration of, LastRun last) {
        Set<Node> upstream = of.node().upstream();
        return program.declarations().stream()
                .filter(one -> !one.node().equals(of.node()) && upstream.contains(one.node()) && hasChanged(one, last))
                .toList();
    }
}
