package org.auspex.examples;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Run, change one thing, run again: what was fitted, and that no output shows it. */
class KeptFitsTest {
    private static final int KEYS = 2;
    private static final int LENGTH = 32;
    private static final String DATA = """
            data d = read("p.csv", key: "id", period: 4)
            series y = d.y
            """;
    private static final String MODELS = DATA + """
            model a = arima(y)
            model e = ets(y)
            model th = theta(y)
            """;
    private static final String COLLECTIVE = MODELS + """
            collective c {
              members: [a, e, th]
              combine: average
            }
            forecast f = predict(c, horizon: 3, levels: [80])
            """;

    private record Fits(int made, int reused) {}

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void startWithAnUnshiftedPanel() {
        work = new Workspace(folder);
        writePanel(0);
    }

    /** A trend with a season; the second key has a gap. */
    private void writePanel(int shiftOfLast) {
        Random random = new Random(1);
        work.write(
                "p.csv",
                IntStream.range(0, KEYS * LENGTH)
                        .mapToObj(i -> {
                            int y = 100 + i % LENGTH + 9 * (i % 4) + random.nextInt(9);
                            int shift = i == KEYS * LENGTH - 1 ? shiftOfLast : 0;
                            return "k" + i / LENGTH + "," + (i == LENGTH + 9 ? "NA" : y + shift);
                        })
                        .collect(joining("\n", "id,y\n", "\n")));
    }

    private Run withCache(String spec) {
        return work.run(spec, "--cache", folder.resolve("cache").toString());
    }

    private static Fits fitsOf(Run run) {
        return new Fits(
                run.json("run.json").get("fits_made").asInt(),
                run.json("run.json").get("fits_reused").asInt());
    }

    private Fits cached(String spec) {
        return fitsOf(withCache(spec).ok());
    }

    /** A later run, which must write what a run without the cache does. */
    private Fits cachedAndFresh(String spec) {
        Run run = withCache(spec).ok();
        assertThat(run.stableFiles()).isEqualTo(work.run(spec).stableFiles());
        return fitsOf(run);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"horizon: 3|horizon: 5|3", "[80]|[50, 99]|3", "average|median|3", "[a, e, th]|[th, a]|2"})
    void aChangedForecastOrCollectiveFitsNothing(String before, String after, int members) {
        assertThat(cached(COLLECTIVE)).isEqualTo(new Fits(3 * KEYS, 0));
        assertThat(cachedAndFresh(COLLECTIVE.replace(before, after))).isEqualTo(new Fits(0, members * KEYS));
    }

    @Test
    void aChangedOptionFitsThatModelAlone() {
        cached(COLLECTIVE);
        assertThat(cachedAndFresh(COLLECTIVE.replace("ets(y)", "ets(y, alpha: 0.3)")))
                .isEqualTo(new Fits(KEYS, 2 * KEYS));
        assertThat(cachedAndFresh(COLLECTIVE.replace("horizon: 3", "horizon: 4"))
                        .made())
                .as("the fits of the earlier option are still there")
                .isZero();
    }

    @Test
    void aChangedValueFitsThatKeyAlone() {
        cached(COLLECTIVE);
        writePanel(7);
        assertThat(cachedAndFresh(COLLECTIVE.replace("horizon: 3", "horizon: 4")))
                .isEqualTo(new Fits(3, 3));
    }

    /** In each case the file, and so the entry in which fits are looked for, is the same. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "theta(y)|theta(y + 0.001)",
                "theta(y)|theta(y, variant: dynamic)",
                "theta(y)|ces(y)",
                "brown(y)|brown(y, degree: 0)",
                "arima(y)|arima(y, order: [1, 0, 0])",
                "arima(y, [sin(t)])|arima(y, [cos(t)])",
                "ets(y)|ets(y, period: 2)",
                "trend(y, shape: power)|trend(y, shape: exponential)",
                "harmonic(y, waves: 1)|harmonic(y, waves: 2)",
                "stepwise(y, [t, lag(y)])|stepwise(y, [t, lag(y)], enter: 90)",
                "gmdh(y, [t, lag(y)])|gmdh(y, [t, lag(y)], checking: 0.5)",
                "ets(y, alpha: 0.3)|ets(y, alpha: 0.31)"
            })
    void whateverASearchReadsIsPartOfItsAddress(String before, String after) {
        cached(DATA + "model m = " + before);
        assertThat(cached(DATA + "model m = " + after)).isEqualTo(new Fits(KEYS, 0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "arima(y, [sin(t)])",
                "arima(y, order: [1, 0, 1], drift: true)",
                "ets(y)",
                "ets(y, trend: multiplicative, damped: true, beta: 0.1)",
                "ets(y, [sin(t)])",
                "holt_winters(y)",
                "theta(y)",
                "theta(log(y), variant: dynamic)",
                "ces(y)",
                "brown(y)",
                "trend(y)",
                "trend(y, shape: exponential, season: additive)",
                "harmonic(y, max_waves: 2)",
                "stepwise(y, [t, lag(y), lag(y, 4)])",
                "gmdh(y, [t, lag(y), lag(y, 4)], search: multilayer)",
                "sde(y, growth: 0)",
                "sde(y, growth: 0, drift: cubic)",
                "sde(y, growth: 0, estimate: recursive)"
            })
    void aRebuiltFitEqualsTheOneThatWasSearchedFor(String model) {
        String spec = DATA + """
                model NAME = %s
                forecast f = predict(NAME, horizon: 3)
                let exam = backtest([NAME], horizon: 2, origins: 2, refit: false)
                """.formatted(model);
        int made = cached(spec.replace("NAME", "m")).made();
        Fits renamed = cachedAndFresh(spec.replace("NAME", "other"));
        assertThat(made).isGreaterThanOrEqualTo(2 * KEYS);
        assertThat(renamed).isEqualTo(new Fits(0, made));
    }

    @Test
    void anAutomatonIsKeptForItsSeedAlone() {
        String spec = DATA + "model m = automaton(binarize(y), mutations: 200)\nforecast f = predict(m, horizon: 2)\n";
        assertThat(cached(spec)).isEqualTo(new Fits(KEYS, 0));
        assertThat(cachedAndFresh(spec.replace("horizon: 2", "horizon: 3"))).isEqualTo(new Fits(0, KEYS));
        assertThat(cachedAndFresh(spec + "seed 5")).isEqualTo(new Fits(KEYS, 0));
    }

    @Test
    void aBacktestFitsOnlyItsNewOrigins() {
        String spec = DATA + "let exam = backtest([theta(y)], horizon: 1, origins: 3)";
        assertThat(cached(spec)).isEqualTo(new Fits(3 * KEYS, 0));
        assertThat(cachedAndFresh(spec.replace("origins: 3", "origins: 5"))).isEqualTo(new Fits(2 * KEYS, 3 * KEYS));
    }

    @Test
    void theMembersOfAutoAreKeptAtTheOriginsOfItsCalibration() {
        String spec = DATA + "forecast f = predict(auto(y), horizon: 4)";
        int made = cached(spec).made();
        assertThat(made).isGreaterThan(10 * KEYS);
        assertThat(cachedAndFresh(spec.replace("horizon: 4", "horizon: 3")).made())
                .isZero();
    }

    @Test
    void aModelOutsideThePanelIsKeptWhenOnlyKeysUseIt() {
        work.write("total.csv", "z\n3\n5\n4\n8\n6\n9\n8\n12\n10\n11\n15\n13\n");
        String spec = DATA + "data all = read(\"total.csv\")\nlet share = mean(y) / theta(all.z).coef.alpha";
        assertThat(cached(spec)).isEqualTo(new Fits(1, 0));
        assertThat(cachedAndFresh(spec.replace(" / ", " * "))).isEqualTo(new Fits(0, 1));
    }

    @Test
    void damagedFitsAreMadeAgain() throws IOException {
        cached(COLLECTIVE);
        List<Path> entries = Workspace.find(folder.resolve("cache"), 3, "").stream()
                .filter(Files::isRegularFile)
                .toList();
        for (Path entry : entries) {
            byte[] bytes = Files.readAllBytes(entry);
            bytes[bytes.length / 2] ^= 1;
            Files.write(entry, bytes);
        }
        assertThat(cachedAndFresh(COLLECTIVE)).isEqualTo(new Fits(3 * KEYS, 0));
        assertThat(cachedAndFresh(COLLECTIVE.replace("horizon: 3", "horizon: 4")))
                .isEqualTo(new Fits(0, 3 * KEYS));
    }

    @Test
    void withoutACacheNoFitsAreCounted() {
        assertThat(work.run(DATA + "model m = theta(y)").ok().json("run.json").has("fits_made"))
                .isFalse();
    }
}
