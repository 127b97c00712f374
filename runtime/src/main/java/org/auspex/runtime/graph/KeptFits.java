package org.auspex.runtime.graph;

import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.auspex.runtime.cache.Store;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.model.FitCache;

/**
 * The fits to one key's data, of every model and origin. They share one entry of the store, since a file costs about as
 * much as a quick fit. Within it each lies under the hash of its own inputs, so the entry's address decides only where a
 * fit is looked for, and cannot make one stale. A fit goes when two versions of the data in a row have had no use for it. */
final class KeptFits implements FitCache {
    /** The entry is held in memory while its key runs, so it is bounded however large the store is. */
    private static final long MOST_BYTES = 16_000_000;

    /** How many searches a run has made, and how many it was spared. */
    record Counts(LongAdder made, LongAdder reused) {}

    private final Optional<Store> store;
    private final Memo<String> address;
    private final Supplier<String> data;
    private final Set<String> used = new HashSet<>();
    private final Counts counts;
    private final Memo<Shelf> shelf;
    private boolean unsaved;

    /** Nothing is hashed or read until a fit is asked for. Without a store, the fits last as long as this does. {@code data} tells the versions apart. */
    KeptFits(Optional<Store> store, Supplier<String> address, Supplier<String> data, Counts counts) {
        this.data = data;
        this.store = store;
        this.address = new Memo<>(address);
        this.counts = counts;
        this.shelf = new Memo<>(() -> shelfOf(store.flatMap(kept -> kept.get(this.address.get()))));
    }

    private Shelf shelfOf(Optional<byte[]> entry) {
        Shelf read =
                new Shelf(Math.min(MOST_BYTES, store.map(Store::largestEntry).orElse(MOST_BYTES)));
        entry.map(Decoder::new).ifPresent(in -> {
            read.data = in.text();
            read.idle.addAll(in.texts());
            in.map(in::raw).forEach(read::add);
        });
        return read;
    }

    @Override
    public <T> T obtain(Consumer<Encoder> inputs, Class<T> kind, Supplier<T> search) {
        Encoder question = new Encoder();
        inputs.accept(question);
        String hash = Hashes.of(question.bytes());
        Optional<byte[]> kept = find(hash);
        if (kept.isPresent()) {
            counts.reused.increment();
            return new Decoder(kept.get()).get(kind);
        }
        T found = search.get();
        counts.made.increment();
        keep(hash, Encoder.bytesOf(out -> out.put(kind, found)));
        return found;
    }

    private synchronized Optional<byte[]> find(String hash) {
        used.add(hash);
        return Optional.ofNullable(shelf.get().fits.get(hash));
    }

    private synchronized void keep(String hash, byte[] fit) {
        shelf.get().add(hash, fit);
        unsaved = true;
    }

    /** Adds the new fits to the entry as it is by now: a gather's part of the same key may have written to it meanwhile. */
    synchronized void save() {
        if (!unsaved || store.isEmpty()) {
            return;
        }
        unsaved = false;
        store.get().update(address.get(), entry -> {
            Shelf merged = shelfOf(entry);
            String now = data.get();
            if (!merged.data.equals(now)) {
                merged.age();
            }
            shelf.get().fits.forEach((hash, fit) -> {
                if (used.contains(hash)) {
                    merged.add(hash, fit);
                    merged.idle.remove(hash);
                }
            });
            Encoder out = new Encoder();
            out.text(now);
            out.texts(merged.idle);
            out.map(merged.fits, out::raw);
            return out.bytes();
        });
    }

    /** Fits by their hashes. When they outgrow their room, those used longest ago go. */
    private static final class Shelf {
        /** A hash as text, and the lengths that are written with a fit. */
        private static final int OVERHEAD = 80;

        private final Map<String, byte[]> fits = new LinkedHashMap<>(16, 0.75f, true);
        private final long room;
        private long size;

        /** The version of the data that last added to it, and the fits that it did not use. */
        private String data = "";

        private final Set<String> idle = new TreeSet<>();

        Shelf(long room) {
            this.room = room;
        }

        void age() {
            idle.stream().map(fits::remove).filter(Objects::nonNull).forEach(fit -> size -= fit.length + OVERHEAD);
            idle.clear();
            idle.addAll(fits.keySet());
        }

        void add(String hash, byte[] fit) {
            if (fit.length + OVERHEAD > room || fits.put(hash, fit) != null) {
                return;
            }
            size += fit.length + OVERHEAD;
            for (Iterator<byte[]> oldest = fits.values().iterator(); size > room; oldest.remove()) {
                size -= oldest.next().length + OVERHEAD;
            }
        }
    }
}
