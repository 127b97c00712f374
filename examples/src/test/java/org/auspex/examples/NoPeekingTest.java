package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.YearMonth;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Changing the data after an origin leaves that origin's forecast unchanged, bit for bit: for every model, every function
 * that makes a series of a series, and every rule of combination.
 */
class NoPeekingTest {
    private static final int LENGTH = 64;

    private static final List<String> PREPARATIONS = List.of(
            "fill(y)",
            "fill(y, method: linear)",
            "fill(y, method: seasonal)",
            "fill(y, 0)",
            "spread(aggregate(y, to: year), over: y, method: smooth, extend: true)",
            "only(y, y < max(y))",
            "uncensored(y, where: y > median(y))",
            "outliers(y, threshold: 1).cleaned",
            "moving_average(y, 5, ends: fitted)",
            "hamming(y)",
            "running_median(y, 5)",
            "low_pass(y, 0.1)",
            "high_pass(y, 0.1)",
            "band_pass(y, [0.05, 0.2])",
            "band_stop(y, [0.05, 0.2])",
            "binarize(y)",
            "stl(y).trend",
            "adjusted(y)",
            "box_cox(y)",
            "d(y)",
            "diff(y)",
            "lag(y)",
            "y / mean(y)",
            "y - trend(y).fitted",
            "y - first(quantile(predict(naive(y), horizon: 1), 0.9))",
            "y * first(probability(predict(naive(y), horizon: 1) > 100))",
            "aggregate(y, to: quarter)");

    @TempDir
    Path folder;

    static List<String> declarations() {
        Stream<String> rules = Library.find(Builtin.Form.BLOCK, "collective")
                .orElseThrow()
                .parameter("combine")
                .orElseThrow()
                .type()
                .choices()
                .stream()
                .map(rule -> rule.name().equals("fixed")
                        ? "fixed([0.2, 0.3, 0.5])"
                        : rule.name().equals("criteria") ? "criteria([mae: 1])" : rule.name())
                .map(rule -> "collective m { members: [naive(fill(y)), drift(fill(y)), theta(fill(y))]\ncombine: "
                        + rule + " }");
        return Stream.of(
                        Models.all().stream()
                                .map(model -> "model m = "
                                        + model.of("y", model.can(Models.Skill.NO_OWN_LAGS) ? "sin(t)" : "lag(y, 12)")),
                        PREPARATIONS.stream().map(made -> "series z = " + made + "\nmodel m = regress(z, [t])"),
                        rules,
                        Stream.of(
                                "collective m { members: pareto([naive(y), drift(y), theta(y)]) }",
                                "system m { param a, b\nd(y) ~ a + b * y }",
                                "model m = bounded(drift(y), upper: mean(y))",
                                "model m = refitted(ets(y), every: year)",
                                "model m = recent(drift(y), 12)",
                                "model m = pretrained(y, [sin(t)], model: \"" + RealWeights.TINY + "\")",
                                "model m = regress(y, [t], errors: [ar, hac])",
                                "series z = round(y)\nmodel m = regress(z, [t], family: negative_binomial)",
                                "series z = sqrt(lag(y, 5))\nmodel m = var([y, z])",
                                "series z = sqrt(lag(y, 5))\nmodel m = vecm([y, z], order: 2)",
                                "system m { state x\nx ~ lag(x)\ny ~ x }",
                                "system s { state y\nd(y) = 0 }\nmodel m = assimilate(s, file, error: [y: 10])"))
                .flatMap(stream -> stream)
                .toList();
    }

    @Test
    void everyFunctionThatMakesAModelOrASeriesIsCovered() {
        // Those that cross keys are in GatherTest, or below.
        String covered = String.join("\n", declarations()) + " hierarchy( reconciled( inherit(";
        List<String> pointwise = Stream.of("Arithmetic", "Calendar terms")
                .flatMap(topic -> Library.byTopic().get(topic).stream())
                .map(Builtin::name)
                .toList();
        assertThat(Library.byTopic().values().stream().flatMap(List::stream))
                .filteredOn(entry -> entry.form() == Builtin.Form.FUNCTION && !pointwise.contains(entry.name()))
                .filteredOn(entry -> EnumSet.of(Type.Kind.MODEL, Type.Kind.SERIES)
                        .contains(entry.result().apply(Map.of()).kind()))
                .allSatisfy(entry -> assertThat(covered).contains(entry.name() + "("));
    }

    @ParameterizedTest
    @MethodSource("declarations")
    void aLaterChangeDoesNotReachAnOrigin(String declaration) {
        Random random = new Random(declaration.hashCode());
        int known = 3 * (15 + random.nextInt(4));
        YearMonth last = YearMonth.of(2000, 1).plusMonths(known - 1L);
        double[] values = PitfallsTest.ordinary(LENGTH);
        values[known - 2] = Double.NaN;
        double[] changed = Statistics.tabulate(LENGTH, t -> t < known ? values[t] : 30 + 200 * random.nextDouble());
        String origin =
                declaration.contains("quarter") ? last.getYear() + "-Q" + last.getMonthValue() / 3 : last.toString();
        List<String> forecasts = Stream.of(values, changed)
                .map(data -> {
                    Workspace work = new Workspace(folder);
                    Run run = work.run(work.monthly(data) + declaration
                                    + "\nlet exam = backtest([m], horizon: 3, at: \"" + origin + "\")")
                            .ok();
                    String forecast = declaration.contains("[y, z]") ? "exam.m.y.forecasts" : "exam.m.forecasts";
                    assertThat(run.result(forecast + "." + origin).toString()).containsPattern("\\d");
                    return run.result(forecast).toString();
                })
                .toList();
        assertThat(forecasts.get(1)).isEqualTo(forecasts.get(0));
    }

    @Test
    void bandsThatBorrowFromAPanelSeeNoOtherKeysFuture() {
        List<Double> widths = Stream.of(1, 50)
                .map(later -> {
                    Random random = new Random(2);
                    StringBuilder csv = new StringBuilder("id,t,y\n");
                    for (int row = 0; row < 8 * 20; row++) {
                        int t = row % 20 + 1;
                        csv.append(row / 20)
                                .append(',')
                                .append(t)
                                .append(',')
                                .append(random.nextGaussian() * (t > 16 && row >= 20 ? later : 1))
                                .append('\n');
                    }
                    Workspace work = new Workspace(folder);
                    work.write("p.csv", csv.toString());
                    return work.run(
                                    "let exam = backtest([calibrated(naive(read(\"p.csv\", time: \"t\", key: \"id\").y))], horizon: 1, at: 16)")
                            .ok()
                            .numbers("exam", "crps")[0];
                })
                .toList();
        assertThat(widths.get(1)).isEqualTo(widths.get(0));
    }

    @Test
    void whatIsInheritedOrStoredIsCutAtTheOrigin() {
        List<String> forecasts = Stream.of(1, 50)
                .map(later -> {
                    Workspace work = new Workspace(folder);
                    work.write("d.csv", "id,t,y\nold,1,4\nold,2,6\nold,3," + later + "\nnew,4," + later + "\n");
                    work.write("p.csv", "id,like\nnew,old\n");
                    work.write("runs.csv", "origin,t,f\n1,3,7\n2,3,8\n3,3," + later + "\n3,4,9\n");
                    Run run = work.run("""
       series all = inherit(read("d.csv", time: "t", key: "id").y, from: read("p.csv", key: "id").like)
       series y = sum(keep(all, all.id == "new"), by: [])
       let exam = backtest([drift(y), stored(read("runs.csv", time: "t"), of: y, origin: "origin", mean: "f")], horizon: 1, at: 2)
       """).ok();
                    return run.result("exam.drift.forecasts.2").toString() + run.result("exam.stored.forecasts.2");
                })
                .toList();
        assertThat(forecasts).containsOnly("[8][8]");
    }
}
