package org.auspex.runtime.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.junit.jupiter.api.Test;

/** Bad data may cost a collective a member; an exception of ours may not pass in the same way. */
class FaultTest {
    private static Value badData(Call call) {
        throw Problem.inData("too short for " + call.function().name()).failure();
    }

    private static Value broken(Call call) {
        throw new ClassCastException("not a model: " + call.function().name());
    }

    /** A member, and a result that can do without it. */
    private static Execution sparing(Function<Call, Value> body) {
        Node member = Nodes.of("member", body, Map.of());
        Node list = Nodes.syntax(Syntax.LIST, Map.of("1", member));
        Node whole = Node.of(
                "whole",
                Builtin.function("whole", "").is(Builtin.Trait.SPARES_ITEMS).runs(call -> Scalar.of(1)),
                Map.of("members", list));
        return Nodes.execution(Path.of("."), 1, member, whole);
    }

    private static KeyResult run(Execution execution) {
        return execution.run(Key.NONE, (name, key) -> Set.of(Snapshot.Part.FIELDS));
    }

    @Test
    void aMemberThatFailsOnItsDataIsSpared() {
        assertThat(sparing(FaultTest::badData).check()).isEmpty();
        assertThat(run(sparing(FaultTest::badData)).failures()).isEmpty();
    }

    @Test
    void aFaultEndsEveryResultThatNeedsIt() {
        KeyResult result = run(sparing(FaultTest::broken));
        assertThat(result.values()).isEmpty();
        assertThat(result.failures().keySet()).singleElement().satisfies(problem -> {
            assertThat(problem.kind()).isEqualTo(Problem.Kind.FAULT);
            assertThat(problem.render())
                    .contains("`member` failed unexpectedly")
                    .doesNotContain("\tat ");
            assertThat(problem.trace()).contains("ClassCastException: not a model");
        });
        assertThat(sparing(FaultTest::broken).check()).extracting(Problem::kind).containsExactly(Problem.Kind.FAULT);
    }

    @Test
    void anAttemptDoesNotSwallowAFault() {
        Execution execution = sparing(FaultTest::broken);
        Step member = new Step(execution.program().declarations().get(0).node().hash(), List.of());
        assertThatThrownBy(() -> Failure.attempt(() -> execution.evaluate(member)))
                .isInstanceOf(Fault.class);
    }
}
