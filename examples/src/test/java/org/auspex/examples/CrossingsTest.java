package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Type;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every model with every verb. Both are found in the function table, so a new one is crossed with the others unasked: it is called
 * with its first argument alone, unless {@link #ARGUMENTS} has more for it.
 */
@Tag("thorough")
class CrossingsTest {
    private static final int LENGTH = 48;
    private static final int HORIZON = 6;

    /** What follows the first argument. */
    private static final Map<String, String> ARGUMENTS = Map.ofEntries(
            Map.entry("regress", ", [t, x]"),
            Map.entry("stepwise", ", [t, x]"),
            Map.entry("gmdh", ", [t, x]"),
            Map.entry("by_state", ", automaton(binarize(Y), mutations: 100)"),
            Map.entry("bounded", ", upper: 100000"),
            Map.entry("calibrated", ", origins: 3"),
            Map.entry("refitted", ", at: \"2003-09\""),
            Map.entry("recent", ", 44"),
            Map.entry("structural", ", regressors: [x], season: trigonometric, harmonics: 1"),
            Map.entry("aggregate", ", to: quarter, by: sum"),
            Map.entry("overridden", ", with: only(x, time == \"2004-02\") * 9"),
            Map.entry("quantile", ", 0.9"),
            Map.entry("mod", ", 7"),
            Map.entry("min", ", 100"),
            Map.entry("max", ", 100"));

    /** Those that need a kind of data or of model, and have tests of their own; and those that cross keys, which come last here. */
    private static final Set<String> APART =
            Set.of("automaton", "assimilate", "sensitivity", "reconciled", "sum", "mean");

    @TempDir
    Path folder;

    private static Stream<Builtin> taking(Type first, Predicate<Type.Kind> result) {
        return Library.byTopic().values().stream()
                .flatMap(List::stream)
                .filter(entry -> entry.form() == Builtin.Form.FUNCTION && !APART.contains(entry.name()))
                .filter(entry -> !entry.parameters().isEmpty()
                        && entry.parameters().get(0).type().name().contains(first.name()))
                .filter(entry -> !entry.parameters().get(0).type().name().startsWith("comparison"))
                .filter(entry -> result.test(entry.result().apply(Map.of()).kind()));
    }

    private static String call(Builtin entry, String first) {
        return entry.name() + "(" + first
                + ARGUMENTS.getOrDefault(
                        entry.name(), entry.parameter("regressors").isPresent() ? ", regressors: [x]" : "")
                + ")";
    }

    /** Declarations of a model {@code M} of the series {@code Y}. */
    static Stream<String> models() {
        return Stream.concat(
                        taking(Type.SERIES, Type.Kind.MODEL::equals)
                                .filter(entry -> !entry.name().equals("var")
                                        && !entry.name().equals("vecm"))
                                .map(entry -> "model M = " + call(entry, "Y")),
                        Stream.of(
                                "collective M { members: [ets(Y, [x]), regress(Y, [t, x])] }",
                                "system M { param a, b, c\nY ~ a + b * lag(Y) + c * x }",
                                "model M = auto(Y, [x], pretrained: true)"))
                .filter(RealWeights::suit);
    }

    /** y = 50 + 0.2 t + 3 x + noise, in keys whose noises have a correlation of 0.64. */
    private Workspace withData(int keys) {
        Random random = new Random(20);
        StringBuilder sales = new StringBuilder("k,month,y\n");
        StringBuilder regressor = new StringBuilder("month,x\n");
        for (int t = 0; t < LENGTH + HORIZON; t++) {
            YearMonth month = YearMonth.of(2000, 1).plusMonths(t);
            double x = 10 + 1.5 * random.nextGaussian();
            double common = random.nextGaussian();
            regressor.append(month + "," + x + "\n");
            for (int key = 0; key < keys && t < LENGTH; key++) {
                sales.append("k" + key + "," + month + ","
                        + (50 + 0.2 * t + 3 * x + 1.6 * common + 1.2 * random.nextGaussian()) + "\n");
            }
        }
        Workspace work = new Workspace(folder);
        work.write("d.csv", sales.toString());
        work.write("x.csv", regressor.toString());
        return work;
    }

    private static String opening(String key, String model) {
        return "data d = read(\"d.csv\", time: \"month\"" + key
                + ")\nseries y = d.y\nseries x = read(\"x.csv\", time: \"month\").x\n" + declared(model, "m", "y")
                + "forecast f = predict(m, horizon: " + HORIZON + ")\n";
    }

    private static String declared(String model, String name, String series) {
        return model.replace("M", name).replace("Y", series) + "\n";
    }

    private static boolean readsRegressor(String model) {
        return model.matches("(?s).*\\bx\\b.*");
    }

    /** The effect of more x from the third lead on: nothing before, and then near 3 with a band. */
    private static String effect(String name, String model) {
        return """
                forecast NAME_base = predict(MODEL, horizon: 6)
                forecast NAME = predict(MODEL, like: NAME_base, assume: [x: added(1, from: "2004-03")]) - NAME_base
                expect abs(NAME.mean["2004-02"]) + NAME.sd["2004-02"] < 1e-6
                expect 1 < last(NAME.mean) < 5 and 0.03 < last(NAME.sd) < 0.7 * last(f.sd)
                """.replace("NAME", name).replace("MODEL", model);
    }

    @ParameterizedTest
    @MethodSource("models")
    void aModelWithoutKeysTakesEveryVerb(String model) {
        StringBuilder spec = new StringBuilder(opening("", model));
        taking(Type.FORECAST, kind -> true)
                .forEach(verb -> spec.append("let of_" + verb.name() + " = "
                        + call(verb, verb.name().equals("exp") ? "f / 100" : "f") + "\n"));
        spec.append("let surprises = alerts(m, rate: 0.0001)\nexpect surprises.judged == 1 and surprises.count == 0\n");
        taking(Type.MODEL, Type.Kind.MODEL::equals).forEach(wrapper -> {
            String name = "as_" + wrapper.name();
            spec.append("model " + name + " = " + call(wrapper, "m") + "\n")
                    .append("expect abs(first(predict(" + name
                            + ", horizon: 6).median) - first(f.median)) < 2 * first(f.sd)\n");
            if (readsRegressor(model)) {
                spec.append(effect("effect_" + name, name));
            }
        });
        spec.append(readsRegressor(model) ? effect("effect", "m") : "")
                .append("""
                expect near(total(f).mean, sum(f.mean), 1e-6) and total(f).sd <= 1.06 * sum(f.sd)
                expect near(total(f, from: "2004-06").sd / last(f.sd), 1, 0.1)
                expect last(quantile(f, 0.9)) == last(f.hi80) and peak(f).median >= max(f.median) - 0.15 * max(f.sd)
                expect max((predict(m, like: f) - f).sd) == 0
                expect max(f.hi95) > 88 and max(predict(bounded(m, upper: 88), horizon: 6).hi95) <= 88
                forecast replay = predict(m, from: "2003-07")
                decision enough {
                  param stock = 90
                  given stock in 0..400
                  given first(probability(f > stock)) <= 0.1
                  minimise: stock
                }
                expect near(enough.best.stock, first(f.hi80), 1.01)
                """)
                .append("let exam = backtest([m], horizon: 6, origins: 1"
                        + (readsRegressor(model) ? ", known: [x])" : ")"));
        Run run = withData(1).run(spec.toString()).ok();
        assertThat(run.column("replay", "time")).startsWith("2003-07").hasSize(HORIZON);
        assertThat(run.numbers("exam", "crps")).doesNotContain(Double.NaN);
    }

    @ParameterizedTest
    @MethodSource("models")
    void aModelWithKeysIsSummedAndReconciled(String model) {
        Run run = withData(2)
                .run(opening(", key: \"k\"", model)
                        + "forecast summed = sum(f, by: [])\nseries tree = hierarchy(y, nested: [\"k\"])\n"
                        + declared(model, "base", "tree") + "forecast coherent = predict(reconciled(base), horizon: 6)")
                .ok();
        double[] sds = run.numbers("f", "sd");
        double[] means = run.numbers("f", "mean");
        assertThat(run.numbers("summed", "mean")[0]).isCloseTo(means[0] + means[HORIZON], within(1e-6));
        assertThat(run.numbers("summed", "sd")[0])
                .isBetween(1.1 * Math.hypot(sds[0], sds[HORIZON]), sds[0] + sds[HORIZON] + 1e-9);
        double[] coherent = run.numbers("coherent", "mean");
        assertThat(coherent[0]).isCloseTo(coherent[HORIZON] + coherent[2 * HORIZON], within(1e-6));
    }
}
