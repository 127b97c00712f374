package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The edges of growing vectors, bent drifts, deviations and scatter plots; the specs under {@code reference} check their numbers. */
class SourceMethodsTest {
    private static final String SPEC = """
            series y = read("nile.csv", time: "year").flow
            system henon { state u = 0.1, v = 0.1
              u = 1 - 1.4 * lag(u)^2 + lag(v)
              v = 0.3 * lag(u) }
            system second { state u = 0.4
              u = 2 * lag(u) * (1 - lag(u, 2)) }
            """;

    @TempDir
    Path folder;

    private Run run(String lines) {
        return new Workspace(folder).withData().run(SPEC + lines);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            let a = singular_vectors(henon, interval: 1.5) | 2 | whole periods
            let a = lyapunov(henon, span: 10, exponents: 3) | 2 | has no 3 exponents
            let a = bred_vectors(henon, interval: 30, error: [u: 10, v: 10]) | 3 | blows up
            let a = bred_vectors(second, interval: 1, error: [u_lag1: 1]) | 2 | not part of this system's state
            perturbation p { members: 2;initial: singular(interval: 2, error: [u: 0.01]) };forecast f = predict(second, to: 3, under: p) | 2 | reach into its past
            system s { state u = 1;d(u) = -u * y / 1000 };let a = singular_vectors(s, interval: 150, regressors: known) | 3 | `y` for 1971
            system s { state u = 1;d(u) = -u;jump(u, at: 2) = 1 };let a = lyapunov(s, span: 5) | 2 | it has jumps
            system s { state u = 1;d(u) = 0.5 - (lag(u, 1) > 1) };let a = lyapunov(s, span: 5) | 2 | a delay and a switch
            system s { state u = 1;d(u) = -lag(u, 1) };let a = lyapunov(s, span: 5, exponents: 50) | 3 | cannot be followed accurately
            system s { state u = 1000;param r = 100;d(u) = 0;jump(u, at: 1900) = -200;y ~ normal(u, r) };let a = lyapunov(s, span: 5) | 2 | it has jumps
            model m = sde(y, bend: 1) | 2 | goes with `drift: cubic`
            model m = sde(y, drift: cubic, estimate: recursive) | 2 | needs a linear drift
            let a = value_at(sde(y, drift: cubic), [1900.5]) | 2 | not linear
            model m = optimal_ar(y, bins: 3, width: 50) | 2 | not both
            model m = optimal_ar(y, skip: 100) | 3 | fewer than two deviations
            model m = optimal_ar(y, width: 0.001) | 3 | more than
            model m = optimal_ar([y, lag(y, 9)], width: 50) | 2 | for one series
            let a = spectrum(y, estimator: autoregressive, lags: 99) | 3 | needs at least 101
            """)
    void refusesWhatItCannotAnswer(String lines, int exit, String cause) {
        run(lines.replace(';', '\n')).failsWith(exit, cause);
    }

    @Test
    void aMapsMembersGrowAsItsSingularVectorSays() {
        run("""
                perturbation p { members: 2
                  initial: singular(interval: 5, error: [u: 1e-7, v: 1e-7], vectors: 1) }
                forecast f = predict(henon, to: 5, under: p)
                expect near(sqrt(f.u.sd[5]^2 + f.v.sd[5]^2) / 2e-7, singular_vectors(henon, interval: 5).growth[1], 1e-4)
                """).ok();
    }

    @Test
    void aForcedFlowStartsWithinAPeriod() {
        run("""
                system s { state u = 1
                  start: 0.25
                  d(u) = u * cos(time) }
                expect near(singular_vectors(s, interval: 2).growth[1], exp(sin(2.25) - sin(0.25)), 1e-7)
                """).ok();
    }

    @Test
    void aFlattenedDirectionLeavesTheOthersTheirExponents() {
        run("""
                system s { state u = 1, v = 1
                  u = 0 * lag(u)
                  v = 0.5 * lag(v) + lag(u) }
                let rates = lyapunov(s, span: 100)
                expect near(rates[1], log(0.5), 1e-9) and rates[2] < -30
                """).ok();
    }

    @Test
    void aTrendThatStraysBackwardsDrawsAWarning() {
        assertThat(run("model m = optimal_ar(y, order: 2, start: last, trend: through_start)")
                        .ok()
                        .notes("m"))
                .contains("Solved backwards");
    }

    @Test
    void aSpecKeepsTheNameScatterAndThePageHasTheDots() {
        assertThat(run("let scatter = scatter(lag(y), y)").ok().text("report.html"))
                .contains("y against lag(y");
        run("let scatter(a) = 2 * a\nlet nearest = 1\nlet cubic = 2\nexpect scatter(cubic + nearest) == 6")
                .ok();
    }

    @Test
    void aBentDriftDropsATermThatRepeatsAnother() {
        assertThat(
                        run("series wave = sin(t)\nseries twice = 2 * sin(t)\nmodel m = sde(y, terms: [wave, twice], drift: cubic)")
                                .ok()
                                .notes("m"))
                .contains("twice was dropped");
    }
}
