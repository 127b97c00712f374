package org.auspex.runtime.report.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.auspex.runtime.data.Hashes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFolderTest {
    @TempDir
    Path parent;

    /** A run's two files, of which the table holds its own name. */
    private Path written(String folder, String table) throws IOException {
        Path path = Files.createDirectory(parent.resolve(folder));
        Files.writeString(path.resolve(table), table);
        Files.writeString(
                path.resolve("run.json"), "{\"auspex\": \"1\", \"files\": [\"" + table + "\", \"run.json\"]}");
        return path;
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4})
    void anExchangeCutShortAfterAnyRenameIsFinishedByTheNextRun(int renames) throws IOException {
        String hidden = ".auspex-" + Hashes.of("out").substring(0, 8) + "-" + UUID.randomUUID();
        Path previous = written(hidden + "-previous", "old.csv");
        Path ready = written(hidden + "-ready", "new.csv");
        Path replaced = Files.createDirectory(ready.resolve(".replaced"));
        List<String> order = List.of("old.csv", "run.json", "new.csv", "run.json");
        for (int i = 0; i < renames; i++) {
            Files.move(
                    (i < 2 ? previous : ready).resolve(order.get(i)),
                    (i < 2 ? replaced : previous).resolve(order.get(i)));
        }
        new OutputFolder(parent.resolve("out")).close();
        assertThat(Staging.names(parent)).containsExactly("out");
        assertThat(Staging.names(parent.resolve("out"))).containsExactly("new.csv", "run.json");
        assertThat(parent.resolve("out/run.json")).content().contains("new.csv");
    }

    @Test
    void aRefusedRenameUndoesThoseBeforeIt() throws IOException {
        Path out = written("out", "old.csv");
        Exchange exchange = new Exchange(out, Staging.names(out), written("ready", "new.csv"));
        Files.delete(parent.resolve("ready/run.json"));
        assertThatIOException().isThrownBy(exchange::run);
        assertThat(Staging.names(out)).containsExactly("old.csv", "run.json");
        assertThat(out.resolve("run.json")).content().contains("old.csv");
    }

    @ParameterizedTest
    @ValueSource(strings = {"con", "AUX", "Nul", "prn", "com1", "LPT9", "com²"})
    void aDevicesNameIsAvoidedOnWindowsAlone(String name) throws IOException {
        assertThat(FileNames.forNew(parent, name + ".csv", "Linux")).isEqualTo(name + ".csv");
        assertThat(FileNames.forNew(parent, name + "0x.csv", "Windows 11")).isEqualTo(name + "0x.csv");
        String other = FileNames.forNew(parent, name + ".csv", "Windows 11");
        assertThat(other).matches(name + "-[0-9a-f]{6}\\.csv");
        Path file = Files.createFile(parent.resolve(other));
        assertThat(FileNames.find(parent, name + ".csv")).contains(file);
    }

    @Test
    void namesThatDifferInCaseGetAFileEachOnAnySystem() throws IOException {
        for (String name : List.of("K.csv", "k.csv")) {
            Files.writeString(parent.resolve(FileNames.forNew(parent, name, "any")), name);
        }
        assertThat(FileNames.find(parent, "K.csv").orElseThrow()).hasContent("K.csv");
        assertThat(FileNames.find(parent, "k.csv").orElseThrow()).hasContent("k.csv");
        // What a folder that ignores case answers for the second.
        assertThat(FileNames.forNew(parent, "k.csv", "any")).matches("k-[0-9a-f]{6}\\.csv");
    }
}
