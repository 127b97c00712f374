package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.YearMonth;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The warnings that a forecast draws whatever its model, and what settles each. */
class JudgeTest {
    @TempDir
    Path folder;

    private Run run(IntToDoubleFunction value, String rest) {
        Workspace work = new Workspace(folder);
        Random random = new Random(4);
        return work.run(work.monthly(Statistics.tabulate(48, t -> value.applyAsDouble(t) + random.nextGaussian()))
                        + rest)
                .ok();
    }

    private static String ahead(String arguments) {
        return "forecast f = predict(" + arguments + ", horizon: 12)";
    }

    @Test
    void aJumpFromTheRecentLevel() {
        IntToDoubleFunction stepped = t -> t < 34 ? 100 : 200;
        assertThat(run(stepped, ahead("regress(y, [seasons()])")).notes("f")).contains("jumps to about");
        assertThat(run(stepped, ahead("naive(y)")).err()).isEmpty();
    }

    @Test
    void aForecastFarFromThePast() {
        assertThat(run(t -> 100 * Math.exp(0.15 * t), ahead("drift(log(y))")).notes("f"))
                .contains("far outside its past values");
        assertThat(run(t -> 100 + 5 * t, "forecast f = predict(drift(y), horizon: 400)")
                        .err())
                .isEmpty();
    }

    @Test
    void aMeanOutsideItsBand() {
        assertThat(run(t -> Math.exp(12 + 5 * Math.sin(t * t)), ahead("naive(log(y))"))
                        .notes("f"))
                .contains("outside its own 95% band");
    }

    @Test
    void aFloorThatDecides() {
        IntToDoubleFunction balance = t -> 5000 - 100 * t;
        assertThat(run(balance, ahead("auto(y)")).notes("f")).contains("floor at 0 decides", "floor: false");
        assertThat(run(balance, ahead("bounded(drift(y), lower: 0)")).notes("f"))
                .contains("From 2004-03, the floor");
        assertThat(run(balance, ahead("auto(y), lower: 0")).notes("f")).doesNotContain("floor");
        assertThat(run(balance, ahead("auto(y, floor: false)")).numbers("f", "median")[11])
                .isCloseTo(-900, within(50.0));
    }

    @Test
    void aShareAboveAHundredPercent() {
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv",
                IntStream.range(0, 20)
                        .mapToObj(t -> (2000 + t) + "," + (55 + 2 * t + t % 2) + "%\n")
                        .collect(Collectors.joining("", "year,online\n", "")));
        String read = "series y = read(\"d.csv\", time: \"year\"";
        assertThat(work.run(read + ").online\n" + ahead("drift(y)")).ok().err()).contains("passes 100%", "upper: 100`");
        assertThat(work.run(read + ", percent: fraction).online\n" + ahead("drift(y)"))
                        .ok()
                        .err())
                .contains("upper: 1`");
        assertThat(work.run(read + ").online\n" + ahead("drift(y), upper: 100"))
                        .ok()
                        .err())
                .isEmpty();
        assertThat(work.run(read + ").online\n" + ahead("drift(log(100 / y - 1))"))
                        .ok()
                        .numbers("f", "hi95")[11])
                .isBetween(94.0, 100.0);
        assertThat(run(t -> 45 + t, ahead("drift(y)")).err()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "arima(y, [price])",
                "regress(y, [log(price)])",
                "bounded(ets(y, [price]), lower: 0)",
                "auto(y, [price])"
            })
    void aRegressorFarOutsideItsPast(String model) {
        new Workspace(folder)
                .write(
                        "p.csv",
                        IntStream.range(0, 48)
                                .mapToObj(t -> YearMonth.of(2000, 1).plusMonths(t) + "," + (50 + Math.sin(t)) + "\n")
                                .collect(Collectors.joining("", "month,p\n", "")));
        String price = "series price = read(\"p.csv\", time: \"month\").p\n";
        assertThat(run(t -> 200, price + ahead(model + ", assume: [price: 66]")).notes("f"))
                .contains("price is 66 at 2004-01");
        assertThat(run(t -> 200, price + ahead(model + ", assume: [price: 51.5]"))
                        .notes("f"))
                .doesNotContain("far outside");
    }

    @Test
    void aBacktestFarWorseThanTheSimpleRule() {
        String exam = "let e = backtest([drift(y), ets(y), seasonal_naive(y)], horizon: 6, origins: 3, step: 6)";
        assertThat(run(t -> 100 + 30 * Math.sin(Math.PI * t / 6), exam).notes("e"))
                .contains("errors of drift were", "simple rule, seasonal_naive")
                .doesNotContain("errors of ets");
    }
}
