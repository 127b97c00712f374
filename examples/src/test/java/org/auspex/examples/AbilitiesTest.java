package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What only some models can do, and how much of it is left when their forecasts are bounded or calibrated. */
class AbilitiesTest {
    private static final String MODELS = """
            system pond { state n = 1
              d(n) = n * (1 - n / 10) }
            system theory { param a, b
              y ~ a + b * lag(y) }
            """;

    @TempDir
    Path folder;

    private String withModels(String lines) {
        return new Workspace(folder).monthly(PitfallsTest.ordinary(48)) + MODELS + lines;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            value_at(naive(y), [2001.5]) | `naive` is not made by `sde`
            value_at(bounded(sde(y), lower: 0), [2001.5]) | `bounded` is not made by `sde`
            predictability(calibrated(sde(y)), horizon: 3) | `calibrated` is not made by `sde`
            equilibria(sde(y)) | `sde` is not a system
            equilibria(bounded(sde(y), upper: 5)) | is not a system
            information_ordering(theory, interval: 1) | it has no differential equation
            predict(theory, horizon: 2, every: 0.5) | `every:` is for differential equations
            compare_factors(naive(y), gmdh(y, [lag(y), t])) | `compare_factors` takes a system
            """)
    void checkRefusesWhatAModelCannotDo(String call, String cause) {
        Path spec = new Workspace(folder).write("spec.apx", withModels("let asked = " + call));
        Run.command(folder, "check", spec.toString()).failsWith(2, cause, "spec.apx:7");
    }

    @Test
    void boundsLeaveTheEquationsAsWritten() {
        Run run = new Workspace(folder).run(withModels("""
                model found = gmdh(y, [lag(y), t])
                let plain = compare_factors(theory, found)
                let within = compare_factors(bounded(theory, lower: 0), found)
                """)).ok();
        assertThat(run.result("within")).isNotEmpty().isEqualTo(run.result("plain"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"arima(y, seasonal: [0, 0, 0])", "learned"})
    void aBacktestKeepsTheStructureInsideBounds(String model) {
        Run run = new Workspace(folder)
                .run(withModels("""
                collective learned { members: [naive(y), drift(y), seasonal_naive(y)]
                  combine: inverse_error }
                model plain = MODEL
                model within = bounded(plain, lower: -1e9)
                let kept = backtest([plain, within], horizon: 2, origins: 4, step: 8, refit: false)
                let fresh = backtest([plain], horizon: 2, origins: 4, step: 8)
                """.replace("MODEL", model)))
                .ok();
        assertThat(run.number("kept.within.rmse"))
                .isEqualTo(run.number("kept.plain.rmse"))
                .isNotEqualTo(run.number("fresh.plain.rmse"));
    }
}
