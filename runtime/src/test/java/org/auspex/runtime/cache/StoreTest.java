package org.auspex.runtime.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Hashes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is put can be got, within a size; whatever else is found reads as absence. */
class StoreTest {
    private static final String ADDRESS = Hashes.of("entry");
    private static final byte[] BYTES = {1, 2, 3};

    @TempDir
    Path folder;

    private List<Path> files() throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile).toList();
        }
    }

    @Test
    void anEntryOutlivesItsStoreAndCanBeReplaced() throws IOException {
        new Store(folder, 10).put(ADDRESS, BYTES);
        Store later = new Store(folder, 10);
        assertThat(later.get(ADDRESS)).hasValue(BYTES);
        assertThat(later.get(Hashes.of("another"))).isEmpty();
        later.put(ADDRESS, new byte[] {4});
        assertThat(later.get(ADDRESS)).hasValue(new byte[] {4});
        assertThat(files()).hasSize(1);
    }

    @Test
    void anyChangedByteOrCutReadsAsAbsence() throws IOException {
        Store store = new Store(folder, 10);
        store.put(ADDRESS, BYTES);
        Path file = files().get(0);
        byte[] sound = Files.readAllBytes(file);
        for (int at = 0; at < sound.length; at++) {
            byte[] changed = sound.clone();
            changed[at] ^= 1;
            Files.write(file, changed);
            assertThat(store.get(ADDRESS)).isEmpty();
            Files.write(file, Arrays.copyOf(sound, at));
            assertThat(store.get(ADDRESS)).isEmpty();
        }
    }

    @Test
    void anEntryIsNoGoodUnderAnotherAddress() throws IOException {
        Store store = new Store(folder, 10);
        store.put(inFirstShard(1), BYTES);
        Path file = files().get(0);
        Files.copy(file, file.resolveSibling(inFirstShard(2)));
        assertThat(store.get(inFirstShard(2))).isEmpty();
    }

    private static String inFirstShard(int number) {
        return "%064x".formatted(number);
    }

    @Test
    void aFolderThatCannotBeWrittenIsAnEmptyCache() throws IOException {
        Store store = new Store(Files.writeString(folder.resolve("file"), "not a folder"), 10);
        store.put(ADDRESS, BYTES);
        store.trim();
        assertThat(store.get(ADDRESS)).isEmpty();
    }

    @Test
    void anEntryAboveTheLargestSizeIsNotKept() throws IOException {
        Store store = new Store(folder, 2);
        store.put(ADDRESS, new byte[(int) store.largestEntry() + 1]);
        assertThat(files()).isEmpty();
    }

    @Test
    void theSizeIsBoundedAndOnlyEntriesAreRemoved() throws IOException {
        Path mine = Files.writeString(
                Files.createDirectories(folder.resolve("results/3")).resolve("mine.txt"), "mine");
        Store store = new Store(folder, 2);
        IntStream.range(0, 900).forEach(i -> store.put(Hashes.of("entry " + i), new byte[7000]));
        store.trim();
        assertThat(files().stream().mapToLong(file -> file.toFile().length()).sum())
                .isBetween(1_000_000L, 2_000_000L);
        assertThat(mine).exists();
    }

    @Test
    void theEntryThatWasUsedLongestAgoGoesFirst() throws IOException {
        Store store = new Store(folder, 2);
        byte[] nearlyHalfAShard = new byte[10_000];
        store.put(inFirstShard(1), nearlyHalfAShard);
        store.put(inFirstShard(2), nearlyHalfAShard);
        for (Path file : files()) {
            Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000));
        }
        assertThat(store.get(inFirstShard(1))).isPresent();
        store.put(inFirstShard(3), nearlyHalfAShard);
        store.trim();
        assertThat(IntStream.rangeClosed(1, 3)
                        .filter(i -> store.get(inFirstShard(i)).isPresent()))
                .containsExactly(1, 3);
    }

    @Test
    void updatesFromSeveralThreadsAllCount() {
        Store store = new Store(folder, 10);
        IntStream.range(0, 40)
                .parallel()
                .forEach(i -> store.update(ADDRESS, old -> new byte[old.orElse(new byte[0]).length + 1]));
        assertThat(store.get(ADDRESS).orElseThrow()).hasSize(40);
    }
}
