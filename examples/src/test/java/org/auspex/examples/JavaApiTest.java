package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.auspex.api.AuspexException;
import org.auspex.api.DataTable;
import org.auspex.api.ForecastStep;
import org.auspex.api.Results;
import org.auspex.api.Spec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public package, used as another program would use it. */
class JavaApiTest {
    @TempDir
    Path folder;

    @Test
    void seriesInMemoryGiveWhatTheCommandGives() {
        double[] values = {1.234, 3, Double.NaN, 5, 4, 7.125};
        String models = "model m = trend(y, shape: linear)\nforecast f = predict(m, horizon: 2)\nexpect m.r2 > 1";
        Workspace work = new Workspace(folder);
        Run command = work.run(work.monthly(values) + models);
        Results results = Spec.parse("series y = read(\"held\", time: \"time\").value\n" + models)
                .with("held", DataTable.ofSeries("2000-01", values))
                .run();
        ForecastStep last = results.forecast("f").get(1);
        assertThat(last.time()).isEqualTo("2000-08");
        assertThat(last.bands().get(95.0).upper()).isEqualTo(command.numbers("f", "hi95")[1]);
        assertThat(results.number("m.coef.slope")).isEqualTo(command.number("m.coef.slope"));
        assertThat(results.numbers("y")).containsEntry("2000-01", 1.234).containsEntry("2000-03", Double.NaN);
        assertThat(results.text("m.form")).isEqualTo("linear trend");
        assertThat(results.failedExpectations()).singleElement().asString().startsWith("m.r2 > 1");
        assertThatThrownBy(() -> results.number("m.coef.slop")).hasMessageContaining("did you mean `slope`?");
    }

    @Test
    void aPanelsKeysSucceedAndFailApart() {
        DataTable table =
                DataTable.empty().withTexts("id", List.of("a", "a", "b", "b")).withNumbers("y", 1, 2, 3, -4);
        Results results = Spec.parse("let top = max(log(read(\"p\", key: \"id\").y))")
                .with("p", table)
                .run(1);
        assertThat(results.byKey().get(List.of("a")).number("top")).isEqualTo(Math.log(2));
        assertThat(results.byKey().get(List.of("b")).errors())
                .singleElement()
                .asString()
                .contains("not defined");
    }

    @Test
    void errorsAreTheCommandsOwn() {
        assertThatThrownBy(() -> Spec.parse("let a = sqr(2)"))
                .isInstanceOfSatisfying(
                        AuspexException.class, e -> assertThat(e.isInSpec()).isTrue())
                .hasMessageContaining("spec.apx:1:9");
        Spec spec = Spec.load(
                new Workspace(folder).write("a.apx", "let name = \"x\"\ndata d = read(name)"),
                Map.of("name", "absent.csv"));
        assertThatThrownBy(spec::run)
                .isInstanceOfSatisfying(
                        AuspexException.class, e -> assertThat(e.isInSpec()).isFalse())
                .hasMessageContaining("absent.csv");
    }

    @Test
    void theManualsExampleRuns() throws Exception {
        String page = Workspace.read(Path.of("..", "docs", "java.md"));
        Path source = new Workspace(folder)
                .write("Example.java", page.substring(page.indexOf("```java\n") + 8, page.lastIndexOf("```")));
        ProcessBuilder java =
                new ProcessBuilder(Launch.JAVA, "-cp", System.getProperty("java.class.path"), source.toString());
        assertThat(Launch.finish(java, folder).ok().err()).startsWith("2020-09");
    }
}
