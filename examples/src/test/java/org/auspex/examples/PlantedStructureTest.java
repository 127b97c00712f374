package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each search finds a structure that was planted in noisy data. */
class PlantedStructureTest {
    private static final int ROWS = 240;

    @TempDir
    Path folder;

    /** Runs a spec with six random series x1 to x6, noise e of sd 1, and position n. */
    private Run run(String spec) {
        Random random = new Random(21);
        StringBuilder csv = new StringBuilder("n,e,x1,x2,x3,x4,x5,x6\n");
        for (int t = 1; t <= ROWS; t++) {
            csv.append(t)
                    .append(DoubleStream.generate(random::nextGaussian)
                            .limit(7)
                            .mapToObj(x -> "," + x)
                            .collect(Collectors.joining()))
                    .append('\n');
        }
        Workspace work = new Workspace(folder);
        work.write("d.csv", csv.toString());
        String columns = Stream.of("n", "e", "x1", "x2", "x3", "x4", "x5", "x6")
                .map(name -> "series " + name + " = d." + name + "\n")
                .collect(Collectors.joining());
        return work.run("data d = read(\"d.csv\")\n" + columns + "let xs = [x1, x2, x3, x4, x5, x6]\n" + spec);
    }

    private static List<String> texts(Run run, String path) {
        List<String> texts = new ArrayList<>();
        run.ok().result(path).forEach(item -> texts.add(item.asText()));
        return texts;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "stepwise(y, products(xs), enter: 9)",
                "gmdh(y, products([x1, x2, x3, x4, x5]))",
                "gmdh(y, products([x1, x2, x3, x4]), criterion: combined, split: interleaved)",
                "gmdh(y, xs, search: iterative)"
            })
    void aPolynomialsTermsAreRecovered(String model) {
        assertThat(texts(run("series y = 3 + 2 * x1 - x2 * x3 + 0.8 * x4^2 + 0.3 * e\nmodel m = " + model), "m.terms"))
                .containsExactlyInAnyOrder("x1", "x2 * x3", "x4^2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            linear | 2 * x1 - x2 + 1.5 * x3 + x4
            bilinear | 2 * x1 * x2 + 1.5 * x3 + x4
            quadratic | 2 * x1^2 + x1 * x2 + 1.5 * x3 - x4^2
            """)
    void layersFindTheFactorsAndFitToTheNoise(String partial, String truth) {
        Run run = run("series y = " + truth + " + 0.3 * e\nmodel m = gmdh(y, xs, search: multilayer(partial: " + partial
                + "), exam: 0.2)");
        assertThat(texts(run, "m.factors")).containsExactlyInAnyOrder("x1", "x2", "x3", "x4");
        assertThat(run.number("m.exam_rmse")).isLessThan(0.5);
    }

    @Test
    void aSearchTooLargeIsNarrowedOrRefused() {
        String terms =
                "products([xs, n, lag(x1), lag(x2), lag(x3), lag(x4), lag(x5), lag(x6), lag(x1, 2), lag(x2, 2), lag(x3, 2), lag(x4, 2), lag(x5, 2), sin(n), cos(n), 1 / n])";
        assertThat(run("model m = gmdh(e, " + terms + ")").ok().notes("m"))
                .contains("narrowed to those with at most 3");
        run("model m = gmdh(e, " + terms + ", search: combinatorial(max_terms: 9))")
                .failsWith(2, "too many to try", "lower `max_terms` to 3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            exponential | 2 * exp(0.02 * n)
            logistic | 100 / (1 + exp(5 - 0.05 * n))
            quadratic | 50 + n - 0.005 * n^2
            power | 20 * (n + 1)^0.4
            logarithmic | 30 * log(n + 2)
            """)
    void aTrendsShapeIsRecovered(String shape, String truth) {
        Run run = run("series y = " + truth + " + e\nmodel m = trend(y)\nmodel given = trend(y, shape: " + shape + ")")
                .ok();
        // The exponential is a limit of the logistic, and adjusted R² charges little for the third parameter.
        assertThat(run.result("m.shape").asText()).isIn(shape, shape.replace("exponential", "logistic"));
        assertThat(run.number("given.sigma")).isCloseTo(1, within(0.12));
    }

    @Test
    void curvesFindTheirSizeAndWarnWhenTheyRunWild() {
        Run run = run("""
                series x = (n - 1) / 239
                series cubic = 400 * x * (x - 0.4) * (x - 0.9) + e
                series kinked = 3000 * max(x - 1 / 3, 0)^3 - 9000 * max(x - 2 / 3, 0)^3 + e
                model p = polynomial(cubic)
                model s = spline(kinked)
                expect p.degree == 3 and s.knots == 2
                forecast near_by = predict(p, horizon: 3)
                forecast far = predict(p, horizon: 100)
                """).ok();
        assertThat(run.notes("near_by")).doesNotContain("wild");
        assertThat(run.notes("far")).contains("runs wild");
    }

    @Test
    void unrelatedFrequenciesAreRecoveredBetweenGridPoints() {
        Run run = run(
                "series y = 5 + 3 * sin(2 * pi * n / 17.3) + 2 * cos(2 * pi * n / 5.91 + 1) + 0.5 * e\nmodel m = harmonic(y)");
        assertThat(texts(run, "m.periods").stream()
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .containsExactly(new double[] {17.3, 5.91}, within(0.03));
    }

    @Test
    void machinesLearnACycleThroughNoiseAndStopByEachRule() {
        Run run = run("""
                series cycle = mod(n, 5) < 2
                series noisy = abs(cycle - (e > 1.9))
                model clean = automaton(cycle)
                model m = automaton(noisy)
                model hasty = automaton(noisy, successes: 1, machines: 1)
                forecast f = predict(m, horizon: 5)
                forecast sure = predict(clean, horizon: 5)
                series level = 10 + 20 * cycle + e
                forecast mixed = predict(by_state(level, clean), horizon: 5)
                let all = total(mixed)
                """).ok();
        assertThat(run.numbers("f", "median")).containsExactly(1, 0, 0, 0, 1);
        assertThat(run.number("m.error_rate")).isLessThan(0.1);
        assertThat(run.numbers("sure", "mean")[0]).isCloseTo(96.0 / 97, within(0.001));
        assertThat(texts(run, "clean.stopped_by")).containsOnly("the target error");
        assertThat(texts(run, "m.stopped_by")).containsOnly("the number of mutations");
        assertThat(texts(run, "hasty.stopped_by")).containsExactly("the number of successes");
        assertThat(run.numbers("mixed", "median")).containsExactly(new double[] {30, 10, 10, 10, 30}, within(0.5));
        assertThat(run.number("all.median")).isCloseTo(90, within(1.0));
        run("model m = automaton(e)").failsWith(3, "zeros and ones");
    }

    @Test
    void outliersAndBreaksAreFoundWhereTheyWerePut() {
        Run run = run(
                "let odd = outliers(0.1 * n + e + 12 * (n == 40) - 12 * (n == 200) + 15 * (n >= 120))\nlet calm = outliers(e + 3 * sin(n / 5))");
        assertThat(texts(run, "odd.times")).containsExactly("40", "200");
        assertThat(texts(run, "odd.break_times")).containsExactly("120");
        assertThat(run.number("calm.count") + run.number("calm.break_count")).isZero();
    }

    @Test
    void filtersSeparateTheirBands() {
        run("""
                series slow = 0.05 * n + sin(2 * pi * n / 60)
                series middle = sin(2 * pi * n / 8)
                series fast = sin(2 * pi * n / 2.7)
                series y = slow + middle + fast
                series inside = n > 60 and n < 180
                expect max(inside * abs(low_pass(y, 0.06) - slow)) < 0.01
                expect max(inside * abs(high_pass(y, 0.25) - fast)) < 0.01
                expect max(inside * abs(band_pass(y, [0.07, 0.2]) - middle)) < 0.01
                expect max(inside * abs(band_stop(y, [0.07, 0.2]) - slow - fast)) < 0.01
                expect near(cross_spectrum(middle + 0.1 * e, lag(middle, 2)).lead, 2, 0.05)
                """).ok();
    }

    @Test
    void gapsAreFilledFromTheirSurroundingsWithinTheObservedRange() {
        run("""
                series bowl = (n - 100)^2
                series whole = fill(only(bowl, n > 5 and n < 230 and (n < 40 or n > 130) and mod(n, 7) != 0))
                expect near(whole[140], 1600, 1e-6) and near(whole[45], 55^2, 1e-6) and near(whole[1], 99^2, 1e-6)
                expect whole[100] == 31^2 and whole[240] == 129^2
                series wave = read("d.csv", period: 6).n * 0 + sin(2 * pi * n / 6)
                expect near(fill(only(wave, n < 50 or n > 55), method: seasonal)[52], wave[52], 1e-9)
                expect backtest([naive(whole)], horizon: 20, origins: 1).naive.n == 8
                """).ok();
        run("series f = fill(only(e, n < 70))").failsWith(3, "mostly gaps: 171 of 240");
    }

    @Test
    void aRecordOfSummersContinuesFromOneToTheNext() {
        Workspace work = new Workspace(folder);
        work.write(
                "s.csv",
                "month,y\n"
                        + IntStream.range(0, 16)
                                .mapToObj(i -> (2001 + i / 4) + "-0" + (6 + i % 4) + "," + i % 4 + "\n")
                                .collect(Collectors.joining()));
        Run run = work.run("""
                data d = read("s.csv", time: "month")
                forecast f = predict(seasonal_naive(d.y), to: "2006-06")
                expect lag(d.y)["2002-06"] == 3 and aggregate(d.y, to: year, by: sum)[2003] == 6
                expect mean(read("s.csv", time: "month", months: [7, 8]).y) == 1.5
                """).ok();
        assertThat(run.column("f", "time")).containsExactly("2005-06", "2005-07", "2005-08", "2005-09", "2006-06");
        assertThat(run.numbers("f", "mean")).containsExactly(0, 1, 2, 3, 0);
        assertThat(run.notes("d")).contains("only the months [6, 7, 8, 9]");
    }

    @Test
    void aSystemsFactorsAreComparedWithTheSelectedOnes() {
        Run run = run(
                "series y = x1 + x2 + 0.1 * e\nsystem s { param a, b\ny ~ a * x1 + b * x3 }\nlet c = compare_factors(s, gmdh(y, xs))");
        assertThat(texts(run, "c.missing")).containsExactly("x2");
        assertThat(texts(run, "c.extra")).containsExactly("x3");
    }
}
