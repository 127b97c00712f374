package org.auspex.runtime.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.auspex.runtime.cache.Store;
import org.auspex.runtime.data.cell.NumberStyle;
import org.auspex.runtime.data.cell.TimeStyle;
import org.auspex.runtime.data.file.FileFormat;
import org.auspex.runtime.data.layout.Arrangement;
import org.auspex.runtime.data.panel.LargestKeys;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.source.Location;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.table.Tables;
import org.auspex.runtime.data.table.Timing;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.FitCache;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which work a later run is spared, for results and for fits. */
class CacheTest {
    private static String tooShort() {
        throw Problem.inData("too short").failure();
    }

    @TempDir
    Path folder;

    private final Node file = Node.of("read", Builtin.function("read", "").reads(call -> options()), Map.of());
    private final Node model = model(1);

    /** The work that was really done, in order. */
    private final List<String> done = new ArrayList<>();

    @BeforeEach
    void writeData() throws IOException {
        write("month,y\n2020-01,5\n2020-02,7\n2020-03,6\n");
    }

    private void write(String table) throws IOException {
        Files.writeString(folder.resolve("y.csv"), table);
    }

    private ReadOptions options() {
        return new ReadOptions(
                Location.of(folder, "y.csv"),
                "y.csv",
                FileFormat.DETECTED,
                new Arrangement(
                        List.of("month"),
                        List.of(),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Integer.MAX_VALUE),
                List.of(),
                Optional.empty(),
                new NumberStyle(Optional.empty(), List.of(), false),
                new TimeStyle(
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty()),
                List.of(),
                List.of(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Timing.DETECTED,
                List.of());
    }

    private Node model(int option) {
        return Node.of(
                "model",
                Builtin.function("model", "").returns(Type.MODEL).runs(call -> Scalar.of(0)),
                Map.of("y", file, "option", Node.constant(Scalar.of(option))));
    }

    /** A new run, with a store of 2 MB. */
    private Cache run() {
        return new Cache(Optional.of(new Store(folder.resolve("cache"), 2)), sources(), hash -> model, false);
    }

    private Sources sources() {
        return new Sources(
                source -> Tables.read(options()),
                gather -> new LargestKeys(1),
                node -> {
                    throw new AssertionError();
                },
                (problem, node) -> problem,
                (node, key) -> Fields.NONE,
                Optional.empty());
    }

    private Supplier<String> work(String name) {
        return () -> {
            done.add(name);
            return name;
        };
    }

    private String result(Node node, String aspect, Supplier<String> work) {
        return run().obtain(node, Key.NONE, aspect, in -> Optional.of(in.text()), work, (text, out) -> out.text(text));
    }

    private Cache.Fits fits() {
        return run().fitsOf(Key.NONE);
    }

    private static String fit(FitCache fits, String inputs, Supplier<String> search) {
        return fits.obtain(out -> out.text(inputs), String.class, search);
    }

    /** Asks for some fits in a run of their own. */
    private void fitAll(Node node, String... inputs) {
        Cache.Fits fits = fits();
        for (String one : inputs) {
            assertThat(fit(fits.of(node), one, work(one))).isEqualTo(one);
        }
        fits.save();
    }

    @Test
    void aResultIsKeptForItsNodeAspectAndData() throws IOException {
        result(model, "a", work("first"));
        assertThat(result(model, "a", work("again"))).isEqualTo("first");
        result(model(2), "a", work("option"));
        result(model, "b", work("aspect"));
        write("month,y\n2020-03,6\n2020-01,5\n2020-02,7\n");
        result(model, "a", work("row order"));
        write("month,y\n2020-01,5\n2020-02,7\n2020-03,6.5\n");
        result(model, "a", work("value"));
        assertThat(done).containsExactly("first", "option", "aspect", "value");
    }

    @Test
    void whatRestsOnNoModelIsNotKept() {
        result(file, "a", work("first"));
        assertThat(result(file, "a", work("again"))).isEqualTo("again");
        assertThat(folder.resolve("cache")).doesNotExist();
    }

    @Test
    void failuresAreNotKept() {
        assertThatThrownBy(() -> result(model, "a", CacheTest::tooShort)).isInstanceOf(Failure.class);
        Cache.Fits fits = fits();
        assertThatThrownBy(() -> fit(fits.of(model), "a", CacheTest::tooShort)).isInstanceOf(Failure.class);
        fits.save();
        assertThat(folder.resolve("cache")).doesNotExist();
    }

    @Test
    void aFitIsKeptForItsInputsWhicheverModelAsks() {
        fitAll(model, "a", "b");
        fitAll(model(2), "b", "c");
        fitAll(model, "a", "b", "c");
        assertThat(done).containsExactly("a", "b", "c");
    }

    @Test
    void twoScopesOfOneKeyDoNotOverwriteEachOthersFits() {
        Cache.Fits slower = fits();
        fit(slower.of(model), "a", work("a"));
        fitAll(model, "b");
        slower.save();
        fitAll(model, "a", "b");
        assertThat(done).containsExactly("a", "b");
    }

    @Test
    void whenFitsOutgrowTheirEntryThoseUsedLongestAgoGo() {
        String a = "a".repeat(10_000);
        String b = "b".repeat(10_000);
        String c = "c".repeat(10_000);
        String tooLarge = "d".repeat(40_000);
        fitAll(model, a, b);
        fitAll(model, a, c, tooLarge);
        done.clear();
        fitAll(model, a, c, b);
        assertThat(done).containsExactly(b);
    }

    @Test
    void withoutAStoreNothingIsEncoded() {
        Cache none = new Cache(Optional.empty(), sources(), hash -> model, false);
        none.fitsOf(Key.NONE).of(model).obtain(out -> done.add("inputs"), String.class, work("search"));
        assertThat(done).containsExactly("search");
    }
}
