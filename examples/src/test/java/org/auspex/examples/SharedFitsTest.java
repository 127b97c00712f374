package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.auspex.compiler.Compilation;
import org.auspex.runtime.collectives.Collective;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.graph.Step;
import org.auspex.runtime.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fit that several collectives, backtests or origins need is made once. */
class SharedFitsTest {
    @Test
    void aModelAtAnOriginIsOneFit(@TempDir Path folder) {
        Workspace work = new Workspace(folder);
        Path spec = work.write(
                "a.apx",
                work.monthly(PitfallsTest.ordinary(40))
                        + "model a = theta(y)\ncollective c { members: [theta(y), naive(y)] }");
        Program program = Compilation.of(spec, Map.of()).program().orElseThrow();
        Execution execution = new Execution(program, Setup.local(1));
        Map<String, Value> values = program.declarations().stream()
                .collect(Collectors.toMap(
                        Program.Declaration::name,
                        one -> execution.evaluate(new Step(one.node().hash(), List.of()))));
        Origin origin = Origin.at(Period.parse("2002-06").orElseThrow());
        Model member = ((Collective) ((Model) values.get("c"))
                        .asOf(Origin.at(Period.parse("2002-12").orElseThrow()))
                        .recipe())
                .members()
                .get(0);
        assertThat(member.asOf(origin).fitted())
                .isSameAs(((Model) values.get("a")).asOf(origin).fitted())
                .isNotSameAs(member.fitted());
    }
}
