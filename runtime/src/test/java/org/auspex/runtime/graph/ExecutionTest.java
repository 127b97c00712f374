package org.auspex.runtime.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is computed, how often, and on which data. */
class ExecutionTest {
    private static final Snapshot.Wanted FIELDS = (name, key) -> Set.of(Snapshot.Part.FIELDS);

    @TempDir
    Path folder;

    private final AtomicInteger calls = new AtomicInteger();
    private final Node single = Nodes.column("single.csv", Optional.empty());
    private final Node panel = Nodes.column("panel.csv", Optional.of("shop"));

    @BeforeEach
    void writeData() throws IOException {
        Files.writeString(folder.resolve("single.csv"), "t,y\n1,1\n2,2\n3,4\n");
        Files.writeString(
                folder.resolve("panel.csv"), "shop,t,y\ns10,1,100\ns10,2,200\ns2,1,-1\ns2,2,-2\ns1,2,20\ns1,1,10\n");
    }

    private Node countedSum(Node series) {
        return Nodes.of(
                "total",
                call -> {
                    calls.incrementAndGet();
                    return Scalar.of(Statistics.sum(call.series("x").values()));
                },
                Map.of("x", series));
    }

    private static List<KeyResult> runKeys(Execution execution) {
        List<KeyResult> results = new ArrayList<>();
        execution.runKeys(execution.keys(), FIELDS, result -> result, results::add);
        return results;
    }

    @Test
    void aNodeIsItsOperationAndItsInputs() {
        assertThat(countedSum(single)).isEqualTo(countedSum(single)).isNotEqualTo(countedSum(panel));
        assertThat(Nodes.text("1")).isNotEqualTo(Node.constant(Scalar.of(1)));
        assertThat(Nodes.of("f", call -> Scalar.of(0), Map.of("a", Nodes.text("bc"))))
                .isNotEqualTo(Nodes.of("f", call -> Scalar.of(0), Map.of("ab", Nodes.text("c"))));
    }

    @Test
    void equalNodesAreComputedOnce() {
        KeyResult result = Nodes.execution(folder, 2, countedSum(single), countedSum(single))
                .run(Key.NONE, FIELDS);
        assertThat(result.values().values()).extracting(Snapshot::fields).containsExactly(Scalar.of(7), Scalar.of(7));
        assertThat(calls).hasValue(1);
    }

    @Test
    void atAnOriginANodeSeesOnlyWhatWasKnown() {
        Execution execution = Nodes.execution(folder, 1, single);
        Period second = Period.of(2).orElseThrow();
        Series cut = (Series) execution.evaluate(new Step(single.hash(), List.of(second)));
        assertThat(cut.values()).containsExactly(1, 2);
        assertThat(execution.evaluate(new Step(single.hash(), List.of(second)))).isSameAs(cut);
        assertThat(((Series) execution.evaluate(new Step(single.hash(), List.of(second, second)))).values())
                .containsExactly(2);
    }

    @Test
    void keysComeInOrderAndShareWhatLiesOutsideThePanel() {
        Node shifted = Nodes.of(
                "shifted",
                call -> Scalar.of(call.series("x").get(0) + call.number("by")),
                Map.of("x", panel, "by", countedSum(single)));
        List<KeyResult> results = runKeys(Nodes.execution(folder, 3, shifted));
        assertThat(results).extracting(result -> result.key().toString()).containsExactly("s1", "s2", "s10");
        assertThat(results)
                .flatExtracting(result -> List.copyOf(result.values().values()))
                .extracting(Snapshot::fields)
                .containsExactly(Scalar.of(17), Scalar.of(6), Scalar.of(107));
        assertThat(calls).hasValue(1);
    }

    @Test
    void aKeyThatFailsOrMeetsAFaultLeavesTheOthers() {
        Node picky = Nodes.of(
                "picky",
                call -> {
                    double first = call.series("x").get(0);
                    if (first < 0) {
                        throw Problem.inData("negative").failure();
                    } else if (first > 50) {
                        throw new IllegalStateException("too large");
                    }
                    return Scalar.of(first);
                },
                Map.of("x", panel));
        Execution execution = Nodes.execution(folder, 2, picky);
        assertThat(execution.check()).isEmpty();
        assertThat(runKeys(execution))
                .extracting(result ->
                        result.failures().keySet().stream().map(Problem::kind).toList())
                .containsExactly(List.of(), List.of(Problem.Kind.DATA), List.of(Problem.Kind.FAULT));
    }

    @Test
    void aCheckStopsAtHeavyWorkButFindsWhatLiesBesideIt() {
        Node heavy = Nodes.of(
                "heavy",
                call -> {
                    call.environment().beginHeavyWork();
                    return Scalar.of(calls.incrementAndGet());
                },
                Map.of());
        Node both = Nodes.of(
                "both", call -> Scalar.of(0), Map.of("a", heavy, "b", Nodes.column("absent.csv", Optional.empty())));
        assertThat(Nodes.execution(folder, 1, heavy).check()).isEmpty();
        assertThat(Nodes.execution(folder, 1, both).check())
                .singleElement()
                .extracting(Problem::message)
                .asString()
                .contains("absent.csv");
        assertThat(calls).hasValue(0);
    }
}
