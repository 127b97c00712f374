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
import org.auspex.runtime.library.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.junit.jupiter.api.Test;

/** Bad data may cost a collective a member; an exception of ours may not pass in the same way. */
class FaultTest {
    private static final Function<Call, Value> BAD_DATA = call -> {
        throw Problem.inData("too short").failure();
    };
    private static final Function<Call, Value> BROKEN = call -> {
        throw new ClassCastException("not a model");
    };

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
        assertThat(sparing(BAD_DATA).check()).isEmpty();
        assertThat(run(sparing(BAD_DATA)).failures()).isEmpty();
    }

    @Test
    void aFaultEndsEveryResultThatNeedsIt() {
        KeyResult result = run(sparing(BROKEN));
        assertThat(result.values()).isEmpty();
        assertThat(result.failures().keySet()).singleElement().satisfies(problem -> {
            assertThat(problem.kind()).isEqualTo(Problem.Kind.FAULT);
            assertThat(problem.render())
                    .contains("`member` failed unexpectedly")
                    .doesNotContain("\tat ");
            assertThat(problem.trace()).contains("ClassCastException: not a model");
        });
        assertThat(sparing(BROKEN).check()).extracting(Problem::kind).containsExactly(Problem.Kind.FAULT);
    }

    @Test
    void anAttemptDoesNotSwallowAFault() {
        Execution execution = sparing(BROKEN);
        Step member = new Step(execution.program().declarations().get(0).node().hash(), List.of());
        assertThatThrownBy(() -> Failure.attempt(() -> execution.evaluate(member)))
                .isInstanceOf(Fault.class);
    }
}
